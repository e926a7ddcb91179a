import { z } from 'zod';
import { InputError } from './problems';
import { nonNegative, positive, whole, type Quantity } from './study/fields';

const TABLE_FORMATS = ['text', 'xlsx', 'tecplot', 'datcom', 'daveml', 'jsbsim', 'matlab', 'c81'] as const;
export const FIT_METHODS = ['monotone', 'spline', 'polynomial', 'smooth'] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];
export type FitMethod = (typeof FIT_METHODS)[number];

const label = z.union([z.string(), z.number()]).transform(String);
const labels = z.array(label);

/** How to read a file. Each key is also a flag of `leadline table`; docs/tables.md explains them. */
export function importKeys(quantity: Quantity) {
  const range = z.strictObject({ from: quantity, to: quantity, step: positive(quantity) });
  return {
    format: z.enum(TABLE_FORMATS).optional(),
    encoding: z.string().optional(),
    delimiter: z.enum(['comma', 'semicolon', 'tab', 'space', 'bar']).optional(),
    decimal: z.enum(['point', 'comma']).optional(),
    /** A name, a position from 1, or `all`. */
    sheet: label.optional(),
    zone: label.optional(),
    case: label.optional(),
    /** From a column's heading, name or position from 1 to the name that it should have. */
    rename: z.record(z.string(), z.string().min(1)).optional(),
    /** Overrides what the header says. */
    units: z.record(z.string(), z.string()).optional(),
    ignore: labels.optional(),
    /** The columns that are inputs. For a matrix: what its rows are, then what its columns are. */
    axes: labels.optional(),
    /** What a matrix holds. */
    values: z.string().min(1).optional(),
    /** The unit of angles whose header states none. */
    angles: z.enum(['deg', 'rad']).optional(),
    /** Adds CL and CD (`wind`) or CN and CA (`body`), worked out from the other pair. */
    forces: z.enum(['wind', 'body']).optional(),
    /** Columns whose sign convention is the opposite of ours. */
    negate: labels.optional(),
    /** Holds an axis at one value. */
    fix: z.record(z.string(), quantity).optional(),
    /** Keeps the rows in which a column, such as a configuration or run, holds this. */
    where: z.record(z.string(), label).optional(),
    /** Numbers that mark a hole, in place of -999 and its like. */
    missing: z.array(quantity).optional(),
    /** Readings of an axis that lie this close are one setting. 0 keeps them as they are. */
    drift: z.record(z.string(), nonNegative(quantity)).optional(),
    /** Of a sweep that goes up and comes down again, the part to keep. */
    branch: z.enum(['rising', 'falling']).optional(),
    /** Where to evaluate a DAVE-ML or JSBSim model. */
    sample: z.record(z.string(), z.union([z.array(quantity).min(1), range])).optional(),
  };
}

/** How to turn a table's points into a smooth surface. */
function fitKeys(quantity: Quantity) {
  return {
    /** Default: `monotone`. */
    fit: z.enum(FIT_METHODS).optional(),
    degree: whole(quantity, 0, 10).optional(),
    /** The weight of bending against misfit. Default: chosen by cross-validation. */
    smoothing: positive(quantity).optional(),
  };
}

/** A study's `{table, column, …}`. */
export function tableSourceSchema(quantity: Quantity) {
  return z.strictObject({
    table: z.string().min(1),
    /** Default: the coefficient's own name. */
    column: label.optional(),
    /** From an input of the coefficient to the table's axis, where their names differ. */
    map: z.record(z.string(), label).optional(),
    ...importKeys(quantity),
    ...fitKeys(quantity),
  });
}

/** The keys that say which table to read, and how. */
export const tableSourceKeys = Object.keys(tableSourceSchema(z.number()).shape);

/** Every option, with plain numbers. What it gives is JSON, and is valid input again. */
export const tableOptionsSchema = z.strictObject({ ...importKeys(z.number()), ...fitKeys(z.number()) });

export type TableSource = z.output<ReturnType<typeof tableSourceSchema>>;
export type TableOptions = z.output<typeof tableOptionsSchema>;
export type FitOptions = Pick<TableOptions, keyof ReturnType<typeof fitKeys>>;
export type ImportOptions = Omit<TableOptions, keyof FitOptions>;

export interface TableColumn {
  name: string;
  unit?: string;
  /** The name by which a study asked for this axis, such as `aoa` for `alpha`. */
  askedAs?: string;
  /** One for each row. NaN marks a hole, which only a coefficient can have. */
  values: Float64Array;
}

