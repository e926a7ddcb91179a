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

export function proposeSources(
  coefficients: { name: string; inputs: string[] }[],
  table: TableSummary,
): Source[] {
  return coefficients.map(({ name, inputs }) => ({
    coefficient: name,
    column: match(name, coefficients.length, table.coefficients),
    links: inputs.map((input) => ({ input, axis: match(input, inputs.length, table.axes) })),
  }));
}

/** Without the options that say nothing. */
export function tidyOptions(options: TableOptions): TableOptions {
  const says = (value: unknown) =>
    value !== undefined && (typeof value !== 'object' || Object.keys(value ?? {}).length > 0);
  return Object.fromEntries(Object.entries(options).filter(([, value]) => says(value)));
}

export function sourceEdits(sources: Source[], table: string, options: TableOptions): TextEdit[] {
  return sources.flatMap(({ coefficient, column, links }) => {
    if (column === undefined) return [];
    const renamed = links.filter(({ input, axis }) => axis !== undefined && axis !== input);
    const map =
      renamed.length > 0 ? { map: Object.fromEntries(renamed.map(({ input, axis }) => [input, axis])) } : {};
    return [{ path: ['coefficients', coefficient, 'nominal'], value: { table, column, ...map, ...options } }];
  });
}
