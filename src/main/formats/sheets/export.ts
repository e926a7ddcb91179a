import { writeCsv } from '../../../shared/csv';
import { own } from '../../../shared/records';
import type { DesignResult } from '../../../shared/results/design';
import { sheetOptions, type SheetOptions } from '../../../shared/sheet-options';
import { standardName } from '../tables/columns/vocabulary';
import { orderRuns, type Run } from './run-matrix';
import { rounded, SheetColumns, type Column } from './sheet-columns';

const rowsOf = (columns: Column[]) =>
  columns[0].cells.map((_, row) => columns.map(({ cells }) => cells[row]));

async function workbook(sheets: Record<string, Column[]>): Promise<Uint8Array> {
  const { default: writeWorkbook } = await import('write-excel-file/node');
  const written = Object.entries(sheets).map(([sheet, columns]) => {
    const header = columns.map(({ heading }) => ({
      value: heading,
      type: String,
      fontWeight: 'bold' as const,
    }));
    const rows = rowsOf(columns).map((row) =>
      row.map((value, c) => {
        if (value === null) return columns[c].blank ? { backgroundColor: '#fff8dc' } : null;
        // The text format keeps a cell from turning into a formula when someone edits it.
        return typeof value === 'string' ? { value, type: String, format: '@' } : { value, type: Number };
      }),
    );
    const widths = columns.map(({ heading }) => ({ width: Math.max(12, heading.length + 3) }));
    return { sheet, data: [header, ...rows], columns: widths, stickyRowsCount: 1 };
  });
  return writeWorkbook(written).toBuffer();
}

/**
 * CAPE reads its columns by position, by default as mach, alpha and beta, so nothing else is written unless the
 * cases need it: `config` keeps facilities apart and `Label` repeats, since CAPE names a folder after each row.
 */
function capeMatrix({ inputs, points }: DesignResult, runs: Run[]): string {
  const cases = runs.flatMap((run) => run.points.map((i) => ({ ...run, inputs: points[i] })));
  const [mach, alpha, beta] = ['mach', 'alpha', 'beta'].map((key) =>
    inputs.find((input) => standardName(input) === key),
  );
  const flow = mach && alpha ? Object.entries({ mach, alpha, beta }) : [];
  const others = inputs.filter((input) => !flow.some(([, name]) => name === input));
  const columns: Column[] = [...flow, ...others.map((input) => [input, input] as const)].map(
    ([heading, input]) => ({
      heading,
      cells: cases.map((one) => rounded((input && own(one.inputs, input)) || 0)),
    }),
  );
  if (runs.some(({ facility }) => facility !== runs[0].facility))
    columns.push({
      heading: 'config',
      cells: cases.map(({ facility }) => String(facility).replace(/[^\p{L}\p{N}]+/gu, '_')),
    });
  if (runs.some(({ repeat }) => repeat > 1))
    columns.push({ heading: 'Label', cells: cases.map(({ repeat }) => `repeat${repeat}`) });
  const lines = cases.map((_, row) => `${columns.map(({ cells }) => cells[row]).join(', ')}\n`);
  return `# ${columns.map(({ heading }) => heading).join(', ')}\n${lines.join('')}`;
}

/** A design as a run matrix, or the sheet for its results. `inputUnits` are the study's. */
export async function exportSheet(
  design: DesignResult,
  given: SheetOptions = {},
  inputUnits: Readonly<Record<string, string>> = {},
): Promise<Uint8Array> {
  const options = sheetOptions.parse(given);
  const runs = orderRuns(design, options);
  if (options.format === 'cape') return new TextEncoder().encode(capeMatrix(design, runs));
  const hasSweeps = runs.some(({ along }) => along);
  // Scripts find the columns of a sheet of points by the inputs' bare names.
  const labelled = options.units ?? hasSweeps;
  const sheets = new SheetColumns(design, runs, options, labelled ? inputUnits : {});
  const results = sheets.byPoint(!hasSweeps);
  const matrix = hasSweeps ? sheets.bySweep() : results;
  if (options.format === 'xlsx')
    return workbook({ 'Run matrix': matrix, ...(hasSweeps && options.results && { Results: results }) });
  const columns = options.part === 'results' ? results : matrix;
  const text = writeCsv([columns.map(({ heading }) => heading), ...rowsOf(columns)]);
  // Without a byte-order mark, Excel reads anything beyond ASCII in the local code page.
  return new TextEncoder().encode(/\P{ASCII}/u.test(text) ? `\ufeff${text}` : text);
}
