/** What is for sale. Candidates are known by their index. */
export interface Catalogue {
  costs: readonly number[];
  /** Each candidate's index into `setupCosts`. A set-up is paid once, if any of its candidates is bought. */
  setups: readonly number[];
  setupCosts: readonly number[];
  /** In lengths, for telling neighbours. NaN along an input that a candidate does not have. */
  positions: readonly (readonly number[])[];
  forced: readonly number[];
  budget: number;
}

/** So that three points at 0.1 fit a budget of 0.3. */
export const spendingLimit = (budget: number) => budget * (1 + 1e-12);

export function costOf({ costs, setups, setupCosts }: Catalogue, chosen: readonly number[]): number {
  const used = new Set(chosen.map((j) => setups[j]));
  return chosen.reduce((sum, j) => sum + costs[j], 0) + [...used].reduce((sum, s) => sum + setupCosts[s], 0);
}

/** No affordable design holds more of the candidates `among` than this. */
export function mostPoints(
  { costs, setups, setupCosts, budget }: Catalogue,
  among: readonly number[],
): number {
  let money =
    spendingLimit(budget) - among.reduce((least, j) => Math.min(least, setupCosts[setups[j]]), Infinity);
  const prices = among.map((j) => costs[j]).sort((a, b) => a - b);
  return prices.filter((price) => (money -= price) >= 0).length;
}

export function squaredDistance(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2 || 0;
  return sum;
}
