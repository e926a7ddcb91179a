import { Random } from '../../shared/random';
import { own } from '../../shared/records';
import type { Measurement, TestPoint } from '../../shared/results/design';
import type { Campaign } from '../campaign/campaign';
import type { PathResponse } from '../sensitivity/output';
import { independentModes, type ErrorCovariances } from '../prediction/band';
import type { Baseline, ModelledPlan } from './baseline';
import { coarsePlanner, coarseStart } from './coarse';

const OUTCOME_PAIRS = 8;
/** Where re-plans keep failing, more tries would only cost time. */
const MOST_FAILURES = 3;

/**
 * The error that will be left along the path once `points` are measured. The results will move the plan, away from
 * the points that were chosen for it, so this is the mean over the plans that some likely results lead to.
 */
export function errorAfterTest(
  baseline: Baseline,
  plan: ModelledPlan,
  responses: readonly PathResponse[],
  measurements: readonly Measurement[],
  points: readonly TestPoint[],
): ErrorCovariances {
  const { campaign } = baseline;
  const moved = points.length > 0 ? likelyPaths(baseline, plan, responses, measurements, points) : [];
  const paths = moved.length > 0 ? moved : [responses.map((response) => response.points)];
  return responses.map(({ times }, k) => {
    const mean = new Float64Array(times.length ** 2);
    for (const path of paths) {
      campaign
        .errorLeft(k, path[k], measurements, points)
        .forEach((value, i) => (mean[i] += value / paths.length));
    }
    return mean;
  });
}

/** For each re-plan and coefficient, the inputs at the same fractions of the flight as the response's points. */
function likelyPaths(
  baseline: Baseline,
  plan: ModelledPlan,
  responses: readonly PathResponse[],
  measurements: readonly Measurement[],
  points: readonly TestPoint[],
): number[][][][] {
  const { campaign, models } = baseline;
  const [planner, warmStart] = [coarsePlanner(models, 'quick'), coarseStart(baseline, plan)];
  const paths: number[][][][] = [];
  for (let draw = 0; draw < 2 * OUTCOME_PAIRS && draw - paths.length < MOST_FAILURES; draw++) {
    // So few draws give the right mean and variance only with amplitudes of ±1, each followed by its mirror image.
    const random = new Random(models.study.design.seed, draw >> 1);
    const results = campaign.measure(points, plan.surfaces, (measurements.at(-1)?.round ?? 0) + 1, random);
    addLikelyErrors(campaign, measurements, results, () => (random.index(2) === draw % 2 ? 1 : -1));
    const surfaces = campaign.update([...measurements, ...results]);
    const { status, trajectory } = planner.replan(surfaces, warmStart);
    if (status !== 'solved') continue;
    const reference = baseline.reference({ surfaces, trajectory });
    const stretch = trajectory.finalTime / plan.trajectory.finalTime;
    paths.push(
      responses.map(({ times }, k) => times.map((t) => [...reference.observe(stretch * t).inputs[k]])),
    );
  }
  return paths;
}

/** Adds to `results` one draw of the error that the earlier `measurements` leave. */
function addLikelyErrors(
  campaign: Campaign,
  measurements: readonly Measurement[],
  results: Measurement[],
  nextAmplitude: () => number,
): void {
  campaign.coefficients.forEach(({ name, inputs }, k) => {
    const read = results.filter(({ values }) => own(values, name) !== undefined);
    const at = read.map((result) => inputs.map((input) => result.inputs[input]));
    for (const mode of independentModes(campaign.errorLeft(k, at, measurements, []), at.length)) {
      const amplitude = nextAmplitude();
      read.forEach(({ values }, i) => (values[name] += amplitude * mode[i]));
    }
  });
}
