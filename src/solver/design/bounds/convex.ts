import { costOf, setupsOf, setupsUsed, spendingLimit, type Catalogue } from '../../campaign/prices';
import type { EffortCriterion } from '../criteria/effort';
import type { Deadline } from '../search/deadline';
import { Knapsack } from './knapsack';

/** The bound is left once the relaxation itself lies within this of it. */
const SETTLED = 0.02;
/** Fewer steps than this give no bound worth their work. */
const LEAST_STEPS = 4;
const MOST_STEPS = 200;
/** A step costs the square of the candidates that have a share, and most shares soon fall below this. */
const NEGLIGIBLE_SHARE = 3e-3;

/**
 * No affordable design has a lower objective than this. With shares w of the candidates the objective f is convex, so
 * at any w, every design w′ has f(w′) ≥ f(w) + ∇f(w)·(w′ − w), and the least of that is a knapsack problem. It is
 * tightest where every share gains alike for its price, so each step multiplies a share by a power of that ratio.
 * The bound holds wherever the steps stop.
 */
export function convexBound(
  catalogue: Catalogue,
  criterion: EffortCriterion,
  work: number,
  deadline: Deadline,
): number {
  const { costs, setups, setupCosts, forced, budget } = catalogue;
  if (criterion.relaxationWork(LEAST_STEPS) > work) return 0;
  criterion.tighten();
  const end = criterion.work + work;
  const free = Int32Array.from([...costs.keys()].filter((j) => !forced.includes(j))).sort(
    (a, b) => setups[a] - setups[b],
  );
  const paid = setupsUsed(catalogue, forced);
  const unpaid = setupCosts.map((cost, setup) => (paid.has(setup) ? 0 : cost));
  const knapsack = new Knapsack(catalogue, free, unpaid, spendingLimit(budget) - costOf(catalogue, forced));

  const [shares, gains] = [new Float64Array(costs.length).fill(1), new Float64Array(costs.length)];
  let [bound, last, power] = [0, Infinity, 0.9];
  for (let step = 0; step < MOST_STEPS && criterion.work < end && !deadline.passed(); step++) {
    const prices = spend(catalogue, knapsack, shares);
    const taken = shares.map((share) => (share < NEGLIGIBLE_SHARE ? 0 : share));
    const value = criterion.relax(taken, gains);
    const held = free.reduce((sum, j) => sum + gains[j] * taken[j], 0);
    bound = Math.max(bound, value + held - knapsack.mostGain(gains) || 0);
    if (bound >= (1 - SETTLED) * value) break;
    if (value > last) power *= 0.7;
    last = value;
    for (const j of free) shares[j] *= ((gains[j] * knapsack.budget) / (prices[j] * held) || 0) ** power;
  }
  return bound;
}

/** Scales the free shares to the budget, none above 1. Returns their prices, with each set-up charged to its larger shares. */
function spend(
  catalogue: Catalogue,
  { free, setupCosts, budget }: Knapsack,
  shares: Float64Array,
): Float64Array {
  const chains = Array.from(free, (j) => setupsOf(catalogue, j));
  const prices = new Float64Array(shares.length);
  for (let pass = 0; pass < 6; pass++) {
    const [largest, squares] = [0, 1].map(() => new Float64Array(setupCosts.length));
    free.forEach((j, f) => {
      if (pass > 0 || !Number.isFinite(shares[j])) shares[j] = Math.min(1, shares[j]);
      for (const s of chains[f])
        [largest[s], squares[s]] = [Math.max(largest[s], shares[j]), squares[s] + shares[j] ** 2];
    });
    let bill = 0;
    free.forEach((j, f) => {
      prices[j] = chains[f].reduce(
        (sum, s) => sum + ((setupCosts[s] * largest[s] * shares[j]) / squares[s] || 0),
        catalogue.costs[j],
      );
      bill += prices[j] * shares[j];
    });
    for (const j of free) shares[j] = shares[j] * (budget / bill) || 0;
  }
  for (const j of free) shares[j] = Math.min(1, shares[j]);
  return prices;
}
