import { counted } from '../../../../shared/figures/words';
import { extent, formatNumber } from '../../../../shared/numbers';
import { varies } from '../../../../shared/table-samples';
import { isAngle, isStandardCoefficient } from '../columns/vocabulary';
import { listed } from '../cells/wording';
import { columnNamed, type RawColumn } from '../columns/part';
import { describePoint } from './repeats';

/** Beyond these, a value is more likely a fault or a wrong unit than a result. */
const LARGEST = { force: 100, moment: 1e4, other: 1e30, mach: 50, angle: 360 };
/** Per degree. A thin aerofoil has 0.11, and a missile referred to its body's area may reach 1. */
const STEEPEST_LIFT = 1.5;

/** Warnings about values that can be read but hardly be right. */
export function checkValues(axes: RawColumn[], coefficients: RawColumn[], aerodynamic: boolean): string[] {
  const warnings = [];
  for (const { name, values } of coefficients) {
    const kind =
      !aerodynamic || !isStandardCoefficient(name) ? 'other' : /^C[LDNAXYZ]$/.test(name) ? 'force' : 'moment';
    const row = values.findIndex((value) => Math.abs(value) > LARGEST[kind]);
    if (row < 0) continue;
    warnings.push(
      `${name} has absurd values, such as ${formatNumber(values[row])} at ${describePoint(axes, row)}. If they mark holes, set the option "missing".`,
    );
  }
  // A symmetric vehicle has no side force without sideslip. A model that has no axis for it holds it at zero.
  const beta = columnNamed(axes, 'beta');
  const isSymmetric = ({ name, role }: RawColumn) =>
    /^C(?:Y|LL|LN)$/.test(name) && (beta ? beta.values.every((angle) => angle === 0) : role !== undefined);
  const zero = coefficients
    .filter((column) => extent(column.values).every((end) => end === 0) && !isSymmetric(column))
    .map(({ name }) => name);
  if (zero.length > 0) warnings.push(`Zero on every row: ${listed(zero)}.`);
  return aerodynamic ? [...warnings, ...checkAxes(axes), ...checkSigns(axes, coefficients)] : warnings;
}

function checkAxes(axes: RawColumn[]): string[] {
  return axes.flatMap(({ name, values }) => {
    const [min, max] = extent(values);
    const absurd =
      name === 'mach' ? min < 0 || max > LARGEST.mach : isAngle(name) && Math.max(-min, max) > LARGEST.angle;
    return absurd
      ? `${name} runs from ${formatNumber(min)} to ${formatNumber(max)}, which is absurd. Check its column and its unit.`
      : [];
  });
}

function checkSigns(axes: RawColumn[], coefficients: RawColumn[]): string[] {
  const warnings = [];
  const alpha = columnNamed(axes, 'alpha');
  const angleAt = (row: number) => Math.abs(alpha?.values[row] ?? 0);
  // Axial force turns negative at high alpha, where lift leans forward.
  for (const [name, highestAlpha] of [
    ['CD', Infinity],
    ['CA', 2],
  ] as const) {
    const values = columnNamed(coefficients, name)?.values ?? new Float64Array();
    const isNegative = (value: number, row: number) => value < 0 && angleAt(row) <= highestAlpha;
    const row = values.findIndex(isNegative);
    if (row < 0) continue;
    warnings.push(
      `Negative drag: ${name} is below zero on ${counted(values.filter(isNegative).length, 'row')}, such as ${formatNumber(values[row])} at ` +
        `${describePoint(axes, row)}. If its sign convention is the opposite, set the option "negate".`,
    );
  }
  for (const name of ['CL', 'CN']) {
    const force = columnNamed(coefficients, name);
    const slope = alpha && force && varies(alpha) ? slopeNearZero(alpha.values, force.values) : NaN;
    if (slope < -1e-3) {
      warnings.push(
        `${name} falls as alpha rises. If its sign convention is the opposite, set the option "negate"; if it is a moment, "rename".`,
      );
    } else if (slope > STEEPEST_LIFT) {
      warnings.push(
        `${name} rises by ${formatNumber(slope, 2)} for each degree of alpha. If alpha is in radians, set the option "units".`,
      );
    }
  }
  return warnings;
}

/** The least-squares slope below the stall. */
function slopeNearZero(alpha: Float64Array, force: Float64Array): number {
  let [n, x, y, xx, xy] = [0, 0, 0, 0, 0];
  alpha.forEach((angle, row) => {
    if (Math.abs(angle) > 12 || Number.isNaN(force[row])) return;
    n++;
    x += angle;
    y += force[row];
    xx += angle * angle;
    xy += angle * force[row];
  });
  const spread = n * xx - x * x;
  return spread > 1e-9 * n * xx ? (n * xy - x * y) / spread : NaN;
}
