import type { HdsaProblem } from '../criteria/hdsa';
import type { Knapsack } from './knapsack';

/**
 * The cut on one basis function, of which `left` remains, that touches its parabola after a reduction `reach`:
 *
 *     (left − Σ w_j r_j)₊² ≥ left² − reach² − Σ w_j cutSlope(r_j)    for all w in {0, 1}.
 *
 * Up to `reach` the slope is the tangent's. Beyond it, the slope follows the parabola itself. That is still
 * concave in r, hence subadditive, hence valid for whole points; and it is tighter for fractions of them.
 */
export function cutSlope(r: number, left: number, reach: number): number {
  if (r <= reach) return 2 * (left - reach) * r;
  const after = r < left ? left - r : 0;
  return left * left - reach * reach - after * after;
}

/** Lower bounds on the paper's criterion, from the cuts above and the fractional budget. */
export class Relaxation {
  /** The weighted sum of the cuts is constant − Σ gains_j w_j. */
  readonly gains: Float64Array;
  readonly reach: Float64Array;
  constant = 0;
  work = 0;
  private readonly below: Float64Array;
  private readonly above: Float64Array;

  constructor(readonly problem: HdsaProblem) {
    const rows = problem.weights.length;
    this.gains = new Float64Array(problem.columns.length);
    [this.reach, this.below, this.above] = [0, 1, 2].map(() => new Float64Array(rows));
  }

  /** Picks for each basis function the cut that is tightest at the fractional design `shares`. */
  cutAt(shares: Float64Array, left: Float64Array, free: Int32Array): void {
    const { weights, columns } = this.problem;
    const { reach, gains } = this;
    this.findReach(shares, left, free);
    this.constant = 0;
    for (let i = 0; i < left.length; i++) this.constant += weights[i] * (left[i] ** 2 - reach[i] ** 2);
    for (let f = 0; f < free.length; f++) {
      const { rows, values } = columns[free[f]];
      let gain = 0;
      for (let e = 0; e < rows.length; e++) {
        const i = rows[e];
        gain += weights[i] * cutSlope(values[e], left[i], reach[i]);
      }
      gains[free[f]] = gain;
      this.work += 3 * rows.length + 150;
    }
  }

  /** What the present cuts prove, less an allowance for rounding. */
  bound(knapsack: Knapsack): number {
    return this.constant * (1 - 1e-13) - knapsack.mostGain(this.gains);
  }

  /**
   * Raises the bound by projected gradient steps on `shares`, and drops from the knapsack every candidate that
   * cannot be part of a design below `target`. Unless `thorough`, it stops once `target` is out of reach
   * and the bound has made half the progress that it can.
   */
  tighten(shares: Float64Array, left: Float64Array, knapsack: Knapsack, target: number, options: Tightening) {
    const { gains } = this;
    let [best, step] = [0, options.step];
    let previous: { shares: Float64Array; gains: Float64Array } | undefined;
    for (let iteration = 0; iteration < options.iterations && !options.stop(); iteration++) {
      knapsack.project(shares);
      this.cutAt(shares, left, knapsack.free);
      const bound = this.bound(knapsack);
      if (bound > best) best = bound;
      if (best >= target) break;
      const value = knapsack.free.reduce((sum, j) => sum - gains[j] * shares[j], this.constant);
      knapsack.free = knapsack.free.filter((j) => bound + knapsack.lossWith(j, gains) < target);
      const hopeless = iteration >= 3 && value - bound < 3 * (target - value);
      const advanced = value - best < (value - options.inherited) / 2;
      if (
        (hopeless && advanced && !options.thorough) ||
        value - bound < 1e-4 * value ||
        iteration === options.iterations - 1
      )
        break;

      let [moved, curvature, steepest] = [0, 0, 0];
      for (const j of knapsack.free) {
        steepest = Math.max(steepest, gains[j]);
        if (!previous) continue;
        moved += (shares[j] - previous.shares[j]) ** 2;
        curvature -= (shares[j] - previous.shares[j]) * (gains[j] - previous.gains[j]);
      }
      if (steepest === 0) break;
      // Barzilai and Borwein's step, kept from running away where the relaxation is flat.
      step = Math.min(curvature > 0 ? moved / curvature : step, 4 * step, 10 / steepest);
      previous = { shares: shares.slice(), gains: gains.slice() };
      for (const j of knapsack.free) shares[j] += step * gains[j];
    }
    return { bound: best, step };
  }

  /** The best reach u solves u = Σ w_j min(r_j, u). Newton's method comes down to it from above. */
  private findReach(shares: Float64Array, left: Float64Array, free: Int32Array): void {
    const { reach, below, above } = this;
    const support = free.filter((j) => shares[j] > 0);
    reach.set(left);
    for (let pass = 0, moving = true; pass < 6 && moving; pass++) {
      below.fill(0);
      above.fill(0);
      for (const j of support) {
        const { rows, values } = this.problem.columns[j];
        const share = shares[j];
        for (let e = 0; e < rows.length; e++) {
          if (values[e] > reach[rows[e]]) above[rows[e]] += share;
          else below[rows[e]] += share * values[e];
        }
        this.work += rows.length;
      }
      moving = false;
      for (let i = 0; i < left.length; i++) {
        const next = above[i] < 1 ? below[i] / (1 - above[i]) : reach[i];
        if (next < reach[i] - 1e-3) moving = true;
        if (next < reach[i]) reach[i] = next;
      }
    }
  }
}

interface Tightening {
  iterations: number;
  /** The first step's length. */
  step: number;
  thorough: boolean;
  /** The bound known beforehand. */
  inherited: number;
  stop(): boolean;
}
