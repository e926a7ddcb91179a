import { formatNumber } from '../../../../shared/numbers';
import { InputError } from '../../../../shared/problems';
import { unknownName } from '../../../../shared/suggest';
import { levelsOf } from '../../../../shared/table-samples';
import { groupByAll } from './grouping';
import { keepRows, rowCountOf, type RawColumn } from '../columns/part';

export function labelAt({ texts, values }: RawColumn, row: number): string {
  return texts?.[row]?.normalize('NFKC') ?? (Number.isNaN(values[row]) ? '' : String(values[row]));
}

/** Keeps the rows in which `column` holds `wanted`, a word or a number. Unless it `must` find one, says whether it did. */
export function keepWhere(columns: RawColumn[], column: RawColumn, wanted: string, must = true): boolean {
  const text = wanted.normalize('NFKC').toLowerCase();
  const number = wanted.trim() === '' ? NaN : Number(wanted);
  const matches = (row: number) =>
    column.values[row] === number || labelAt(column, row).toLowerCase() === text;
  if (!column.values.some((_, row) => matches(row))) {
    if (!must) return false;
    const known = new Set(Array.from(column.values.subarray(0, 10_000), (_, row) => labelAt(column, row)));
    throw new InputError(`the option "where" has an ${unknownName(column.name, wanted, known)}`);
  }
  keepRows(columns, matches);
  return true;
}

/** Keeps the rows at one value of an axis. Between two levels, it interpolates the points that both have. */
export function fixAxis(
  axes: RawColumn[],
  coefficients: RawColumn[],
  axis: RawColumn,
  value: number,
  warnings: string[],
): void {
  const { name, values } = axis;
  const columns = [...axes, ...coefficients];
  const levels = levelsOf(values);
  const nearest = levels.reduce((a, b) => (Math.abs(b - value) < Math.abs(a - value) ? b : a));
  const miss = Math.abs(nearest - value);
  // The mean of a drifting Mach number is never quite its setting.
  if (miss <= (name === 'mach' ? 0.004 : 1e-9 * Math.abs(value))) {
    if (miss > 1e-9 * Math.abs(value))
      warnings.push(`${name} is held at ${nearest}, the nearest value to ${value} in the table.`);
    return keepRows(columns, (row) => values[row] === nearest);
  }
  const upper = levels.findIndex((level) => level > value);
  if (upper < 1) {
    const range = [...new Set([levels[0], levels[levels.length - 1]])]
      .map((end) => formatNumber(end))
      .join(' to ');
    throw new InputError(`the option "fix" holds ${name} at ${value}, but the table has only ${range}`);
  }
  const [low, high] = [levels[upper - 1], levels[upper]];
  const { of } = groupByAll(
    axes.filter((other) => other !== axis),
    rowCountOf(columns),
  );
  const partners = new Map<number, number>();
  values.forEach((level, row) => level === high && partners.set(of[row], row));
  const partnerOf = (row: number) => (values[row] === low ? partners.get(of[row]) : undefined);
  const share = (value - low) / (high - low);
  for (const column of coefficients) {
    const results = column.values;
    column.values = results.map((result, row) => result + share * (results[partnerOf(row) ?? row] - result));
  }
  keepRows(columns, (row) => partnerOf(row) !== undefined);
  if (rowCountOf(columns) === 0) {
    throw new InputError(
      `the rows at ${name} ${low} and ${high} share no point, so "fix" cannot interpolate; use one of those values`,
    );
  }
  axis.values = axis.values.map(() => value);
  warnings.push(
    `The table has no ${name} ${value}, so the points that ${low} and ${high} share were interpolated linearly.`,
  );
}
