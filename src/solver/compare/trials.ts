import { keyedRandom } from '../../shared/random';
import type { CompareSettings } from '../../shared/results/compare';
import type { TestPoint } from '../../shared/results/design';
import { Analysis } from '../analysis/analysis';
import type { StudyModels, TracedPlan } from '../analysis/plan';
import type { Surface } from '../surrogate/surface';
import { Flight } from '../tracking/flight';
import type { TrajectoryData } from '../trajectory/trajectory';
import { Replanner } from '../trials/replanner';
import { drawTruth } from './truths';

/** All that a trial needs besides the study. Plain JSON, to send to workers. */
export interface TrialSetup {
  plan: TracedPlan;
  warmStart: TrajectoryData;
  seed: number;
  truth: CompareSettings['truth'];
}

/** One design against the truth of that number. */
export interface Trial {
  points: TestPoint[];
  truth: number;
}

export type TrialOutcome = { effort: number; trackingError: number } | { failure: 'plan' | 'flight' };

/** Runs trials. An outcome depends on the trial alone, never on which others ran before it or where. */
export class TrialRunner {
  private readonly analysis: Analysis;
  private readonly replanner: Replanner;
  private readonly ownTruth?: readonly Surface[];
  private readonly truths: Surface[][] = [];

  constructor(
    models: StudyModels & { truth?: readonly Surface[] },
    private readonly setup: TrialSetup,
  ) {
    this.analysis = new Analysis(models, setup.plan);
    this.replanner = new Replanner(this.analysis, setup.warmStart);
    this.ownTruth = setup.truth === 'study' ? models.truth : undefined;
  }

  /** Measures the truth at the design's points, updates the model, plans again, builds the LQR and flies. */
  run(trial: Trial): TrialOutcome {
    const { analysis } = this;
    const { seed } = this.setup;
    const truth = this.ownTruth ?? (this.truths[trial.truth] ??= drawTruth(analysis, seed, trial.truth));
    // A point that two designs share gets the same noise in both.
    const plan = this.replanner.after(trial.points, truth, keyedRandom(seed, trial.truth));
    if (typeof plan === 'string') return { failure: plan };
    const flight = new Flight(plan.reference, truth, analysis.models.study.tracking.clip, 'quick');
    const completed = plan.gains.every((piece) => flight.advance(piece));
    return completed ? { effort: flight.effort, trackingError: flight.trackingError } : { failure: 'flight' };
  }
}
