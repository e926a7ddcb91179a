import { groupBy } from '../linalg/fronts';
import type { SlackForm } from './slack-form';

const MOST_COUNTED = 30;

/**
 * The order in which the unknowns and then the constraints of a Newton system are eliminated within their stages.
 * An unknown that only one constraint holds, such as a slack, goes first and that constraint next: the two fill almost
 * nothing. The other unknowns follow, those in the fewest constraints first, and last the constraints that they fill.
 */
export function eliminationOrder({
  size,
  stages,
  jacobianPattern: { rows, columns },
}: SlackForm): Int32Array {
  const ranks = new Int32Array(stages.length).fill(MOST_COUNTED + 1, size);
  for (let e = 0; e < rows.length; e++) if (ranks[columns[e]] < MOST_COUNTED) ranks[columns[e]]++;
  for (let i = 0; i < size; i++) if (ranks[i] === 1) ranks[i] = 0;
  for (let e = 0; e < rows.length; e++) {
    const row = size + rows[e];
    if (ranks[columns[e]] === 0 && stages[columns[e]] === stages[row]) ranks[row] = 1;
  }
  return groupBy(ranks).items;
}
