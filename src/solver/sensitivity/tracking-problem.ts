import { dot } from '../linalg/vectors';
import { multiply, multiplyTransposed, quadraticForm } from '../tracking/dense';
import { stepOptimiser, type OptimalStep } from './optimal-step';
import type { Step } from './steps';
import { sweepsFor, type Sweeps } from './sweeps';
import { summariseUnforced, type UnforcedStretches } from './unforced';

/**
 * The linearised tracking problem, min ½∫|e|² + α|v|² with ė = A e + B v + E and e(0) = 0, on the implicit
 * midpoint rule, which stays stable however stiff the feedback is. One Riccati recursion factors its Hessian H.
 * At a jump e becomes J e, and going back the costate λ = P e + s becomes Jᵀλ.
 * Each forcing E then costs a sweep back and a sweep forward, and its v is a column of D = −H⁻¹B.
 */
export class TrackingProblem {
  readonly stateCount: number;
  readonly controlCount: number;
  /** E, to be filled in before a solve: n values for each step. */
  readonly forcing: Float64Array;
  /** After `solve`: √h v, m values for each step, so that a dot product is an integral. */
  readonly feedback: Float64Array;

  private readonly optimal: OptimalStep[];
  private readonly sweeps: Sweeps;
  private unforced?: UnforcedStretches;
  /** For each step and for the end: e, and s followed by v₀. */
  private readonly states: Float64Array;
  private readonly offsets: Float64Array;
  private readonly work: Float64Array;
  private readonly spare: Float64Array;

  constructor(
    readonly steps: readonly Step[],
    readonly controlWeight: number,
  ) {
    const n = (this.stateCount = Math.sqrt(steps[0].a.length));
    const m = (this.controlCount = steps[0].b.length / n);
    this.forcing = new Float64Array(steps.length * n);
    this.feedback = new Float64Array(steps.length * m);
    this.states = new Float64Array((steps.length + 1) * n);
    this.offsets = new Float64Array((steps.length + 1) * (n + m));
    this.work = new Float64Array(n);
    this.spare = new Float64Array(n);
    this.sweeps = sweepsFor(n, m);
    const optimise = stepOptimiser(n, m, controlWeight);
    this.optimal = new Array<OptimalStep>(steps.length);
    for (let k = steps.length - 1; k >= 0; k--)
      this.optimal[k] = optimise(steps[k], this.optimal[k + 1]?.cost ?? new Float64Array(n * n));
  }

  /** Solves for `forcing` over the whole flight. */
  solve(): void {
    this.sweepBack(0, this.steps.length);
    this.states.fill(0, 0, this.stateCount);
    this.sweepForward(0, this.steps.length);
  }

  /**
   * ∫|v|² over the whole flight, for a forcing that acts only in steps `first` up to `end`. It visits those steps
   * alone, so narrow basis functions are cheap however long the flight is.
   */
  squaredEffort(first: number, end: number): number {
    const { stateCount: n, controlCount: m, states } = this;
    const { stateBefore, effortBefore, effortAfter } = (this.unforced ??= summariseUnforced(
      this.steps,
      this.optimal,
    ));
    const stateAt = (k: number) => states.subarray(k * n, (k + 1) * n);
    this.sweepBack(first, end);
    const offset = this.offsets.subarray(first * (n + m), first * (n + m) + n);
    multiply(stateAt(first), stateBefore[first], offset, n, n, 1);
    const within = this.sweepForward(first, end);
    return Math.max(
      0,
      quadraticForm(effortBefore[first], offset) + within + quadraticForm(effortAfter[end], stateAt(end)),
    );
  }

  /** After `solve`: the costate in the middle of each step, n values for each. */
  costates(): Float64Array {
    const { stateCount: n, controlCount: m, steps, states, offsets, work: after, spare } = this;
    const costates = new Float64Array(steps.length * n);
    after.fill(0);
    for (let k = steps.length - 1; k >= 0; k--) {
      const { cost } = this.optimal[k];
      const { jump } = steps[k];
      if (jump) multiplyTransposed(after, jump, copied(spare, after, 0), n, n, 1);
      for (let i = 0; i < n; i++) {
        let before = offsets[k * (n + m) + i];
        for (let j = 0; j < n; j++) before += cost[i * n + j] * states[k * n + j];
        costates[k * n + i] = (before + after[i]) / 2;
        after[i] = before;
      }
    }
    return costates;
  }

  private sweepBack(first: number, end: number): void {
    const { stateCount: n, steps, optimal, forcing, offsets, work: offset, spare, sweeps } = this;
    offset.fill(0);
    for (let k = end - 1; k >= first; k--) {
      const { duration, jump } = steps[k];
      if (jump) multiplyTransposed(offset, jump, copied(spare, offset, 0), n, n, 1);
      sweeps.back(optimal[k].backward, duration, k, forcing, offset, offsets);
    }
  }

  /** From the state at step `first`. Returns the effort² of these steps. */
  private sweepForward(first: number, end: number): number {
    const { stateCount: n, steps, optimal, forcing, states, offsets, feedback, work, spare, sweeps } = this;
    for (let k = first; k < end; k++) {
      const { duration, jump } = steps[k];
      sweeps.forward(optimal[k], duration, k, forcing, offsets, states, feedback);
      if (!jump) continue;
      multiply(work, jump, copied(spare, states, (k + 1) * n), n, n, 1);
      states.set(work, (k + 1) * n);
    }
    const own = feedback.subarray(first * this.controlCount, end * this.controlCount);
    return dot(own, own);
  }
}

/** Fills `out` from `source[from…]`. */
function copied(out: Float64Array, source: Float64Array, from: number): Float64Array {
  for (let i = 0; i < out.length; i++) out[i] = source[from + i];
  return out;
}
