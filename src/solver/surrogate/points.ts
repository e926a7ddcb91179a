import { findCell } from '../../shared/numbers';
import { levelsOf } from '../../shared/table-samples';

/** Data in which every input takes at least two values. */
export interface Points {
  coordinates: readonly (readonly number[])[];
  values: readonly number[];
  /** For each input, its distinct values. */
  levels: Float64Array[];
}

/** Values closer than this share of their range differ by rounding alone. */
const SAME_LEVEL = 1e-8;

export function distinctLevels(values: ArrayLike<number>): Float64Array {
  const levels = levelsOf(values);
  const [first, last] = [levels[0], levels[levels.length - 1]];
  const tolerance = Math.max(SAME_LEVEL * (last - first), 1e-13 * Math.abs(last));
  let kept = -Infinity;
  return levels.filter((level) => level - kept > tolerance && ((kept = level), true));
}

export function nearestLevel(levels: Float64Array, value: number): number {
  const cell = findCell(levels, value);
  return value - levels[cell] > levels[cell + 1] - value ? cell + 1 : cell;
}
