import { InputError } from '../../../../shared/problems';
import type { ImportOptions } from '../../../../shared/table';
import { splitText } from './delimited';
import { checkFileSize } from './limits';
import { detectDecimal, type DecimalMark } from './numbers';
import type { Row } from './row';
import { decodeText, startsWith } from './text';
import type { Remarks } from './wording';

export interface Sheet {
  name: string;
  decimal: DecimalMark;
  /** Absent in a workbook. */
  delimiter?: ImportOptions['delimiter'];
  /** Without blank ones. They are read as they are asked for, and can be gone through again. */
  rows: Iterable<Row>;
}

type SheetOptions = Pick<ImportOptions, 'encoding' | 'delimiter' | 'decimal'>;

const ROWS_SAMPLED = 2000;

export function isWorkbook(bytes: Uint8Array): boolean {
  return startsWith(bytes, [0x50, 0x4b, 3, 4]);
}

export function readText(bytes: Uint8Array, options: SheetOptions, { notes, warnings }: Remarks): string {
  const { text, encoding, assumed } = decodeText(bytes, options.encoding);
  if (!/\S/.test(text)) throw new InputError('the file is empty');
  if (assumed) {
    warnings.push(
      `The file is not Unicode, and was read as ${encoding}. The numbers do not depend on it; if names look wrong, set the option "encoding".`,
    );
  } else if (encoding !== 'utf-8') notes.push(`The text is in ${encoding}.`);
  return text;
}

export function firstRows(rows: Iterable<Row>, count: number): Row[] {
  const taken = [];
  for (const row of rows) if (taken.push(row) === count) break;
  return taken;
}

function toSheet(source: Omit<Sheet, 'decimal'>, options: SheetOptions): Sheet {
  let decimal = options.decimal;
  return {
    ...source,
    // Found when first needed, so that a sheet nobody reads raises no question.
    get decimal() {
      return (decimal ??= detectDecimal(firstRows(source.rows, ROWS_SAMPLED)));
    },
  };
}

export function textSheet(text: string, options: SheetOptions): Sheet {
  return toSheet({ name: '', ...splitText(text, options.delimiter) }, options);
}

export async function workbookSheets(bytes: Uint8Array, options: SheetOptions): Promise<Sheet[]> {
  const { readWorkbook } = await import('./xlsx');
  return readWorkbook(bytes).map((sheet) =>
    toSheet({ ...sheet, ...splitPasted(sheet.rows, options) }, options),
  );
}

/** A CSV file that a spreadsheet opened with the wrong delimiter has all its lines in one column. */
function splitPasted(rows: Iterable<Row>, { delimiter }: SheetOptions) {
  const sample = firstRows(rows, 50);
  const isLine = ({ cells }: Row) => /\d[,;\t] ?[-.]?\d+[.,;\t]/.test(String(cells[0]).slice(0, 200));
  if (sample.some(({ cells }) => cells.length > 1) || !sample.some(isLine)) return undefined;
  let text = '';
  for (const { cells, comment } of rows)
    checkFileSize((text += `${comment ? '#' : ''}${cells.join(',')}\n`).length);
  return splitText(text, delimiter);
}
