import { testPoints, type DesignResult } from '../../shared/results/design';
import type { OutcomePrediction } from '../../shared/results/requirements';
import { requiredProbability } from '../../shared/study/requirements';
import { ClosedLoop } from '../prediction/closed-loop';
import type { Outlook } from '../prediction/outlook';
import { LinearFlights } from '../requirements/linear-flights';
import { FEW_FLIGHTS, Prospects } from '../requirements/prospects';
import { doubtAfter, doubtNow } from '../requirements/trust';
import { scheduleGains } from '../tracking/lqr';
import type { ErrorModel } from '../uncertainty/error-model';
import { unread } from '../uncertainty/reading';
import type { Analysis, ModelledPlan } from '../analysis/analysis';
import { backedPlans, probabilityOf, reportMargins } from './margins';
import type { StudyModels } from '../analysis/plan';

/** The states that are north and east, by their numbers. */
export function groundStates({ study, model }: StudyModels): number[] | undefined {
  const states = study.view?.position
    .slice(0, 2)
    .map((name) => model.states.findIndex((state) => state.name === name));
  return states?.includes(-1) ? undefined : states;
}

export function missOf(models: StudyModels): ((end: readonly number[]) => number) | undefined {
  const [recovery, states] = [models.study.view?.recovery, groundStates(models)];
  return (
    recovery &&
    states &&
    ((end) => Math.hypot(end[states[0]] - recovery.north, end[states[1]] - recovery.east))
  );
}

/** Undefined if no LQR holds the plan. */
export function prospectsOf(analysis: Analysis, plan: ModelledPlan, errors: ErrorModel, outlook: Outlook) {
  const loop = ClosedLoop.about(analysis, plan);
  if (!loop) return undefined;
  const { models, gauge } = analysis;
  const { surfaces, backoff } = plan;
  const present = new LinearFlights(loop.predictor, gauge, surfaces);
  const other =
    backoff && ClosedLoop.about(analysis, { ...plan, trajectory: backoff.plain.trajectory }, loop);
  const plain = other ? new LinearFlights(other.predictor, gauge, surfaces) : present;
  return new Prospects(present, plain, errors, outlook, {
    probability: probabilityOf(models),
    seed: models.study.design.seed,
    margins: backoff !== undefined,
    decisive: models.study.design.budget === 'least',
    missAt: missOf(models),
  });
}

/** The same for a design, which needs them only if the study asks about success. */
export const prospectsForDesign: typeof prospectsOf = (analysis, ...rest) =>
  requiredProbability(analysis.models.study) ? prospectsOf(analysis, ...rest) : undefined;

/** Plain JSON. `margins` are those for a plan after the tests, by check. */
export interface OutcomesOutput {
  prediction: OutcomePrediction;
  margins?: number[];
}

/** How flights should fare in the study's own units, on `plan` and once the design is measured. */
export function predictOutcomes(
  analysis: Analysis,
  plan: ModelledPlan,
  prospects: Prospects,
  design: DesignResult,
): OutcomesOutput {
  const { requirements, tracking } = analysis.models.study;
  const probability = requiredProbability(analysis.models.study);
  const count = probability ? prospects.usualCount : FEW_FLIGHTS;
  const reference = analysis.reference(plan);
  const fly = () => ({
    reference,
    gains: scheduleGains(reference, analysis.weights) ?? [],
    surfaces: plan.surfaces,
  });
  const now = prospects.outcomesOf(prospects.now(count));
  const before = { ...now, doubt: requirements && doubtNow(prospects, fly(), tracking.clip) };
  const readings = analysis.campaign.pooledReadings(testPoints(design));
  if (readings.length === 0) return { prediction: { probability, before, after: before } };

  const left = prospects.errors.assuming(unread(readings));
  const { margins, marginsAfter } = marginsFor(analysis, plan, prospects, left) ?? {};
  const then = prospects.outcomesOf(prospects.after(left, count, margins));
  const after = { ...then, doubt: requirements && doubtAfter(prospects) };
  return { prediction: { probability, before, after, marginsAfter }, margins };
}

/** What the margins would be, and cost, if the tests bore the present model out. */
function marginsFor(
  analysis: Analysis,
  { backoff, surfaces }: ModelledPlan,
  prospects: Prospects,
  left: ErrorModel,
) {
  const wanted = prospects.backoffs(left);
  if (!backoff || !wanted) return undefined;
  const { trajectory, objective } = backoff.plain;
  const [backed] = backedPlans(
    analysis,
    { surfaces, trajectory },
    wanted.map(() => 0),
    wanted.map(({ margin }) => margin),
  );
  const margins = backed?.margins ?? wanted.map(() => 0);
  const granted = wanted.map((one, j) => ({ ...one, margin: margins[j] }));
  return {
    margins,
    marginsAfter: reportMargins(analysis, granted, backed?.plan.result.objective ?? objective, objective),
  };
}
