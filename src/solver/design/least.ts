import { costOf } from '../campaign/prices';
import { WORK_SECOND, type Optimiser } from './optimise';

const WORK_PER_TRY = WORK_SECOND / 8;
const MOST_DOUBLINGS = 8;
/** Of the cost: where prices have no common step, the least budget is found to this. */
const PRECISION = 0.02;
/** A doubling that leaves this part of the failures has stalled. */
const STALLED = 0.9;
/** Of the failures: where the probability is out of reach, a cheaper design may have this many more. */
const NEARLY = 1.1;

export interface Tried {
  chosen: number[];
  cost: number;
  success: number;
}

/** The greatest amount of which all prices are multiples. */
function commonStep(prices: readonly number[]): number {
  const divisor = (a: number, b: number): number =>
    b < 1e-9 * a ? a : divisor(b, Math.abs(a - b * Math.round(a / b)));
  return [...new Set(prices)]
    .filter((price) => price > 0)
    .reduce((a, b) => divisor(Math.max(a, b), Math.min(a, b)), 0);
}

/**
 * The cheapest design found that reaches `probability`, by doubling the budget and then halving the gap. If none does,
 * the cheapest that does nearly as well as the `best`. `enough` is a design that is known to reach it.
 */
export function leastDesign(
  optimiser: Optimiser,
  successOf: (chosen: readonly number[]) => number,
  probability: number,
  enough?: Tried,
): { design: Tried; best: Tried } {
  const { catalogue } = optimiser;
  const tried: Tried[] = enough ? [enough] : [];
  const judge = (chosen: number[]) =>
    tried[tried.push({ chosen, cost: costOf(catalogue, chosen), success: successOf(chosen) }) - 1];
  let short = judge([...catalogue.forced]);
  const tryBudget = (budget: number) => judge(optimiser.atBudget(budget, short.chosen, WORK_PER_TRY).chosen);
  const cheapest = (least: number) =>
    tried
      .filter(({ success }) => success >= least)
      .sort((a, b) => a.cost - b.cost || b.success - a.success)[0] as Tried | undefined;

  let [tooLittle, stalls] = [short.cost, 0];
  for (let doubling = 0; doubling < MOST_DOUBLINGS && stalls < 2 && !cheapest(probability); doubling++) {
    const budget = catalogue.budget * 2 ** doubling;
    const design = tryBudget(budget);
    if (design.success >= probability) break;
    // While nearly every flight fails, the rate cannot show progress.
    const isFlat =
      1 - design.success > STALLED * (1 - short.success) && (design.success > 0.2 || doubling > 2);
    stalls = design.chosen.length === short.chosen.length && doubling > 1 ? 2 : isFlat ? stalls + 1 : 0;
    [short, tooLittle] = [design, budget];
  }

  const step = commonStep([...catalogue.costs, ...catalogue.setupCosts]);
  for (let found = cheapest(probability); found; found = cheapest(probability)) {
    if (found.cost - tooLittle <= Math.max(1.5 * step, PRECISION * found.cost))
      return { design: found, best: found };
    const middle = (tooLittle + found.cost) / 2;
    const budget = step > 0 ? step * Math.round(middle / step) : middle;
    const design = tryBudget(budget);
    if (design.success < probability) [short, tooLittle] = [design, budget];
  }
  const best = tried.reduce((top, other) => (other.success > top.success ? other : top));
  return { design: cheapest(1 - NEARLY * (1 - best.success)) ?? best, best };
}
