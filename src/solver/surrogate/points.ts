import { findCell } from '../../shared/numbers';
import { levelsOf } from '../../shared/table-samples';

/** Data in which every input takes at least two values. */
export interface Points {
  coordinates: readonly (readonly number[])[];
  values: readonly number[];
  /** For each input, its distinct values. */
  levels: Float64Array[];
}

/** The distinct values, ascending, without those that differ from the last by rounding alone. */
export function distinctLevels(values: ArrayLike<number>): Float64Array {
  const levels = levelsOf(values);
  const floor = Math.max(1e-14 * (levels[levels.length - 1] - levels[0]), 1e-60);
  let count = 0;
  for (const level of levels) {
    if (count === 0 || level - levels[count - 1] > floor + 1e-11 * Math.abs(level)) levels[count++] = level;
  }
  return levels.slice(0, count);
}

export function nearestLevel(levels: Float64Array, value: number): number {
  const cell = findCell(levels, value);
  return value - levels[cell] > levels[cell + 1] - value ? cell + 1 : cell;
}
