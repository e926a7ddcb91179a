import { zeros } from '../linalg/vectors';
import { midpointInverse, multiply, multiplyTransposed, solveInPlace } from '../tracking/dense';
import type { Step } from './steps';

/**
 * One step of the tracking problem under its best control v, up to any jump at its end. The step starts at e and is
 * forced by φ = h E / 2, and the costate at its end is P e + s. With z = e + φ:
 *
 *     (s at the start, v₀) = `backward` (s, φ)      v = K z + v₀      e at the end = F z + `steering` v₀ + φ
 */
export interface OptimalStep {
  /** n + m rows of 2n. */
  backward: Float64Array;
  /** F and K. */
  transition: Float64Array;
  feedback: Float64Array;
  steering: Float64Array;
  /** P at the start. */
  cost: Float64Array;
}

/** Returns one step of the Riccati recursion, which takes P after the step's jump. */
export function stepOptimiser(n: number, m: number, controlWeight: number) {
  const [inverse, open, work, carried] = Array.from({ length: 4 }, () => new Float64Array(n * n));
  const [gain, weighted] = [new Float64Array(m * n), new Float64Array(m * n)];
  const curvature = new Float64Array(m * m);

  return ({ a, b, duration: h, jump }: Step, costAfter: Float64Array): OptimalStep => {
    const endCost = jump ? congruent(costAfter, jump, n) : costAfter;
    const block = zeros(4 * n * (n + m));
    let used = 0;
    const take = (count: number) => block.subarray(used, (used += count));
    const [transition, feedback, steering] = [take(n * n), take(m * n), take(n * m)];
    const [backward, cost] = [take(2 * n * (n + m)), take(n * n)];

    // S = (I − h A / 2)⁻¹ gives the middle of the step, T = 2 S − I its end, and G = h S B steers that end.
    work.set(a);
    midpointInverse(inverse, work, n, h);
    for (let i = 0; i < n * n; i++) open[i] = 2 * inverse[i] - (i % (n + 1) === 0 ? 1 : 0);
    multiply(steering, inverse, b, n, n, m);
    for (let i = 0; i < n * m; i++) steering[i] *= h;

    // The gain Γ = −(h α I + Gᵀ (P + h I / 4) G)⁻¹ Gᵀ takes the cost's slope in the end state to the control.
    multiply(weighted, endCost, steering, n, n, m);
    for (let i = 0; i < n * m; i++) weighted[i] += (h / 4) * steering[i];
    multiplyTransposed(curvature, steering, weighted, m, n, m);
    for (let c = 0; c < m; c++) {
      curvature[c * m + c] += h * controlWeight;
      for (let i = 0; i < n; i++) gain[c * n + i] = -steering[i * m + c];
    }
    solveInPlace(curvature, gain, m, n);

    // With W = P T + h S / 2: K = Γ W, F = T + G K, and P at the start is WᵀF + h Sᵀ / 2.
    multiply(work, endCost, open, n, n, n);
    for (let i = 0; i < n * n; i++) work[i] += (h / 2) * inverse[i];
    multiply(feedback, gain, work, m, n, n);
    multiply(transition, steering, feedback, n, m, n);
    for (let i = 0; i < n * n; i++) transition[i] += open[i];
    multiplyTransposed(carried, work, transition, n, n, n);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) {
        const ij = i * n + j;
        const ji = j * n + i;
        cost[ij] = cost[ji] = (carried[ij] + carried[ji]) / 2 + (h / 4) * (inverse[ij] + inverse[ji]);
      }
    }

    // A forcing acts as a start moved by φ and an offset moved by P φ.
    multiplyTransposed(carried, transition, endCost, n, n, n);
    multiply(weighted, gain, endCost, m, n, n);
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < n; i++) {
        backward[2 * n * i + j] = transition[j * n + i];
        backward[2 * n * i + n + j] = cost[i * n + j] + carried[i * n + j];
      }
      for (let c = 0; c < m; c++) {
        backward[2 * n * (n + c) + j] = gain[c * n + j];
        backward[2 * n * (n + c) + n + j] = weighted[c * n + j];
      }
    }
    return { backward, transition, feedback, steering, cost };
  };
}

/** XᵀA X, for square matrices. */
function congruent(a: Float64Array, x: Float64Array, n: number): Float64Array {
  const [half, result] = [new Float64Array(n * n), new Float64Array(n * n)];
  multiply(half, a, x, n, n, n);
  multiplyTransposed(result, x, half, n, n, n);
  return result;
}
