import { extent, formatNumber } from '../../../../shared/numbers';
import { InputError } from '../../../../shared/problems';
import { AmbiguousTable, type ImportOptions, type TableQuestion } from '../../../../shared/table';
import { UNNAMED_VALUES } from '../../../../shared/table-samples';
import { askAngles, looksLikeRadians } from '../columns/angles';
import { conditionsIn } from '../columns/conditions';
import { textOf } from './header';
import { checkShape } from '../cells/limits';
import { isStandardCoefficient, STANDARD_AXES, standardName, standardNameOf } from '../columns/vocabulary';
import { isHole, isNumber, isText, parseNumber, type Cell } from '../cells/numbers';
import { excerpt } from '../cells/wording';
import { newColumn, newPart, NumberList, type Part, type RawColumn } from '../columns/part';
import type { Row } from '../cells/row';
import type { Sheet } from '../cells/sheets';

/** The top row of a matrix: a corner, then the values of the axis that runs across. */
export interface MatrixTop {
  corner: string;
  /** Where the values start in the rows below. The other axis is in the cell before. */
  start: number;
  levels: number[];
  /** Where each heading names the axis, as in `M=0.8`. */
  across?: string;
}

export interface MatrixContext {
  options: ImportOptions;
  /** Where to look for the name of what the matrix holds, if it does not say: its sheet's and its file's. */
  titles: string[];
  isHeader?: (headings: readonly string[]) => boolean;
}

