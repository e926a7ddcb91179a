import { Random } from '../../shared/random';
import { independentModes } from '../linalg/cholesky';
import type { Analysis, ModelledPlan } from '../analysis/analysis';
import { coarsePlanner, coarseStart } from '../analysis/coarse';
import { Trajectory } from '../trajectory/trajectory';
import type { ErrorModel } from '../uncertainty/error-model';
import { ofGroup, readFrom, type Observation, type Reading } from '../uncertainty/reading';
import type { Samples } from './band';
import type { RecordedPlan } from './recorded-plan';

/** Of a coefficient's typical value: few real tables are further out than this. */
const LARGEST_ERROR = 0.4;
/** Measurements settle an error's size to about this factor. */
const SIZE_DOUBT = 3;
/** In scaled states. These plans are not flown, so their start may stray further from the fine plan than a trial's. */
const NEAR_ENOUGH = 0.1;
/** Where re-plans keep failing, more tries would only cost time. */
const MOST_FAILURES = 3;

/**
 * A test's results move the plan, away from the points that were chosen for it. These are the plans for some likely
 * results of `readings`: a pair of opposite errors for each of `sizes`.
 */
export function likelyPlans(
  analysis: Analysis,
  plan: ModelledPlan,
  samples: readonly Samples[],
  errors: ErrorModel,
  readings: readonly Reading[],
  sizes: readonly number[],
): RecordedPlan[] {
  if (readings.length === 0) return [];
  const { models } = analysis;
  const [planner, warmStart] = [coarsePlanner(models, 'quick'), coarseStart(analysis, plan, NEAR_ENOUGH)];
  const present = new Trajectory(plan.trajectory);
  const drawResults = likelyResults(errors, readings);
  const plans: RecordedPlan[] = [];
  for (let draw = 0; draw < 2 * sizes.length && draw - plans.length < MOST_FAILURES; draw++) {
    // So few draws give the right mean and variance only with amplitudes of ±1, each followed by its mirror image.
    const [random, size] = [new Random(models.study.design.seed, draw >> 1), sizes[draw >> 1]];
    const { surfaces } = errors.assuming(
      drawResults(random, size, () => (random.index(2) === draw % 2 ? 1 : -1)),
    );
    const { status, trajectory } = planner.replan(surfaces, warmStart);
    if (status !== 'solved') continue;
    const reference = analysis.reference({ surfaces, trajectory });
    const matching = (time: number) => reference.trajectory.timeMatching(present, time);
    const points = samples.map(({ times }, k) =>
      times.map((t) => [...reference.observe(matching(t)).inputs[k]]),
    );
    plans.push({ size, points, record: analysis.gauge.recordPlan(reference, surfaces) });
  }
  return plans;
}

/** Returns a function that draws results: what is expected now, plus noise, plus each mode of the error. */
function likelyResults(errors: ErrorModel, readings: readonly Reading[]) {
  const nominal = errors.processes[0].fields.map(({ stated }) => stated.nominal);
  const expected = readings.map(({ terms }) => readFrom(errors.surfaces, terms) - readFrom(nominal, terms));
  const modes = errors.processes.map((process) => {
    const probes = ofGroup(readings, process.group).map((reading) => process.probe(reading));
    return independentModes(
      Float64Array.from(probes.flatMap((a) => probes.map((b) => process.between(a, b)))),
      probes.length,
    );
  });
  const largest = errors.processes.map(({ group: [k], fields }) => {
    const { absolute, learned } = errors.typicalError(k);
    return Math.max(
      1,
      Math.min(learned ? SIZE_DOUBT : Infinity, (LARGEST_ERROR * fields[k].typicalValue) / absolute || 1),
    );
  });
  return (random: Random, size: number, nextSign: () => number): Observation[] => {
    const results = readings.map((reading, i) => ({
      ...reading,
      residual: expected[i] + Math.sqrt(reading.variance) * random.normal(),
    }));
    errors.processes.forEach(({ group }, g) => {
      for (const mode of modes[g]) {
        const amplitude = nextSign() * Math.min(size, largest[g]);
        ofGroup(results, group).forEach((result, i) => (result.residual += amplitude * mode[i]));
      }
    });
    return results;
  };
}
