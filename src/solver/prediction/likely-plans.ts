import { clamp } from '../../shared/numbers';
import { Random } from '../../shared/random';
import { independentModes } from '../linalg/cholesky';
import type { Analysis, ModelledPlan } from '../analysis/analysis';
import { sketcher } from '../analysis/coarse';
import { Trajectory } from '../trajectory/trajectory';
import type { ErrorModel } from '../uncertainty/error-model';
import type { Field } from '../uncertainty/field';
import { ofGroup, readFrom, type Observation, type Reading } from '../uncertainty/reading';
import type { Samples } from './band';
import type { LikelyPlan } from './outlook';
import type { RecordedPlan } from './recorded-plan';

/** Of a coefficient's typical value: few real tables are further out than this. */
const LARGEST_ERROR = 0.4;
/** Measurements settle an error's size to about this factor. */
const SIZE_DOUBT = 3;
/** A plan for a larger error that takes longer than this has lost its way. */
const ITERATIONS_IF_LARGER = 80;
/** Where re-plans keep failing, more tries would only cost time. */
const MOST_FAILURES = 3;

/**
 * A test's results move the plan, away from the points that were chosen for it. These are the plans for some likely
 * results of `readings`: a pair of opposite errors for each of `sizes`, which ascend from 1.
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
  const sketch = sketcher(analysis, plan);
  const present = new Trajectory(plan.trajectory);
  const largest = largestSizes(errors);
  const drawResults = likelyResults(errors, readings, largest);
  const planFor = (draw: number, size: number): RecordedPlan | undefined => {
    // So few draws give the right mean and variance only with amplitudes of ±1, each followed by its mirror image.
    const random = new Random(analysis.models.study.design.seed, draw >> 1);
    const { surfaces } = errors.assuming(
      drawResults(random, size, () => (random.index(2) === draw % 2 ? 1 : -1)),
    );
    const reference = sketch(surfaces, size > 1 ? ITERATIONS_IF_LARGER : Infinity);
    if (!reference) return undefined;
    const matching = (time: number) => reference.trajectory.timeMatching(present, time);
    const points = samples.map(({ times }, k) =>
      times.map((t) => [...reference.observe(matching(t)).inputs[k]]),
    );
    return { size, points, record: analysis.gauge.recordPlan(reference, surfaces) };
  };

  const mirrored: RecordedPlan[][] = [];
  let failures = 0;
  return sizes.flatMap((size, pair) => {
    const found = [0, 1].map((side) => {
      const one = failures < MOST_FAILURES ? planFor(2 * pair + side, size) : undefined;
      if (!one) failures++;
      return one;
    });
    if (size === 1 && found[0] && found[1]) mirrored.push([found[0], found[1]]);
    if (size === 1 || mirrored.length === 0) return found.flatMap((one) => one ?? []);
    const [known, factor] = [mirrored[pair % mirrored.length], Math.min(size, Math.max(...largest))];
    return found.map(
      (one, side) =>
        one ?? { size, points: stretched(known[side], known[1 - side], factor, analysis.campaign.fields) },
    );
  });
}

/** To first order, the path for `factor` times the error that led to `one`. It stays within the inputs' ranges. */
function stretched(one: LikelyPlan, mirror: LikelyPlan, factor: number, fields: readonly Field[]) {
  return one.points.map((path, k) =>
    path.map((at, p) =>
      at.map((value, i) => {
        const [{ min, max }, opposite] = [fields[k].ranges[i], mirror.points[k][p][i]];
        const moved = (value + opposite + factor * (value - opposite)) / 2;
        return clamp(moved, Math.min(min, value), Math.max(max, value));
      }),
    ),
  );
}

/** For each group of coefficients, how many times its expected size its error can be. */
function largestSizes(errors: ErrorModel): number[] {
  return errors.processes.map(({ group: [k], fields }) => {
    const { absolute, learned } = errors.typicalError(k);
    return Math.max(
      1,
      Math.min(learned ? SIZE_DOUBT : Infinity, (LARGEST_ERROR * fields[k].typicalValue) / absolute || 1),
    );
  });
}

/** Returns a function that draws results: what is expected now, plus noise, plus each mode of the error. */
function likelyResults(errors: ErrorModel, readings: readonly Reading[], largest: readonly number[]) {
  const nominal = errors.processes[0].fields.map(({ stated }) => stated.nominal);
  // A facility that has read high will do so again.
  const biases = new Map(errors.processes.flatMap((process) => [...process.biases()]));
  const expected = readings.map(
    ({ terms, channel, level }) =>
      readFrom(errors.surfaces, terms) - readFrom(nominal, terms) + (biases.get(channel) ?? 0) * level,
  );
  const modes = errors.processes.map((process) => {
    const probes = ofGroup(readings, process.group).map((reading) => process.probe(reading));
    return independentModes(
      Float64Array.from(probes.flatMap((a) => probes.map((b) => process.between(a, b)))),
      probes.length,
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
