import { MAX_DESIGN_POINTS } from '../../../shared/study/campaign';
import { Scratch } from '../../linalg/wasm';
import type { EffortForm } from '../../prediction/outlook';
import type { ErrorModel } from '../../uncertainty/error-model';
import type { Reading } from '../../uncertainty/reading';
import type { Criterion } from './criterion';
import { EffortTerm } from './effort-term';

/** The expected squared feedback effort once a design's readings have updated the error model. */
export class EffortCriterion implements Criterion {
  readonly capacity = MAX_DESIGN_POINTS;
  readonly resolution: number;
  private readonly terms: EffortTerm[];

  /** `forms` has one entry for each of the model's groups, and `candidates` the readings that each one gives. */
  constructor(errors: ErrorModel, forms: readonly EffortForm[], candidates: readonly (readonly Reading[])[]) {
    const scratch = new Scratch();
    this.terms = errors.processes.map((process, g) => new EffortTerm(process, forms[g], candidates, scratch));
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
