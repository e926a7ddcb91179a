import { splitLine } from '../cells/delimited';
import { parseHeading, standardNameOf, tidyUnit } from '../columns/vocabulary';
import { alignedHeadings } from './aligned';
import { isNumber, isText, type Cell } from '../cells/numbers';
import type { Row } from '../cells/row';
import type { Sheet } from '../cells/sheets';

export interface Header {
  headings: string[];
  /** By column, from a row of units. */
  units: (string | undefined)[];
  /** The rows that it was read from. */
  rows: Row[];
  /** How many of its names we know. */
  known: number;
  /** It is the one that the caller is looking for. */
  sought: boolean;
}

const ROWS_SEARCHED = 12;
const UNIT =
  /^(?:[([].*[)\]]|[-–—/1%]+|°\w?|deg\w*\.?|rad\w*|nd|n\/a|none|units?:?|unitless|[kcm]?m|ft|in|s|sec|k?g|lb[fm]?|k?N|[khM]?Pa|ps[fi]a?|m?bar|K|Hz|rpm|counts?|cts|percent|k?[JW]|mol|\w{1,4}(?:\/\w{1,4}|\^?[23²³])+)$/i;
const PHRASES =
  /\b(?:angle of (?:attack|sideslip)|(?:mach|reynolds) (?:number|no\.?)|(?:lift|drag) coefficient)(?=\s|$)/gi;

export const textOf = (row: Row) => row.text ?? row.cells.join(' ');
export const isRule = (row: Row) => /^[\s\-=_*+|:,;~]*$/.test(textOf(row));

const isUnit = (cell: Cell) =>
  typeof cell === 'string' && cell.length < 40 && UNIT.test(cell) && cell !== 'M';

/** Numbers in it, such as the positions of pressure taps, say nothing either way. */
function isUnitRow({ cells }: Row): boolean {
  const filled = cells.filter((cell) => cell !== '' && (isUnit(cell) || !isNumber(cell)));
  const units = filled.filter(isUnit);
  return units.length > 0 && units.length >= filled.length / 2;
}

/** Whether a row has a unit where the row `below` has a number, which no row of data would. */
export function givesUnits(row: Row, below: Row | undefined): boolean {
  const isWord = (cell: Cell) =>
    isUnit(cell) && isText(cell) && /\p{L}|°/u.test(cell) && !/^\D+\d$/.test(cell);
  return row.cells.some((cell, i) => isWord(cell) && isNumber(below?.cells[i])) && isUnitRow(row);
}

/** Finds the column names among the rows of text `above` the first row of data. */
export function findHeader(
  above: readonly Row[],
  data: Row,
  sheet: Sheet,
  isSought?: (headings: readonly string[]) => boolean,
): Header | undefined {
  const nearest = above
    .filter((row) => !isRule(row))
    .slice(-ROWS_SEARCHED)
    .reverse();
  const candidates = nearest.flatMap((row, distance) => {
    const readings = readingsOf(row, sheet);
    const aligned =
      sheet.delimiter === 'space'
        ? alignedHeadings(
            row,
            above.find((other) => other.line === row.line + 1 && isRule(other)),
            data,
          )
        : undefined;
    const headings =
      aligned ??
      readings.find((reading) => fits(reading, data, sheet)) ??
      readings.find((reading) => isSought?.(reading));
    if (!headings) return [];
    const known = headings.filter((heading) => standardNameOf(heading)).length;
    const unitLike = isUnitRow(row) && known < 2;
    const sought = isSought?.(headings) ?? false;
    const rank = sought
      ? Infinity
      : unitLike
        ? 0
        : 1 + (row.comment ? 0 : 1) + (known > 1 ? 2 : known > 0 ? 0.5 : 0);
    return { distance, headings, known, rank, sought };
  });
  const best = candidates.find(({ rank }) => candidates.every((other) => other.rank <= rank));
  if (!best) return undefined;

  const { distance, known, sought } = best;
  const [upper, row, lower] = [nearest[distance + 1], nearest[distance], nearest[distance - 1]];
  const unitRow = lower && (isUnitRow(lower) || (sought && mayBeUnits(lower, row))) ? lower : undefined;
  // A heading merged over two rows stands in only one of them.
  const spare =
    sheet.delimiter === 'space'
      ? []
      : [unitRow ? undefined : lower, upper?.line === row.line - 1 ? upper : undefined];
  const width = Math.max(best.headings.length, sheet.delimiter === 'space' ? 0 : data.cells.length);
  const headings = Array.from({ length: width }, (_, i) => {
    const filler = spare
      .map((other) => (other && other.cells.length > 1 ? other.cells[i] : undefined))
      .find(isText);
    return best.headings[i] || filler || '';
  });
  while (headings.at(-1) === '') headings.pop();
  const units = unitRow ? unitsUnder(headings, unitRow, sheet) : [];
  return { headings, units, rows: unitRow ? [row, unitRow] : [row], known, sought };
}

