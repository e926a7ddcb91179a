import { DEFAULT_PROBABILITY } from '../../shared/study/problem';
import { requiredProbability } from '../../shared/study/requirements';
import { ClosedLoop } from '../prediction/closed-loop';
import { isRequirement } from '../requirements/checks';
import { LinearFlights } from '../requirements/linear-flights';
import {
  backedOff,
  backoffs,
  COVERED,
  describeMargins,
  marginDeviations,
  type Backoff,
} from '../requirements/margins';
import type { Surface } from '../surrogate/surface';
import type { TrajectoryData } from '../trajectory/trajectory';
import type { ErrorModel } from '../uncertainty/error-model';
import type { Analysis, ModelledPlan } from '../analysis/analysis';
import { planOn, type StudyModels, type TracedPlan } from '../analysis/plan';

/** Margins move the plan, and that changes its spread. */
const MOST_PASSES = 3;
/** Of the margins: what is tried in turn where the mission cannot afford them. */
const SHARES = [1, 1 / 2, 1 / 4, 1 / 8];
/** A plan that is near one already solved comes quickly, or not at all. */
const MOST_ITERATIONS = 500;
/** Of the room that a requirement leaves the plan: margins must leave it this much. */
const ROOM_KEPT = 0.5;
/** Plans are compared on so many linear flights. Margins may add this share of failures: over all checks, and to one. */
const [FLIGHTS, WORSE_IN_ALL, WORSE_IN_ONE] = [400, 0.01, 0.15];

interface Assessed {
  plan: TracedPlan;
  margins: number[];
  needs: Backoff[];
  breaches: number[];
}

export const probabilityOf = ({ study }: StudyModels) => requiredProbability(study) ?? DEFAULT_PROBABILITY;

/** With `plan.margins: auto`, the plan backed off its limits by the spread that `errors` cause. Otherwise the plan itself. */
export function withMargins(
  analysis: Analysis,
  { surfaces, ...plain }: ModelledPlan,
  errors: ErrorModel,
  onProgress?: (message: string) => void,
): TracedPlan {
  const { models, gauge } = analysis;
  if (models.study.plan.margins !== 'auto' || plain.result.status !== 'solved') return plain;
  const origin = { surfaces, trajectory: plain.trajectory };
  const assess = (plan: TracedPlan, margins: number[]): Assessed | undefined => {
    const found = spreadOn(analysis, { ...plan, surfaces }, errors);
    return found && { plan, margins, ...found };
  };
  const unbacked = assess(
    plain,
    gauge.checks.map(() => 0),
  );
  if (!unbacked) return plain;
  let best = unbacked;
  for (let pass = 0, isWhole = true; pass < MOST_PASSES && isWhole; pass++) {
    const { margins, needs, breaches } = best;
    const wanted = needs.map(({ near, margin }, j) => Math.max(margins[j], near ? margin : 0));
    if (wanted.every((margin, j) => margin <= COVERED * margins[j])) break;
    onProgress?.('Backing off the limits');
    isWhole = false;
    // Later passes only adjust, and are not worth several tries.
    for (const backed of backedPlans(analysis, origin, margins, wanted, pass === 0 ? SHARES : [1])) {
      const next = assess(backed.plan, backed.margins);
      // A wide detour from one limit can ask so much of the controls that more flights fail.
      if (!next || !isBetter(next.breaches, breaches)) continue;
      [best, isWhole] = [next, backed.share === 1];
      break;
    }
  }
  const { plan, margins, needs } = best;
  const held = needs.map(({ wanted, near }, j) => ({
    wanted,
    margin: margins[j],
    near: near || margins[j] > 0,
  }));
  const { objective } = plain.result;
  const report = reportMargins(analysis, held, plan.result.objective, objective);
  return { ...plan, backoff: { margins, report, plain: { trajectory: plain.trajectory, objective } } };
}

/** The margins that a plan calls for, and the share of its flights that break each check. */
function spreadOn(analysis: Analysis, plan: ModelledPlan, errors: ErrorModel) {
  const { gauge, models } = analysis;
  const loop = ClosedLoop.about(analysis, plan);
  if (!loop) return undefined;
  const flights = new LinearFlights(loop.predictor, gauge, plan.surfaces);
  const covariances = flights.covariancesOf(errors);
  const modes = flights.modesOf(covariances);
  const flown = [...flights.sample(FLIGHTS, models.study.design.seed, () => ({ modes }))];
  const breaches = gauge.checks.map(
    (_, j) => flown.filter(({ record }) => gauge.breaks(record, j)).length / FLIGHTS,
  );
  return { needs: backoffs(flights, covariances, marginDeviations(probabilityOf(models))), breaches };
}

function isBetter(breaches: readonly number[], than: readonly number[]): boolean {
  const rises = breaches.map((share, j) => share - than[j]);
  return rises.reduce((sum, rise) => sum + rise, 0) <= WORSE_IN_ALL && Math.max(...rises) <= WORSE_IN_ONE;
}

export function reportMargins(
  { gauge, models }: Analysis,
  held: readonly Backoff[],
  objective: number,
  objectiveWithout: number,
) {
  const deviations = marginDeviations(probabilityOf(models));
  return { limits: describeMargins(gauge.checks, held), deviations, objective, objectiveWithout };
}

/** Plans whose margins go ever less of the way from `held` to `wanted`, if they are solved and give up no requirement. */
export function* backedPlans(
  analysis: Analysis,
  plain: { surfaces: readonly Surface[]; trajectory: TrajectoryData },
  held: readonly number[],
  wanted: readonly number[],
  shares = SHARES,
) {
  const { models, gauge } = analysis;
  const { surfaces } = plain;
  const { study } = models;
  const maxIterations = Math.min(study.plan.maxIterations, MOST_ITERATIONS);
  const hurried = { ...models, study: { ...study, plan: { ...study.plan, maxIterations } } };
  const without = gauge.recordPlan(analysis.reference(plain), surfaces).excess;
  for (const share of shares) {
    const margins = wanted.map((margin, j) => held[j] + share * (margin - held[j]));
    const plan = planOn(hurried, surfaces, {
      warmStart: plain.trajectory,
      restrict: (problem) => backedOff(problem, gauge.checks, margins),
    });
    if (plan.result.status !== 'solved') continue;
    const { excess } = gauge.recordPlan(analysis.reference({ ...plan, surfaces }), surfaces);
    const givesUp = gauge.checks.some(
      (check, j) => isRequirement(check) && without[j] < 0 && excess[j] > ROOM_KEPT * without[j],
    );
    if (!givesUp) yield { plan, share, margins };
  }
}
