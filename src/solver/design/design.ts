import { dot } from '../linalg/vectors';
import type { Highs } from 'highs';
import { formatNumber } from '../../shared/numbers';
import type {
  BenefitStep,
  DesignProgress,
  DesignResult,
  Measurement,
  PointDetails,
} from '../../shared/results/design';
import { MAX_DESIGN_POINTS, type CriterionName } from '../../shared/study/campaign';
import type { SensitivityOutput } from '../sensitivity/output';
import { valueAt } from '../surrogate/surface';
import { benefitCurve, priorityOrder } from './benefit';
import type { Campaign } from '../campaign/campaign';
import { effortCriterion, hdsaCriterion } from './criteria/hdsa-of-study';
import { EffortCriterion } from './criteria/effort';
import { HdsaCriterion } from './criteria/hdsa';
import { costOf, mostPoints } from '../campaign/prices';
import { valuesWithout, type Criterion, type Design } from './criteria/criterion';
import { pointsOf, roundOffer, type RoundOffer } from '../campaign/offer';
import { designDeadline, Optimiser } from './optimise';
import { checkForcedCost, saturationWarning } from './warnings';

interface DesignOptions {
  loadHighs(): Promise<Highs>;
  /** In place of the study's. */
  criterion?: CriterionName;
  onImprove?(design: DesignProgress): void;
}

/** Chooses the next round's test points. `measurements` are those of all earlier rounds. */
export async function designExperiments(
  campaign: Campaign,
  sensitivity: SensitivityOutput,
  measurements: readonly Measurement[],
  { loadHighs, onImprove, criterion: name = campaign.study.design.criterion }: DesignOptions,
): Promise<DesignResult> {
  const { seed, timeLimit } = campaign.study.design;
  const deadline = designDeadline(timeLimit);
  const offer = roundOffer(campaign, measurements);
  const { catalogue, forSale } = offer;
  checkForcedCost(catalogue, ['design', 'budget']);
  const criterion = (name === 'hdsa' ? hdsaCriterion : effortCriterion)(
    campaign,
    sensitivity,
    measurements,
    forSale,
  );
  const stream = ({ chosen, objective }: Design) =>
    onImprove?.({ points: chosen.map((j) => forSale[j].inputs), objective });

  const optimiser = new Optimiser(catalogue, criterion, seed, deadline, stream);
  optimiser.explore();
  const curve = benefitCurve(optimiser);
  const knownBound =
    criterion instanceof EffortCriterion ? criterion.bound((among) => mostPoints(catalogue, among)) : 0;
  const { chosen: found, ...optimum } = await optimiser.prove({
    loadHighs,
    knownBound,
    patient: timeLimit !== undefined,
  });
  const chosen = found.toSorted((a, b) => byFacilityAndInputs(campaign, offer, a, b));

  const predictedEffort = (design: readonly number[]) => {
    const planned = pointsOf(offer, design);
    const squares = sensitivity.responses.map(({ points, gram }, k) =>
      dot(campaign.errorLeft(k, points, measurements, planned), gram),
    );
    return Math.sqrt(squares.reduce((sum, square) => sum + Math.max(0, square), 0));
  };
  const benefit = curve({ chosen, objective: optimum.objective }).map(({ budget, design }): BenefitStep => ({
    budget,
    cost: costOf(catalogue, design.chosen),
    count: design.chosen.length,
    objective: design.objective,
    predictedEffort: name === 'hdsa' ? predictedEffort(design.chosen) : Math.sqrt(design.objective),
  }));
  const bought = new Set(chosen.map((j) => forSale[j]));

  return {
    criterion: name,
    points: chosen.map((j) => forSale[j].inputs),
    details: describePoints(campaign, measurements, offer, criterion, chosen),
    ...optimum,
    initialObjective: criterion.select([]),
    predictedEffort: { before: predictedEffort([]), after: predictedEffort(chosen) },
    round: 1 + measurements.reduce((last, { round }) => Math.max(last, round), 0),
    budget: catalogue.budget,
    cost: costOf(catalogue, chosen),
    inputs: campaign.inputs,
    coefficients: campaign.coefficients.map(({ name }) => name),
    facilities: campaign.facilities.map(({ name, setupPer }) => ({ name, setupPer })),
    lengths: Object.fromEntries(campaign.lengths),
    benefit,
    candidates: offer.all.map((candidate) => {
      const { inputs, facility, cost, state } = candidate;
      return { inputs, facility, cost, state: state === 'free' && bought.has(candidate) ? 'chosen' : state };
    }),
    warnings: [
      ...offer.warnings,
      ...sizeWarnings(offer, criterion, chosen),
      ...(criterion instanceof HdsaCriterion ? saturationWarning(criterion, chosen, 'design.length') : []),
      ...(optimum.stoppedBy === 'time-limit'
        ? ['The time limit ended the design, so another run may give other points.']
        : []),
    ],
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

function describePoints(
  campaign: Campaign,
  measurements: readonly Measurement[],
  { catalogue, forSale }: RoundOffer,
  criterion: Criterion,
  chosen: readonly number[],
): PointDetails[] {
  const surfaces = campaign.update(measurements);
  const objective = criterion.select(chosen);
  const without = valuesWithout(criterion, [], chosen);
  const order = priorityOrder(catalogue, criterion, chosen);
  const expected = campaign.coefficients.map(({ inputs }, k) => {
    const measuring = chosen.filter((j) => campaign.facility(forSale[j].facility).measures.includes(k));
    const places = measuring.map((j) => inputs.map((input) => forSale[j].inputs[input]));
    const covariance = campaign.errorLeft(k, places, measurements, []);
    const spread = (p: number) => Math.sqrt(Math.max(0, covariance[p * places.length + p]));
    return new Map(
      measuring.map((j, p) => [j, { value: valueAt(surfaces[k], places[p]), spread: spread(p) }]),
    );
  });
  return chosen.map((j, place) => {
    const { facility, cost, state } = forSale[j];
    const byCoefficient = (key: 'value' | 'spread') =>
      Object.fromEntries(
        campaign.coefficients.flatMap(({ name }, k) => {
          const figures = expected[k].get(j);
          return figures ? [[name, figures[key]]] : [];
        }),
      );
    const opensSetup = chosen.findIndex((other) => catalogue.setups[other] === catalogue.setups[j]) === place;
    return {
      facility,
      cost,
      setupCost: opensSetup ? catalogue.setupCosts[catalogue.setups[j]] : 0,
      forced: state === 'forced',
      priority: order.indexOf(j) + 1,
      contribution: without[place] - objective,
      predicted: byCoefficient('value'),
      uncertainty: byCoefficient('spread'),
    };
  });
}

function sizeWarnings({ catalogue }: RoundOffer, criterion: Criterion, chosen: readonly number[]): string[] {
  if (chosen.length >= criterion.capacity)
    return [`A round holds at most ${MAX_DESIGN_POINTS} points. Measure these, then design another round.`];
  if (chosen.length > 0) return [];
  if (catalogue.costs.length === 0)
    return ['No point was chosen: every candidate is forbidden or already measured.'];
  const cheapest = catalogue.costs.reduce((least, _, j) => Math.min(least, costOf(catalogue, [j])), Infinity);
  return cheapest > catalogue.budget
    ? [
        `No point was chosen: the cheapest costs ${formatNumber(cheapest)}, and design.budget is ${formatNumber(catalogue.budget)}.`,
      ]
    : ['No point was chosen: no affordable candidate would lower the feedback effort.'];
}
