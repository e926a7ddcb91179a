import { readFileSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { readTable } from '../../src/main/formats/tables';
import { AmbiguousTable } from '../../src/shared/table';

export const fixture = (name) => readFileSync(new URL(`../fixtures/tables/${name}`, import.meta.url), 'utf8');

export const read = (content, options = {}, name = 'table.txt', inputs = []) =>
  readTable(name, typeof content === 'string' ? Buffer.from(content) : content, options, inputs);

export const names = (columns) => columns.map(({ name }) => name);

export function rowsOf({ axes, coefficients, rowCount }) {
  const columns = [...axes, ...coefficients];
  return Array.from({ length: rowCount }, (_, row) =>
    Object.fromEntries(columns.map(({ name, values }) => [name, values[row]])),
  );
}

export const rowAt = (table, place) =>
  rowsOf(table).find((row) =>
    Object.entries(place).every(([name, value]) => Math.abs(row[name] - value) < 1e-9),
  );

export const warningsOf = (table) => table.warnings.join('\n');

export async function questionsOf(reading) {
  const error = await reading.then(
    () => new Error('nothing was asked'),
    (thrown) => thrown,
  );
  if (!(error instanceof AmbiguousTable)) throw error;
  return error.questions;
}

/** The files of a workbook, from each sheet's rows or from the XML of its rows. */
export function workbookFiles(sheets) {
  const cell = (value, column, row) => {
    const place = `r="${String.fromCharCode(65 + column)}${row + 1}"`;
    if (value === '') return '';
    return typeof value === 'number'
      ? `<c ${place}><v>${value}</v></c>`
      : `<c ${place} t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  const xml = (rows) =>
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

export const pack = (files, level = 0) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, strToU8(text)])), {
    level,
    mtime: '2020-01-01',
  });

export const workbook = (sheets) => pack(workbookFiles(sheets));
