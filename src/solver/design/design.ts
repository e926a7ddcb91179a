import type { Highs } from 'highs';
import type {
  BenefitStep,
  DesignProgress,
  DesignResult,
  Measurement,
  TestPoint,
} from '../../shared/results/design';
import type { CriterionName } from '../../shared/study/campaign';
import type { Campaign } from '../campaign/campaign';
import type { Flown } from '../campaign/settings';
import { pointsOf, readingsOf, roundOffer, spreadOver, type RoundOffer } from '../campaign/offer';
import { costOf, mostPoints, setupsUsed, type Catalogue } from '../campaign/prices';
import { quantitiesOf } from '../campaign/reads';
import { dot } from '../linalg/vectors';
import type { Outlook } from '../prediction/outlook';
import type { Prospects } from '../requirements/prospects';
import type { SensitivityOutput } from '../sensitivity/output';
import type { ErrorModel } from '../uncertainty/error-model';
import { unread, type Reading } from '../uncertainty/reading';
import { SuccessJudge, type Aim } from './aim';
import { benefitCurve, priorityOrder } from './benefit';
import { convexBound } from './bounds/convex';
import type { Criterion, Design } from './criteria/criterion';
import { EffortCriterion } from './criteria/effort';
import { HdsaCriterion } from './criteria/hdsa';
import { hdsaCriterion } from './criteria/hdsa-of-study';
import { describePoints, type Ranking } from './details';
import { designDeadline, Optimiser, WORK_SECOND } from './optimise';
import type { Deadline } from './search/deadline';
import { checkForcedCost, longSweepsWarning, saturationWarning, sizeWarnings, sumsWarning } from './warnings';

/** What is known when a round is designed. */
export interface Round {
  campaign: Campaign;
  /** Of all earlier rounds. */
  measurements: readonly Measurement[];
  /** Of the plan that they lead to. */
  sensitivity: SensitivityOutput;
  flown: Flown;
}

interface DesignOptions {
  loadHighs(): Promise<Highs>;
  /** In place of the study's. */
  criterion?: CriterionName;
  onImprove?(design: DesignProgress): void;
  /** Gives the outlook for the points that were chosen, to predict with in place of the first. */
  lookAgain?(points: TestPoint[]): Outlook;
  /** For a study that asks about success. Without them, `requirements` is the effort and `least` the default budget. */
  prospects?: Prospects;
  /** In place of the study's. */
  budget?: number;
}

const [PILOT_POINTS, PILOT_SWEEPS, POINTS_A_PILOT_SWEEP] = [8, 4, 5];
/** Below this gap the principal components could add little to the convex bound. */
const TIGHT = 0.3;
/** Enough to draw success against money. */
const CURVE_FLIGHTS = 600;

function effortCriterion(
  { campaign, measurements }: Round,
  forms: ReturnType<Outlook['forms']>,
  readings: readonly Reading[][],
) {
  return new EffortCriterion(campaign.posterior(measurements).errors, forms, readings);
}

/** A few good points for the present plan, whatever they cost: enough to learn what a test could. */
export function pilotDesign(round: Round, outlook: Outlook): TestPoint[] {
  const { catalogue, forSale } = roundOffer(round.campaign, round.measurements, { flown: round.flown });
  const unpriced = {
    ...catalogue,
    costs: forSale.map(({ along }) => (along === null ? 1 : PILOT_POINTS / PILOT_SWEEPS)),
    setupCosts: catalogue.setupCosts.map(() => 0),
    forced: [],
  };
  const points = forSale.map((lot) => spreadOver(lot, POINTS_A_PILOT_SWEEP));
  const readings = points.map((some) => round.campaign.readings(some));
  const criterion = effortCriterion(round, outlook.forms([outlook.present]), readings);
  const optimiser = new Optimiser(unpriced, criterion, round.campaign.study.design.seed, designDeadline());
  return optimiser.atBudget(PILOT_POINTS, [], WORK_SECOND / 20).chosen.flatMap((j) => points[j]);
}

