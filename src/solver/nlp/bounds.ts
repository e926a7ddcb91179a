import type { Limits } from './nlp';

/** Bounds are widened by this much, so that a problem with no strict interior still has a central path. */
const RELAXATION = 1e-10;
/** A small pull towards a one-sided bound, without which the barrier would push a free unknown away for ever. */
const DAMPING = 1e-5;
/** How far a multiplier may stray from barrier / gap. */
const MULTIPLIER_SPREAD = 1e10;

/** The finite bounds as one list, with their multipliers and their logarithmic barrier. */
export class Bounds {
  readonly count: number;
  readonly unknowns: Int32Array;
  /** 1 for a lower bound and -1 for an upper one. */
  readonly signs: Float64Array;
  /** Distance of the current point from each bound. */
  readonly gaps: Float64Array;
  readonly multipliers: Float64Array;
  /** Distance to the opposite bound. */
  readonly widths: Float64Array;
  readonly weights: Float64Array;
  private readonly limits: Float64Array;
  private readonly damping: Float64Array;
  private readonly multiplierSteps: Float64Array;

  constructor({ lower, upper, barrierWeights }: Limits) {
    const unknowns: number[] = [];
    const signs: number[] = [];
    for (const [sign, limits] of [
      [1, lower],
      [-1, upper],
    ] as const) {
      for (let i = 0; i < limits.length; i++) {
        if (!Number.isFinite(limits[i])) continue;
        unknowns.push(i);
        signs.push(sign);
      }
    }
    this.count = unknowns.length;
    this.unknowns = new Int32Array(unknowns);
    this.signs = new Float64Array(signs);
    this.limits = this.signs.map((sign, k) => {
      const limit = (sign > 0 ? lower : upper)[unknowns[k]];
      return limit - sign * RELAXATION * Math.max(1, Math.abs(limit));
    });
    this.widths = this.signs.map((_, k) => upper[unknowns[k]] - lower[unknowns[k]]);
    this.weights = this.signs.map((_, k) => barrierWeights[unknowns[k]]);
    this.damping = this.widths.map((width) => (width === Infinity ? DAMPING : 0));
    this.gaps = new Float64Array(this.count);
    this.multipliers = new Float64Array(this.count);
    this.multiplierSteps = new Float64Array(this.count);
  }

  measure(point: Float64Array): void {
    const { unknowns, signs, limits, gaps } = this;
    for (let k = 0; k < gaps.length; k++) gaps[k] = signs[k] * (point[unknowns[k]] - limits[k]);
  }

  /** Puts the multipliers on the central path. */
  centre(barrier: number): void {
    for (let k = 0; k < this.count; k++) this.multipliers[k] = (barrier * this.weights[k]) / this.gaps[k];
  }

  /** Moves `point` at least `gap` inside bound `k`. */
  keepAway(point: Float64Array, k: number, gap: number): void {
    const [unknown, sign] = [this.unknowns[k], this.signs[k]];
    if (!(sign * (point[unknown] - this.limits[k]) >= gap)) point[unknown] = this.limits[k] + sign * gap;
  }

  /** The barrier term at `point`, for a barrier parameter of one. */
  penalty(point: Float64Array): number {
    const { unknowns, signs, limits, damping, weights } = this;
    let sum = 0;
    let product = 1;
    for (let k = 0; k < unknowns.length; k++) {
      const gap = signs[k] * (point[unknowns[k]] - limits[k]);
      if (!(gap > 0)) return Infinity;
      sum += weights[k] * damping[k] * gap;
      // One logarithm serves all the gaps of full weight.
      if (weights[k] === 1) product *= gap;
      else sum -= weights[k] * Math.log(gap);
      if (product > 1e-150 && product < 1e150) continue;
      sum -= Math.log(product);
      product = 1;
    }
    return sum - Math.log(product);
  }

  /** Adds the barrier's slope to `gradient`, and its primal-dual curvature to `diagonal`. */
  addBarrier(barrier: number, gradient: Float64Array, diagonal: Float64Array): void {
    const { unknowns, signs, gaps, multipliers, damping, weights } = this;
    for (let k = 0; k < gaps.length; k++) {
      const inverse = 1 / gaps[k];
      gradient[unknowns[k]] += signs[k] * barrier * weights[k] * (damping[k] - inverse);
      diagonal[unknowns[k]] += multipliers[k] * inverse;
    }
  }

  subtractMultipliers(gradient: Float64Array): void {
    const { unknowns, signs, multipliers } = this;
    for (let k = 0; k < unknowns.length; k++) gradient[unknowns[k]] -= signs[k] * multipliers[k];
  }

  /** The largest departure of gap × multiplier from `barrier`. */
  complementarity(barrier: number): number {
    const { gaps, multipliers, weights } = this;
    let worst = 0;
    for (let k = 0; k < gaps.length; k++) {
      const departure = Math.abs((gaps[k] * multipliers[k]) / weights[k] - barrier);
      if (departure > worst) worst = departure;
    }
    return worst;
  }

  /** The longest step along `direction`, up to one, that uses no more than `fraction` of any gap. */
  longestStep(direction: Float64Array, fraction: number): number {
    const { unknowns, signs, gaps } = this;
    let step = 1;
    for (let k = 0; k < gaps.length; k++) {
      const closing = -signs[k] * direction[unknowns[k]];
      if (step * closing > fraction * gaps[k]) step = (fraction * gaps[k]) / closing;
    }
    return step;
  }

  /** Takes the multipliers' Newton step for `direction`, and measures the gaps at the new `point`. */
  advance(point: Float64Array, direction: Float64Array, barrier: number, fraction: number): void {
    const { unknowns, signs, gaps, multipliers, multiplierSteps, weights } = this;
    let step = 1;
    for (let k = 0; k < gaps.length; k++) {
      const change =
        (barrier * weights[k] - multipliers[k] * signs[k] * direction[unknowns[k]]) / gaps[k] -
        multipliers[k];
      multiplierSteps[k] = change;
      if (-step * change > fraction * multipliers[k]) step = (-fraction * multipliers[k]) / change;
    }
    this.measure(point);
    for (let k = 0; k < gaps.length; k++) {
      const central = (barrier * weights[k]) / gaps[k];
      const next = multipliers[k] + step * multiplierSteps[k];
      multipliers[k] = Math.min(Math.max(next, central / MULTIPLIER_SPREAD), central * MULTIPLIER_SPREAD);
    }
  }
}
