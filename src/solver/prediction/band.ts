import { byName } from '../../shared/records';
import type { FeedbackBands, FeedbackPrediction } from '../../shared/results/run';
import type { PathResponse } from '../sensitivity/output';
import { interpolateOnSteps } from '../sensitivity/response';
import { mostSteps, sampleStep, thinSteps, type Step } from '../sensitivity/steps';
import { midpointInverse, multiply } from '../tracking/dense';
import { LIMIT_SLACK } from '../tracking/flight-report';
import { gainAt, type GainPiece } from '../tracking/lqr';
import { splitPiece, type Reference } from '../tracking/reference';
import { spansAbove } from '../tracking/spans';

/** For each coefficient, the covariance of its error at the points of its `PathResponse`. */
export type ErrorCovariances = readonly Float64Array[];

interface LoopStep extends Step {
  gain: Float64Array;
  /** Of the closed loop, A − B K. */
  inverse: Float64Array;
}

const BAND_DEVIATIONS = 2;
const LEAST_STEPS = 200;
/** Halving the steps may move the predicted effort by this much. */
const SETTLED = 5e-3;

/**
 * Predicts the LQR's feedback under a random model error. The closed loop is linearised about the plan, so the
 * feedback is Gaussian, and its variance is the sum over independent modes of the error.
 */
export class FeedbackPredictor {
  private steps: LoopStep[] = [];

  /** The steps are refined until the effort under the `prior` settles. */
  constructor(
    private readonly reference: Reference,
    gains: readonly GainPiece[],
    private readonly responses: readonly PathResponse[],
    prior: ErrorCovariances,
  ) {
    const { finalTime } = reference.trajectory;
    let effort = NaN;
    for (let refinement = 1; ; refinement *= 2) {
      this.steps = gains.flatMap((piece) => {
        const count =
          refinement * Math.max(2, Math.ceil((LEAST_STEPS * (piece.to - piece.from)) / finalTime));
        return splitPiece(piece, count).map((part) => closeLoop(sampleStep(reference, part), piece));
      });
      const coarse = effort;
      effort = this.effort(prior);
      if (Math.abs(effort - coarse) <= SETTLED * effort || 2 * this.steps.length > mostSteps(reference))
        break;
    }
  }

  /** The root mean square of the closed-loop effort. */
  effort(errors: ErrorCovariances): number {
    return this.effortOf(this.variances(errors));
  }

  bands(before: ErrorCovariances, after: ErrorCovariances): FeedbackBands {
    const { reference, steps } = this;
    const { controls } = reference.model;
    const shown = thinSteps(steps);
    const time = steps.map((step) => step.time);
    const planned = steps.map((step) => {
      reference.moveTo(step.time, step.interval);
      return reference.control.slice();
    });
    const predict = (errors: ErrorCovariances): FeedbackPrediction => {
      const variances = this.variances(errors);
      const halfWidth = (k: number, c: number) =>
        BAND_DEVIATIONS * reference.controlScale[c] * Math.sqrt(variances[k * controls.length + c]);
      return {
        effort: this.effortOf(variances),
        halfWidth: byName(controls, (_, c) => shown.map((k) => halfWidth(k, c))),
        outside: byName(controls, ({ min, max }, c) => {
          const margins = planned.map(
            (u) => Math.min(max - u[c], u[c] - min) + LIMIT_SLACK * reference.controlScale[c],
          );
          return spansAbove(
            time,
            margins.map((margin, k) => halfWidth(k, c) - margin),
          );
        }),
      };
    };
    return {
      time: shown.map((k) => time[k]),
      planned: byName(controls, (_, c) => shown.map((k) => planned[k][c])),
      before: predict(before),
      after: predict(after),
    };
  }

  private effortOf(variances: Float64Array): number {
    const m = this.reference.controlScale.length;
    return Math.sqrt(
      variances.reduce((sum, variance, i) => sum + variance * this.steps[Math.floor(i / m)].duration, 0),
    );
  }

  /** Of each scaled control's feedback, step by step. */
  private variances(errors: ErrorCovariances): Float64Array {
    const { steps, responses } = this;
    const [n, m, l] = [
      this.reference.stateScale.length,
      this.reference.controlScale.length,
      responses.length,
    ];
    const variances = new Float64Array(steps.length * m);
    const error = new Float64Array(steps.length);
    const [state, driven, middle] = [0, 1, 2].map(() => new Float64Array(n));
    const feedback = new Float64Array(m);
    responses.forEach(({ times }, coefficient) => {
      for (const mode of independentModes(errors[coefficient], times.length)) {
        interpolateOnSteps(times, mode, steps, error);
        state.fill(0);
        steps.forEach(({ duration, byCoefficient, inverse, gain }, k) => {
          for (let i = 0; i < n; i++)
            driven[i] = state[i] + 0.5 * duration * byCoefficient[i * l + coefficient] * error[k];
          multiply(middle, inverse, driven, n, n, 1);
          multiply(feedback, gain, middle, m, n, 1);
          for (let c = 0; c < m; c++) variances[k * m + c] += feedback[c] ** 2;
          for (let i = 0; i < n; i++) state[i] = 2 * middle[i] - state[i];
        });
      }
    });
    return variances;
  }
}

function closeLoop(step: Step, piece: GainPiece): LoopStep {
  const n = Math.sqrt(step.a.length);
  const gain = new Float64Array(step.b.length);
  const loop = new Float64Array(n * n);
  const inverse = new Float64Array(n * n);
  gainAt(piece, step.time, gain);
  multiply(loop, step.b, gain, n, gain.length / n, n);
  for (let i = 0; i < n * n; i++) loop[i] = step.a[i] - loop[i];
  midpointInverse(inverse, loop, n, step.duration);
  return { ...step, gain, inverse };
}

/** Vectors whose outer products add up to a covariance: its pivoted Cholesky factor, which stops at its rank. */
export function independentModes(covariance: Float64Array, size: number): Float64Array[] {
  const left = Float64Array.from({ length: size }, (_, i) => covariance[i * size + i]);
  const negligible = 1e-9 * Math.max(...left);
  const modes: Float64Array[] = [];
  for (;;) {
    const variance = Math.max(...left);
    if (!(variance > Math.max(negligible, 0))) return modes;
    const pivot = left.indexOf(variance);
    const mode = covariance.slice(pivot * size, (pivot + 1) * size);
    for (const earlier of modes) for (let i = 0; i < size; i++) mode[i] -= earlier[pivot] * earlier[i];
    for (let i = 0; i < size; i++) left[i] -= (mode[i] /= Math.sqrt(variance)) ** 2;
    left[pivot] = 0;
    modes.push(mode);
  }
}
