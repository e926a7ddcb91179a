import { once } from 'node:events';
import { formatNumber } from '../../shared/numbers';
import { InputError } from '../../shared/problems';
import type { ImportedTable, TableOptions } from '../../shared/table';
import { MOST_TABLE_INPUTS, summariseTable, tableSamples, varies } from '../../shared/table-samples';
import type { FitReport } from '../../shared/table-view';
import { fitSurface } from '../../solver/surrogate/fit';
import { compareFits, reportFit } from '../../solver/surrogate/view';
import { readUserFile } from '../files';
import { readTable } from '../formats/tables';
import { checkFileSize } from '../formats/tables/cells/limits';
import { isStandardCoefficient } from '../formats/tables/columns/vocabulary';
import { aligned, printable } from '../formats/terminal';
import { EXIT, readArguments, type Command } from './command';
import { readTableFlags, TABLE_FLAGS, TABLE_FLAGS_USAGE } from './table-flags';

/** Larger tables are fitted only on request, so that looking at one stays quick. */
const MOST_ROWS_FITTED_UNASKED = 20_000;
const MOST_COLUMNS_FITTED_UNASKED = 8;
const ROWS_IN_A_WRITE = 2000;

type NamedReport = FitReport & { column: string };

export const command: Command = {
  usage: `Usage: leadline table FILE [options]

Shows what the importer understood of a table, and how well a surface fits it.
Reads CSV and other text, xlsx, MATLAB, Tecplot, C81, Digital DATCOM, DAVE-ML and JSBSim.

  --json                 the axes, coefficients, rows and warnings as JSON
  --column NAME          compare the fits of this coefficient
${TABLE_FLAGS_USAGE}`,

  async run(args) {
    const { operands, flags } = readArguments(args, ['FILE'], {
      ...TABLE_FLAGS,
      json: { type: 'boolean' },
      column: { type: 'string' },
    });
    const options = readTableFlags(flags);
    const table = await readTable(operands[0], await readUserFile(operands[0], checkFileSize), options);
    const warnings = [...table.warnings];
    const fits = fitTable(table, options, flags.column, warnings);
    if (flags.json) await printTableJson(table, fits, warnings);
    else console.log(describeTable(table, fits));
    for (const warning of warnings) console.error(`warning: ${printable(warning)}`);
    return EXIT.success;
  },
};

function fitTable(
  table: ImportedTable,
  options: TableOptions,
  column: string | undefined,
  warnings: string[],
): NamedReport[] {
  if (column !== undefined) {
    const samples = tableSamples(table, { column });
    warnings.push(...fitSurface(samples, options).warnings);
    return compareFits(samples, options).map((report) => ({ column: samples.name, ...report }));
  }
  const asked = (options.fit ?? options.degree ?? options.smoothing) !== undefined;
  const inputs = table.axes.filter(varies).length;
  if (!asked && (table.rowCount > MOST_ROWS_FITTED_UNASKED || inputs > MOST_TABLE_INPUTS)) return [];
  const names = table.coefficients.map(({ name }) => name);
  const forces = names.filter((name) => isStandardCoefficient(name) && name.length === 2);
  const chosen = asked ? names : (forces.length > 0 ? forces : names).slice(0, MOST_COLUMNS_FITTED_UNASKED);
  const failures: InputError[] = [];
  const reports = chosen.flatMap((name) => {
    const samples = tableSamples(table, { column: name });
    try {
      return { column: name, ...reportFit(samples, fitSurface(samples, options)) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.push(error);
      return [];
    }
  });
  if (asked && reports.length === 0) throw failures[0];
  warnings.push(
    ...reports.flatMap((report) => report.warnings),
    ...failures.map(({ message }) => `${message}.`),
  );
  return reports;
}

/** Writes the rows in batches: a million of them as objects would take more memory than the import. */
async function printTableJson(table: ImportedTable, fits: NamedReport[], warnings: string[]): Promise<void> {
  const { format, axes, coefficients, rowCount, notes, mapping, parts, checks, vehicle } = table;
  const columns = [...axes, ...coefficients];
  const write = async (text: string) => process.stdout.write(text) || (await once(process.stdout, 'drain'));
  const head = {
    axes: axes.map(({ name }) => name),
    coefficients: coefficients.map(({ name }) => name),
    units: Object.fromEntries(columns.map(({ name, unit }) => [name, unit])),
    ...{ warnings, notes, format, mapping, parts, checks, vehicle, fits },
  };
  await write(`${JSON.stringify(head).slice(0, -1)},"rows":[`);
  const keys = columns.map(({ name }) => JSON.stringify(name));
  const rowText = (row: number) =>
    `{${columns.map(({ values }, i) => `${keys[i]}:${Number.isFinite(values[row]) ? values[row] : null}`).join()}}`;
  for (let start = 0; start < rowCount; start += ROWS_IN_A_WRITE) {
    const batch = Array.from({ length: Math.min(ROWS_IN_A_WRITE, rowCount - start) }, (_, k) =>
      rowText(start + k),
    );
    await write(`${start > 0 ? ',' : ''}${batch.join()}`);
  }
  await write(']}\n');
}

function describeTable(table: ImportedTable, fits: NamedReport[]): string {
  const { axes, coefficients, rowCount, format, notes } = summariseTable(table);
  const section = (title: string, counts: string, columns: typeof axes) =>
    aligned([
      [title, 'from', 'to', 'unit', counts],
      ...columns.map(({ name, min, max, unit, count }) => [
        `  ${name}`,
        formatNumber(min),
        formatNumber(max),
        unit ?? '',
        String(count),
      ]),
    ]);
  const fitRows = fits.map(({ column, method, options, misfit, crossValidated }) => [
    `  ${column}`,
    options.degree === undefined ? method : `${method}, degree ${options.degree}`,
    misfit.rms < 1e-12 ? '0' : formatNumber(misfit.rms, 2),
    ...(crossValidated
      ? [crossValidated.rms, crossValidated.max].map((error) => formatNumber(error, 2))
      : ['too few points']),
  ]);
  return [
    [`${rowCount} rows, read as ${format}.`, ...notes],
    section('Axes', 'levels', axes),
    section('Coefficients', 'values', coefficients),
    ...(fits.length > 0
      ? [aligned([['Fits', '', 'rms misfit', 'cross-validated rms', 'worst'], ...fitRows])]
      : []),
  ]
    .map((lines) => lines.map(printable).join('\n'))
    .join('\n\n');
}
