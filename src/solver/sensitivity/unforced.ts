import { multiply, multiplyTransposed } from '../tracking/dense';
import type { OptimalStep } from './optimal-step';
import type { Step } from './steps';

/** What the best control does before and after a forcing, as an n × n matrix for each step and for the end. */
export interface UnforcedStretches {
  /** If nothing is forced from step k on, the effort² from there is eᵀ `effortAfter[k]` e. */
  effortAfter: Float64Array[];
  /** If nothing is forced before step k, then e = `stateBefore[k]` s and the effort² so far is sᵀ `effortBefore[k]` s. */
  stateBefore: Float64Array[];
  effortBefore: Float64Array[];
}

export function summariseUnforced(
  steps: readonly Step[],
  optimal: readonly OptimalStep[],
): UnforcedStretches {
  const n = Math.sqrt(steps[0].a.length);
  const m = steps[0].b.length / n;
  const matrices = () => {
    const all = new Float64Array((steps.length + 1) * n * n);
    return Array.from({ length: steps.length + 1 }, (_, k) => all.subarray(k * n * n, (k + 1) * n * n));
  };
  const [effortAfter, stateBefore, effortBefore] = [matrices(), matrices(), matrices()];
  const [work, state, jumped] = Array.from({ length: 3 }, () => new Float64Array(n * n));
  const [fromOffset, control] = [new Float64Array((n + m) * n), new Float64Array(m * n)];
  const [offsetBack, planned] = [fromOffset.subarray(0, n * n), fromOffset.subarray(n * n)];

  /** Carries a quadratic form W of effort over one step: out = FᵀW F + h VᵀV. */
  function carry(
    out: Float64Array,
    effort: Float64Array,
    by: Float64Array,
    controls: Float64Array,
    h: number,
  ) {
    multiply(work, effort, by, n, n, n);
    multiplyTransposed(out, by, work, n, n, n);
    multiplyTransposed(work, controls, controls, n, m, n);
    for (let i = 0; i < n * n; i++) out[i] += h * work[i];
  }

  for (let k = steps.length - 1; k >= 0; k--) {
    const { duration, jump } = steps[k];
    const { transition, feedback } = optimal[k];
    if (jump) multiply(jumped, jump, transition, n, n, n);
    carry(effortAfter[k], effortAfter[k + 1], jump ? jumped : transition, feedback, duration);
  }

  // The controller acts ahead of a forcing. Every matrix here acts on the offset s after the step's jump.
  steps.forEach(({ duration, jump }, k) => {
    const { backward, transition, feedback, steering } = optimal[k];
    for (let row = 0; row < n + m; row++) {
      for (let j = 0; j < n; j++) {
        let entry = jump ? 0 : backward[2 * n * row + j];
        for (let i = 0; jump && i < n; i++) entry += backward[2 * n * row + i] * jump[j * n + i];
        fromOffset[row * n + j] = entry;
      }
    }
    multiply(state, stateBefore[k], offsetBack, n, n, n);
    multiply(control, feedback, state, m, n, n);
    for (let i = 0; i < m * n; i++) control[i] += planned[i];
    const end = jump ? jumped : stateBefore[k + 1];
    multiply(end, transition, state, n, n, n);
    multiply(work, steering, planned, n, m, n);
    for (let i = 0; i < n * n; i++) end[i] += work[i];
    if (jump) multiply(stateBefore[k + 1], jump, end, n, n, n);
    carry(effortBefore[k + 1], effortBefore[k], offsetBack, control, duration);
  });
  return { effortAfter, stateBefore, effortBefore };
}
