import { extent } from '../../shared/numbers';
import { costOf, spendingLimit } from '../campaign/prices';
import type { Criterion, Design } from './criteria/criterion';
import { WORK_SECOND, type Optimiser } from './optimise';

/** Budgets on the curve up to the study's own, at most. As many again lie beyond it. */
const MOST_STEPS = 8;
const WORK_PER_STEP = WORK_SECOND / 40;
/** In a long design, only the points that gained most last time are weighed again. */
const MOST_REVALUED = 24;

export interface BudgetStep {
  budget: number;
  design: Design;
}

/** Even steps from the forced points alone to twice as much, of about one point each. */
function budgetsAround({ catalogue, best }: Optimiser): number[] {
  const least = costOf(catalogue, catalogue.forced);
  const count = Math.min(MOST_STEPS, Math.max(1, best.chosen.length - catalogue.forced.length));
  const step = (catalogue.budget - least) / count;
  const budgets = Array.from({ length: 2 * count + 1 }, (_, i) =>
    i === count ? catalogue.budget : least + i * step,
  );
  // With one price for all, only whole multiples of it buy anything new.
  const [price] = catalogue.costs;
  const even =
    price > 0 && catalogue.costs.every((cost) => cost === price) && !catalogue.setupCosts.some(Boolean);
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
  const { catalogue, criterion, best, deadline } = optimiser;
  const found: BudgetStep[] = [];
  const dearest = extent(catalogue.costs.map((_, j) => costOf(catalogue, [j])))[1];
  let start = catalogue.forced;
  for (const budget of budgetsAround(optimiser)) {
    if (budget !== catalogue.budget && found.length > 0 && deadline.passed()) continue;
    // A design that is full, or could have bought any other point, has no use for more money.
    const last = found.at(-1);
    const sated =
      last && (start.length >= criterion.capacity || costOf(catalogue, start) + dearest < last.budget);
    const design =
      budget === catalogue.budget
        ? best
        : sated
          ? last.design
          : optimiser.atBudget(budget, start, WORK_PER_STEP);
    if (budget < catalogue.budget) best.offer(design.chosen, design.objective);
    found.push({ budget, design });
    start = design.chosen;
  }
  const forcedOnly = { chosen: [...catalogue.forced], objective: criterion.select(catalogue.forced) };
  return (final) =>
    found.map(({ budget }) => {
      if (budget === catalogue.budget) return { budget, design: final };
      const design = [final, ...found.map((step) => step.design)]
        .filter(({ chosen }) => costOf(catalogue, chosen) <= spendingLimit(budget))
        .reduce((top, other) => (other.objective < top.objective ? other : top), forcedOnly);
      return { budget, design };
    });
}

/** The forced points first; then, each time, the point that adds most to those before it. */
export function priorityOrder(
  forced: readonly number[],
  criterion: Criterion,
  chosen: readonly number[],
): number[] {
  const order: number[] = [];
  for (const wanted of [true, false]) {
    const rest = chosen.filter((j) => forced.includes(j) === wanted).map((j) => ({ j, gain: 0 }));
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
