import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { MAX_DESIGN_POINTS } from '../../../shared/study/campaign';
import { Cholesky } from '../../linalg/cholesky';
import { dot } from '../../linalg/vectors';
import type { EffortForm } from '../../prediction/outlook';
import type { ErrorModel } from '../../uncertainty/error-model';
import type { GaussianProcess, Probe } from '../../uncertainty/gaussian-process';
import { ofGroup, type Reading } from '../../uncertainty/reading';
import type { Criterion } from './criterion';
import { ResponseSpace } from './response-space';

/*
 * Let f be the feedback, in coordinates where squared effort is |f|², and y_S the readings of a design S. The effort
 * that they leave is
 *
 *     E |f|² − |V_S L⁻ᵀ|²,    V_S = cov(f, y_S),    L Lᵀ = cov(y_S, y_S) + noise
 *
 * Each reading adds a row to L and a column to V_S L⁻ᵀ, so with m readings in r coordinates a trial costs O(m² + m r).
 */

/** Taking in every reading on offer at once costs the cube of their number. */
const MOST_SURVEYED = 600;

/** A reading on offer. Candidates that differ only in other coefficients' inputs share one. */
interface Offered {
  probe: Probe;
  noise: number;
  variance: number;
  /** A part of `variance` that it shares with no other reading. See `separate`. */
  own: number;
  /** Its column of V, once asked for. */
  response?: Float64Array;
  /** Its place among the distinct readings. */
  index: number;
  /** With each of them, once asked for, if they are few. */
  covariances?: Float64Array;
}

/** A reading less what those before it predict of it. */
interface Row {
  offered: Offered;
  /** Its row of L, and the entry on the diagonal. */
  factor: Float64Array;
  root: number;
  /** Its column of V L⁻ᵀ, times `root`. */
  response: Float64Array;
  /** The expected squared effort with this reading and all before it. */
  value: number;
}

/** Takes from `response` what the first rows predict of it. Four at a time, since this is most of a search's work. */
function takeAway(response: Float64Array, rows: readonly Row[], factor: Float64Array): void {
  const last = factor.length - 1;
  const weight = (t: number) => (t > last ? 0 : factor[t] / rows[t].root);
  for (let t = 0; t <= last; t += 4) {
    const a = rows[t].response;
    const b = rows[Math.min(t + 1, last)].response;
    const c = rows[Math.min(t + 2, last)].response;
    const d = rows[Math.min(t + 3, last)].response;
    const ofA = weight(t);
    const ofB = weight(t + 1);
    const ofC = weight(t + 2);
    const ofD = weight(t + 3);
    for (let i = 0; i < response.length; i++)
      response[i] -= ofA * a[i] + ofB * b[i] + (ofC * c[i] + ofD * d[i]);
  }
}

/** One group of coefficients' part of the criterion, with its readings as a stack. */
class EffortTerm {
  work = 0;
  readonly space: ResponseSpace;
  readonly distinct: Offered[];
  readonly byCandidate: Offered[][];
  /** Only the first `depth` are in use. The rest keep their arrays for the next readings. */
  private readonly rows: Row[] = [];
  private depth = 0;

  constructor(
    private readonly process: GaussianProcess,
    form: EffortForm,
    candidates: readonly (readonly Reading[])[],
  ) {
    const distinct = new Map<string, Offered>();
    this.byCandidate = candidates.map((readings) =>
      ofGroup(readings, process.group).map((reading) => {
        const key = `${reading.channel} ${reading.terms.map(({ at }) => at.join()).join()}`;
        let offered = distinct.get(key);
        if (offered) return offered;
        const probe = process.probe(reading);
        offered = {
          index: distinct.size,
          probe,
          noise: process.noiseOf(probe),
          variance: process.between(probe, probe),
          own: 0,
        };
        distinct.set(key, offered);
        return offered;
      }),
    );
    this.distinct = [...distinct.values()];
    this.space = new ResponseSpace(
      process,
      form,
      this.distinct.map(({ probe }) => probe),
    );
  }

