import { counted } from '../../../../shared/figures/words';
import { InputError } from '../../../../shared/problems';
import { isAltitude, isConfiguration, isStandardCoefficient, STANDARD_AXES } from '../columns/vocabulary';
import { excerpt, listed } from '../cells/wording';
import { keepRows, rowCountOf, type RawColumn } from '../columns/part';

const USUAL_MARKERS = [-999, -999.9, -999.99, -999.999, -9999, -9999.9, -9999.99, -99999, -999999];
/** These could be real values of anything but an aerodynamic coefficient. */
const COEFFICIENT_MARKERS = [...USUAL_MARKERS, ...USUAL_MARKERS.map((marker) => -marker), -99, -99.9, -99.99];

export const holesIn = (values: Float64Array) =>
  values.reduce((count, value) => count + (Number.isNaN(value) ? 1 : 0), 0);

/** Whether a column holds words rather than numbers. */
export function isLabel({ name, values, texts, firstText }: RawColumn): boolean {
  const words = texts?.reduce((count, text) => count + (text === undefined ? 0 : 1), 0) ?? 0;
  if (words <= values.length - holesIn(values)) return false;
  if (firstText && (STANDARD_AXES.includes(name) || isStandardCoefficient(name))) {
    const message = `${name} should hold numbers, but holds text such as ${excerpt(firstText.text)}; correct it, or set the option "ignore"`;
    throw new InputError({ line: firstText.line, message });
  }
  return true;
}

/** A sheet may give a Mach number or a flap angle once, for all the rows of its sweep. */
export function fillDown(columns: RawColumn[], warnings: string[]): void {
  for (const { name, values, texts } of columns) {
    if (!STANDARD_AXES.includes(name) && !isAltitude(name) && !isConfiguration(name)) continue;
    const isBlank = (row: number) => Number.isNaN(values[row]) && texts?.[row] === undefined;
    if (
      (texts && !isConfiguration(name)) ||
      isBlank(0) ||
      !values.every((_, row) => isBlank(row) || isBlank(row + 1))
    )
      continue;
    for (let row = 1; row < values.length; row++) {
      if (!isBlank(row)) continue;
      values[row] = values[row - 1];
      if (texts) texts[row] = texts[row - 1];
    }
    warnings.push(
      `${name} is given only at the start of each sweep, and was carried down to the rows below.`,
    );
  }
}

/** Among other values of its size, -999 is one more of them. */
function standsOut(marker: number, values: Float64Array, markers: number[]): boolean {
  return (
    values.includes(marker) &&
    !values.some((value) => Math.abs(value / marker - 1) < 0.1 && !markers.includes(value))
  );
}

/** The numbers that stand for no value in this column. */
export function holeMarkers(name: string, values: Float64Array, missing: number[] | undefined): Set<number> {
  const usual = isStandardCoefficient(name) ? COEFFICIENT_MARKERS : USUAL_MARKERS;
  return new Set(missing ?? usual.filter((marker) => standsOut(marker, values, usual)));
}

/** Turns -999 and its like into holes, and says where text stands in for a number. */
export function markHoles(columns: RawColumn[], missing: number[] | undefined, warnings: string[]): void {
  const marked = new Set<number>();
  for (const { name, values, firstText } of columns) {
    const markers = holeMarkers(name, values, missing);
    values.forEach((value, row) => {
      if (!markers.has(value)) return;
      marked.add(value);
      values[row] = NaN;
    });
    if (firstText) {
      warnings.push(
        `${excerpt(firstText.text)} on line ${firstText.line} is not a number, so ${name} has a hole there, as at any other text.`,
      );
    }
  }
  if (marked.size > 0 && !missing) {
    warnings.push(
      `${listed([...marked].map(String))} was taken to mark a hole. The option "missing" sets which numbers do.`,
    );
  }
}

/** Drops the rows that lack one of these axes. */
export function dropUnplacedRows(columns: RawColumn[], axes: RawColumn[], warnings: string[]): void {
  for (const axis of axes) {
    const holes = holesIn(axis.values);
    if (holes === 0) continue;
    if (holes === rowCountOf(columns))
      throw new InputError(`no row has a value of ${axis.name}; fill it in, or set the option "ignore"`);
    warnings.push(`Left out ${counted(holes, 'row')} with no value of ${axis.name}.`);
    const { values } = axis;
    keepRows(columns, (row) => !Number.isNaN(values[row]));
  }
}

/** Drops the rows that hold no result, and reports the holes in the rest. */
export function reportHoles(axes: RawColumn[], coefficients: RawColumn[], warnings: string[]): void {
  const before = rowCountOf(coefficients);
  const results = coefficients.map(({ values }) => values);
  keepRows([...axes, ...coefficients], (row) => results.some((values) => !Number.isNaN(values[row])));
  const dropped = before - rowCountOf(coefficients);
  if (dropped > 0)
    warnings.push(`Left out ${counted(dropped, 'row')} with holes in place of every coefficient.`);
  const holed = coefficients.flatMap(({ name, values }) =>
    holesIn(values) > 0 ? `${name} (${holesIn(values)})` : [],
  );
  if (holed.length > 0) warnings.push(`Values are missing, and a fit bridges these holes: ${listed(holed)}.`);
}
