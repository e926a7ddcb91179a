import { writeCsv } from '../../../shared/csv';
import { own } from '../../../shared/records';
import type { DesignResult } from '../../../shared/results/design';
import { sheetOptions, type SheetOptions } from '../../../shared/sheet-options';
import { standardName } from '../tables/columns/vocabulary';
import { orderRuns, ownHeading, type Run } from './run-matrix';

type Cell = string | number | null;

interface Column {
  heading: string;
  cell(run: Run, index: number): Cell;
  /** For the facility to fill in. */
  blank?: boolean;
}

/** Inputs keep enough digits to read back as the same point. */
const [INPUT_DIGITS, FIGURE_DIGITS] = [12, 6];
const rounded = (value: number | undefined, digits: number) =>
  value === undefined ? null : Number(value.toPrecision(digits));

function columnsOf(design: DesignResult, options: Required<Omit<SheetOptions, 'facility'>>): Column[] {
  const { inputs, coefficients, facilities, details } = design;
  const ours = (wanted: boolean, heading: string, cell: Column['cell']): Column[] =>
    wanted ? [{ heading: ownHeading(heading, [...inputs, ...coefficients]), cell }] : [];
  return [
    ...ours(true, 'run', (_, index) => index + 1),
    ...ours(
      facilities.some(({ name }) => name !== null),
      'facility',
      (run) => run.facility,
    ),
    ...inputs.map((input): Column => ({
      heading: input,
      cell: (run) => rounded(own(run.inputs, input), INPUT_DIGITS),
    })),
    ...ours(options.repeats > 1, 'repeat', (run) => run.repeat),
    ...ours(options.priority, 'priority', (run) => run.priority),
    ...ours(options.cost, 'cost', (run) => rounded(run.cost, INPUT_DIGITS)),
    ...ours(options.cost && details.some(({ setupCost }) => setupCost > 0), 'set-up cost', (run) =>
      rounded(run.setupCost, INPUT_DIGITS),
    ),
    ...coefficients.flatMap((name) =>
      ours(options.predicted, `predicted ${name}`, (run) => rounded(own(run.predicted, name), FIGURE_DIGITS)),
    ),
    ...(options.results ? coefficients.map((heading) => ({ heading, cell: () => null, blank: true })) : []),
  ];
}

async function workbook(columns: Column[], runs: Run[]): Promise<Uint8Array> {
  const { default: writeWorkbook } = await import('write-excel-file/node');
  const header = columns.map(({ heading }) => ({
    value: heading,
    type: String,
    fontWeight: 'bold' as const,
  }));
  const rows = runs.map((run, index) =>
    columns.map(({ cell, blank }) => {
      const value = cell(run, index);
      if (value === null) return blank ? { backgroundColor: '#fff8dc' } : null;
      // The text format keeps a cell from turning into a formula when someone edits it.
      return typeof value === 'string' ? { value, type: String, format: '@' } : { value, type: Number };
    }),
  );
  const widths = columns.map(({ heading }) => ({ width: Math.max(12, heading.length + 3) }));
  return writeWorkbook([header, ...rows], {
    sheet: 'Run matrix',
    columns: widths,
    stickyRowsCount: 1,
  }).toBuffer();
}

/**
 * CAPE reads its columns by position, by default as mach, alpha and beta, so nothing else is written unless the
 * cases need it: `config` keeps facilities apart and `Label` repeats, since CAPE names a folder after each row.
 */
function capeMatrix({ inputs }: DesignResult, runs: Run[]): string {
  const [mach, alpha, beta] = ['mach', 'alpha', 'beta'].map((key) =>
    inputs.find((input) => standardName(input) === key),
  );
  const flow = mach && alpha ? Object.entries({ mach, alpha, beta }) : [];
  const others = inputs.filter((input) => !flow.some(([, name]) => name === input));
  const columns: Column[] = [...flow, ...others.map((input) => [input, input] as const)].map(
    ([heading, input]) => ({
      heading,
      cell: (run) => rounded((input && own(run.inputs, input)) || 0, INPUT_DIGITS),
    }),
  );
  if (runs.some(({ facility }) => facility !== runs[0].facility))
    columns.push({
      heading: 'config',
      cell: ({ facility }) => String(facility).replace(/[^\p{L}\p{N}]+/gu, '_'),
    });
  if (runs.some(({ repeat }) => repeat > 1))
    columns.push({ heading: 'Label', cell: ({ repeat }) => `repeat${repeat}` });
  const lines = runs.map((run, index) => `${columns.map(({ cell }) => cell(run, index)).join(', ')}\n`);
  return `# ${columns.map(({ heading }) => heading).join(', ')}\n${lines.join('')}`;
}

/** A design as a run matrix. */
export async function exportSheet(design: DesignResult, given: SheetOptions = {}): Promise<Uint8Array> {
  const options = sheetOptions.parse(given);
  const runs = orderRuns(design, options);
  if (options.format === 'cape') return new TextEncoder().encode(capeMatrix(design, runs));
  const columns = columnsOf(design, options);
  if (options.format === 'xlsx') return workbook(columns, runs);
  const rows = runs.map((run, index) => columns.map(({ cell }) => cell(run, index)));
  const text = writeCsv([columns.map(({ heading }) => heading), ...rows]);
  // Without a byte-order mark, Excel reads anything beyond ASCII in the local code page.
  return new TextEncoder().encode(/\P{ASCII}/u.test(text) ? `\ufeff${text}` : text);
}
