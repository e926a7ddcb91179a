import type { BenefitStep, DesignResult, TestPoint } from '../../shared/results/design';
import { pointsOf, readingsOf, spreadOver } from '../campaign/offer';
import { costOf, setupsUsed, type Catalogue } from '../campaign/prices';
import { quantitiesOf } from '../campaign/reads';
import { dotOfLists } from '../linalg/vectors';
import type { Outlook } from '../prediction/outlook';
import type { SensitivityOutput } from '../sensitivity/output';
import type { ErrorModel } from '../uncertainty/error-model';
import { unread } from '../uncertainty/reading';
import { priorityOrder } from './benefit';
import { chooseLots, effortCriterion, type ChoiceOptions, type Round } from './choice';
import type { Criterion } from './criteria/criterion';
import { describePoints, type Ranking } from './details';
import { POINTS_A_PILOT_SWEEP } from './pilot';

interface DesignOptions extends ChoiceOptions {
  /** Gives the outlook for the points that were chosen, to predict with in place of the first. */
  lookAgain?(points: TestPoint[]): Outlook;
  /** Hears the points at each step of the benefit curve. */
  onCurve?(designs: TestPoint[][]): void;
}

/** Chooses the next round's test points, and says what each costs and buys. */
export async function designExperiments(
  round: Round,
  outlook: Outlook,
  { lookAgain, onCurve, ...options }: DesignOptions,
): Promise<DesignResult> {
  const { campaign, measurements, sensitivity } = round;
  const { name, offer, catalogue, aim, curve, chosen, optimum, isLeast, sellsSweeps, warnings } =
    await chooseLots(round, outlook, options);
  const [{ forSale }, { criterion }] = [offer, aim];

  const ahead = lookAgain?.(chosen.flatMap((j) => spreadOver(forSale[j], POINTS_A_PILOT_SWEEP))) ?? outlook;
  const { errors } = campaign.posterior(measurements);
  const after = (design: readonly number[]) =>
    errors.assuming(unread(campaign.pooledReadings(pointsOf(offer, design))));
  const effort = (design: readonly number[]) =>
    ahead.effort(after(design), design.length > 0 ? ahead.paths() : [ahead.present]);
  const efforts = { before: effort([]), after: effort(chosen) };
  const papersEffort = (design: readonly number[]) => idealEffort(sensitivity, after(design));
  const steps = curve({ chosen, objective: optimum.objective });
  onCurve?.(steps.map(({ design }) => pointsOf(offer, design.chosen)));
  const benefit = steps.map(({ budget, design }): BenefitStep => {
    const closedLoop = effort(design.chosen);
    return {
      budget,
      cost: costOf(catalogue, design.chosen),
      count: pointsOf(offer, design.chosen).length,
      ...(sellsSweeps && { sweeps: design.chosen.filter((j) => forSale[j].along !== null).length }),
      objective: design.objective,
      effort: closedLoop,
      predictedEffort: name === 'hdsa' ? papersEffort(design.chosen) : closedLoop,
    };
  });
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
    warnings,
  };
}

/** The paper's figure: that of a controller that sees the error coming, on the present plan. */
function idealEffort({ responses }: SensitivityOutput, errors: ErrorModel): number {
  const squares = responses.map(({ points, gram }, coefficient) =>
    dotOfLists(errors.covariance(points.map((at) => ({ coefficient, at }))), gram),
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
