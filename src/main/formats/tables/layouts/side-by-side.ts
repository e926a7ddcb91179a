import { conditionsIn, updateConditions } from '../columns/conditions';
import { checkCount, checkShape, LIMITS } from '../cells/limits';
import { standardNameOf } from '../columns/vocabulary';
import type { Cell } from '../cells/numbers';
import { rowCountOf, type Part, type RawColumn } from '../columns/part';

/**
 * Splits a block whose headings recur, as in `alpha, CL, CD, CL, CD`, into a part for each group of columns.
 * They share the columns before the first group. `titles` is the row above, which may give each its Mach number.
 */
export function splitSideBySide(part: Part, titles: readonly Cell[]): Part[] {
  const headings = part.columns.map(({ heading }) => heading);
  const first = headings.findIndex(
    (heading, i) => standardNameOf(heading) && headings.includes(heading, i + 1),
  );
  if (first < 0) return [part];
  const starts = [...headings.keys()].filter((i) => headings[i] === headings[first]);
  const groups = starts.map((start, k) => {
    const title = titles
      .slice(start, starts[k + 1])
      .join(' ')
      .trim();
    const columns = part.columns.slice(start, starts[k + 1]).filter(({ heading }) => heading !== '');
    return { name: title || `from column ${start + 1}`, columns, conditions: conditionsIn([title], true) };
  });
  const layouts = new Set(groups.map(({ columns }) => columns.map(({ heading }) => heading).join()));
  const isTelling = groups.every(({ columns, conditions }) => columns.length > 1 || conditions.length > 0);
  if (layouts.size > 1 || !isTelling) return [part];
  checkCount('blocks', groups.length, LIMITS.parts);
  checkShape(rowCountOf(part.columns) * groups.length, first + groups[0].columns.length);
  const copy = (column: RawColumn) => ({ ...column, values: column.values.slice() });
  return groups.map(({ name, columns, conditions }) => ({
    ...part,
    name,
    title: name,
    columns: [...part.columns.slice(0, first).map(copy), ...columns],
    conditions: updateConditions(part.conditions, conditions),
    notes: [...part.notes],
    warnings: [...part.warnings],
  }));
}
