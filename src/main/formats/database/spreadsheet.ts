import { writeCsv } from '../../../shared/csv';
import { DATABASE_AUTHOR } from '../../../shared/database';
import { axisColumns, oneLine, resultColumns, type Database } from './contents';

function cellsOf(database: Database) {
  const columns = [...axisColumns(database), ...resultColumns(database)];
  return {
    headings: columns.map(({ name, unit }) => oneLine(unit ? `${name} [${unit}]` : name)),
    rows: database.points.map((_, row) => columns.map(({ values }) => values[row])),
  };
}

/** A comment is left unquoted, so that programs can skip it. No cell that a spreadsheet cuts from it is a formula. */
const asComment = (text: string) =>
  oneLine(text)
    .replaceAll('"', "'")
    .replace(/([,;]\s*)(?=[=+\-@＝＋－＠])/g, "$1'");

export function databaseCsv(database: Database): Uint8Array {
  const { headings, rows } = cellsOf(database);
  const comments = database.provenance.map(
    ([label, text]) => `# ${DATABASE_AUTHOR} ${label}: ${asComment(text)}\n`,
  );
  const text = comments.join('') + writeCsv([headings, ...rows]);
  // Without a byte-order mark, Excel reads anything beyond ASCII in the local code page.
  return new TextEncoder().encode(/\P{ASCII}/u.test(text) ? `\ufeff${text}` : text);
}

export async function databaseWorkbook(database: Database): Promise<Uint8Array> {
  const { default: writeWorkbook } = await import('write-excel-file/node');
  const { headings, rows } = cellsOf(database);
  // The text format keeps a cell from turning into a formula when someone edits it.
  const text = (value: string, isBold = false) => ({
    value: oneLine(value),
    type: String,
    format: '@',
    fontWeight: isBold ? ('bold' as const) : undefined,
  });
  return writeWorkbook([
    {
      sheet: 'Table',
      data: [
        headings.map((heading) => text(heading, true)),
        ...rows.map((row) => row.map((value) => (Number.isNaN(value) ? null : { value, type: Number }))),
      ],
      columns: headings.map((heading) => ({ width: Math.max(14, heading.length + 3) })),
      stickyRowsCount: 1,
    },
    {
      sheet: 'Provenance',
      data: database.provenance.map(([label, value]) => [text(label, true), text(value)]),
      columns: [{ width: 14 }, { width: 100 }],
    },
  ]).toBuffer();
}
