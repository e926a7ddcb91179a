import { keyedRandom } from '../../shared/random';
import type { CompareSettings } from '../../shared/results/compare';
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
  truth: CompareSettings['truth'];
}

/** One design against one truth, by their numbers. */
export interface Trial {
  design: number;
  truth: number;
}

export type TrialOutcome = { effort: number; trackingError: number } | { failure: 'plan' | 'flight' };

/** Runs trials. An outcome depends on the trial alone, never on which others ran before it or where. */
export class TrialRunner {
  private readonly baseline: Baseline;
  private readonly planner: Planner;
  private readonly ownTruth?: readonly Surface[];
  private readonly truths: Surface[][] = [];

  constructor(
    models: StudyModels & { truth?: readonly Surface[] },
    private readonly setup: TrialSetup,
  ) {
    this.baseline = new Baseline(models, setup.plan);
    this.planner = coarsePlanner(models);
    this.ownTruth = setup.truth === 'study' ? models.truth : undefined;
  }

  /** Measures the truth at the design's points, updates the model, plans again, builds the LQR and flies. */
  run(trial: Trial): TrialOutcome {
    const { baseline } = this;
    const { warmStart, designs, seed } = this.setup;
    const truth = this.ownTruth ?? (this.truths[trial.truth] ??= drawTruth(baseline, seed, trial.truth));
    // A point that two designs share gets the same noise in both.
    const results = baseline.campaign.measure(
      designs[trial.design],
      truth,
      1,
      keyedRandom(seed, trial.truth),
    );
    const { surfaces } = baseline.campaign.trusting(results);
    const { status, trajectory } = this.planner.replan(surfaces, warmStart);
    if (status !== 'solved') return { failure: 'plan' };

    const reference = baseline.reference({ surfaces, trajectory });
    const flight = new Flight(reference, truth, baseline.models.study.tracking.clip);
    const completed = scheduleGains(reference, baseline.weights)?.every((piece) => flight.advance(piece));
    return completed ? { effort: flight.effort, trackingError: flight.trackingError } : { failure: 'flight' };
  }
}
