import type { TextEdit } from '../../../shared/study/edit';
import type { TemplateName } from '../../../shared/study/templates';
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

/** Keeps each of the `earlier` choices that this table still offers. */
export function proposeSources(earlier: Source[], table: TableSummary): Source[] {
  const kept = (name: string | undefined, columns: ColumnSummary[]) =>
    columns.find((column) => column.name === name)?.name;
  return earlier.map(({ coefficient, column, links }) => ({
    coefficient,
    column: kept(column, table.coefficients) ?? match(coefficient, earlier.length, table.coefficients),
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

export function sourceEdits(sources: Source[], table: string, options: TableOptions): TextEdit[] {
  return sources.flatMap(({ coefficient, column, links }) => {
    if (column === undefined) return [];
    const renamed = links.filter(({ input, axis }) => axis !== undefined && axis !== input);
    const map =
      renamed.length > 0 ? { map: Object.fromEntries(renamed.map(({ input, axis }) => [input, axis])) } : {};
    return [{ path: ['coefficients', coefficient, 'nominal'], value: { table, column, ...map, ...options } }];
  });
}

const PARTNERS = new Map([
  ['CL', 'CD'],
  ['CD', 'CL'],
  ['CN', 'CA'],
  ['CA', 'CN'],
]);

/** A matrix file holds one force, so a vehicle may need two files. */
export function loneForce({ coefficients }: TableSummary): { name: string; partner: string } | undefined {
  const [name, ...others] = coefficients
    .map((column) => column.name)
    .filter((column) => PARTNERS.has(column));
  const partner = PARTNERS.get(name);
  return partner && others.length === 0 ? { name, partner } : undefined;
}

/** The key under a template's `pitch` that gives this coefficient, if it is one of those. */
export const pitchPartOf = (name: string) =>
  name === 'CMq' ? 'damping' : /^dC[LDNAM]$/.test(name) ? 'elevator' : undefined;

/** `ownFiles` names the table of each coefficient that has one of its own. */
export function templateEdits(
  template: TemplateName,
  summary: TableSummary,
  table: string,
  options: TableOptions,
  ownFiles: Map<string, unknown>,
): TextEdit[] {
  const nominal = (name: string) => ['coefficients', name, 'nominal'];
  const lone = loneForce(summary)?.name;
  const separate =
    lone === 'CD' || lone === 'CA'
      ? [lone]
      : [...ownFiles.keys()].filter((name) => ownFiles.get(name) === table);
  if (separate.length > 0)
    return separate.map((name) => ({ path: nominal(name), value: { table, ...options } }));
  const names = summary.coefficients.map(({ name }) => name);
  const hasForces = names.some((name) => PARTNERS.has(name) || name === 'CZ');
  const parts = hasForces ? [] : [...new Set(names.flatMap((name) => pitchPartOf(name) ?? []))];
  if (parts.length > 0)
    return parts.map((part) => ({ path: [template, 'pitch', part], value: { table, ...options } }));
  const superseded = summary.coefficients.filter(({ name }) => ownFiles.has(name));
  return [
    { path: [template, 'aero'], value: { table, ...options } },
    ...superseded.map(({ name }) => ({ path: nominal(name), value: undefined })),
  ];
}
