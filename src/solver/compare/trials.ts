import { linspace } from '../../shared/numbers';
import { Random } from '../../shared/random';
import { MAX_COMPARISON_COUNT } from '../../shared/results/compare';
import type { TestPoint } from '../../shared/results/design';
import { Baseline } from '../stages/baseline';
import type { StudyModels, TracedPlan } from '../stages/plan';
import type { Surface } from '../surrogate/surface';
import { Flight } from '../tracking/flight';
import { scheduleGains } from '../tracking/lqr';
import { Planner } from '../trajectory/planner';
import { Trajectory, type TrajectoryData } from '../trajectory/trajectory';
import { drawTruth } from './truths';

/** All that a trial needs besides the study. Plain JSON, to send to workers. */
export interface TrialSetup {
  plan: TracedPlan;
  warmStart: TrajectoryData;
  designs: TestPoint[][];
  seed: number;
}

/** One design against one truth, by their numbers. */
export interface Trial {
  design: number;
  truth: number;
}

export type TrialOutcome = { effort: number; trackingError: number } | { failure: 'plan' | 'flight' };

/** Refining each re-plan further takes most of the time, and hardly moves the effort. */
const REPLAN_TOLERANCE = 1e-3;
const FIRST_NOISE_STREAM = 1 << 29;

/** A limit on time would make an outcome depend on the machine's load. The limit on iterations stays. */
export function replanner({ model, study: { plan } }: StudyModels): Planner {
  const tolerance = Math.max(plan.tolerance, REPLAN_TOLERANCE);
  return new Planner(model, { ...plan, tolerance, timeLimit: Infinity });
}

/** In scaled states: two plans this close are the same optimum. */
const SAME_OPTIMUM = 0.02;

/** The nominal plan on a mesh only as fine as the re-plans need, unless that mesh leads to another optimum. */
export function coarseStart(baseline: Baseline): TrajectoryData {
  const { models, nominal } = baseline;
  const { result, trajectory } = replanner(models).plan(models.nominal);
  if (result.status !== 'solved') return nominal.trajectory;
  const [fine, coarse] = [baseline.reference(nominal), new Trajectory(trajectory)];
  const state = new Float64Array(fine.state.length);
  const agrees = linspace(0, 1, 21).every((fraction) => {
    fine.moveTo(fraction * fine.trajectory.finalTime);
    coarse.stateAt(fraction * coarse.finalTime, state);
    return state.every((value, i) => Math.abs(value - fine.state[i]) <= SAME_OPTIMUM * fine.stateScale[i]);
  });
  return agrees ? trajectory : nominal.trajectory;
}

/** Runs trials. An outcome depends on the trial alone, never on which others ran before it or where. */
export class TrialRunner {
  private readonly baseline: Baseline;
  private readonly planner: Planner;
  private readonly truths: Surface[][] = [];

  constructor(
    models: StudyModels,
    private readonly setup: TrialSetup,
  ) {
    this.baseline = new Baseline(models, setup.plan);
    this.planner = replanner(models);
  }

  /** Measures the truth at the design's points, updates the model, plans again, builds the LQR and flies. */
  run(trial: Trial): TrialOutcome {
    const { baseline } = this;
    const { warmStart, designs, seed } = this.setup;
    const truth = (this.truths[trial.truth] ??= drawTruth(baseline, seed, trial.truth));
    const noise = new Random(seed, FIRST_NOISE_STREAM + trial.design * MAX_COMPARISON_COUNT + trial.truth);
    const surfaces = baseline.campaign.update(
      baseline.campaign.measure(designs[trial.design], truth, 1, noise),
    );
    const { status, trajectory } = this.planner.replan(surfaces, warmStart);
    if (status !== 'solved') return { failure: 'plan' };

    const reference = baseline.reference({ surfaces, trajectory });
    const flight = new Flight(reference, truth, baseline.models.study.tracking.clip);
    const completed = scheduleGains(reference, baseline.weights)?.every((piece) => flight.advance(piece));
    return completed ? { effort: flight.effort, trackingError: flight.trackingError } : { failure: 'flight' };
  }
}
