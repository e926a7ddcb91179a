import { formatNumber } from '../../shared/numbers';
import { InputError, type KeyPath } from '../../shared/problems';
import { MAX_DESIGN_POINTS } from '../../shared/study/campaign';
import type { Criterion } from './criteria/criterion';
import { subtractColumn, type HdsaCriterion } from './criteria/hdsa';
import { pointsWeighed, type RoundOffer } from '../campaign/offer';
import { costOf, spendingLimit, type Catalogue } from '../campaign/prices';

/** The share of the weighted error that may be counted as wholly gone before the criterion is mistrusted. */
const SATURATED_SHARE = 0.8;

export function checkForcedCost(catalogue: Catalogue, path: KeyPath): void {
  const cost = costOf(catalogue, catalogue.forced);
  if (cost <= spendingLimit(catalogue.budget)) return;
  const message = `the forced points cost ${formatNumber(cost, 6)}, more than the budget of ${formatNumber(catalogue.budget, 6)}; raise it or force fewer`;
  throw new InputError({ message, path });
}

/** The paper's criterion adds reductions, so it can count an error as gone that no point is near. */
export function saturationWarning(
  criterion: HdsaCriterion,
  chosen: readonly number[],
  lengthKey: string,
): string[] {
  const { weights, columns } = criterion.problem;
  const left = criterion.start.slice();
  for (const j of chosen) subtractColumn(left, columns[j]);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const gone = weights.reduce((sum, weight, i) => sum + (left[i] < 0.02 ? weight : 0), 0);
  if (!(gone > SATURATED_SHARE * total)) return [];
  return [
    `The hdsa criterion is saturated: it counts ${Math.floor((100 * gone) / total)}% of the weighted error as ` +
      `wholly removed, so it hardly tells good designs from bad. Shorten ${lengthKey}, or use a study with the ` +
      'expected-effort criterion.',
  ];
}

export function sumsWarning(groups: readonly (readonly number[])[]): string[] {
  if (groups.every(({ length }) => length === 1)) return [];
  return [
    'The hdsa criterion takes a sum under "reads" to measure each of its terms, so it may not buy the runs that ' +
      'tell them apart. The expected-effort criterion does.',
  ];
}

export function longSweepsWarning(offer: RoundOffer): string[] {
  const most = pointsWeighed(offer);
  if (offer.forSale.every(({ points }) => points.length <= most)) return [];
  return [
    `In choosing, each long sweep was weighed by ${most} of its points, so the optimality gap is of that ` +
      'approximation. The prediction uses them all.',
  ];
}

export function sizeWarnings(
  catalogue: Catalogue,
  criterion: Criterion,
  chosen: readonly number[],
  noun: string,
): string[] {
  if (chosen.length >= criterion.capacity)
    return [`A round holds at most ${MAX_DESIGN_POINTS} ${noun}s. Measure these, then design another round.`];
  if (chosen.length > 0) return [];
  if (catalogue.costs.length === 0)
    return [`No ${noun} was chosen: every candidate is forbidden or already measured.`];
  const cheapest = catalogue.costs.reduce((least, _, j) => Math.min(least, costOf(catalogue, [j])), Infinity);
  return cheapest > catalogue.budget
    ? [
        `No ${noun} was chosen: the cheapest costs ${formatNumber(cheapest)}, and design.budget is ${formatNumber(catalogue.budget)}.`,
      ]
    : [`No ${noun} was chosen: no affordable candidate would lower the feedback effort.`];
}