/** Where the header is certain, words under each of its names are units, even ones that we do not know. */
const mayBeUnits = ({ cells, comment }: Row, header: Row) =>
  !comment && cells.length > 1 && cells.length <= header.cells.length && !cells.some(isNumber);

/** A header is not always split as its data is: names hold spaces, and a comment keeps to no delimiter. */
function readingsOf({ cells, text, comment }: Row, { delimiter }: Sheet): string[][] {
  const readings = [cells.map(String)];
  if (text === undefined || (delimiter !== 'space' && !comment)) return readings;
  const line = text
    .slice(0, 20_000)
    .trim()
    .replace(/^\w+ ?: /, '');
  const joined = splitLine(
    line.replace(PHRASES, (phrase) => phrase.replaceAll(' ', '\0')),
    'space',
  );
  const words = joined.map((word) => word.replaceAll('\0', ' '));
  const byComma = splitLine(line, 'comma');
  return [
    ...(delimiter === 'space' && byComma.length > 1 ? [byComma] : []),
    ...readings,
    line.split(/\s{2,}|\t/),
    words,
  ].concat(delimiter === 'space' ? [] : [byComma]);
}

function fits(headings: string[], data: Row, { delimiter }: Sheet): boolean {
  const names = headings.filter(isText);
  if (names.length < 2 || headings.filter(isNumber).length >= names.length || headings.includes('='))
    return false;
  if (delimiter !== 'space') {
    const numeric = [...data.cells.keys()].filter((i) => isNumber(data.cells[i]));
    // Details above a table, such as "Area, 12, Span, 3", are not data under the title before them.
    if (isText(data.cells[0]) && numeric.some((i) => i >= headings.length) && !names.some(standardNameOf))
      return false;
    return numeric.filter((i) => isText(headings[i])).length >= numeric.length / 2;
  }
  const spare = data.cells.length - headings.length;
  if (spare === 0) return true;
  // Some programs print a last column that they do not name, and some people add a remark to a row.
  const known = names.filter((name) => standardNameOf(name)).length;
  return known > 1 && (spare === 1 || (spare > 0 && isText(data.cells[headings.length])));
}

function unitsUnder(headings: string[], row: Row, { delimiter }: Sheet): (string | undefined)[] {
  const units = row.cells.map((cell) =>
    /^units?:?$/i.test(String(cell)) || isNumber(cell) ? undefined : tidyUnit(String(cell)),
  );
  if (delimiter !== 'space' || units.length === headings.length) return units;
  // Blank units have closed up, so only an angle's can be placed, and only if all angles share it.
  const angleUnits = new Set(units.filter((unit) => unit === 'deg' || unit === 'rad'));
  return headings.map((heading) =>
    angleUnits.size === 1 && /^(?:alpha|beta)$/.test(standardNameOf(heading) ?? '')
      ? [...angleUnits][0]
      : parseHeading(heading).unit,
  );
}
