import { stringify } from 'yaml';
import { describeProblem, InputError, type KeyPath } from '../../shared/problems';
import { own } from '../../shared/records';
import { AmbiguousTable, type ImportedTable, type TableSource } from '../../shared/table';
import { tableSamples, type SampleRequest } from '../../shared/table-samples';
import { fitSurface } from '../../solver/surrogate/fit';
import type { Surface } from '../../solver/surrogate/surface';

/** Gives the file that a study names, or throws an InputError. */
export type FileReader = (name: string) => Uint8Array | Promise<Uint8Array>;

/** The files of one study. Each is read once, imported once for each set of options, and fitted once. */
export class StudyTables {
  readonly files = new Map<string, Uint8Array>();
  readonly warnings = new Set<string>();
  private readonly tables = new Map<string, ImportedTable>();
  private readonly surfaces = new Map<string, Surface>();

  constructor(private readonly reader: FileReader) {}

  async readFile(name: string): Promise<Uint8Array> {
    const bytes = this.files.get(name) ?? (await this.reader(name));
    this.files.set(name, bytes);
    return bytes;
  }

  /** Columns that bear the names of `inputs` are taken as axes. */
  async table(source: TableSource, inputs: string[], path: KeyPath): Promise<ImportedTable> {
    const key = keyOf({ ...source, column: undefined, map: undefined }, inputs);
    let table = this.tables.get(key);
    if (table) return table;
    try {
      // A study of formulas need not wait for the readers to load.
      const { readTable } = await import('../formats/tables');
      table = await readTable(source.table, await this.readFile(source.table), source, inputs);
    } catch (error) {
      throw atKey(error, [...path, 'table']);
    }
    this.tables.set(key, table);
    return table;
  }

  async surface(
    source: TableSource,
    request: SampleRequest & Required<Pick<SampleRequest, 'inputs'>>,
    path: KeyPath,
  ): Promise<Surface> {
    const axes = request.inputs.map(({ name }) => own(source.map, name) ?? name);
    const key = keyOf(
      { ...source, column: request.column },
      request.inputs.map(({ name }) => name),
    );
    let surface = this.surfaces.get(key);
    if (surface) return surface;
    const table = await this.table(source, axes, path);
    try {
      const fit = fitSurface(tableSamples(table, request), source);
      for (const warning of [...table.warnings, ...fit.warnings])
        this.warnings.add(`${source.table}: ${warning}`);
      surface = fit.surface;
    } catch (error) {
      throw atKey(error, path);
    }
    this.surfaces.set(key, surface);
    return surface;
  }
}

function keyOf(source: TableSource, inputs: string[]): string {
  const given = Object.entries(source).filter(([, value]) => value !== undefined);
  return JSON.stringify([given.sort(([a], [b]) => (a < b ? -1 : 1)), inputs]);
}

const MOST_CHOICES = 4;

/** A table's problem as a problem of the study: the place in the table moves into the message. */
function atKey(error: unknown, path: KeyPath): unknown {
  if (error instanceof AmbiguousTable) {
    return new InputError(
      error.questions.map(({ cause, option, choices }) => {
        const shown = choices
          .slice(0, MOST_CHOICES)
          .map(({ label, options }) => `${asKeys(options)} (${label})`);
        const more = choices.length > MOST_CHOICES ? ' or the like' : '';
        const cure = shown.length > 0 ? `${shown.join(' or ')}${more}` : `the key "${option}"`;
        return { path, message: `${cause} Beside "table", add ${cure}` };
      }),
    );
  }
  if (!(error instanceof InputError)) return error;
  return new InputError(error.problems.map((problem) => ({ path, message: describeProblem(problem) })));
}

/** Options as they are typed in a study, such as `fix: { mach: 2 }`. */
function asKeys(options: object): string {
  const flow = stringify(options, { collectionStyle: 'flow', lineWidth: 0 });
  return flow.trim().slice(1, -1).trim();
}
