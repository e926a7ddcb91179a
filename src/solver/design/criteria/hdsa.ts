import { InputError } from '../../../shared/problems';
import type { Criterion } from './criterion';

/** Basis functions times candidates. Each pair may take 12 bytes. */
const MAX_PAIRS = 40_000_000;
/** Below the rounding of 1 − r. */
const NEGLIGIBLE = 1e-17;

/** One candidate's r_ij, where it is not zero. */
export interface Reductions {
  rows: Int32Array;
  values: Float64Array;
}

/** Minimise Σ_i weights_i (1 − Σ_j w_j r_ij)₊², where weights_i is (d_i a_i)². */
export interface HdsaProblem {
  weights: Float64Array;
  columns: Reductions[];
}

/** `reduction(i, j)` is r_ij before it is clamped at 0. Basis functions without weight are left out. */
export function hdsaProblem(
  sensitivities: readonly number[],
  candidates: number,
  reduction: (basis: number, candidate: number) => number,
): HdsaProblem {
  const live = [...sensitivities.keys()].filter((i) => sensitivities[i] ** 2 > 0);
  if (live.length * candidates > MAX_PAIRS) {
    throw new InputError(
      `${live.length} basis functions times ${candidates} candidates is over the limit of ${MAX_PAIRS} pairs; ` +
        'use a coarser sensitivity grid or fewer candidates',
    );
  }
  const [rows, values] = [new Int32Array(live.length), new Float64Array(live.length)];
  const columns = Array.from({ length: candidates }, (_, j) => {
    let count = 0;
    for (let row = 0; row < live.length; row++) {
      rows[count] = row;
      values[count] = reduction(live[row], j);
      if (values[count] > NEGLIGIBLE) count++;
    }
    return { rows: rows.slice(0, count), values: values.slice(0, count) };
  });
  return { weights: Float64Array.from(live, (i) => sensitivities[i] ** 2), columns };
}

export function subtractColumn(left: Float64Array, { rows, values }: Reductions, times = 1): void {
  for (let e = 0; e < rows.length; e++) left[rows[e]] -= times * values[e];
}

export function hdsaValue(weights: Float64Array, left: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < left.length; i++) if (left[i] > 0) sum += weights[i] * left[i] * left[i];
  return sum;
}

/** How much a candidate takes off the objective, when `left` is what remains of each error. */
export function hdsaGain(weights: Float64Array, left: Float64Array, { rows, values }: Reductions): number {
  let gain = 0;
  for (let e = 0; e < rows.length; e++) {
    const remaining = left[rows[e]];
    if (remaining <= 0) continue;
    const removed = values[e] < remaining ? values[e] : remaining;
    gain += weights[rows[e]] * removed * (2 * remaining - removed);
  }
  return gain;
}

/** The paper's criterion. `start` is what earlier measurements left of each basis function's error. */
export class HdsaCriterion implements Criterion {
  work = 0;
  readonly capacity = Infinity;
  readonly resolution = 0;
  private readonly left: Float64Array;
  private selected = new Set<number>();
  private value = 0;

  constructor(
    readonly problem: HdsaProblem,
    readonly start: Float64Array = new Float64Array(problem.weights.length).fill(1),
  ) {
    this.left = start.slice();
    this.select([]);
  }

  select(chosen: readonly number[]): number {
    const wanted = new Set(chosen);
    if (chosen.length === 0) this.left.set(this.start);
    else for (const j of this.selected) if (!wanted.has(j)) this.apply(j, -1);
    for (const j of chosen) if (!this.selected.has(j)) this.apply(j, 1);
    this.selected = wanted;
    this.work += this.left.length;
    return (this.value = hdsaValue(this.problem.weights, this.left));
  }

  valueWith(candidate: number): number {
    const column = this.problem.columns[candidate];
    this.work += 2 * column.rows.length;
    return Math.max(0, this.value - hdsaGain(this.problem.weights, this.left, column));
  }

  private apply(candidate: number, times: number): void {
    this.work += this.problem.columns[candidate].rows.length;
    subtractColumn(this.left, this.problem.columns[candidate], times);
  }
}
