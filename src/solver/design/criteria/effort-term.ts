import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { CholeskyStack } from '../../linalg/cholesky-stack';
import { products } from '../../linalg/products';
import type { Scratch } from '../../linalg/wasm';
import type { EffortForm } from '../../prediction/outlook';
import type { GaussianProcess, Probe } from '../../uncertainty/gaussian-process';
import { ofGroup, type Reading } from '../../uncertainty/reading';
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
  /** Its place among the distinct readings. */
  index: number;
  /** Whether the stack has its column of V. */
  isSeen: boolean;
  /** With each of the distinct readings, once asked for, if they are few. */
  covariances: Float64Array | undefined;
}

/** One group of coefficients' part of the criterion, with its readings as a stack. */
export class EffortTerm {
  work = 0;
  readonly space: ResponseSpace;
  readonly distinct: Offered[];
  readonly byCandidate: Offered[][];
  /** L, with each reading's column of V L⁻ᵀ times its entry on the diagonal. */
  private readonly stack: CholeskyStack;
  /** The first `depth` are in use: the readings, and the expected squared effort before each and after the last. */
  private readonly held: Offered[] = [];
  private readonly values: number[];
  private depth = 0;

  constructor(
    private readonly process: GaussianProcess,
    form: EffortForm,
    candidates: readonly (readonly Reading[])[],
    private readonly scratch: Scratch,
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
          isSeen: false,
          covariances: undefined,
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
    this.stack = new CholeskyStack(scratch, distinct.size, this.space.size);
    this.values = [this.space.total];
  }

  get value(): number {
    return Math.max(0, this.values[this.depth]);
  }

  /** Keeps the rows that `chosen` starts with, and works out only the rest. */
  select(chosen: readonly number[]): void {
    let depth = 0;
    for (const j of chosen) {
      for (const offered of this.byCandidate[j]) {
        if (depth >= this.depth || this.held[depth] !== offered) {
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
    const factor = new CholeskyStack(this.scratch, 0, 0);
    const squaresOf = (depth: number, entry: (column: number) => number) => {
      const at = factor.open(depth);
      for (let t = 0; t < depth; t++) factor.values[at + t] = entry(t);
      return factor.reduce(depth, 0);
    };
    const factorsLess = (less: (i: number) => number) =>
      distinct.every((offered, i) => {
        const pivot = offered.variance - less(i) - squaresOf(i, (t) => this.between(offered, distinct[t]));
        factor.close(i, Math.sqrt(pivot));
        return pivot > 0;
      });
    if (!factorsLess(() => 0)) return;
    // What is left of each reading once all the others are known. Some part of that can be taken from all at once.
    const unique = distinct.map((_, i) => 1 / squaresOf(distinct.length, (t) => Number(t === i)));
    const part = [0.9, 0.75, 0.6, 0.4, 0.2].find((trial) => factorsLess((i) => trial * unique[i]));
    if (part) distinct.forEach((offered, i) => (offered.own = part * unique[i]));
  }

  relaxationWork(calls: number): number {
    const { space, distinct, process } = this;
    const unseen = distinct.filter(({ isSeen }) => !isSeen).length;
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
      this.push(offered, 1, offered.own);
      slopes.set(offered, this.stack.squaresLeft / (offered.noise + offered.own));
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
    const told = new Float64Array(space.size * repeats.size);
    [...repeats].forEach(([offered, times], t) => {
      const root = this.push(offered, times);
      this.stack.left(t).forEach((value, k) => (told[k * repeats.size + t] = value / root));
    });
    this.depth = 0;
    const squares = Matrix.from1DArray(space.size, space.size, products(told, told, repeats.size));
    const { realEigenvalues } = new EigenvalueDecomposition(squares, { assumeSymmetric: true });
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

  /** `own` is counted as noise, not as signal. Returns the new entry on the diagonal of L. */
  private push(offered: Offered, repeats = 1, own = 0): number {
    const { stack, held, values, depth, space, process } = this;
    if (!offered.isSeen) {
      stack.setVector(offered.index, space.coordinates(offered.probe));
      offered.isSeen = true;
      this.work += space.cost;
    }
    const at = stack.open(depth);
    const row = stack.values;
    for (let t = 0; t < depth; t++) {
      // Most of a search's time goes here, so what is known already is read without a call.
      const { covariances } = held[t];
      row[at + t] = covariances ? covariances[offered.index] : NaN;
      if (Number.isNaN(row[at + t])) row[at + t] = this.between(held[t], offered);
      if (held[t] === offered) row[at + t] -= own;
    }
    const predicted = stack.reduce(depth, offered.index);
    const pivot = Math.max(0, offered.variance - own - predicted) + (offered.noise + own) / repeats;
    const root = Math.sqrt(pivot);
    stack.close(depth, root);
    held[depth] = offered;
    values[depth + 1] = values[depth] - stack.squaresLeft / pivot;
    this.work += (depth + 2) * (space.size + depth / 2 + process.pools.length + 80);
    this.depth++;
    return root;
  }
}