/** What became of one column of the file. The options `rename`, `units`, `axes` and `ignore` change it. */
export interface ColumnMapping {
  heading: string;
  name: string;
  /** As in the file, before angles became degrees. */
  unit?: string;
  role: 'axis' | 'coefficient' | 'label' | 'ignored';
}

/** The first rows as they stand in the file. */
export type TablePreview = string[][];

/** What a file says of its vehicle, in SI units. */
export interface VehicleData {
  /** Where CY is across the wind, and not along the body's own axis. */
  sideForceAxes?: 'wind';
  area?: number;
  chord?: number;
  span?: number;
  /** Of a JSBSim aircraft, when empty; so is its inertia. */
  mass?: number;
  pitchInertia?: number;
  /** How many chords the centre of gravity lies aft of the point that the moments are taken about. */
  cgOffset?: number;
}

/** The value, in the file's unit, or the word at which a table holds something that is not one of its inputs. */
export interface HeldSetting {
  name: string;
  value: number | string;
  unit?: string;
}

/** Survives structured cloning. For JSON, use `summariseTable`. */
export interface ImportedTable {
  format: TableFormat;
  /** `mach`, `alpha` and `beta` come first. Angles are in degrees. An axis may hold one value only. */
  axes: TableColumn[];
  coefficients: TableColumn[];
  rowCount: number;
  /** What was understood, in sentences. */
  notes: string[];
  /** What was assumed or looks wrong, each with the option that changes it. */
  warnings: string[];
  mapping: ColumnMapping[];
  preview: TablePreview;
  /** The sheets, zones or cases of a file that has several. */
  parts?: { option: 'sheet' | 'zone' | 'case'; names: string[]; used: string[] };
  /** The outcome of a DAVE-ML file's own check cases. */
  checks?: { passed: number; total: number };
  vehicle?: VehicleData;
  /** The configuration that the table stands for, such as its flap angle. */
  held?: HeldSetting[];
}

/** One coefficient's data, without holes, over the inputs that a study gives it. Plain JSON. */
export interface Samples {
  name: string;
  inputs: string[];
  /** For each input, its value at every point. Empty for an input that the table does not have. */
  coordinates: number[][];
  values: number[];
}

/** Something that only the user can settle. Plain JSON. */
export interface TableQuestion {
  cause: string;
  option: keyof TableOptions;
  /** Merge a choice's `options` into those already given (`mergeOptions`), and read the file again. */
  choices: { label: string; options: TableOptions }[];
}

/** Later options win; mappings such as `fix` are merged key by key. */
export function mergeOptions(given: TableOptions, added: TableOptions): TableOptions {
  const merged = { ...given, ...added };
  for (const key of ['rename', 'units', 'fix', 'where', 'drift', 'sample'] as const) {
    if (given[key] && added[key]) Object.assign(merged, { [key]: { ...given[key], ...added[key] } });
  }
  return merged;
}

/** Options as they are typed on the command line, such as `--fix mach=2`. */
function asFlags(options: TableOptions): string {
  const quoted = (text: string) => (/^[\w.,=:+/-]+$/.test(text) ? text : JSON.stringify(text));
  return Object.entries(options)
    .flatMap(([key, value]) => {
      const isMapping = typeof value === 'object' && !Array.isArray(value);
      const texts = isMapping ? Object.entries(value).map((pair) => pair.join('=')) : [String(value)];
      return texts.map((text) => `--${key} ${quoted(text)}`);
    })
    .join(' ');
}

const MOST_CHOICES_SHOWN = 6;

function describeQuestion({ cause, option, choices }: TableQuestion): string {
  const shown = choices.slice(0, MOST_CHOICES_SHOWN).map((c) => `${asFlags(c.options)} (${c.label})`);
  if (choices.length > shown.length) shown.push('…');
  return `${cause} Settle it with the option "${option}"${shown.length > 0 ? `: ${shown.join(' or ')}` : ''}`;
}

/** A table that can be read in more than one way. */
export class AmbiguousTable extends InputError {
  constructor(
    readonly questions: readonly TableQuestion[],
    readonly context: { file?: string; preview?: TablePreview; mapping?: ColumnMapping[] } = {},
  ) {
    super(questions.map((question) => ({ message: describeQuestion(question), file: context.file })));
    this.name = 'AmbiguousTable';
  }
}
