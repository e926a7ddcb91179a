import { InputError, type KeyPath, type Problem } from '../../shared/problems';
import { own } from '../../shared/records';
import type { Measurement } from '../../shared/results/design';
import type { Settled } from '../../shared/study/aircraft';
import type { KnownTableKeys, Study } from '../../shared/study/schema';
import { templateOf } from '../../shared/study/templates';
import { unknownName } from '../../shared/suggest';
import type { TableSource } from '../../shared/table';
import { buildModel, type Model } from '../../solver/model/model';
import { resolveStudy } from '../../solver/model/resolve';
import { knownTablesOf, type KnownSurfaces } from '../../solver/model/scopes';
import { checkAnalysisKeys } from '../../solver/analysis/check';
import type { Surface } from '../../solver/surrogate/surface';
import type { ErrorSources } from '../../solver/uncertainty/stated';
import { readMeasurements } from '../formats/sheets/measurements';
import { StudyDocument } from './document';
import { studyText } from './print';
import { StudyTables, type FileReader } from './tables';
import { expandTemplate } from './template';

export type { FileReader };

/** A study that is ready for the pipeline. A template has been expanded. */
export interface LoadedStudy {
  study: Study;
  model: Model;
  nominal: Surface[];
  errorSources: ErrorSources[];
  /** Present if any coefficient has a truth. The others' is their nominal. */
  truth?: Surface[];
  measurements: Measurement[];
  warnings: string[];
  /** What a template took for the keys that may be left out. */
  settled?: Settled;
  /** All that was read: `loadStudy(text, storedFiles(files))` gives the same study again. */
  text: string;
  files: Map<string, Uint8Array>;
  /** Adds the file and line to an InputError that has a key path. Any other error comes back as it is. */
  locate(error: unknown): unknown;
}

export function storedFiles(files: ReadonlyMap<string, Uint8Array>): FileReader {
  return (name) => {
    const bytes = files.get(name);
    if (!bytes) throw new InputError(unknownName('file', name, files.keys()));
    return bytes;
  };
}

/** `file` names the study in messages. */
export async function loadStudy(text: string, readFile: FileReader, file?: string): Promise<LoadedStudy> {
  return (await load(text, readFile, file)).loaded;
}

/** The ordinary study that a template stands for. An ordinary study comes back unchanged. */
export async function expandStudy(text: string, readFile: FileReader, file?: string): Promise<string> {
  const { expansion } = await load(text, readFile, file);
  return expansion ? studyText(expansion.keys) : text;
}

async function load(text: string, readFile: FileReader, file?: string) {
  const document = new StudyDocument(text, file);
  const locate = (error: unknown) =>
    error instanceof InputError
      ? new InputError(error.problems.map((problem) => place(problem, document, file)))
      : error;
  try {
    const tables = new StudyTables(readFile);
    const expansion = await expandTemplate(document.data, tables);
    const study = resolveStudy(expansion?.keys ?? document.data);
    // An error that only the template gives is a default, and must not be shown as the user's.
    for (const [name, { error }] of study.coefficients)
      error.assumed ||= expansion?.statesError(name) === false;
    const model = buildModel(study, await fitKnownTables(study, tables));
    checkAnalysisKeys(study, model);
    const surfaces = await buildSurfaces(study, model, tables);
    const { measurements, warnings: doubts } = await readMeasurements(study, (name) => tables.readFile(name));
    const [warnings, files] = [[...tables.warnings, ...doubts], tables.files];
    const loaded: LoadedStudy = {
      study,
      model,
      ...surfaces,
      measurements,
      warnings,
      settled: expansion?.settled,
      text,
      files,
      locate,
    };
    return { loaded, expansion };
  } catch (error) {
    throw locate(error);
  }
}

/** The fit of a table's column, which is `name` unless the source says otherwise. */
function fitTable(
  study: Study,
  tables: StudyTables,
  name: string,
  inputs: string[],
  source: TableSource,
  path: KeyPath,
) {
  const variableOf = (input: string) =>
    study.states.get(input) ?? study.controls.get(input) ?? study.parameters.get(input);
  const axes = inputs.map((input) => ({ name: input, unit: variableOf(input)?.unit }));
  return tables.surface(source, { column: source.column ?? name, inputs: axes, map: source.map }, path);
}

async function fitKnownTables(study: Study, tables: StudyTables): Promise<KnownSurfaces> {
  const known = new Map<KnownTableKeys, Surface>();
  for (const { name, keys, path } of knownTablesOf(study)) {
    const { inputs, ...source } = keys;
    known.set(keys, await fitTable(study, tables, name, inputs, source, path));
  }
  return known;
}

/** `NAME_sigma`, as an exported table has it. Failing that, the coefficient's own name serves. */
async function sigmaColumn(name: string, inputs: string[], source: TableSource, tables: StudyTables) {
  const axes = inputs.map((input) => own(source.map, input) ?? input);
  const { coefficients } = await tables.table(source, axes, ['coefficients', name, 'error']);
  return coefficients.find((column) => column.name.toLowerCase() === `${name}_sigma`.toLowerCase())?.name;
}

async function buildSurfaces(study: Study, model: Model, tables: StudyTables) {
  const [nominal, truth]: Surface[][] = [[], []];
  const errorSources: ErrorSources[] = [];
  for (const [k, [name, keys]] of [...study.coefficients].entries()) {
    const surfaceOf = (source: string | TableSource, key: string[], base?: Surface) => {
      const path = ['coefficients', name, ...key];
      if (typeof source === 'string') return model.formulaSurface(k, source, path, base);
      return fitTable(study, tables, name, keys.inputs, source, path);
    };
    nominal.push(await surfaceOf(keys.nominal, ['nominal']));
    truth.push(keys.truth === undefined ? nominal[k] : await surfaceOf(keys.truth, ['truth'], nominal[k]));
    const { table, against } = keys.error;
    errorSources.push({
      table:
        table &&
        (await surfaceOf(
          { ...table, column: table.column ?? (await sigmaColumn(name, keys.inputs, table, tables)) },
          ['error'],
        )),
      against: against === undefined ? undefined : await surfaceOf(against, ['error', 'against'], nominal[k]),
    });
  }
  const hasTruth = [...study.coefficients.values()].some((keys) => keys.truth !== undefined);
  return { nominal, errorSources, truth: hasTruth ? truth : undefined };
}

function place(problem: Problem, document: StudyDocument, file?: string): Problem {
  if (problem.path === undefined || problem.line !== undefined || problem.file !== undefined) return problem;
  const found = document.find(problem.path, problem.offset);
  // A key that the text lacks altogether may have come from the template.
  const template = templateOf(document.data);
  const { line, column } = found.depth === 0 && template ? document.find([template]) : found;
  return { ...problem, file, line, column };
}
