import type { Measurement, TestPoint } from '../../shared/results/design';
import type { Campaign } from './campaign';
import { Candidates, type Candidate, type Flown } from './candidates';
import { costOf, type Catalogue } from './prices';

/** The default budget, beyond the forced points, in typical points and typical set-ups. */
const [DEFAULT_POINTS, DEFAULT_SETUPS] = [6, 3];

/** One round's candidates as a catalogue. */
export interface RoundOffer {
  catalogue: Catalogue;
  /** By the catalogue's index: the free and the forced. */
  forSale: Candidate[];
  all: Candidate[];
  warnings: string[];
}

/** A price that really occurs, so that a default budget buys whole points. */
const middlePrice = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0;

export function roundOffer(
  campaign: Campaign,
  measurements: readonly Measurement[],
  { budget = campaign.study.design.budget, flown = {} }: { budget?: number; flown?: Flown } = {},
): RoundOffer {
  const { all, warnings } = new Candidates(campaign, measurements, flown);
  const forSale = all.filter(({ state }) => state === 'free' || state === 'forced');
  const setupIndex = new Map<string, number>();
  const setupCosts: number[] = [];
  const setups = forSale.map(({ inputs, facility: name }) => {
    const { setupPer, setupCost } = campaign.facility(name);
    const setting = setupPer === null ? 0 : inputs[setupPer];
    const key = `${setting} ${name}`;
    if (!setupIndex.has(key)) setupIndex.set(key, setupCosts.push(setupCost(setting)) - 1);
    return setupIndex.get(key) as number;
  });
  const costs = forSale.map(({ cost }) => cost);
  const forced = forSale.flatMap(({ state }, j) => (state === 'forced' ? [j] : []));
  const catalogue = {
    costs,
    setups,
    setupCosts,
    forced,
    positions: forSale.map(({ position }) => position),
    budget: 0,
  };
  catalogue.budget =
    budget ??
    costOf(catalogue, forced) +
      DEFAULT_POINTS * middlePrice(costs) +
      DEFAULT_SETUPS * middlePrice(setups.map((s) => setupCosts[s]));
  return { catalogue, forSale, all, warnings };
}

export function pointsOf({ forSale }: RoundOffer, chosen: readonly number[]): TestPoint[] {
  return chosen.map((j) => ({ inputs: forSale[j].inputs, facility: forSale[j].facility }));
}
