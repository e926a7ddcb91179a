import { dot } from '../linalg/vectors';
import { extent } from '../../shared/numbers';
import type { GridAxis } from '../../shared/results/run';
import type { Reference } from '../tracking/reference';
import { addForcing, columnNorms, PathBasis } from './basis';
import { AnalysisFailure, halveSteps, mostSteps, resolveBasis, type Step } from './steps';
import { TrackingProblem } from './tracking-problem';

export interface Perturbations {
  /** For each coefficient. */
  axes: GridAxis[][];
  /** What a coefficient's basis functions are multiplied by, at its inputs. */
  size(coefficient: number, inputs: Float64Array): number;
}

export interface Discretisation {
  problem: TrackingProblem;
  bases: PathBasis[];
}

/** Halving the steps may move the d_i by this part of their peak. What is then left is a third of it. */
export const SETTLED = 2e-3;
const LOCAL_PASSES = 8;
/** The squared change of the feedback between two steps, times their length, against the squared effort. */
const SMOOTH_FEEDBACK = 2e-5;

/**
 * The d_i, on time steps chosen for them and not by the plan's mesh. The steps first resolve the basis functions,
 * then the boundary layers of the feedback, and then are all halved until the d_i settle. `change` is the last move.
 */
export function resolveSensitivities(
  reference: Reference,
  controlWeight: number,
  perturbations: Perturbations,
): Discretisation & { values: number[][]; change: number } {
  const discretise = (steps: Step[]): Discretisation => ({
    problem: new TrackingProblem(steps, controlWeight),
    bases: perturbations.axes.map((axes, k) => {
      const sizes = Float64Array.from(steps, ({ inputs }) => perturbations.size(k, inputs[k]));
      return new PathBasis(k, axes, steps, sizes);
    }),
  });
  const norms = ({ problem, bases }: Discretisation) => bases.map((basis) => columnNorms(problem, basis));
  const limit = mostSteps(reference);

  let steps = resolveBasis(reference, perturbations.axes);
  let current = discretise(steps);
  for (let pass = 0; pass < LOCAL_PASSES; pass++) {
    const rough = roughSteps(current);
    if (rough.size === 0 || 4 * (steps.length + rough.size) > limit) break;
    steps = halveSteps(reference, steps, (k) => rough.has(k));
    current = discretise(steps);
  }

  let values = norms(current);
  let change;
  do {
    const coarse = values;
    steps = halveSteps(reference, steps);
    current = discretise(steps);
    values = norms(current);
    change = largestChange(coarse, values);
  } while (!(change <= SETTLED) && 2 * steps.length <= limit);

  if (!Number.isFinite(change)) {
    throw new AnalysisFailure(
      'The sensitivities overflow. Check that the controls can steer every unstable state, and the scales.',
    );
  }
  return { ...current, values, change };
}

/** The steps over which the feedback to a uniform error in some coefficient changes too fast. */
function roughSteps({ problem, bases }: Discretisation): Set<number> {
  const { steps, feedback, controlCount: m } = problem;
  const rough = new Set<number>();
  for (const { coefficient, sizes } of bases) {
    problem.forcing.fill(0);
    addForcing(problem, coefficient, sizes);
    problem.solve();
    const allowed = SMOOTH_FEEDBACK * dot(feedback, feedback);
    for (let k = 1; k < steps.length; k++) {
      const [before, after] = [steps[k - 1].duration, steps[k].duration];
      let jump = 0;
      for (let c = 0; c < m; c++) {
        jump += (feedback[k * m + c] / Math.sqrt(after) - feedback[(k - 1) * m + c] / Math.sqrt(before)) ** 2;
      }
      if (before * jump > allowed) rough.add(k - 1);
      if (after * jump > allowed) rough.add(k);
    }
  }
  return rough;
}

/** Relative to each coefficient's own peak, unless that is negligible beside the others. */
function largestChange(before: number[][], after: number[][]): number {
  const peaks = after.map((values) => extent(values)[1]);
  const floor = Math.max(1e-3 * Math.max(...peaks), Number.MIN_VALUE);
  const changes = after.map(
    (values, k) =>
      values.reduce((most, value, i) => Math.max(most, Math.abs(value - before[k][i])), 0) /
      Math.max(peaks[k], floor),
  );
  return Math.max(...changes);
}