  get value(): number {
    return Math.max(0, this.depth > 0 ? this.rows[this.depth - 1].value : this.space.total);
  }

  /** Keeps the rows that `chosen` starts with, and works out only the rest. */
  select(chosen: readonly number[]): void {
    let depth = 0;
    for (const j of chosen) {
      for (const offered of this.byCandidate[j]) {
        if (depth >= this.depth || this.rows[depth].offered !== offered) {
          this.depth = depth;
          this.push(offered);
        }
        depth++;
      }
    }
    this.depth = depth;
  }

  valueWith(candidate: number): number {
    const { depth } = this;
    for (const offered of this.byCandidate[candidate]) this.push(offered);
    const { value } = this;
    this.depth = depth;
    return value;
  }

  /**
   * Detail that a reading shares with no other is as good as noise to any whole design. Counting it so keeps fractions
   * of many readings from averaging it away, which tightens the relaxation (Pázman and Müller's virtual noise). It stays
   * convex while the readings' covariance, less that detail, is positive definite.
   */
  separate(): void {
    const { distinct } = this;
    if (distinct.length > MOST_SURVEYED) return;
    const rows = distinct.map((a, i) =>
      Float64Array.from(distinct.slice(0, i + 1), (b) => this.between(a, b)),
    );
    const factorLess = (less: (i: number) => number) => {
      const factor = new Cholesky();
      return rows.every((row, i) => factor.append(row.with(i, row[i] - less(i)), 0)) ? factor : undefined;
    };
    // What is left of each reading once all the others are known. Some part of that can be taken from all at once.
    const unique = factorLess(() => 0)
      ?.inverseDiagonal()
      .map((precision) => 1 / precision);
    const part = unique && [0.9, 0.75, 0.6, 0.4, 0.2].find((trial) => factorLess((i) => trial * unique[i]));
    if (unique && part) distinct.forEach((offered, i) => (offered.own = part * unique[i]));
  }

  relaxationWork(calls: number): number {
    const { space, distinct, process } = this;
    const unseen = distinct.filter(({ response }) => !response).length;
    return (
      unseen * space.cost +
      calls * 1.5 * distinct.length ** 2 * (space.size + distinct.length / 2 + process.pools.length + 80)
    );
  }

  /** The value when each candidate's precision is scaled by its share. Adds −∂value/∂share to `gains`. */
  relax(shares: Float64Array, gains: Float64Array): number {
    const repeats = new Map<Offered, number>();
    shares.forEach((share, j) => {
      if (share > 0)
        for (const offered of this.byCandidate[j]) repeats.set(offered, (repeats.get(offered) ?? 0) + share);
    });
    this.depth = 0;
    for (const [offered, count] of repeats) this.push(offered, count, offered.own);
    const slopes = new Map<Offered, number>();
    for (const offered of this.distinct) {
      const { response } = this.push(offered, 1, offered.own);
      slopes.set(offered, dot(response, response) / (offered.noise + offered.own));
      this.depth--;
    }
    this.byCandidate.forEach((readings, j) => {
      for (const offered of readings) gains[j] += slopes.get(offered) as number;
    });
    const { value } = this;
    this.depth = 0;
    return value;
  }

  /**
   * What a design tells of the feedback is part of what all the candidates would, and `count` readings can tell no more
   * of that than its `count` largest principal components.
   */
  leastLeft(count: number): number {
    const { space, distinct, byCandidate } = this;
    if (space.size === 0 || count === 0) return space.total;
    if (distinct.length > MOST_SURVEYED) return 0;
    const repeats = new Map<Offered, number>();
    for (const offered of byCandidate.flat())
      repeats.set(offered, Math.min(count, (repeats.get(offered) ?? 0) + 1));
    this.depth = 0;
    const told = new Matrix(
      [...repeats].map(([offered, times]) => {
        const { response, root } = this.push(offered, times);
        return Array.from(response, (value) => value / root);
      }),
    );
    this.depth = 0;
    const { realEigenvalues } = new EigenvalueDecomposition(told.transpose().mmul(told), {
      assumeSymmetric: true,
    });
    const largest = realEigenvalues.sort((a, b) => b - a).slice(0, count);
    return Math.max(
      0,
      largest.reduce((left, part) => left - Math.max(0, part), space.total * (1 - 1e-9)),
    );
  }

