import { findCell } from '../../../../shared/numbers';
import { levelsOf } from '../../../../shared/table-samples';

/** Rows numbered by what they share, in ascending order of it. */
export interface Groups {
  /** For each row, its group. */
  of: Int32Array;
  count: number;
}

/** Groups rows by value. Holes make the last group. */
export function groupByValue(values: Float64Array): Groups & { levels: Float64Array } {
  const levels = levelsOf(values);
  const last = levels.length - 1;
  const of = new Int32Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    of[row] = value === levels[last] || Number.isNaN(value) ? last : findCell(levels, value);
  }
  return { of, count: levels.length, levels };
}

/** Splits each of `outer` by `inner`, with two passes of a counting sort. */
export function refine(outer: Groups, inner: Groups): Groups {
  if (inner.count === 1) return outer;
  if (outer.count === 1) return inner;
  const order = sortedBy(
    outer,
    sortedBy(
      inner,
      outer.of.map((_, row) => row),
    ),
  );
  const of = new Int32Array(order.length);
  let count = 0;
  order.forEach((row, k) => {
    const before = order[k - 1];
    if (k === 0 || outer.of[row] !== outer.of[before] || inner.of[row] !== inner.of[before]) count++;
    of[row] = count - 1;
  });
  return { of, count };
}

function sortedBy({ of, count }: Groups, rows: Int32Array): Int32Array {
  const starts = new Int32Array(count + 1);
  for (const group of of) starts[group + 1]++;
  for (let group = 1; group < count; group++) starts[group] += starts[group - 1];
  const sorted = new Int32Array(rows.length);
  for (const row of rows) sorted[starts[of[row]]++] = row;
  return sorted;
}

export function groupByAll(columns: readonly { values: Float64Array }[], rowCount: number): Groups {
  const one: Groups = { of: new Int32Array(rowCount), count: 1 };
  return columns.reduce((groups, { values }) => refine(groups, groupByValue(values)), one);
}

/** Whether values recur as the settings of a test do, rather than being new on most rows as results are. */
export function recurs(values: Float64Array): boolean {
  const seen = new Set<number>();
  const most = Math.min(values.length / 2, 20_000);
  return values.every((value) => Number.isNaN(value) || seen.add(value).size <= most);
}
