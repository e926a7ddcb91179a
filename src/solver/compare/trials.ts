import { Random } from '../../shared/random';
import { MAX_COMPARISON_COUNT } from '../../shared/results/compare';
import type { TestPoint } from '../../shared/results/design';
import { Baseline } from '../stages/baseline';
import { coarsePlanner } from '../stages/coarse';
import type { StudyModels, TracedPlan } from '../stages/plan';
import type { Surface } from '../surrogate/surface';
import { Flight } from '../tracking/flight';
import { scheduleGains } from '../tracking/lqr';
import type { Planner } from '../trajectory/planner';
import type { TrajectoryData } from '../trajectory/trajectory';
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

const FIRST_NOISE_STREAM = 1 << 29;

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
    this.planner = coarsePlanner(models);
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