/** Chooses the next round's test points. */
export async function designExperiments(
  round: Round,
  outlook: Outlook,
  options: DesignOptions,
): Promise<DesignResult> {
  const { campaign, measurements, sensitivity, flown } = round;
  const { loadHighs, onImprove, lookAgain, criterion: name = campaign.study.design.criterion } = options;
  const { seed, timeLimit } = campaign.study.design;
  const deadline = designDeadline(timeLimit);
  const offer = roundOffer(campaign, measurements, { flown, budget: options.budget });
  const { forSale } = offer;
  checkForcedCost(offer.catalogue, ['design', 'budget']);
  const first =
    name === 'hdsa'
      ? hdsaCriterion(campaign, sensitivity, measurements, forSale)
      : effortCriterion(round, outlook.forms(outlook.allPaths), readingsOf(campaign, offer));
  const judge = options.prospects && new SuccessJudge(options.prospects, campaign, offer, deadline);
  const aim: Aim = judge?.aim(first, name === 'requirements') ?? {
    criterion: first,
    budget: offer.catalogue.budget,
  };
  const { criterion } = aim;
  const catalogue = { ...offer.catalogue, budget: aim.budget };
  const stream = ({ chosen, objective }: Design) =>
    onImprove?.({ points: pointsOf(offer, chosen).map(({ inputs }) => inputs), objective });

  const optimiser = new Optimiser(catalogue, criterion, seed, deadline, stream);
  optimiser.explore();
  const curve = benefitCurve(optimiser);
  const patient = timeLimit !== undefined;
  const knownBound =
    criterion instanceof EffortCriterion ? boundOn(catalogue, criterion, deadline, patient) : undefined;
  const proved = await optimiser.prove({ loadHighs, knownBound, patient });
  const { chosen: found, ...optimum } = judge?.settle(proved, aim) ?? proved;
  const chosen = found.toSorted((a, b) => byFacilityAndInputs(campaign, offer, a, b));

  const ahead = lookAgain?.(chosen.flatMap((j) => spreadOver(forSale[j], POINTS_A_PILOT_SWEEP))) ?? outlook;
  const { errors } = campaign.posterior(measurements);
  const after = (design: readonly number[]) =>
    errors.assuming(unread(campaign.pooledReadings(pointsOf(offer, design))));
  const effort = (design: readonly number[]) =>
    ahead.effort(after(design), design.length > 0 ? ahead.paths() : [ahead.present]);
  const efforts = { before: effort([]), after: effort(chosen) };
  const papersEffort = (design: readonly number[]) => idealEffort(sensitivity, after(design));
  const sellsSweeps = campaign.facilities.some(({ sweep }) => sweep !== null);
  const benefit = curve({ chosen, objective: optimum.objective }).map(({ budget, design }): BenefitStep => {
    const closedLoop = effort(design.chosen);
    return {
      budget,
      cost: costOf(catalogue, design.chosen),
      count: pointsOf(offer, design.chosen).length,
      ...(sellsSweeps && { sweeps: design.chosen.filter((j) => forSale[j].along !== null).length }),
      objective: design.objective,
      effort: closedLoop,
      success: judge?.successOf(design.chosen, budget === catalogue.budget ? undefined : CURVE_FLIGHTS),
      predictedEffort: name === 'hdsa' ? papersEffort(design.chosen) : closedLoop,
    };
  });
  const isLeast = judge && campaign.study.design.budget === 'least';
  const lots = chosen.map((j) => forSale[j]);
  const gains = effortCriterion(round, ahead.forms(ahead.paths()), readingsOf(campaign, offer, lots));
  const ranking = rank(catalogue, chosen, gains, efforts, name === 'expected-effort' ? undefined : criterion);
  const bought = new Set(lots.flatMap(({ points }) => points));

  return {
    criterion: name,
    points: [...bought].map(({ inputs }) => inputs),
    details: describePoints(campaign, errors, offer, criterion, chosen, ranking),
    ...optimum,
    // A bound on a shortlist says nothing of the combinations that it leaves out.
    ...(offer.partial &&
      optimum.objective > 0 && {
        bound: 0,
        gap: 1,
        proven: false,
        stoppedBy: optimum.proven ? 'work-limit' : optimum.stoppedBy,
      }),
    initialObjective: criterion.select([]),
    predictedEffort: name === 'hdsa' ? { before: papersEffort([]), after: papersEffort(chosen) } : efforts,
    round: 1 + measurements.reduce((last, { round }) => Math.max(last, round), 0),
    budget: catalogue.budget,
    ...(isLeast && { least: true, obstacle: aim.obstacle }),
    cost: costOf(catalogue, chosen),
    inputs: campaign.inputs,
    coefficients: campaign.coefficients.map(({ name }) => name),
    quantities: [...quantitiesOf(campaign.study).keys()].filter((quantity) =>
      campaign.facilities.some(({ channels }) => channels.some(({ name }) => name === quantity)),
    ),
    facilities: campaign.facilities.map(({ name, setups, sweep, repeats }) => {
      const slow = setups.map(({ input }) => input);
      return { name, setupPer: slow.at(0) ?? null, setups: slow, sweep, repeats };
    }),
    setups: [...setupsUsed(catalogue, chosen)].map((s) => offer.setups[s]).filter(({ cost }) => cost > 0),
    lengths: Object.fromEntries(campaign.lengths),
    benefit,
    candidates: offer.all.map((candidate) => {
      const { inputs, facility, cost, state } = candidate;
      return {
        inputs,
        facility,
        cost,
        state: state !== 'forced' && bought.has(candidate) ? 'chosen' : state,
      };
    }),
    warnings: [
      ...offer.warnings,
      ...(isLeast ? [] : sizeWarnings(catalogue, criterion, chosen, sellsSweeps ? 'sweep' : 'point')),
      ...(criterion instanceof HdsaCriterion ? saturationWarning(criterion, chosen, 'design.length') : []),
      ...(name === 'hdsa' ? sumsWarning(campaign.groups) : longSweepsWarning(offer)),
      ...(optimum.stoppedBy === 'time-limit'
        ? ['The time limit ended the design, so another run may give other points.']
        : []),
    ],
  };
}

