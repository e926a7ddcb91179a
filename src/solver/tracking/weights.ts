import { dot } from '../linalg/vectors';
import { clamp } from '../../shared/numbers';
import type { Study } from '../../shared/study/schema';
import { midpointInverse, multiply } from './dense';
import type { Reference } from './reference';

/** The diagonals of Q, R and P(T), on scaled variables. */
export interface LqrWeights {
  states: Float64Array;
  controls: Float64Array;
  final: Float64Array;
}

export function lqrWeights(
  { tracking: { lqr }, states, controls }: Study,
  controlWeight: number,
): LqrWeights {
  return {
    states: Float64Array.from(states.keys(), (name) => lqr.states.get(name) ?? 1),
    controls: Float64Array.from(controls.keys(), (name) => lqr.controls.get(name) ?? controlWeight),
    final: Float64Array.from(states.keys(), (name) => lqr.final.get(name) ?? 0),
  };
}

const WINDOWS = 10;
const STEPS_PER_WINDOW = 20;
const LEAST_WEIGHT = 1e-4;
const GREATEST_WEIGHT = 1;

/**
 * The α at which feedback takes about a tenth of the flight to remove an error: the mean squared state error
 * that a unit of control builds up in that time. One digit, so that small edits to a study leave it alone.
 */
export function defaultControlWeight(reference: Reference): number {
  const { trajectory, stateScale, controlScale } = reference;
  const [n, m] = [stateScale.length, controlScale.length];
  if (m === 0) return GREATEST_WEIGHT;
  const duration = trajectory.finalTime / (WINDOWS * STEPS_PER_WINDOW);
  const inverse = new Float64Array(n * n);
  const middle = new Float64Array(n * m);
  let total = 0;
  for (let window = 0; window < WINDOWS; window++) {
    let error = new Float64Array(n * m);
    for (let step = 0; step < STEPS_PER_WINDOW; step++) {
      const time = (window * STEPS_PER_WINDOW + step + 0.5) * duration;
      const { a, b } = reference.linearise(time, trajectory.intervalAt(time));
      midpointInverse(inverse, a, n, duration);
      const driven = error.map((value, i) => value + (duration / 2) * b[i]);
      multiply(middle, inverse, driven, n, n, m);
      error = error.map((value, i) => 2 * middle[i] - value);
    }
    total += dot(middle, middle);
  }
  const mean = total / (WINDOWS * m);
  if (!Number.isFinite(mean)) return GREATEST_WEIGHT;
  return Number(clamp(mean, LEAST_WEIGHT, GREATEST_WEIGHT).toPrecision(1));
}
