import { InputError } from '../../../../shared/problems';
import { unknownName } from '../../../../shared/suggest';
import type { ImportOptions } from '../../../../shared/table';
import { findNamed } from '../../../../shared/table-samples';
import { isStandardCoefficient, parseHeading, STANDARD_AXES, standardName, tidyUnit } from './vocabulary';
import { excerpt } from '../cells/wording';
import {
  assumeDegrees,
  markUncertainColumns,
  nameGermanColumns,
  nameMeasuredColumns,
  nameRasAeroColumns,
} from './conventions';
import { separateMoments } from './moments';
import { columnNamed, type Part, type RawColumn } from './part';

/** The column that an option means by a name, a heading, a usual spelling or a position from 1. */
export function findColumn(columns: readonly RawColumn[], key: string): RawColumn | undefined {
  const headings = columns.map((column) => ({ name: column.heading, column }));
  const { name } = parseHeading(key);
  return (
    columnNamed(columns, key) ??
    columnNamed(headings, key)?.column ??
    findNamed(columns, key) ??
    findNamed(headings, key)?.column ??
    columnNamed(columns, name === 'm' ? name : (standardName(name) ?? name)) ??
    (/^\d+$/.test(key) ? columns[Number(key) - 1] : undefined)
  );
}

export function requireColumn(
  columns: readonly RawColumn[],
  key: string,
  option: keyof ImportOptions,
): RawColumn {
  const column = findColumn(columns, key);
  if (column) return column;
  const names = columns.map(({ name }) => name);
  throw new InputError(`the option "${option}" has an ${unknownName('column', key, names)}`);
}

/** Whether names such as M, alpha and Cm mean what they do in aerodynamics. In other models they need not. */
export function isAerodynamic(columns: readonly RawColumn[]): boolean {
  const standard = columns.map(({ name }) => standardName(name) ?? '');
  const axes = new Set(standard.filter((name) => STANDARD_AXES.includes(name)));
  const has = (...names: string[]) => names.every((name) => standard.includes(name));
  const telling = ({ name, unit }: RawColumn, i: number) =>
    /^(?:mach|aoa|angle.?of|lift|drag)/i.test(name) ||
    (axes.has(standard[i]) && (unit === 'deg' || unit === 'rad'));
  const coefficients = standard.some(isStandardCoefficient);
  return has('mach', 'alpha') || has('CL', 'CD') || (axes.size > 0 && coefficients) || columns.some(telling);
}

/** Like `findColumn`, before the columns have their standard names. */
function findHeaded(columns: readonly RawColumn[], key: string): RawColumn | undefined {
  return (
    columns.find(({ heading }) => heading === key) ??
    findColumn(columns, key.replace(/^column (\d+)$/, '$1')) ??
    columns.find(({ name }) => standardName(name) === key)
  );
}

export function checkRenames(parts: readonly Part[], options: ImportOptions): void {
  for (const key of Object.keys(options.rename ?? {})) {
    if (!parts.some(({ columns }) => findHeaded(columns, key)))
      requireColumn(parts[0].columns, key, 'rename');
  }
}

/** Gives each column its final, unique name: the user's, a standard one, or its heading's. */
export function nameColumns(part: Part, options: ImportOptions): void {
  const { columns } = part;
  columns.forEach((column, i) => (column.name ||= `column ${i + 1}`));
  const renames = Object.entries(options.rename ?? {}).map(([key, to]) => ({
    column: findHeaded(columns, key),
    ...parseHeading(to),
  }));
  for (const { column, name, unit } of renames) {
    if (!column) continue;
    const meant = standardName(name) ?? name;
    Object.assign(column, {
      name: STANDARD_AXES.includes(meant) && name.length > 1 ? meant : name,
      unit: unit ?? column.unit,
      named: true,
    });
  }
  if (isAerodynamic(columns)) {
    nameRasAeroColumns(part);
    nameGermanColumns(part);
    nameMeasuredColumns(part);
    separateMoments(part, options);
    applyStandardNames(part);
    assumeDegrees(part);
  }
  makeNamesUnique(part);
  markUncertainColumns(part);
  for (const [key, unit] of Object.entries(options.units ?? {})) {
    const column = findColumn(columns, key);
    if (column) column.unit = tidyUnit(unit);
  }
}

function applyStandardNames({ columns }: Part): void {
  const claims = new Map<string, RawColumn[]>();
  for (const column of columns) {
    const name = column.named ? undefined : standardName(column.name);
    if (name) claims.set(name, [...(claims.get(name) ?? []), column]);
  }
  for (const [name, claimants] of claims) {
    if (columns.some((column) => column.named && column.name === name)) continue;
    // Mach beats M, which may then be a mass or a moment; CD beats CDtot and "CD (pressure)".
    const merit = ({ name: written, unit }: RawColumn) =>
      (written.toLowerCase() === name.toLowerCase() ? 2 : 0) +
      (written.length > 1 ? 1 : 0) +
      (unit === undefined || unit === 'deg' ? 0.5 : 0);
    const best = claimants.reduce((a, b) => (merit(b) > merit(a) ? b : a));
    const isNotMach = name === 'mach' && best.name.length < 3 && best.unit !== undefined;
    if (!isNotMach) Object.assign(best, { name, named: true });
  }
}

function makeNamesUnique({ columns, warnings }: Part): void {
  const taken = new Set<string>();
  for (const column of columns.toSorted((a, b) => Number(b.named ?? false) - Number(a.named ?? false))) {
    if (taken.has(column.name)) {
      const { heading, name } = column;
      column.name =
        heading !== '' && !taken.has(heading) ? heading : `${name} (column ${columns.indexOf(column) + 1})`;
      if (column.name !== heading || STANDARD_AXES.includes(name) || isStandardCoefficient(name)) {
        warnings.push(
          `Two columns could be ${name}, so one is called ${excerpt(column.name)}. To use that one, set the option "rename".`,
        );
      }
    }
    taken.add(column.name);
  }
}
