import { readFileSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { readTable } from '../../src/main/formats/tables';
import { AmbiguousTable, type ImportedTable } from '../../src/shared/table';

type SheetRows = (string | number)[][] | string;

export const fixtureBytes = (name: string) =>
  readFileSync(new URL(`../fixtures/tables/${name}`, import.meta.url));
export const fixture = (name: string) => fixtureBytes(name).toString();

export const read = (content: string | Uint8Array, options = {}, name = 'table.txt', inputs: string[] = []) =>
  readTable(name, typeof content === 'string' ? Buffer.from(content) : content, options, inputs);

export const names = (columns: { name: string }[]) => columns.map(({ name }) => name);

export function rowsOf({ axes, coefficients, rowCount }: ImportedTable) {
  const columns = [...axes, ...coefficients];
  return Array.from({ length: rowCount }, (_, row) =>
    Object.fromEntries(columns.map(({ name, values }) => [name, values[row]])),
  );
}

export const rowAt = (table: ImportedTable, place: Record<string, number>) =>
  rowsOf(table).find((row) =>
    Object.entries(place).every(([name, value]) => Math.abs(row[name] - value) < 1e-9),
  );

export const warningsOf = (table: ImportedTable) => table.warnings.join('\n');

export async function questionsOf(reading: Promise<ImportedTable>) {
  const error = await reading.then(
    () => new Error('nothing was asked'),
    (thrown) => thrown,
  );
  if (!(error instanceof AmbiguousTable)) throw error;
  return error.questions;
}

/** The files of a workbook, from each sheet's rows or from the XML of its rows. */
export function workbookFiles(sheets: Record<string, SheetRows>) {
  const cell = (value: string | number, column: number, row: number) => {
    const place = `r="${String.fromCharCode(65 + column)}${row + 1}"`;
    if (value === '') return '';
    return typeof value === 'number'
      ? `<c ${place}><v>${value}</v></c>`
      : `<c ${place} t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  const xml = (rows: SheetRows) =>
    typeof rows === 'string'
      ? rows
      : rows
          .map(
            (cells, row) =>
              `<row r="${row + 1}">${cells.map((value, column) => cell(value, column, row)).join('')}</row>`,
          )
          .join('');
  const entries = Object.entries(sheets);
  return {
    'xl/workbook.xml': `<workbook><sheets>${entries.map(([name], i) => `<sheet name="${name}" r:id="s${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${entries.map((_, i) => `<Relationship Id="s${i}" Type="x/worksheet" Target="worksheets/${i}.xml"/>`).join('')}</Relationships>`,
    ...Object.fromEntries(
      entries.map(([, rows], i) => [
        `xl/worksheets/${i}.xml`,
        `<worksheet><sheetData>${xml(rows)}</sheetData></worksheet>`,
      ]),
    ),
  };
}

export const pack = (files: Record<string, string>, level: 0 | 1 = 0) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, strToU8(text)])), {
    level,
    mtime: '2020-01-01',
  });

export const workbook = (sheets: Record<string, SheetRows>) => pack(workbookFiles(sheets));
