import type { KeyPath } from '../../../shared/problems';
import type { TextEdit } from '../../../shared/study/edit';
import type { TableOptions } from '../../../shared/table';
import type { ColumnSummary, TableSummary } from '../../../shared/table-samples';

/** Which column of a table a coefficient takes, and which axis is each of its inputs. */
export interface Source {
  coefficient: string;
  column?: string;
  links: { input: string; axis?: string }[];
}

/** The column of that name; or the only one, if only one is wanted. */
function match(name: string, wanted: number, columns: ColumnSummary[]): string | undefined {
  const alike =
    columns.find((column) => column.name === name) ??
    columns.find((column) => column.name.toLowerCase() === name.toLowerCase());
  return alike?.name ?? (wanted === 1 && columns.length === 1 ? columns[0].name : undefined);
}

/** Keeps each of the `earlier` choices that this table still offers. A column with `suffix` is preferred. */
export function proposeSources(earlier: Source[], table: TableSummary, suffix = ''): Source[] {
  const kept = (name: string | undefined, columns: ColumnSummary[]) =>
    columns.find((column) => column.name === name)?.name;
  return earlier.map(({ coefficient, column, links }) => ({
    coefficient,
    column:
      kept(column, table.coefficients) ??
      kept(coefficient + suffix, table.coefficients) ??
      match(coefficient, earlier.length, table.coefficients),
    links: links.map(({ input, axis }) => ({
      input,
      axis: kept(axis, table.axes) ?? match(input, links.length, table.axes),
    })),
  }));
}

/** Without the options that say nothing. */
export function tidyOptions(options: TableOptions): TableOptions {
  const says = (value: unknown) =>
    value !== undefined && (typeof value !== 'object' || Object.keys(value ?? {}).length > 0);
  return Object.fromEntries(Object.entries(options).filter(([, value]) => says(value)));
}

/** `role` is the key within a coefficient that takes the table. `held` fixes axes for the sources that do not use them. */
export function sourceEdits(
  sources: Source[],
  role: KeyPath,
  table: string,
  options: TableOptions,
  held: Record<string, number> = {},
): TextEdit[] {
  return sources.flatMap(({ coefficient, column, links }) => {
    if (column === undefined) return [];
    const renamed = links.filter(({ input, axis }) => axis !== undefined && axis !== input);
    const map = Object.fromEntries(renamed.map(({ input, axis }) => [input, axis]));
    const unused = Object.entries(held).filter(([name]) => !links.some(({ axis }) => axis === name));
    const fix = { ...Object.fromEntries(unused), ...options.fix };
    const value = { table, column, ...(renamed.length > 0 && { map }), ...tidyOptions({ ...options, fix }) };
    return [{ path: ['coefficients', coefficient, ...role], value }];
  });
}
