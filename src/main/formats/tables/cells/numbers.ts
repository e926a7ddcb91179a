import { InputError } from '../../../../shared/problems';
import { AmbiguousTable } from '../../../../shared/table';

export type Cell = string | number;
export type DecimalMark = 'point' | 'comma';

const LONGEST_NUMBER = 400;
const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/,
  comma: /^[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?$/,
};
const SPACED = /^[+-]?[1-9]\d{0,2}(?:[ '’]\d{3})+(?:[.,]\d+)?$/;
/** A thousand and more with one mark, and a little over one with the other. */
const TWO_READINGS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const HOLE =
  /^(?:|[-–—.?]+|\*+|[+-]?(?:nan|inf|infinity|∞|1\.#\w+|nan\(\w*\))|n\/?a|n\.a\.|ndm|null|none|missing|#[\w/ ]+[!?]?)$/i;

/** Whether a cell says that it has no value: empty, NA, NaN, infinite, a dash, stars or a spreadsheet's error. */
export function isHole(cell: Cell | undefined): boolean {
  return typeof cell === 'number' ? !Number.isFinite(cell) : HOLE.test(cell ?? '');
}

/** The finite number in a cell, however it was typed or printed, or NaN. */
export function parseNumber(cell: Cell | undefined, decimal: DecimalMark = 'point'): number {
  if (typeof cell === 'number') return Number.isFinite(cell) ? cell : NaN;
  if (!cell || cell.length > LONGEST_NUMBER) return NaN;
  let text = cell;
  if (decimal === 'comma' || !PLAIN.test(text)) {
    if (!/[\d０-９]/.test(text)) return NaN;
    text = tidy(text);
    if (GROUPED[decimal].test(text)) text = text.replaceAll(decimal === 'point' ? ',' : '.', '');
    text = text.replace(/,(?=\d)/, '.');
    if (!PLAIN.test(text)) return NaN;
  }
  // Adding zero turns -0 into 0.
  const value = Number(text) + 0;
  return Number.isFinite(value) ? value : NaN;
}

function tidy(cell: string): string {
  if (/^[+-]?[\d.,]+(?:[eE][+-]?\d+)?$/.test(cell)) return cell;
  const text = cell
    .replace(/[°º]$/, '')
    .normalize('NFKC')
    .replace(/[\u2010-\u2014\u2212]/g, '-')
    .replace(/^'|[\u200b-\u200f\ufeff]/g, '')
    .trim()
    .replace(/^\(([\d.,][^()]*)\)$|^([\d.,][\d.,eE+-]*)-$/, '-$1$2')
    .replace(/(?<=[\d.])[dD](?=[+-]?\d+$)/, 'e')
    // Fortran drops the letter when the exponent has three digits.
    .replace(/^([+-]?\d?\.\d+)([+-][1-3]\d\d)$/, '$1e$2');
  return SPACED.test(text) ? text.replace(/[ '’]/g, '') : text;
}

export const isNumber = (cell: Cell | undefined): boolean =>
  !Number.isNaN(parseNumber(cell, 'point')) || !Number.isNaN(parseNumber(cell, 'comma'));

export const isText = (cell: Cell | undefined): cell is string => !isNumber(cell) && !isHole(cell);

/** Whether reading this cell took its only mark to separate thousands. */
export function readAsThousands(cell: Cell, decimal: DecimalMark): boolean {
  return (
    typeof cell === 'string' && cell.at(-4) === (decimal === 'point' ? ',' : '.') && TWO_READINGS.test(cell)
  );
}

export function detectDecimal(
  rows: Iterable<{ line: number; cells: Cell[]; comment?: boolean }>,
): DecimalMark {
  const seen = new Map<string, { line: number; cell: string }>();
  for (const { line, cells, comment } of rows) {
    // A title may hold a number in another style than the data's.
    if (comment || cells.filter(isNumber).length < 2 || cells.some((cell) => /[=:]$/.test(String(cell))))
      continue;
    for (const cell of cells) {
      if (typeof cell !== 'string' || !/[.,]/.test(cell) || !isNumber(cell)) continue;
      const text = tidy(cell);
      const last = text.lastIndexOf(',') > text.lastIndexOf('.') ? ',' : '.';
      const repeated = text.indexOf(last) !== text.lastIndexOf(last);
      const kind = `${TWO_READINGS.test(text) ? 'maybe ' : ''}${(last === ',') !== repeated ? 'comma' : 'point'}`;
      if (!seen.has(kind)) seen.set(kind, { line, cell });
    }
  }
  const [comma, point, doubtful] = [seen.get('comma'), seen.get('point'), seen.get('maybe comma')];
  if (comma && point && doubtful && seen.has('maybe point')) {
    const message = `"${comma.cell}" has a decimal comma, but "${point.cell}" on line ${point.line} has a point; use one of them throughout`;
    throw new InputError({ line: comma.line, message });
  }
  if (comma) return point && !doubtful ? 'point' : 'comma';
  if (point || !doubtful) return 'point';
  const choices = (['comma', 'point'] as const).map((decimal) => ({
    label: `it is ${parseNumber(doubtful.cell, decimal)}`,
    options: { decimal },
  }));
  const cause = `The comma in "${doubtful.cell}" on line ${doubtful.line} may mark decimals or thousands.`;
  throw new AmbiguousTable([{ cause, option: 'decimal', choices }]);
}
