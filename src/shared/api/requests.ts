import { z } from 'zod';
import { DATABASE_FORMATS, databaseOptions } from '../database';
import { DEFAULT_COMPARISON, MAX_COMPARISON_COUNT, TRUTHS } from '../results/compare';
import { DEFAULT_RISK, MAX_FLIGHTS } from '../results/risk';
import { sheetOptions } from '../sheet-options';
import { STOPS } from '../study/stages';
import { importKeys, tableOptionsSchema } from '../table';

const id = z.number().int().positive();
const name = z.string().trim().min(1).max(200);
const text = z.string().max(5_000_000);
/** Of the text that an edit started from. If the library holds a later one, the call is a `conflict`. */
const revision = id;

/** A name here is only ever a label: no call opens a path that the page gave it. */
const fileName = z.string().min(1).max(1000);
export const file = z.strictObject({ name: fileName, base64: z.string() });
export type FileData = z.output<typeof file>;

const sheet = {
  file,
  facility: z.string().optional(),
  sheet: z.string().optional(),
  /** How to read it, as for a table. */
  options: z.strictObject(importKeys(z.number())).optional(),
  /** The round whose place it takes. */
  replace: z.int().min(1).optional(),
};
/** Which slice of a fit to draw: a `ViewChoice`. */
const view = z
  .strictObject({
    along: z.string().optional(),
    across: z.string().optional(),
    at: z.record(z.string(), z.number()).optional(),
  })
  .default({});
const nothing = z.strictObject({});

const count = z.number().int().max(MAX_COMPARISON_COUNT);
export const compareSettings = z.strictObject({
  random: count.min(0).default(DEFAULT_COMPARISON.random),
  truths: count.min(1).default(DEFAULT_COMPARISON.truths),
  seed: z.int32().min(0).default(DEFAULT_COMPARISON.seed),
  truth: z.enum(TRUTHS).optional(),
});

export const riskSettings = z.strictObject({
  flights: z.number().int().min(1).max(MAX_FLIGHTS).default(DEFAULT_RISK.flights),
  seed: z.int32().min(0).default(DEFAULT_RISK.seed),
});

/** Every call and what it takes. `Responses` says what each gives. */
export const requests = {
  'app.info': nothing,
  'settings.get': nothing,
  'settings.set': z.strictObject({ key: name, value: z.json() }),
  'examples.list': nothing,

  /** Most recently used first. `search` looks in the name and the text. */
  'studies.list': z.strictObject({
    search: z.string().max(200).default(''),
    deleted: z.boolean().default(false),
  }),
  'studies.create': z.strictObject({
    from: z.union([
      z.strictObject({ example: name }),
      z.strictObject({ template: z.enum(['aircraft', 'glider', 'equations']) }),
      z.strictObject({ text }),
      /** A copy with its files, but not its runs. Give `text` to keep the losing side of a conflict. */
      z.strictObject({ study: id, text: text.optional() }),
    ]),
    name: name.optional(),
  }),
  'studies.open': z.strictObject({ study: id }),
  /** Any text is kept, whether it is a valid study or not. */
  'studies.save': z.strictObject({ study: id, revision, text }),
  /** Rewrites the `name` key of the saved text. */
  'studies.rename': z.strictObject({ study: id, name }),
  /** Moves it to the deleted list, from which it can be restored. */
  'studies.delete': z.strictObject({ study: id }),
  'studies.restore': z.strictObject({ study: id }),
  /** Erases for good those of `studies` that are in the deleted list, with their runs and files. */
  'studies.purge': z.strictObject({ studies: z.array(id) }),
  /** `text` defaults to the saved text. It never waits for a run. */
  'studies.check': z.strictObject({ study: id, text: text.optional() }),
  /** The ordinary study that a template stands for, as YAML. */
  'studies.expand': z.strictObject({ study: id, text: text.optional() }),
  /** One `.leadline` file, with its tables, runs and measurements. */
  'studies.export': z.strictObject({ study: id }),
  /** A `.leadline` file; or a YAML or JSON study first, and then any files that it names. */
  'studies.import': z.strictObject({ files: z.array(file).min(1).max(100) }),

  /**
   * Keeps a file with a study. A name in use never gets other bytes, so that undo and old runs stay true: the
   * reply has the name to write in the study. To supply a missing file, send it under the missing name.
   */
  'files.add': z.strictObject({ study: id, file }),
  'files.get': z.strictObject({ study: id, name: fileName }),

  /** Stores nothing. To import: `files.add`, then put `{table: name, ...options}` in the study. */
  'tables.inspect': z.strictObject({
    source: z.union([file, z.strictObject({ study: id, name: fileName })]),
    options: tableOptionsSchema.default({}),
    /** The inputs of the coefficient that it is meant for. Columns of these names are taken as axes. */
    inputs: z.array(z.string()).optional(),
    /** Also fit this column, if the table reads. */
    column: z.string().optional(),
    view,
  }),
  /** Data against fit, for a coefficient whose nominal model is a table. */
  'tables.view': z.strictObject({ study: id, text: text.optional(), coefficient: z.string(), view }),
  /** The error of each kind of fit that its table allows. */
  'tables.fits': z.strictObject({ study: id, text: text.optional(), coefficient: z.string() }),

  /** Runs the saved text, and replies at once. It cancels an earlier run of the study that is still going. */
  'runs.start': z.strictObject({ study: id, until: z.enum(STOPS).optional() }),
  'runs.compare': compareSettings.extend({ study: id }),
  'runs.risk': riskSettings.extend({ study: id }),
  /** Runs again from the text, files and settings that a run recorded, reusing nothing. */
  'runs.repeat': z.strictObject({ run: id }),
  'runs.cancel': z.strictObject({ run: id }),
  'runs.list': z.strictObject({ study: id }),
  /** Those of every study that this process has going. */
  'runs.jobs': nothing,
  /** The result so far of a run that is going, if it has one. */
  'runs.interim': z.strictObject({ run: id }),
  'runs.get': z.strictObject({ run: id }),
  /** One self-contained HTML page. */
  'runs.report': z.strictObject({ run: id, comparison: id.optional(), risk: id.optional() }),

  /** The run matrix. The library keeps a copy of each one issued. */
  'designs.export': z.strictObject({ run: id, options: sheetOptions.prefault({}) }),
  'designs.get': z.strictObject({ design: id }),

  /** What an export of the saved study's updated table would hold, and whether its breakpoints suffice. */
  'database.preview': z.strictObject({ study: id, options: databaseOptions.prefault({}) }),
  'database.export': z.strictObject({
    study: id,
    options: databaseOptions.prefault({}),
    format: z.enum(DATABASE_FORMATS),
  }),

  /** What the sheet holds, as the next round of the saved study. Stores nothing. */
  'measurements.preview': z.strictObject({ study: id, ...sheet }),
  /** Keeps the file and adds it to the study's `measurements`. To drop a round, edit that list. */
  'measurements.import': z.strictObject({ study: id, revision, ...sheet }),
};

export type Method = keyof typeof requests;
/** What the page sends. */
export type Params<M extends Method> = z.input<(typeof requests)[M]>;
/** The same after validation, with its defaults. */
export type ValidParams<M extends Method> = z.output<(typeof requests)[M]>;

export interface Call<M extends Method = Method> {
  method: M;
  params: Params<M>;
}
