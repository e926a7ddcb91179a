import { extent } from '../../shared/numbers';
import { costOf, spendingLimit, type Criterion, type Design, type Market } from '../campaign/prices';
import { WORK_SECOND, type Optimiser } from './optimise';

/** Budgets on the curve up to the study's own, at most. As many again lie beyond it. */
const MOST_STEPS = 8;
const WORK_PER_STEP = WORK_SECOND / 40;
/** In a long design, only the points that gained most last time are weighed again. */
const MOST_REVALUED = 24;

interface BudgetStep {
  budget: number;
  design: Design;
}

/** Even steps from the forced points alone to twice as much, of about one point each. */
function budgetsAround({ market, best }: Optimiser): number[] {
  const least = costOf(market, market.forced);
  const count = Math.min(MOST_STEPS, Math.max(1, best.chosen.length - market.forced.length));
  const step = (market.budget - least) / count;
  const budgets = Array.from({ length: 2 * count + 1 }, (_, i) =>
    i === count ? market.budget : least + i * step,
  );
  // With one price for all, only whole multiples of it buy anything new.
  const [price] = market.costs;
  const even = price > 0 && market.costs.every((cost) => cost === price) && !market.setupCosts.some(Boolean);
  const rounded = budgets.map((budget, i) =>
    even && i !== count ? Math.round(budget / price) * price : budget,
  );
  return [...new Set(rounded)].sort((a, b) => a - b);
}

/**
 * Searches briefly at other budgets. Returns a function that completes the curve once the study's own design
 * is final: each budget then shows the best of all the designs that it can afford.
 */
export function benefitCurve(optimiser: Optimiser): (final: Design) => BudgetStep[] {
  const { market, criterion, best, deadline } = optimiser;
  const found: BudgetStep[] = [];
  const dearest = extent(market.costs)[1] + extent(market.setupCosts)[1];
  let start = market.forced;
  for (const budget of budgetsAround(optimiser)) {
    if (budget !== market.budget && found.length > 0 && deadline.passed()) continue;
    // A design that is full, or could have bought any other point, has no use for more money.
    const last = found.at(-1);
    const sated =
      last && (start.length >= criterion.capacity || costOf(market, start) + dearest < last.budget);
    const design =
      budget === market.budget
        ? best
        : sated
          ? last.design
          : optimiser.atBudget(budget, start, WORK_PER_STEP);
    if (budget < market.budget) best.offer(design.chosen, design.objective);
    found.push({ budget, design });
    start = design.chosen;
  }
  const forcedOnly = { chosen: [...market.forced], objective: criterion.select(market.forced) };
  return (final) =>
    found.map(({ budget }) => {
      if (budget === market.budget) return { budget, design: final };
      const design = [final, ...found.map((step) => step.design)]
        .filter(({ chosen }) => costOf(market, chosen) <= spendingLimit(budget))
        .reduce((top, other) => (other.objective < top.objective ? other : top), forcedOnly);
      return { budget, design };
    });
}

/** The forced points first; then, each time, the point that adds most to those before it. */
export function priorityOrder(market: Market, criterion: Criterion, chosen: readonly number[]): number[] {
  const order: number[] = [];
  for (const wanted of [true, false]) {
    const rest = chosen.filter((j) => market.forced.includes(j) === wanted).map((j) => ({ j, gain: 0 }));
    for (let fresh = rest.length; rest.length > 0; fresh = MOST_REVALUED) {
      const value = criterion.select(order);
      const leaders = rest.slice(0, fresh);
      for (const point of leaders) point.gain = value - criterion.valueWith(point.j);
      const next = leaders.reduce((top, point) => (point.gain > top.gain ? point : top));
      order.push(next.j);
      rest.splice(rest.indexOf(next), 1);
      rest.sort((a, b) => b.gain - a.gain);
    }
  }
  return order;
}
