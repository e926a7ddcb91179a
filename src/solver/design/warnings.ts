import { formatNumber } from '../../shared/numbers';
import { InputError, type KeyPath } from '../../shared/problems';
import { subtractColumn, type HdsaCriterion } from './criteria/hdsa';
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
