import { linspace } from '../../shared/numbers';
import type { Surface } from '../surrogate/surface';
import { Planner } from '../trajectory/planner';
import { Trajectory, type TrajectoryData } from '../trajectory/trajectory';
import type { Analysis, ModelledPlan } from './analysis';
import type { Restriction, StudyModels } from './plan';

/** Refining a re-plan further takes most of its time, and hardly moves the feedback effort. */
const COARSE_TOLERANCE = 1e-3;
/** A coarse plan that is to be had at all comes quickly. */
const QUICK_ITERATIONS = 200;
/** In scaled states: two plans this close are the same optimum. */
const SAME_OPTIMUM = 0.02;
/** The same two for a plan that is never flown, and only shows where a flight would go. */
const [SKETCH_TOLERANCE, NEAR_ENOUGH] = [0.03, 0.1];

/** For many re-plans. It has no limit on time, which would make results depend on the machine's load. */
export function coarsePlanner(
  { model, study: { plan } }: StudyModels,
  effort?: 'quick' | 'sketch',
  restrict?: Restriction,
): Planner {
  const tolerance = Math.max(plan.tolerance, effort === 'sketch' ? SKETCH_TOLERANCE : COARSE_TOLERANCE);
  const maxIterations = Math.min(plan.maxIterations, effort ? QUICK_ITERATIONS : Infinity);
  // A sketch is judged by how many iterations it takes, so those must count as a plan's do.
  const isHasty = effort !== 'sketch';
  return new Planner(model, { ...plan, tolerance, maxIterations, timeLimit: Infinity, isHasty }, restrict);
}

/** A plan, without margins, on the first of the planners' meshes that leads to the same optimum. Failing that, on its own. */
export function coarseStart(
  analysis: Analysis,
  { surfaces, backoff, ...given } = analysis.nominal,
  planners = [coarsePlanner(analysis.models, 'quick')],
  nearness = SAME_OPTIMUM,
): TrajectoryData {
  const plan = { surfaces, trajectory: (backoff?.plain ?? given).trajectory };
  const fine = analysis.reference(plan);
  const state = new Float64Array(fine.state.length);
  const agrees = (coarse: Trajectory) =>
    linspace(0, 1, 21).every((fraction) => {
      fine.moveTo(fraction * fine.trajectory.finalTime);
      coarse.stateAt(fraction * coarse.finalTime, state);
      return state.every((value, i) => Math.abs(value - fine.state[i]) <= nearness * fine.stateScale[i]);
    });
  for (const planner of planners) {
    const { result, trajectory } = planner.plan(surfaces);
    if (result.status === 'solved' && agrees(new Trajectory(trajectory))) return trajectory;
  }
  return plan.trajectory;
}

/** Returns a function that sketches the plan for other coefficients, if that can be done in `mostIterations`. */
export function sketcher(analysis: Analysis, plan: ModelledPlan) {
  const planner = coarsePlanner(analysis.models, 'sketch');
  const warmStart = coarseStart(
    analysis,
    plan,
    [planner, coarsePlanner(analysis.models, 'quick')],
    NEAR_ENOUGH,
  );
  return (surfaces: readonly Surface[], mostIterations: number) => {
    const { status, trajectory } = planner.replan(surfaces, warmStart, mostIterations);
    return status === 'solved' ? analysis.reference({ surfaces, trajectory }) : undefined;
  };
}
