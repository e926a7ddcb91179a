import type { Measurement, TestPoint } from '../../shared/results/design';
import type { FeedbackBands } from '../../shared/results/run';
import type { SensitivityOutput } from '../sensitivity/output';
import { FeedbackPredictor } from '../prediction/band';
import { scheduleGains } from '../tracking/lqr';
import type { Baseline, ModelledPlan } from './baseline';
import { errorAfterTest } from './error-after-test';
import { roundsOf } from './update';

/** Plain JSON. */
export interface FeedbackOutput {
  bands: FeedbackBands;
  /** For each of `roundsOf`. */
  effortsByRound: number[];
}

/** The feedback to expect on `plan`, before and after `points` are measured. Null if no LQR holds the plan. */
export function predictFeedback(
  baseline: Baseline,
  plan: ModelledPlan,
  { responses }: SensitivityOutput,
  measurements: readonly Measurement[],
  points: readonly TestPoint[],
): FeedbackOutput | null {
  const reference = baseline.reference(plan);
  const gains = scheduleGains(reference, baseline.weights);
  if (!gains) return null;
  const errorLeft = (known: readonly Measurement[]) =>
    responses.map((response, k) => baseline.campaign.errorLeft(k, response.points, known, []));
  const before = errorLeft(measurements);
  const predictor = new FeedbackPredictor(reference, gains, responses, before);
  const bands = predictor.bands(before, errorAfterTest(baseline, plan, responses, measurements, points));
  if (!Number.isFinite(bands.before.effort + bands.after.effort)) return null;
  const earlier = roundsOf(measurements).slice(0, -1);
  return {
    bands,
    effortsByRound: [...earlier.map(({ known }) => predictor.effort(errorLeft(known))), bands.before.effort],
  };
}
