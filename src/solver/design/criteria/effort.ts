import { dot } from '../../linalg/vectors';
import { MAX_DESIGN_POINTS } from '../../../shared/study/campaign';
import type { PathResponse } from '../../sensitivity/output';
import { correlation, JITTER, type Sample } from '../../uncertainty/kernel';
import type { ErrorField } from '../../uncertainty/rbf';
import type { Criterion } from './criterion';
import { ResponseSpace } from './response-space';

/**
 * A sample seen from the samples before it. Its surprise is its value less what their update predicts there.
 * Adding it changes the update by (surprise / pivot) times its own basis function less their interpolant of that.
 */
interface Innovation {
  pivot: number;
  /** Of the surprise. */
  variance: number;
  /** The feedback due to that reduced basis function. */
  basis: Float64Array;
  /** Of the feedback still needed, with the surprise. */
  covariance: Float64Array;
  /** Its row of the kernel's Cholesky factor. */
  factor: Float64Array;
  /** Of its value, with each earlier surprise over √pivot. */
  shared: Float64Array;
}

interface Site extends Sample {
  deviation: number;
  /** Seen from the measurements of earlier rounds, which never change. */
  start?: Innovation;
}

/** An accepted sample, with its innovation divided through by √pivot. */
interface Row extends Pick<Innovation, 'basis' | 'covariance' | 'factor' | 'variance'> {
  site: Site;
  root: number;
  /** Of its surprise with each earlier one, both over √pivot. */
  overlaps: Float64Array;
  /** The expected squared effort with this row and all before it. */
  value: number;
}

/** One coefficient's part of the criterion, with its samples as a stack. */
class EffortTerm {
  work = 0;
  readonly space: ResponseSpace;
  /** By candidate. Candidates that differ only in other coefficients' inputs share a site. */
  readonly sites: (Site | undefined)[];
  readonly measured: number;
  /** Only the first `depth` are in use. The rest keep their arrays for the next samples. */
  private readonly rows: Row[] = [];
  private depth = 0;
  private readonly trial: Innovation;

  constructor(
    private readonly field: ErrorField,
    { response, measured, offered }: Omit<EffortSource, 'field'>,
  ) {
    const siteOf = (sample: Sample): Site => ({ ...sample, deviation: field.deviation(sample.at) });
    const distinct = new Map<string, Site>();
    this.sites = offered.map((sample) => {
      if (!sample) return undefined;
      const key = `${sample.at.join()} ${sample.variance}`;
      if (!distinct.has(key)) distinct.set(key, siteOf(sample));
      return distinct.get(key);
    });
    const centres = [...measured, ...distinct.values()].map(({ at }) => at);
    this.space = new ResponseSpace(field, response, centres);
    for (const sample of measured) {
      const site = siteOf(sample);
      this.accept(site, this.advance(site, this.fresh(site, this.depth), 0));
    }
    this.measured = measured.length;
    const [size, depth] = [this.space.size, measured.length + offered.length + 1];
    const [basis, covariance, factor, shared] = [size, size, depth, depth].map((n) => new Float64Array(n));
    this.trial = { pivot: 0, variance: 0, basis, covariance, factor, shared };
  }

  get value(): number {
    return this.depth > 0 ? this.rows[this.depth - 1].value : this.space.total;
  }

  /** Keeps the rows that `chosen` starts with, and works out only the rest. */
  select(chosen: readonly number[]): void {
    let depth = this.measured;
    for (const j of chosen) {
      const site = this.sites[j];
      if (!site) continue;
      if (depth >= this.depth || this.rows[depth].site !== site) {
        this.depth = depth;
        this.accept(site, this.innovation(site));
      }
      depth++;
    }
    this.depth = depth;
  }

  valueWith(candidate: number): number {
    const site = this.sites[candidate];
    return site ? this.valueAfter(this.innovation(site)) : this.value;
  }

  private valueAfter({ pivot, variance, basis, covariance }: Innovation): number {
    return this.value + ((dot(basis, basis) * variance) / pivot - 2 * dot(basis, covariance)) / pivot;
  }

  private fresh(site: Site, depth: number): Innovation {
    const { basis, covariance } = this.space.coordinates(site.at);
    this.work += 200 * (basis.length + 10);
    return {
      pivot: 1 + JITTER + site.smoothing,
      variance: site.deviation ** 2 + site.variance,
      basis: Float64Array.from(basis),
      covariance: Float64Array.from(covariance),
      factor: new Float64Array(depth),
      shared: new Float64Array(depth),
    };
  }

