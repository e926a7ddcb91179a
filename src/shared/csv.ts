import Papa from 'papaparse';

export type CsvCell = string | number | boolean | null | undefined;

/** Spreadsheets skip leading blanks, and some take the full-width signs for the plain ones. */
const FORMULA_START = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

/**
 * CSV text in which no text cell becomes a formula: one that would is given a leading apostrophe.
 * Numbers keep every digit, and one that is not finite leaves its cell empty.
 */
export function writeCsv(rows: readonly (readonly CsvCell[])[]): string {
  const cells = rows.map((row) => row.map((cell) => (isNonFinite(cell) ? null : cell)));
  // Where the list separator is a semicolon, a spreadsheet would start a new cell after an unquoted one.
  const quotes = (cell: unknown) => typeof cell === 'string' && /[;\t]/.test(cell);
  return `${Papa.unparse(cells, { escapeFormulae: FORMULA_START, quotes, newline: '\n' })}\n`;
}

/** Undoes the apostrophe that `writeCsv` adds. */
export function unescapeCell(text: string): string {
  return text.startsWith("'") && FORMULA_START.test(text.slice(1)) ? text.slice(1) : text;
}

const isNonFinite = (cell: CsvCell) => typeof cell === 'number' && !Number.isFinite(cell);
