import { dot } from '../linalg/vectors';
import { clamp, findCell } from '../../shared/numbers';
import type { GridAxis } from '../../shared/results/run';
import { addForcing } from './basis';
import type { PathResponse } from './output';
import type { Step } from './steps';
import type { TrackingProblem } from './tracking-problem';

const POINTS_PER_WIDTH = 3;
const LEAST_POINTS = 60;
const MOST_POINTS = 240;
/** The part of the points that is spread by time, not by how far the inputs move. */
const SPREAD_BY_TIME = 0.25;

/** Steps spread evenly along the inputs' path, with one on each side of every jump. */
export function pickSteps(steps: readonly Step[], coefficient: number, axes: readonly GridAxis[]): Step[] {
  if (axes.length === 0) return [steps[0]];
  const moves = steps.map(({ inputs }, k) => {
    const before = steps[Math.max(0, k - 1)].inputs[coefficient];
    return Math.hypot(...axes.map(({ width }, i) => (inputs[coefficient][i] - before[i]) / width));
  });
  const length = moves.reduce((sum, move) => sum + move, 0);
  const count = clamp(POINTS_PER_WIDTH * length, LEAST_POINTS, MOST_POINTS);
  const finalTime = steps[steps.length - 1].to;
  const progress = steps.map(
    ({ duration }, k) =>
      count * ((SPREAD_BY_TIME * duration) / finalTime + ((1 - SPREAD_BY_TIME) * moves[k]) / (length + 1e-6)),
  );
  let sincePicked = 0;
  return steps.filter((_, k) => {
    sincePicked += progress[k];
    const picked = k === 0 || k === steps.length - 1 || sincePicked >= 1 || progress[k + 1] >= 1;
    if (picked) sincePicked = 0;
    return picked;
  });
}

/** Samples, at each step, the function that is linear between `values` at `times`. */
function interpolateOnSteps(
  times: readonly number[],
  values: ArrayLike<number>,
  steps: readonly Step[],
  out: Float64Array,
): void {
  if (times.length === 1) return void out.fill(values[0]);
  steps.forEach(({ time }, k) => {
    const cell = findCell(times, time);
    const fraction = clamp((time - times[cell]) / (times[cell + 1] - times[cell]), 0, 1);
    out[k] = values[cell] + fraction * (values[cell + 1] - values[cell]);
  });
}

/** The feedback that any absolute error in a coefficient calls for, as a quadratic form in its values on the path. */
export function pathResponse(
  problem: TrackingProblem,
  coefficient: number,
  axes: readonly GridAxis[],
): PathResponse {
  const picked = pickSteps(problem.steps, coefficient, axes);
  const times = picked.map(({ time }) => time);
  const count = times.length;
  const unit = new Float64Array(count);
  const error = new Float64Array(problem.steps.length);
  const feedbacks = times.map((_, p) => {
    unit.fill(0)[p] = 1;
    interpolateOnSteps(times, unit, problem.steps, error);
    problem.forcing.fill(0);
    addForcing(problem, coefficient, error);
    problem.solve();
    return problem.feedback.slice();
  });
  const gram = new Float64Array(count * count);
  for (let p = 0; p < count; p++) {
    for (let q = 0; q <= p; q++) gram[p * count + q] = gram[q * count + p] = dot(feedbacks[p], feedbacks[q]);
  }
  return { points: picked.map(({ inputs }) => [...inputs[coefficient]]), times, gram: [...gram] };
}
