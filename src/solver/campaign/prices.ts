/** What is for sale. Candidates, each a point or a whole sweep, are known by their index. */
export interface Catalogue {
  costs: readonly number[];
  /** Each candidate's index into `setupCosts`. A set-up is paid once, if any of its candidates is bought. */
  setups: readonly number[];
  setupCosts: readonly number[];
  /**
   * Where set-ups nest: the one that each lies within and needs, or −1. Candidates belong to the innermost. They are
   * numbered depth first, so that a set-up comes just before all those within it.
   */
  within?: readonly number[];
  /** In lengths, for telling neighbours. NaN along an input that a candidate does not have. */
  positions: readonly (readonly number[])[];
  forced: readonly number[];
  budget: number;
}

type Setups = Pick<Catalogue, 'setups' | 'within'>;

/** So that three points at 0.1 fit a budget of 0.3. */
export const spendingLimit = (budget: number) => budget * (1 + 1e-12);

export const outerSetup = ({ within }: Setups, setup: number) => within?.[setup] ?? -1;

/** All the set-ups that a candidate needs, outermost first. */
export function setupsOf(catalogue: Setups, j: number): number[] {
  const chain: number[] = [];
  for (let s = catalogue.setups[j]; s >= 0; s = outerSetup(catalogue, s)) chain.unshift(s);
  return chain;
}

export const setupsUsed = (catalogue: Setups, chosen: readonly number[]) =>
  new Set(chosen.flatMap((j) => setupsOf(catalogue, j)));

/** What a candidate's set-ups cost, at the prices `setupCosts`. */
export function setupBill(catalogue: Setups, setupCosts: readonly number[], j: number): number {
  let bill = 0;
  for (let s = catalogue.setups[j]; s >= 0; s = outerSetup(catalogue, s)) bill += setupCosts[s];
  return bill;
}

export function costOf(catalogue: Catalogue, chosen: readonly number[]): number {
  const { costs, setupCosts } = catalogue;
  return (
    chosen.reduce((sum, j) => sum + costs[j], 0) +
    [...setupsUsed(catalogue, chosen)].reduce((sum, s) => sum + setupCosts[s], 0)
  );
}

/** No affordable design holds more of the candidates `among` than this. */
export function mostPoints(catalogue: Catalogue, among: readonly number[]): number {
  const { costs, setupCosts, budget } = catalogue;
  let money =
    spendingLimit(budget) -
    among.reduce((least, j) => Math.min(least, setupBill(catalogue, setupCosts, j)), Infinity);
  const prices = among.map((j) => costs[j]).sort((a, b) => a - b);
  return prices.filter((price) => (money -= price) >= 0).length;
}

export function squaredDistance(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2 || 0;
  return sum;
}
