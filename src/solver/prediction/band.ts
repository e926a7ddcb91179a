import { byName } from '../../shared/records';
import type { FeedbackBands, FeedbackPrediction } from '../../shared/results/run';
import { spansWhere } from '../../shared/spans';
import type { PathResponse } from '../sensitivity/output';
import { independentModes } from '../linalg/cholesky';
import { products } from '../linalg/products';
import { zeros } from '../linalg/vectors';
import type { Place } from '../uncertainty/reading';
import { mostSteps, sampleStep, thinSteps } from '../sensitivity/steps';
import { LIMIT_SLACK } from '../tracking/flight-report';
import type { GainPiece } from '../tracking/lqr';
import { splitPiece, type Reference } from '../tracking/reference';
import { closeLoop, LinearLoop, type LoopStep } from './linear-loop';

/** Where one coefficient's error is sampled along a plan. It is taken as linear between the times. */
export type Samples = Pick<PathResponse, 'times' | 'points'>;

/** For each group of coefficients, the covariance of its errors at its `placesOf`. */
export type ErrorCovariances = readonly Float64Array[];

/** A group's samples, one coefficient after another. */
export function placesOf(group: readonly number[], points: readonly Samples['points'][]): Place[] {
  return group.flatMap((coefficient) => points[coefficient].map((at) => ({ coefficient, at })));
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
  loop: LinearLoop;
  priorEffort = NaN;

  /** The steps are refined until the effort under the `prior` settles. */
  constructor(
    readonly reference: Reference,
    gains: readonly GainPiece[],
    readonly samples: readonly Samples[],
    readonly groups: readonly (readonly number[])[],
    prior: ErrorCovariances,
  ) {
    const { finalTime } = reference.trajectory;
    const times = samples.map((one) => one.times);
    const loopAt = (refinement: number) => {
      const steps = gains.flatMap((piece) => {
        const count =
          refinement * Math.max(2, Math.ceil((LEAST_STEPS * (piece.to - piece.from)) / finalTime));
        return splitPiece(piece, count).map((part) => closeLoop(sampleStep(reference, part), piece));
      });
      return new LinearLoop(steps, times);
    };
    this.loop = loopAt(1);
    for (let refinement = 2, coarse = NaN; ; refinement *= 2) {
      const effort = (this.priorEffort = this.effort(prior));
      if (Math.abs(effort - coarse) <= SETTLED * effort || 2 * this.steps.length > mostSteps(reference))
        break;
      [this.loop, coarse] = [loopAt(refinement), effort];
    }
  }

  get steps(): readonly LoopStep[] {
    return this.loop.steps;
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
          return spansWhere(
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
    const [n, m] = [this.reference.stateScale.length, this.reference.controlScale.length];
    const places = this.placesIn(group);
    const roots = this.steps.map(({ duration }) => Math.sqrt(duration));
    const feedbacks = new Float64Array(places.length * roots.length * m);
    const { width } = this.loop;
    places.forEach((place, p) => {
      const rows = this.flyWith([place], [1]);
      for (let k = 0, to = p * roots.length * m; k < roots.length; k++)
        for (let c = 0; c < m; c++) feedbacks[to++] = roots[k] * rows[k * width + n + c];
    });
    return m > 0 ? products(feedbacks, feedbacks, roots.length * m) : new Float64Array(places.length ** 2);
  }

  /** Of each scaled control's feedback, step by step. */
  private variances(errors: ErrorCovariances): Float64Array {
    const { steps, width } = this.loop;
    const [n, m] = [this.reference.stateScale.length, this.reference.controlScale.length];
    const variances = new Float64Array(steps.length * m);
    this.groups.forEach((group, g) => {
      const places = this.placesIn(group);
      for (const mode of independentModes(errors[g], places.length)) {
        const rows = this.flyWith(places, mode);
        for (let k = 0; k < steps.length; k++)
          for (let c = 0; c < m; c++) variances[k * m + c] += rows[k * width + n + c] ** 2;
      }
    });
    return variances;
  }

  /** Where a group's places lie among the loop's errors. */
  placesIn(group: readonly number[]): number[] {
    return group.flatMap((k) => this.samples[k].times.map((_, p) => this.loop.starts[k] + p));
  }

  /** The loop's rows when the errors at `places` are `values`. */
  private flyWith(places: readonly number[], values: ArrayLike<number>): Float64Array {
    const errors = zeros(this.loop.errorCount);
    for (let p = 0; p < places.length; p++) errors[places[p]] = values[p];
    return this.loop.fly(errors);
  }
}