  /** Valid until the next call. */
  private innovation(site: Site): Innovation {
    const start = (site.start ??= this.advance(site, this.fresh(site, this.measured), 0, this.measured));
    const { trial } = this;
    trial.pivot = start.pivot;
    trial.variance = start.variance;
    trial.basis.set(start.basis);
    trial.covariance.set(start.covariance);
    for (let t = 0; t < this.measured; t++) {
      trial.factor[t] = start.factor[t];
      trial.shared[t] = start.shared[t];
    }
    return this.advance(site, trial, this.measured);
  }

  /** Takes rows `from` to `to` out of an innovation, one at a time. */
  private advance(site: Site, state: Innovation, from: number, to = this.depth): Innovation {
    const { basis, covariance, factor, shared } = state;
    for (let t = from; t < to; t++) {
      const row = this.rows[t];
      const kernel = correlation(site.at, row.site.at, this.field.lengths);
      let [weight, together, overlap] = [kernel, kernel * site.deviation * row.site.deviation, 0];
      for (let s = 0; s < t; s++) {
        weight -= row.factor[s] * factor[s];
        together -= row.factor[s] * shared[s];
        overlap -= row.overlaps[s] * factor[s];
      }
      factor[t] = weight /= row.root;
      overlap += shared[t] = together / row.root;
      state.pivot -= weight * weight;
      state.variance += weight * (weight * row.variance - 2 * overlap);
      const correction = weight * row.variance - overlap;
      const [rowBasis, rowCovariance] = [row.basis, row.covariance];
      for (let i = 0; i < basis.length; i++) {
        basis[i] -= weight * rowBasis[i];
        covariance[i] += correction * rowBasis[i] - weight * rowCovariance[i];
      }
    }
    state.pivot = Math.max(state.pivot, JITTER);
    this.work += (to - from + 2) * (3 * basis.length + 1.5 * (from + to) + 30);
    return state;
  }

  private accept(site: Site, state: Innovation): void {
    const { rows, depth } = this;
    const row = (rows[depth] ??= this.emptyRow(site));
    const { factor, overlaps, basis, covariance } = row;
    const root = Math.sqrt(state.pivot);
    for (let s = 0; s < depth; s++) {
      const earlier = rows[s];
      factor[s] = state.factor[s];
      overlaps[s] = state.shared[s] - earlier.variance * factor[s] - dot(earlier.overlaps, factor);
      for (let q = 0; q < s; q++) overlaps[q] -= earlier.overlaps[q] * factor[s];
    }
    for (let s = 0; s < depth; s++) overlaps[s] /= root;
    for (let i = 0; i < basis.length; i++) {
      basis[i] = state.basis[i] / root;
      covariance[i] = state.covariance[i] / root;
    }
    row.site = site;
    row.root = root;
    row.variance = state.variance / state.pivot;
    row.value = this.valueAfter(state);
    this.depth++;
    this.work += depth ** 2 + 4 * basis.length;
  }

  private emptyRow(site: Site): Row {
    const [size, depth] = [this.space.size, this.depth];
    const [basis, covariance, factor, overlaps] = [size, size, depth, depth].map((n) => new Float64Array(n));
    return { site, root: NaN, variance: NaN, value: NaN, basis, covariance, factor, overlaps };
  }
}

/** What the criterion needs to know of one coefficient. */
interface EffortSource {
  field: ErrorField;
  response: PathResponse;
  measured: readonly Sample[];
  /** By candidate. Undefined where the candidate does not measure this coefficient. */
  offered: readonly (Sample | undefined)[];
}

/**
 * The expected squared feedback effort after the radial basis update, under the prior error. A trial point
 * costs O(m² + m r) for m points and r coordinates, with no factorisation.
 */
export class EffortCriterion implements Criterion {
  readonly capacity = MAX_DESIGN_POINTS;
  readonly resolution: number;
  private readonly terms: EffortTerm[];

  constructor(sources: readonly EffortSource[]) {
    this.terms = sources.map((source) => new EffortTerm(source.field, source));
    this.resolution = JITTER * this.terms.reduce((sum, { space }) => sum + space.total, 0);
  }

  get work(): number {
    return this.terms.reduce((sum, { work }) => sum + work, 0);
  }

  select(chosen: readonly number[]): number {
    for (const term of this.terms) term.select(chosen);
    return this.terms.reduce((sum, { value }) => sum + Math.max(0, value), 0);
  }

  valueWith(candidate: number): number {
    let sum = 0;
    for (const term of this.terms) sum += Math.max(0, term.valueWith(candidate));
    return sum;
  }

  /** A true bound for designs in which `most(among)` limits how many of those candidates can be bought. */
  bound(most: (among: number[]) => number): number {
    return this.terms.reduce((sum, { space, sites, measured }) => {
      const among = sites.flatMap((site, j) => (site ? [j] : []));
      return sum + space.leastLeft(measured + most(among));
    }, 0);
  }
}
