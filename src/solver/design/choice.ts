import type { Highs } from 'highs';
import type { DesignProgress, Measurement } from '../../shared/results/design';
import type { CriterionName } from '../../shared/study/campaign';
import type { Campaign } from '../campaign/campaign';
import { pointsOf, readingsOf, roundOffer, type RoundOffer } from '../campaign/offer';
import { costOf, mostPoints, type Catalogue } from '../campaign/prices';
import type { Flown } from '../campaign/settings';
import type { Outlook } from '../prediction/outlook';
import type { Prospects } from '../requirements/prospects';
import type { SensitivityOutput } from '../sensitivity/output';
import type { Reading } from '../uncertainty/reading';
import { SuccessJudge, type Aim } from './aim';
import { benefitCurve } from './benefit';
import { convexBound } from './bounds/convex';
import type { Design } from './criteria/criterion';
import { EffortCriterion } from './criteria/effort';
import { HdsaCriterion } from './criteria/hdsa';
import { hdsaCriterion } from './criteria/hdsa-of-study';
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

export interface ChoiceOptions {
  loadHighs(): Promise<Highs>;
  /** In place of the study's. */
  criterion?: CriterionName;
  onImprove?(design: DesignProgress): void;
  /** Asked for where a design is for success. Without them, `requirements` is the effort and `least` the default budget. */
  prospects?(): Prospects | undefined;
  /** In place of the study's. */
  budget?: number;
}

/** Below this gap the principal components could add little to the convex bound. */
const TIGHT = 0.3;

export function effortCriterion(
  { campaign, measurements }: Round,
  forms: ReturnType<Outlook['forms']>,
  readings: readonly Reading[][],
) {
  return new EffortCriterion(campaign.posterior(measurements).errors, forms, readings);
}

/** Searches what is on offer in the next round. `chosen` are the places of its lots in `offer.forSale`. */
export async function chooseLots(round: Round, outlook: Outlook, options: ChoiceOptions, isBounded = true) {
  const { campaign, measurements, sensitivity, flown } = round;
  const { loadHighs, onImprove, criterion: name = campaign.study.design.criterion } = options;
  const { seed, timeLimit } = campaign.study.design;
  const deadline = designDeadline(timeLimit);
  const offer = roundOffer(campaign, measurements, { flown, budget: options.budget });
  const { forSale } = offer;
  checkForcedCost(offer.catalogue, ['design', 'budget']);
  const isForSuccess = name === 'requirements' || campaign.study.design.budget === 'least';
  const prospects = isForSuccess ? options.prospects?.() : undefined;
  const judge = prospects && new SuccessJudge(prospects, campaign, offer, deadline);
  const paths = prospects?.pathsToServe ?? outlook.pathsToServe();
  const first =
    name === 'hdsa'
      ? hdsaCriterion(campaign, sensitivity, measurements, forSale)
      : effortCriterion(round, outlook.forms(paths), readingsOf(campaign, offer));
  const aim: Aim = judge?.aim(first, name === 'requirements') ?? {
    criterion: first,
    budget: offer.catalogue.budget,
  };
  const { criterion } = aim;
  const catalogue = { ...offer.catalogue, budget: aim.budget };
  const stream = ({ chosen, objective }: Design) =>
    onImprove?.({ points: pointsOf(offer, chosen).map(({ inputs }) => inputs), objective });

  const optimiser = new Optimiser(catalogue, criterion, seed, deadline, stream);
  optimiser.explore({ exacting: name === 'hdsa' });
  const curve = benefitCurve(optimiser);
  const patient = timeLimit !== undefined;
  const knownBound =
    isBounded && criterion instanceof EffortCriterion
      ? boundOn(catalogue, criterion, deadline, patient)
      : undefined;
  const proved = await optimiser.prove({ loadHighs, knownBound, patient });
  const { chosen: found, ...optimum } = judge?.settle(proved, aim) ?? proved;
  const chosen = found.toSorted((a, b) => byFacilityAndInputs(campaign, offer, a, b));

  const isLeast = judge !== undefined && campaign.study.design.budget === 'least';
  const sellsSweeps = campaign.facilities.some(({ sweep }) => sweep !== null);
  const warnings = [
    ...offer.warnings,
    ...(isLeast ? [] : sizeWarnings(catalogue, criterion, chosen, sellsSweeps ? 'sweep' : 'point')),
    ...(criterion instanceof HdsaCriterion ? saturationWarning(criterion, chosen, 'design.length') : []),
    ...(name === 'hdsa' ? sumsWarning(campaign.groups) : longSweepsWarning(offer)),
    ...(optimum.stoppedBy === 'time-limit'
      ? ['The time limit ended the design, so another run may give other points.']
      : []),
  ];
  return { name, offer, catalogue, aim, curve, chosen, optimum, isLeast, sellsSweeps, warnings };
}

/** The same points, without the work of bounding and describing them. */
export async function chooseTestPoints(round: Round, outlook: Outlook, options: ChoiceOptions) {
  const { offer, catalogue, chosen, warnings } = await chooseLots(round, outlook, options, false);
  return {
    points: pointsOf(offer, chosen),
    cost: costOf(catalogue, chosen),
    budget: catalogue.budget,
    warnings,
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

function byFacilityAndInputs(campaign: Campaign, { forSale }: RoundOffer, a: number, b: number): number {
  const keys = ({ facility, position }: (typeof forSale)[number]) => [
    campaign.facilities.indexOf(campaign.facility(facility)),
    ...position,
  ];
  const [first, second] = [keys(forSale[a]), keys(forSale[b])];
  return first.map((key, i) => key - second[i]).find((difference) => Math.abs(difference) > 0) ?? 0;
}
