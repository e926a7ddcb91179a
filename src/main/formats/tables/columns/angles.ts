import { clamp, DEGREES_IN_A_RADIAN, extent, formatNumber } from '../../../../shared/numbers';
import { AmbiguousTable, type ImportOptions, type TableQuestion } from '../../../../shared/table';
import { isAngle } from './vocabulary';
import { columnNamed, type RawColumn } from './part';
import type { Remarks } from '../cells/wording';

export { DEGREES_IN_A_RADIAN };

/** No angle of attack or sideslip is larger in radians. */
const HALF_TURN = 3.2;

const largest = (values: Float64Array) =>
  Math.max(0, ...extent(values).filter(Number.isFinite).map(Math.abs));
const allMultiplesOf = (step: number, values: Float64Array, tolerance: number) =>
  values.every((value) => !(Math.abs(value - step * Math.round(value / step)) > tolerance));

/** Whether the values are round only once they are turned into degrees. */
export function looksLikeRadians(values: Float64Array): boolean {
  const size = largest(values);
  return (
    size > 0 &&
    size < 2 * HALF_TURN &&
    !allMultiplesOf(0.01, values, 1e-9) &&
    allMultiplesOf(0.5 / DEGREES_IN_A_RADIAN, values, 1e-4)
  );
}

export function askAngles(name: string, values: Float64Array): TableQuestion {
  const range = (factor: number) =>
    extent(values)
      .map((end) => formatNumber(end * factor))
      .join(' to ');
  return {
    cause: `${name} runs from ${range(1)}, and the file does not say whether in degrees or radians.`,
    option: 'angles',
    choices: [
      { label: `radians: ${range(DEGREES_IN_A_RADIAN)}°`, options: { angles: 'rad' } },
      { label: `degrees: ${range(1)}°`, options: { angles: 'deg' } },
    ],
  };
}

/** Turns alpha and beta into degrees. Without a stated unit, only values that rule out radians settle it. */
export function convertAngles(
  columns: RawColumn[],
  options: ImportOptions,
  { notes, warnings }: Remarks,
): void {
  const isStated = (unit?: string) => unit === 'deg' || unit === 'rad' || unit === 'mrad';
  let earlier: string | undefined;
  for (const column of ['alpha', 'beta'].flatMap((name) => columnNamed(columns, name) ?? [])) {
    const { name, values } = column;
    let unit = isStated(column.unit) ? column.unit : options.angles;
    if (isStated(column.unit) && options.angles && options.angles !== unit) {
      warnings.push(
        `The file gives ${name} in ${unit}, which the option "angles" does not override; the option "units" does.`,
      );
    }
    const size = largest(values);
    if (unit === undefined && size > 0) {
      const evident = size > HALF_TURN && !looksLikeRadians(values);
      unit = evident
        ? 'deg'
        : (earlier ?? (size >= 1 && allMultiplesOf(0.25, values, 1e-9) ? 'deg' : undefined));
      if (unit === undefined) throw new AmbiguousTable([askAngles(name, values)]);
      if (evident) notes.push(`${name} has no unit, and its values can only be degrees.`);
      else
        warnings.push(
          `${name} has no unit, and was taken to be in ${unit}. If it is not, set the option "units" or "angles".`,
        );
    }
    if (size > 0) earlier = unit;
    toDegrees(Object.assign(column, { unit }), notes);
  }
}

export function toDegrees(column: RawColumn, notes: string[]): void {
  if (!isAngle(column.name)) return;
  if (column.unit === 'rad' || column.unit === 'mrad') {
    const factor = DEGREES_IN_A_RADIAN / (column.unit === 'rad' ? 1 : 1000);
    // Rounding makes 0.174532925199433 rad the 10° that was meant.
    column.values = column.values.map(
      (value) => clamp(Math.round(value * factor * 1e10) / 1e10, -Number.MAX_VALUE, Number.MAX_VALUE) + 0,
    );
    notes.push(`${column.name} was converted from ${column.unit} to degrees.`);
  }
  column.unit = 'deg';
}