/** The convex bound weakens as noise goes to zero, where the principal components' may be the larger. */
function boundOn(catalogue: Catalogue, criterion: EffortCriterion, deadline: Deadline, patient: boolean) {
  return (chosen: readonly number[]): number => {
    const convex = convexBound(catalogue, criterion, (patient ? 40 : 2) * WORK_SECOND, deadline);
    if (convex > (1 - TIGHT) * criterion.select(chosen)) return convex;
    return Math.max(
      convex,
      criterion.componentBound((among) => mostPoints(catalogue, among)),
    );
  };
}

/** The paper's figure: that of a controller that sees the error coming, on the present plan. */
function idealEffort({ responses }: SensitivityOutput, errors: ErrorModel): number {
  const squares = responses.map(({ points, gram }, coefficient) =>
    dot(errors.covariance(points.map((at) => ({ coefficient, at }))), gram),
  );
  return Math.sqrt(squares.reduce((sum, square) => sum + Math.max(0, square), 0));
}

/** `gains` knows the chosen points alone, by their places. The gains add up to the fall in `efforts`. */
function rank(
  { forced }: Catalogue,
  chosen: readonly number[],
  gains: Criterion,
  efforts: { before: number; after: number },
  orderedBy?: Criterion,
): Ranking {
  const order = orderedBy
    ? priorityOrder(forced, orderedBy, chosen).map((j) => chosen.indexOf(j))
    : priorityOrder(
        forced.map((j) => chosen.indexOf(j)),
        gains,
        [...chosen.keys()],
      );
  const left = Array.from({ length: order.length + 1 }, (_, count) =>
    Math.sqrt(gains.select(order.slice(0, count))),
  );
  const whole = left[0] - left[order.length];
  const scale = whole > 0 ? (efforts.before - efforts.after) / whole : 0;
  return order.map((place, i) => ({ candidate: chosen[place], gain: scale * (left[i] - left[i + 1]) }));
}

function byFacilityAndInputs(campaign: Campaign, { forSale }: RoundOffer, a: number, b: number): number {
  const keys = ({ facility, position }: (typeof forSale)[number]) => [
    campaign.facilities.indexOf(campaign.facility(facility)),
    ...position,
  ];
  const [first, second] = [keys(forSale[a]), keys(forSale[b])];
  return first.map((key, i) => key - second[i]).find((difference) => Math.abs(difference) > 0) ?? 0;
}
