import { extent } from '../../../../shared/numbers';
import { InputError } from '../../../../shared/problems';
import type { ImportOptions } from '../../../../shared/table';
import { varies } from '../../../../shared/table-samples';
import { toDegrees } from './angles';
import { checkShape } from '../cells/limits';
import { isAngle, isBookkeeping, isSetting, isStandardCoefficient, STANDARD_AXES } from './vocabulary';
import { findColumn, isAerodynamic } from './naming';
import { excerpt } from '../cells/wording';
import {
  columnNamed,
  newColumn,
  newPart,
  rowCountOf,
  type Condition,
  type Part,
  type RawColumn,
} from './part';

/** Mach numbers closer than this are one setting. */
const SAME_MACH = 0.008;

/** Turns what titles state into columns: the flow always, and any other setting that tells parts apart. */
export function addConditions(parts: Part[]): void {
  const differs = (name: string) => {
    const values = parts.map(({ conditions }) => columnNamed(conditions, name)?.value);
    return !values.includes(undefined) && new Set(values).size > 1;
  };
  const telling = new Set(parts[0].conditions.map(({ name }) => name).filter(differs));
  for (const { columns, conditions, warnings } of parts) {
    const aerodynamic = isAerodynamic(columns);
    for (const { name, value, unit } of conditions) {
      const wanted = telling.has(name) || (aerodynamic && STANDARD_AXES.includes(name));
      if (!wanted || findColumn(columns, name)) continue;
      columns.push(newColumn(name, new Float64Array(rowCountOf(columns)).fill(value), { unit }));
      const taken = telling.has(name) ? 'it was taken' : `${name} ${value} was taken`;
      warnings.push(
        `No column gives ${name}, so ${taken} from a title or comment. To do without it, set the option "ignore".`,
      );
    }
  }
}

/**
 * The parts to read when the user has not chosen. Parts that complete each other, such as one for each Mach
 * number or coefficient, are read together. Of alternatives, such as configurations, one is read.
 */
export function defaultParts(parts: Part[], options: ImportOptions): Part[] {
  if (parts.length === 1) return parts;
  const merit = ({ columns, preferred, headerless }: Part) =>
    (preferred ? 16 : 0) +
    (headerless ? 0 : 8) +
    (columns.some(({ name }) => STANDARD_AXES.includes(name)) &&
    columns.some(({ name }) => isStandardCoefficient(name))
      ? 4
      : 0) +
    Math.min(2, rowCountOf(columns));
  const best = parts.reduce((a, b) => (merit(b) > merit(a) ? b : a));
  const outlines = parts.map((part) => outline(part, options));
  const { keys } = outlines[parts.indexOf(best)];
  const kin = outlines.filter(
    (other) =>
      other.part.family === best.family &&
      other.keys.size === keys.size &&
      [...keys.keys()].every((name) => other.keys.has(name)),
  );
  const complete = keys.size > 0 && kin.every((a, i) => kin.every((b, j) => j <= i || complement(a, b)));
  return complete ? kin.map(({ part }) => part) : [best];
}

function outline(part: Part, options: ImportOptions) {
  const { columns } = part;
  const chosen = (options.axes ?? []).map((key) => findColumn(columns, key));
  const aerodynamic = isAerodynamic(columns);
  const isKey = (column: RawColumn) =>
    column.role === 'axis' ||
    chosen.includes(column) ||
    (aerodynamic ? STANDARD_AXES.includes(column.name) : !varies(column) && !isBookkeeping(column.name));
  // A setting that changes within a part, such as a measured Reynolds number, does not mark that part.
  const settings = columns.filter((column) => isSetting(column.name) && !varies(column));
  const ranges = (list: RawColumn[]) => new Map(list.map(({ name, values }) => [name, extent(values)]));
  const others = new Set(
    columns.filter((column) => !isKey(column) && !settings.includes(column)).map(({ name }) => name),
  );
  return { part, keys: ranges(columns.filter(isKey)), settings: ranges(settings), others };
}

function complement(a: ReturnType<typeof outline>, b: ReturnType<typeof outline>): boolean {
  const apart = [...a.keys, ...a.settings].some(([name, [low, high]]) => {
    const range = b.keys.get(name) ?? b.settings.get(name);
    if (!range) return false;
    const span = Math.max(high, range[1]) - Math.min(low, range[0]);
    return (
      (high <= range[0] || range[1] <= low) &&
      span > (name === 'mach' ? SAME_MACH : name === 'beta' ? 0.2 : 0)
    );
  });
  return apart || [...a.others].every((name) => !b.others.has(name));
}

/** One part with the rows of them all. A column that a part lacks has holes there. */
export function joinParts(parts: Part[]): Part {
  if (parts.length === 1) return parts[0];
  const total = parts.reduce((sum, { columns }) => sum + rowCountOf(columns), 0);
  const joined = new Map<string, RawColumn>();
  const notes = parts.flatMap((part) => part.notes);
  let offset = 0;
  for (const part of parts) {
    for (const column of part.columns) {
      if (isAngle(column.name) && column.unit === 'rad') toDegrees(column, notes);
      let whole = joined.get(column.name);
      if (!whole) {
        checkShape(total, joined.size + 1);
        whole = { ...column, values: new Float64Array(total).fill(NaN), texts: undefined };
        joined.set(column.name, whole);
      }
      if (whole.unit && column.unit && whole.unit !== column.unit) {
        throw new InputError(
          `${column.name} is in ${column.unit} in ${excerpt(part.name)}, but in ${whole.unit} before it; read one part at a time`,
        );
      }
      // A unit that only some parts state is not known to hold for the rest.
      if (whole.unit !== column.unit) whole.unit = undefined;
      whole.firstText ??= column.firstText;
      whole.values.set(column.values, offset);
      const texts = column.texts && (whole.texts ??= Array<undefined>(total).fill(undefined));
      if (texts) column.texts?.forEach((text, row) => (texts[offset + row] = text));
    }
    offset += rowCountOf(part.columns);
  }
  const { name, preview, headerless } = parts[0];
  const holdsForAll = ({ name, value }: Condition) =>
    parts.every(({ conditions }) => columnNamed(conditions, name)?.value === value);
  return newPart(name, [...joined.values()], {
    conditions: parts[0].conditions.filter(holdsForAll),
    preview,
    headerless,
    notes,
    warnings: parts.flatMap((part) => part.warnings),
  });
}
