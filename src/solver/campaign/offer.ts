import { clamp, linspace } from '../../shared/numbers';
import { grouped, own } from '../../shared/records';
import type { Measurement, SetupBought, TestPoint } from '../../shared/results/design';
import type { Reading } from '../uncertainty/reading';
import type { Campaign } from './campaign';
import { Candidates, type Candidate, type Lot } from './candidates';
import { costOf, mostPoints, setupBill, type Catalogue } from './prices';
import type { Flown } from './settings';

/** The default budget, beyond what is forced, in typical points or sweeps and typical set-ups. */
const [DEFAULT_LOTS, DEFAULT_SETUPS] = [6, 3];
/** A design's sweeps are weighed by about this many points in all, and each by a number between these two. */
const [WEIGHED_IN_ALL, LEAST_WEIGHED, MOST_WEIGHED] = [160, 3, 25];

/** One round's candidates as a catalogue. */
export interface RoundOffer {
  catalogue: Catalogue;
  /** By the catalogue's index: the free and the forced. */
  forSale: Lot[];
  /** By their index in the catalogue. */
  setups: SetupBought[];
  all: Candidate[];
  /** Whether the study offers combinations that `all` leaves out. */
  partial: boolean;
  warnings: string[];
}

/** A price that really occurs, so that a default budget buys whole points. */
const middlePrice = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0;

/** The set-ups that `points` need, numbered as a catalogue has them, and each point's innermost. */
function nestedSetups(campaign: Campaign, points: readonly TestPoint[]) {
  const [found, within, innermost]: [SetupBought[], number[], number[]] = [[], [], points.map(() => 0)];
  const divide = (members: number[], level: number, outer: number): void => {
    const { name, setups } = campaign.facility(points[members[0]].facility);
    const inputs = setups.slice(0, level + 1).map(({ input }) => input);
    for (const group of grouped(members, (j) => setups[level] && points[j].inputs[inputs[level]]).values()) {
      const settings = inputs.map((input) => [input, points[group[0]].inputs[input]] as const);
      const cost = setups[level]?.cost(settings.map(([, value]) => value)) ?? 0;
      const setup = found.push({ facility: name, inputs: Object.fromEntries(settings), cost }) - 1;
      within.push(outer);
      if (level + 1 < setups.length) divide(group, level + 1, setup);
      else for (const j of group) innermost[j] = setup;
    }
  };
  for (const members of grouped([...points.keys()], (j) => points[j].facility).values())
    divide(members, 0, -1);
  return { found, within, innermost };
}

export function roundOffer(
  campaign: Campaign,
  measurements: readonly Measurement[],
  { budget = campaign.study.design.budget, flown = {} }: { budget?: number | 'least'; flown?: Flown } = {},
): RoundOffer {
  const { all, forSale, partial, warnings } = new Candidates(campaign, measurements, flown);
  const { found, within, innermost } = nestedSetups(campaign, forSale);
  const costs = forSale.map(({ cost }) => cost);
  const forced = forSale.flatMap((lot, j) => (lot.forced ? [j] : []));
  const catalogue = {
    costs,
    setups: innermost,
    setupCosts: found.map(({ cost }) => cost),
    within,
    forced,
    positions: forSale.map(({ position }) => position),
    budget: 0,
  };
  catalogue.budget =
    (budget === 'least' ? undefined : budget) ??
    costOf(catalogue, forced) +
      DEFAULT_LOTS * middlePrice(costs) +
      DEFAULT_SETUPS * middlePrice(costs.map((_, j) => setupBill(catalogue, catalogue.setupCosts, j)));
  return { catalogue, forSale, setups: found, all, partial, warnings };
}

/** Every point that the chosen lots measure. */
export function pointsOf({ forSale }: RoundOffer, chosen: readonly number[]): TestPoint[] {
  return chosen.flatMap((j) => forSale[j].points.map(({ inputs, facility }) => ({ inputs, facility })));
}

/** At most `most` of a lot's points, spread from its first to its last. */
export function spreadOver({ points }: Lot, most: number): Candidate[] {
  return points.length <= most
    ? points
    : linspace(0, points.length - 1, most).map((place) => points[Math.round(place)]);
}

/** By how many of its points a sweep is weighed, at most. Weighing a design costs the square of its readings. */
export function pointsWeighed({ catalogue, forSale }: RoundOffer): number {
  const sweeps = forSale.flatMap(({ along }, j) => (along === null ? [] : [j]));
  return clamp(Math.floor(WEIGHED_IN_ALL / mostPoints(catalogue, sweeps)), LEAST_WEIGHED, MOST_WEIGHED);
}

/** What each lot would read, for a criterion. The points that stand for a long sweep share the precision of them all. */
export function readingsOf(campaign: Campaign, offer: RoundOffer, lots = offer.forSale) {
  const most = pointsWeighed(offer);
  return lots.map((lot): Reading[] => {
    const weighed = spreadOver(lot, most);
    const [readings, share] = [campaign.readings(weighed), weighed.length / lot.points.length];
    return share === 1 ? readings : readings.map((one) => ({ ...one, variance: one.variance * share }));
  });
}

/** What any points cost, with their sweeps, repeats and set-ups. */
export function billFor(campaign: Campaign, points: readonly TestPoint[]): number {
  const held = ({ facility, inputs }: TestPoint) => {
    const { sweep, inputs: names } = campaign.facility(facility);
    return JSON.stringify([facility, names.map((name) => name !== sweep && own(inputs, name))]);
  };
  const prices = [
    ...[...grouped(points, held).values()].map((lot) => campaign.facility(lot[0].facility).price(lot)),
    ...nestedSetups(campaign, points).found.map(({ cost }) => cost),
  ];
  return prices.reduce((sum, price) => sum + price, 0);
}