/** Reads `row` as the top of a matrix, if the row `below` bears that out. */
export function matrixTop(row: Row, below: Row | undefined, sheet: Sheet): MatrixTop | undefined {
  if (!below || below.comment || below.cells.filter(isNumber).length < 2) return undefined;
  const start = below.cells.findIndex(isNumber) + 1;
  const spaced = sheet.delimiter === 'space';
  const { cells } = row;
  const cornerWidth = spaced ? cells.length - (below.cells.length - start) : start;
  if (cornerWidth < 0 || cells.length - cornerWidth < 2) return undefined;
  const [corner, headings] = [cells.slice(0, cornerWidth), cells.slice(cornerWidth)];
  if (corner.some(isNumber) || corner.includes('=')) return undefined;

  let across;
  let levels = headings.map((cell) => parseNumber(cell, sheet.decimal));
  if (headings.every((cell) => String(cell).endsWith('°'))) across = 'alpha [deg]';
  if (levels.some(Number.isNaN)) {
    const stated = headings.map((cell) => conditionsIn([String(cell)], true));
    const [first] = stated[0];
    const wording = new Set(
      headings.map((cell) =>
        String(cell)
          .slice(0, 200)
          .replace(/[-+\d.,\s]/g, ''),
      ),
    );
    if (!first || wording.size > 1 || stated.some((list) => list.length !== 1)) {
      if (!/^[^:]+\\/.test(corner.join().slice(0, 200)) || !headings.some(isNumber)) return undefined;
      const cell = excerpt(String(headings[levels.findIndex(Number.isNaN)]));
      throw new InputError({
        line: row.line,
        message: `${cell} heads a column of a matrix, but is not a number`,
      });
    }
    levels = stated.map(([{ value }]) => value);
    across = first.unit ? `${first.name} [${first.unit}]` : first.name;
    corner.push(
      ...String(headings[0])
        .split(/[\s_(@]+/)
        .filter((word) => isStandardCoefficient(standardName(word) ?? '')),
    );
  }
  if (new Set(levels).size < levels.length) return undefined;
  return { corner: corner.filter(isText).join(' '), start, levels, across };
}

/** Whether the corner alone shows that this is a matrix. */
export const isLabelled = ({ corner }: MatrixTop) => corner.includes('\\') || axesNamedIn(corner).length > 0;

function axesNamedIn(text: string): string[] {
  const words = text
    .slice(0, 300)
    .matchAll(
      /(angle of attack|\p{L}+(?:_(?:deg|rad))?)\s*(\([^()]*\)|\[[^[\]]*\]|°|,? (?:in )?(?:deg|rad)\w*)?(\s*[=:]?\s*[-+.]?\d)?/giu,
    );
  return [...words]
    .filter(
      ([, name, , value]) => !value && name !== 'm' && STANDARD_AXES.includes(standardNameOf(name) ?? ''),
    )
    .map(([whole]) => whole.trim());
}

function coefficientsNamedIn(text: string): string[] {
  const words =
    text.slice(0, 300).match(/(?:lift|drag) coefficient|(?<!\p{L})C_\p{L}(?!\p{L})|\p{L}+/giu) ?? [];
  const names = words.filter((word) => word !== 'cm' && isStandardCoefficient(standardName(word) ?? ''));
  return [...new Map(names.map((word) => [standardName(word), word])).values()];
}

/** `body` is the column of the axis that runs down, then the values. `side` is any label to their left. */
export function matrixPart(
  top: MatrixTop,
  body: RawColumn[],
  above: readonly Row[],
  side: string,
  context: MatrixContext,
): Part {
  const [key, ...columns] = body;
  const { levels } = top;
  checkShape(key.values.length * levels.length, 3);
  const spread = (at: (row: number, column: number) => number) =>
    Float64Array.from({ length: key.values.length * levels.length }, (_, k) =>
      at(Math.floor(k / levels.length), k % levels.length),
    );
  const coordinates = [spread((row) => key.values[row]), spread((_, column) => levels[column])];
  const titles = above.map(textOf).reverse();
  const warnings = body.flatMap(({ firstText }) =>
    firstText
      ? `${excerpt(firstText.text)} on line ${firstText.line} is not a number, and counts as a hole.`
      : [],
  );
  const axes = context.options.axes ?? labelledAxes(top, side, titles, coordinates, warnings);
  const values = spread((row, column) => columns[column].values[row]);
  return assemble(axes, coordinates, values, [top.corner, ...titles], context, warnings);
}

function labelledAxes(
  top: MatrixTop,
  side: string,
  titles: string[],
  coordinates: Float64Array[],
  warnings: string[],
) {
  const halves = top.corner.split(/\\|\/(?![^([]*[)\]])/).map((half) => half.trim());
  let named = axesNamedIn(`${side} ${top.corner}`);
  if (
    named.length < 2 &&
    halves.length === 2 &&
    halves.every(Boolean) &&
    coefficientsNamedIn(top.corner).length === 0
  ) {
    named = halves;
  }
  if (top.across) named = [named[0] ?? halves[0], top.across].filter(Boolean);
  if (named.length === 1 && !top.across) {
    const down = standardNameOf(named[0]);
    const stated = titles
      .slice(0, 3)
      .flatMap(axesNamedIn)
      .find((name) => standardNameOf(name) !== down);
    named.push(stated ?? (down === 'alpha' ? 'mach' : 'alpha'));
    if (!stated) {
      warnings.push(
        `The matrix does not say what its columns are, and they were taken to be ${named[1]}. If not, set the option "axes".`,
      );
    }
  }
  const machIsNegative = named.some(
    (name, i) => standardNameOf(name) === 'mach' && coordinates[i]?.some((value) => value < 0),
  );
  return named.length === 2 && !machIsNegative ? named : undefined;
}

function assemble(
  axes: string[] | undefined,
  coordinates: Float64Array[],
  values: Float64Array,
  labels: string[],
  { options, titles }: MatrixContext,
  warnings: string[],
): Part {
  if (axes?.length !== coordinates.length) throw new AmbiguousTable(askAxes(coordinates, options));
  const found = [...labels, ...titles].map(coefficientsNamedIn).find((names) => names.length === 1)?.[0];
  const name = options.values ?? found ?? UNNAMED_VALUES;
  if (name === UNNAMED_VALUES && !options.values) {
    warnings.push(
      `The matrix does not say what it holds, so that is called "${name}". Name it with the option "values".`,
    );
  }
  const columns = axes.map((axis, i) => newColumn(axis, coordinates[i], { role: 'axis' }));
  const layout = axes.map((axis, i) => `${DIRECTIONS[i]} are ${axis}`).join(', ');
  const notes = [`A matrix of ${name}: its ${layout}.`];
  return newPart('', [...columns, newColumn(name, values, { role: 'coefficient' })], { notes, warnings });
}

const DIRECTIONS = ['rows', 'columns', 'blocks'];

function askAxes(coordinates: Float64Array[], options: ImportOptions): TableQuestion[] {
  const ranges = coordinates.map(
    (values, i) =>
      `its ${DIRECTIONS[i]} run from ${extent(values)
        .map((end) => formatNumber(end))
        .join(' to ')}`,
  );
  const orders = [STANDARD_AXES, ['alpha', 'mach', 'beta']].map((order) =>
    order.slice(0, coordinates.length),
  );
  const choices = orders.map((axes) => ({
    label: axes.map((axis, i) => `${DIRECTIONS[i]} are ${axis}`).join(', '),
    options: { axes },
  }));
  const cause = `This is a matrix whose axes are not clearly labelled: ${ranges.join(', and ')}.`;
  const radians = options.angles ? undefined : coordinates.find(looksLikeRadians);
  return [{ cause, option: 'axes', choices }, ...(radians ? [askAngles('The angle', radians)] : [])];
}

/**
 * Tudat's layout: the number of axes, a line of values for each axis, then the matrix. A third axis repeats
 * the matrix. Gives nothing for any other layout.
 */
export function readCountedMatrix(sheet: Sheet, context: MatrixContext): Part | undefined {
  const numbersOf = (cells: Cell[]) =>
    cells.filter((cell) => cell !== '-').map((cell) => parseNumber(cell, sheet.decimal));
  const labels: string[] = [];
  const levels: number[][] = [];
  const cells = new NumberList();
  let count = 0;
  for (const row of sheet.rows) {
    if (row.comment) {
      if (labels.length < 20) labels.push(textOf(row));
    } else if (count === 0) {
      const first = numbersOf(row.cells);
      if (first.length !== 1 || ![1, 2, 3].includes(first[0])) return undefined;
      count = first[0];
    } else if (levels.length < count) {
      const line = numbersOf(row.cells);
      if (line.length < 2 || line.some((value, i) => !(value > (line[i - 1] ?? -Infinity)))) return undefined;
      levels.push(line);
    } else {
      const text = row.cells.find((cell) => !isNumber(cell) && !isHole(cell));
      if (text !== undefined)
        throw new InputError({ line: row.line, message: `${excerpt(String(text))} is not a number` });
      for (const cell of row.cells) cells.push(parseNumber(cell, sheet.decimal));
      checkShape(cells.length, count + 1);
    }
  }
  if (count === 0 || levels.length < count) return undefined;
  const sizes = levels.map((line) => line.length);
  const [rows, columns = 1, blocks = 1] = sizes;
  if (cells.length !== rows * columns * blocks) {
    throw new InputError(
      `the axes call for a matrix of ${sizes.join(' × ')} values, but ${cells.length} follow them`,
    );
  }
  const strides = [columns, 1, rows * columns];
  const coordinates = levels.map((line, i) =>
    cells.values.map((_, k) => line[Math.floor(k / strides[i]) % line.length]),
  );
  return assemble(context.options.axes, coordinates, cells.values, labels, context, []);
}
