import { Basket, type Criterion, type Deadline, type Incumbent, type Market } from '../../campaign/prices';

/** Where prices are very uneven, even a few designs can take long to find. */
const MOST_SCANNED = 5_000_000;

/** Calls `visit` for each affordable design and each later candidate that it can take, until `visit` says stop. */
function walk(market: Market, visit: (chosen: readonly number[], next: number) => boolean): boolean {
  const basket = new Basket(market);
  let scanned = 0;
  const extend = (options: number[]): boolean => {
    if ((scanned += options.length) > MOST_SCANNED) return false;
    const affordable = options.filter((j) => basket.canAdd(j));
    if (!affordable.every((j) => visit(basket.chosen, j))) return false;
    const cheapest = affordable.reduce((least, j) => Math.min(least, market.costs[j]), Infinity);
    return affordable.every((j, i) => {
      if (basket.spent + basket.price(j) + cheapest > market.budget * (1 + 1e-9)) return true;
      basket.add(j);
      const finished = extend(affordable.slice(i + 1));
      basket.remove(j);
      return finished;
    });
  };
  return extend([...market.costs.keys()]);
}

export function hasFewDesigns(market: Market, most: number): boolean {
  let count = 0;
  // Every subset of an affordable design is affordable, so one long design settles it.
  return walk(market, (chosen) => ++count <= most && 2 ** (chosen.length - market.forced.length) <= most);
}

/** Offers every affordable design, which proves the best one for any criterion. False if time ran out. */
export function tryEveryDesign(
  market: Market,
  criterion: Criterion,
  best: Incumbent,
  deadline: Deadline,
): boolean {
  let [selected, value] = ['', NaN];
  return walk(market, (chosen, next) => {
    if (selected !== chosen.join() || Number.isNaN(value)) {
      if (deadline.passed()) return false;
      [selected, value] = [chosen.join(), criterion.select(chosen)];
    }
    // The margin covers the rounding of an estimate that is a small difference of large numbers.
    const estimate = criterion.valueWith(next) - 1e-13 * value;
    if (estimate < best.objective) {
      best.offer([...chosen, next], estimate);
      value = NaN;
    }
    return true;
  });
}
