import { byName } from '../../shared/records';
import type { FeedbackBands, FeedbackPrediction } from '../../shared/results/run';
import type { PathResponse } from '../sensitivity/output';
import { interpolateOnSteps } from '../sensitivity/response';
import { independentModes } from '../linalg/cholesky';
import { dot } from '../linalg/vectors';
import type { Place } from '../uncertainty/reading';
import { mostSteps, sampleStep, thinSteps, type Step } from '../sensitivity/steps';
import { midpointInverse, multiply } from '../tracking/dense';
import { LIMIT_SLACK } from '../tracking/flight-report';
import { gainAt, type GainPiece } from '../tracking/lqr';
import { splitPiece, type Reference } from '../tracking/reference';
import { spansAbove } from '../tracking/spans';

/** Where one coefficient's error is sampled along a plan. It is taken as linear between the times. */
export type Samples = Pick<PathResponse, 'times' | 'points'>;

/** For each group of coefficients, the covariance of its errors at its `placesOf`. */
export type ErrorCovariances = readonly Float64Array[];

/** A group's samples, one coefficient after another. */
export function placesOf(group: readonly number[], points: readonly Samples['points'][]): Place[] {
  return group.flatMap((coefficient) => points[coefficient].map((at) => ({ coefficient, at })));
}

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
  steps: readonly LoopStep[] = [];

  /** The steps are refined until the effort under the `prior` settles. */
  constructor(
    readonly reference: Reference,
    gains: readonly GainPiece[],
    readonly samples: readonly Samples[],
    readonly groups: readonly (readonly number[])[],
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
    const bounds = steps.map((step) => {
      reference.moveTo(step.time, step.interval);
      return reference.phase.controls;
    });
    const predict = (errors: ErrorCovariances): FeedbackPrediction => {
      const variances = this.variances(errors);
      const halfWidth = (k: number, c: number) =>
        BAND_DEVIATIONS * reference.controlScale[c] * Math.sqrt(variances[k * controls.length + c]);
      return {
        effort: this.effortOf(variances),
        halfWidth: byName(controls, (_, c) => shown.map((k) => halfWidth(k, c))),
        outside: byName(controls, (_, c) => {
          const margins = planned.map(
            (u, k) =>
              Math.min(bounds[k][c].max - u[c], u[c] - bounds[k][c].min) +
              LIMIT_SLACK * reference.controlScale[c],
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

  /** With δ a group's errors at its places, the squared effort is δᵀ gram δ. */
  gram(group: readonly number[]): Float64Array {
    const m = this.reference.controlScale.length;
    const count = group.reduce((sum, k) => sum + this.samples[k].times.length, 0);
    const roots = this.steps.map(({ duration }) => Math.sqrt(duration));
    const feedbacks = Array.from({ length: count }, (_, p) => {
      const feedback = this.feedback(group, new Float64Array(count).with(p, 1));
      for (let i = 0; i < feedback.length; i++) feedback[i] *= roots[Math.floor(i / m)];
      return feedback;
    });
    // Feedback cannot start before its cause.
    const starts = feedbacks.map((feedback) =>
      Math.max(
        0,
        feedback.findIndex((value) => value !== 0),
      ),
    );
    const gram = new Float64Array(count * count);
    for (let p = 0; p < count; p++) {
      for (let q = 0; q <= p; q++) {
        const start = Math.max(starts[p], starts[q]);
        gram[p * count + q] = gram[q * count + p] = dot(
          feedbacks[p].subarray(start),
          feedbacks[q].subarray(start),
        );
      }
    }
    return gram;
  }

  /** Of each scaled control's feedback, step by step. */
  private variances(errors: ErrorCovariances): Float64Array {
    const variances = new Float64Array(this.steps.length * this.reference.controlScale.length);
    this.groups.forEach((group, g) => {
      for (const mode of independentModes(errors[g], Math.sqrt(errors[g].length))) {
        const feedback = this.feedback(group, mode);
        for (let i = 0; i < variances.length; i++) variances[i] += feedback[i] * feedback[i];
      }
    });
    return variances;
  }

  /**
   * What feedback takes from each scaled control, step by step, when a group's errors at its places are `errors`.
   * `trace` gets the scaled states at each step, and then at the end.
   */
  feedback(group: readonly number[], errors: Float64Array, trace?: Float64Array): Float64Array {
    const { steps, samples } = this;
    const [n, m, l] = [this.reference.stateScale.length, this.reference.controlScale.length, samples.length];
    let first = 0;
    const histories = group.map((coefficient) => {
      const [{ times }, history] = [samples[coefficient], new Float64Array(steps.length)];
      interpolateOnSteps(times, errors.subarray(first, (first += times.length)), steps, history);
      return history;
    });
    const [state, driven, middle] = [0, 1, 2].map(() => new Float64Array(n));
    const feedback = new Float64Array(steps.length * m);
    for (let k = 0; k < steps.length; k++) {
      const { duration, byCoefficient, inverse, gain, jump } = steps[k];
      for (let i = 0; i < n; i++) {
        let rate = 0;
        for (let c = 0; c < group.length; c++) rate += byCoefficient[i * l + group[c]] * histories[c][k];
        driven[i] = state[i] + 0.5 * duration * rate;
      }
      for (let i = 0, e = 0; i < n; i++) {
        let sum = 0;
        for (let j = 0; j < n; j++) sum += inverse[e++] * driven[j];
        middle[i] = sum;
        state[i] = 2 * sum - state[i];
        if (trace) trace[k * n + i] = sum;
      }
      for (let c = 0, e = 0; c < m; c++) {
        let sum = 0;
        for (let j = 0; j < n; j++) sum += gain[e++] * middle[j];
        feedback[k * m + c] = sum;
      }
      if (!jump) continue;
      multiply(middle, jump, state, n, n, 1);
      state.set(middle);
    }
    trace?.set(state, steps.length * n);
    return feedback;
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
