import { Selection } from './selection';
import type { Criterion } from '../criteria/criterion';
import type { Deadline } from './deadline';
import type { Incumbent } from './incumbent';
import type { Catalogue } from '../../campaign/prices';

/** Where prices are very uneven, even a few designs can take long to find. */
const MOST_SCANNED = 5_000_000;

/** Calls `visit` for each affordable design and each later candidate that it can take, until `visit` says stop. */
function walk(catalogue: Catalogue, visit: (chosen: readonly number[], next: number) => boolean): boolean {
  const selection = new Selection(catalogue);
  let scanned = 0;
  const extend = (options: number[]): boolean => {
    if ((scanned += options.length) > MOST_SCANNED) return false;
    const affordable = options.filter((j) => selection.canAdd(j));
    if (!affordable.every((j) => visit(selection.chosen, j))) return false;
    const cheapest = affordable.reduce((least, j) => Math.min(least, catalogue.costs[j]), Infinity);
    return affordable.every((j, i) => {
      if (selection.spent + selection.price(j) + cheapest > catalogue.budget * (1 + 1e-9)) return true;
      selection.add(j);
      const finished = extend(affordable.slice(i + 1));
      selection.remove(j);
      return finished;
    });
  };
  return extend([...catalogue.costs.keys()]);
}

export function hasFewDesigns(catalogue: Catalogue, most: number): boolean {
  let count = 0;
  // Every subset of an affordable design is affordable, so one long design settles it.
  return walk(
    catalogue,
    (chosen) => ++count <= most && 2 ** (chosen.length - catalogue.forced.length) <= most,
  );
}

/** Offers every affordable design, which proves the best one for any criterion. False if time ran out. */
export function tryEveryDesign(
  catalogue: Catalogue,
  criterion: Criterion,
  best: Incumbent,
  deadline: Deadline,
): boolean {
  let [selected, value] = ['', NaN];
  return walk(catalogue, (chosen, next) => {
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
