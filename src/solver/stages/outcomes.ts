import { testPoints, type DesignResult, type TestPoint } from '../../shared/results/design';
import type { OutcomePrediction } from '../../shared/results/requirements';
import { requiredProbability } from '../../shared/study/requirements';
import { ClosedLoop } from '../prediction/closed-loop';
import type { Outlook } from '../prediction/outlook';
import { LinearFlights } from '../requirements/linear-flights';
import { FEW_FLIGHTS, Prospects } from '../requirements/prospects';
import { doubtAfter, doubtNow } from '../requirements/trust';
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

/** Each step of the curve of success takes hundreds of flights, so a long one has only every other step. */
const MOST_STEPS = 10;

/** The share of flights that succeed at some steps of the benefit curve, whose points are `designs`. Null at the others. */
function successCurve(
  { campaign }: Analysis,
  prospects: Prospects,
  { benefit, budget }: DesignResult,
  designs: readonly TestPoint[][],
  { before, after }: OutcomePrediction,
): (number | null)[] {
  const count = prospects.settings.decisive ? prospects.usualCount : FEW_FLIGHTS;
  const ours = benefit.findIndex((step) => step.budget === budget);
  return designs.map((points, i) => {
    if (points.length === 0) return before.success;
    if (i === ours) return after.success;
    const isWanted = designs.length <= MOST_STEPS || (i - ours) % 2 === 0;
    return isWanted ? prospects.successAfter(campaign.pooledReadings(points), count) : null;
  });
}

/** Plain JSON. `margins` are those for a plan after the tests, by check. */
export interface OutcomesOutput {
  prediction: OutcomePrediction;
  margins?: number[];
  /** For a study that asks about success. */
  curve?: (number | null)[];
}

/** How flights should fare in the study's own units: on `plan`, once the design is measured, and along its curve. */
export function predictOutcomes(
  analysis: Analysis,
  plan: ModelledPlan,
  prospects: Prospects,
  design: DesignResult,
  designs: readonly TestPoint[][],
): OutcomesOutput {
  const found = beforeAndAfter(analysis, plan, prospects, design);
  if (found.prediction.probability === undefined) return found;
  return { ...found, curve: successCurve(analysis, prospects, design, designs, found.prediction) };
}

function beforeAndAfter(
  analysis: Analysis,
  plan: ModelledPlan,
  prospects: Prospects,
  design: DesignResult,
): OutcomesOutput {
  const { requirements, tracking } = analysis.models.study;
  const probability = requiredProbability(analysis.models.study);
  const count = probability ? prospects.usualCount : FEW_FLIGHTS;
  const guided = {
    reference: analysis.reference(plan),
    gains: analysis.gains(plan) ?? [],
    surfaces: plan.surfaces,
  };
  const now = prospects.outcomesOf(prospects.now(count));
  const before = { ...now, doubt: requirements && doubtNow(prospects, guided, tracking.clip) };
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
