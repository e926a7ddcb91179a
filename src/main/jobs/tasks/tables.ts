import type { TableInspection } from '../../../shared/api/responses';
import { InputError } from '../../../shared/problems';
import { own } from '../../../shared/records';
import { unknownName } from '../../../shared/suggest';
import { AmbiguousTable, type TableOptions } from '../../../shared/table';
import { summariseTable, tableSamples } from '../../../shared/table-samples';
import type { ViewChoice } from '../../../shared/table-view';
import { compareFits, viewFit } from '../../../solver/surrogate/view';
import { readTable } from '../../formats/tables';
import { storedFiles } from '../../study/load';
import { loadSource, type StudySource } from './study';

interface Inspection {
  name: string;
  bytes: Uint8Array;
  options: TableOptions;
  inputs?: string[];
  column?: string;
  view: ViewChoice;
}

export async function inspectTable({
  name,
  bytes,
  options,
  inputs,
  column,
  view,
}: Inspection): Promise<TableInspection> {
  const nothing = {
    table: null,
    questions: [],
    problems: [],
    preview: [],
    mapping: [],
    fit: null,
    fitProblems: [],
  };
  let found: TableInspection | undefined;
  try {
    const table = await readTable(name, bytes, options, inputs);
    found = { ...nothing, table: summariseTable(table), preview: table.preview, mapping: table.mapping };
    if (column === undefined) return found;
    return { ...found, fit: viewFit(tableSamples(table, { column }), options, view) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (found) return { ...found, fitProblems: error.problems };
    if (!(error instanceof AmbiguousTable)) return { ...nothing, problems: error.problems };
    const { preview = [], mapping = [] } = error.context;
    return { ...nothing, questions: error.questions, preview, mapping };
  }
}

interface CoefficientTable {
  source: StudySource;
  coefficient: string;
}

export async function viewTable(request: CoefficientTable & { view: ViewChoice }) {
  return viewFit(...(await samplesOf(request)), request.view);
}

export async function compareTableFits(request: CoefficientTable) {
  return compareFits(...(await samplesOf(request)));
}

async function samplesOf({ source, coefficient }: CoefficientTable) {
  const { study, model } = await loadSource(source);
  const keys = study.coefficients.get(coefficient);
  if (!keys) throw new InputError(unknownName('coefficient', coefficient, study.coefficients.keys()));
  const { nominal } = keys;
  if (typeof nominal === 'string') throw new InputError(`${coefficient} is a formula, not a table`);
  const axes = keys.inputs.map((name) => own(nominal.map, name) ?? name);
  const table = await readTable(nominal.table, await storedFiles(source.files)(nominal.table), nominal, axes);
  const variables = [...model.states, ...model.controls, ...model.parameters];
  const inputs = keys.inputs.map((name) => variables.find((variable) => variable.name === name) ?? { name });
  return [
    tableSamples(table, { column: nominal.column ?? coefficient, inputs, map: nominal.map }),
    nominal,
  ] as const;
}