  private between(held: Offered, other: Offered): number {
    const { distinct, process } = this;
    if (distinct.length > MOST_SURVEYED) return process.between(held.probe, other.probe);
    const known = (held.covariances ??= new Float64Array(distinct.length).fill(NaN));
    if (Number.isNaN(known[other.index])) known[other.index] = process.between(held.probe, other.probe);
    return known[other.index];
  }

  /** `own` is counted as noise, not as signal. */
  private push(offered: Offered, repeats = 1, own = 0): Row {
    const { rows, depth, space, process } = this;
    if (!offered.response) this.work += space.cost;
    const row = (rows[depth] ??= {
      offered,
      factor: new Float64Array(depth),
      root: 0,
      response: new Float64Array(space.size),
      value: 0,
    });
    const { factor, response } = row;
    response.set((offered.response ??= space.coordinates(offered.probe)));
    for (let t = 0; t < depth; t++) {
      const earlier = rows[t];
      factor[t] =
        (this.between(earlier.offered, offered) -
          (earlier.offered === offered ? own : 0) -
          dot(earlier.factor, factor)) /
        earlier.root;
    }
    takeAway(response, rows, factor);
    const pivot = Math.max(0, offered.variance - own - dot(factor, factor)) + (offered.noise + own) / repeats;
    row.offered = offered;
    row.root = Math.sqrt(pivot);
    row.value = (depth > 0 ? rows[depth - 1].value : space.total) - dot(response, response) / pivot;
    this.work += (depth + 2) * (space.size + depth / 2 + process.pools.length + 80);
    this.depth++;
    return row;
  }
}

/** The expected squared feedback effort once a design's readings have updated the error model. */
export class EffortCriterion implements Criterion {
  readonly capacity = MAX_DESIGN_POINTS;
  readonly resolution: number;
  private readonly terms: EffortTerm[];

  /** `forms` has one entry for each of the model's groups, and `candidates` the readings that each one gives. */
  constructor(errors: ErrorModel, forms: readonly EffortForm[], candidates: readonly (readonly Reading[])[]) {
    this.terms = errors.processes.map((process, g) => new EffortTerm(process, forms[g], candidates));
    this.resolution = 1e-9 * this.terms.reduce((sum, { space }) => sum + space.total, 0);
  }

  get work(): number {
    return this.terms.reduce((sum, { work }) => sum + work, 0);
  }

  /** The work of calling `relax` so many times with a share of every candidate. */
  relaxationWork(calls: number): number {
    return this.terms.reduce((sum, term) => sum + term.relaxationWork(calls), 0);
  }

  select(chosen: readonly number[]): number {
    for (const term of this.terms) term.select(chosen);
    return this.terms.reduce((sum, { value }) => sum + value, 0);
  }

  valueWith(candidate: number): number {
    let sum = 0;
    for (const term of this.terms) sum += term.valueWith(candidate);
    return sum;
  }

  /** Makes `relax` closer to the whole designs, and still no higher at any of them. */
  tighten(): void {
    for (const term of this.terms) term.separate();
  }

  /** With fractions of candidates allowed, the objective is convex. Writes minus its gradient to `gains`, and selects nothing. */
  relax(shares: Float64Array, gains: Float64Array): number {
    gains.fill(0);
    return this.terms.reduce((sum, term) => sum + term.relax(shares, gains), 0);
  }

  /** A true bound for designs in which `most(among)` limits how many of those candidates can be bought. */
  componentBound(most: (among: number[]) => number): number {
    return this.terms.reduce((sum, term) => {
      const { byCandidate } = term;
      const among = byCandidate.flatMap((readings, j) => (readings.length > 0 ? [j] : []));
      const each = byCandidate.reduce((top, { length }) => Math.max(top, length), 0);
      return sum + term.leastLeft(each * most(among));
    }, 0);
  }
}
