import { DATABASE_AUTHOR } from '../../../../../shared/database';
import { clamp, linspace } from '../../../../../shared/numbers';
import type { ImportedTable, VehicleData } from '../../../../../shared/table';
import { levelsOf } from '../../../../../shared/table-samples';
import { checkShape } from '../../cells/limits';
import { listed } from '../../cells/wording';
import { childOf, descendantsOf, type Element } from '../../cells/xml';
import { DEGREES_IN_A_RADIAN } from '../../columns/angles';
import {
  isAngle,
  isStandardCoefficient,
  STANDARD_AXES,
  standardName,
  tidyUnit,
} from '../../columns/vocabulary';
import type { Input, Output, SampledModel } from '../sampling';
import { toSi, type Dimension } from '../units';
import { DaveModel, type DaveVariable } from './model';

const MOST_DEFAULT_LEVELS = 100;

const VEHICLE_NAMES: [keyof VehicleData, Dimension, RegExp][] = [
  ['area', 'area', /^(?:reference(?:wing)?area|wingarea|sref)$/],
  ['chord', 'length', /^(?:reference(?:wing)?chord|meanaerodynamicchord|cbar|cref)$/],
  ['span', 'length', /^(?:reference(?:wing)?span|wingspan|bspan|bref)$/],
  ['mass', 'mass', /^(?:total|vehicle)?mass$/],
  ['pitchInertia', 'inertia', /^(?:bodymomentofinertia(?:pitch|y)|x?iyy)$/],
];

/** A DAVE-ML model, once its own check cases have been run. */
export function readDaveMl(root: Element): SampledModel & Pick<ImportedTable, 'checks' | 'vehicle'> {
  const model = new DaveModel(root);
  const [notes, warnings]: string[][] = [[], []];
  const failures = model.runCheckCases();
  const total = model.checkCases.length;
  if (failures.length > 0) {
    warnings.push(
      `${failures.length} of the file's ${total} check cases fail, so do not trust this table: ${listed(failures, 3)}.`,
    );
  } else
    notes.push(total > 0 ? `All ${total} check cases of the file pass.` : 'The file has no check cases.');
  const references = descendantsOf(root, 'independentVarRef');
  if (references.some(({ attributes }) => /Spline$/.test(attributes.get('interpolate') ?? '')))
    warnings.push('The standard leaves the form of a spline open; a not-a-knot cubic is used.');

  const constants = model.outputs.filter(({ formula, initial }) => !formula && initial !== undefined);
  if (constants.length > 0)
    notes.push(
      `Constants: ${listed(constants.map(({ name, initial, unit }) => `${name} ${initial} ${unit}`))}.`,
    );
  const outputs = model.outputs.filter(({ formula }) => formula).map(describeOutput);
  const renamed = outputs.filter(({ heading, name, named }) => named && heading !== name);
  if (renamed.length > 0)
    notes.push(
      `By their full names: ${listed(renamed.map(({ heading, name }) => `${heading} is ${name}`))}.`,
    );
  const isOurs = childOf(childOf(root, 'fileHeader'), 'author')?.attributes.get('name') === DATABASE_AUTHOR;
  return {
    equations: model.equations,
    inputs: model.inputs.map((variable) => describeInput(model, variable)),
    outputs,
    notes,
    warnings,
    checks: { passed: total - failures.length, total },
    vehicle: vehicleOf(model),
    rows: isOurs ? tabulatedRows(model, outputs) : undefined,
  };
}

/** The points of a file that is only tables over all its inputs, as our own are: the inputs, and then the outputs. */
function tabulatedRows({ inputs, lookups, variables }: DaveModel, outputs: Output[]): number[][] | undefined {
  const tables = outputs.flatMap(
    ({ slot }) => lookups.find(({ output }) => output === variables[slot].id) ?? [],
  );
  const idsOf = (list: { id: string }[]) => list.map(({ id }) => id).join();
  if (tables.length < outputs.length || tables.some((table) => idsOf(table.inputs) !== idsOf(inputs)))
    return undefined;
  const rows = new Map<string, number[]>();
  tables.forEach((table, k) => {
    for (const row of table.rows()) {
      const point = row.slice(0, -1);
      const whole = rows.get(point.join()) ?? [...point, ...outputs.map(() => NaN)];
      whole[point.length + k] = row[point.length];
      checkShape(rows.set(point.join(), whole).size, whole.length);
    }
  });
  return [...rows.values()];
}

function describeInput(model: DaveModel, variable: DaveVariable): Input {
  const aliases = [variable.name, variable.id];
  const standard = aliases
    .map((name) => standardName(name) ?? '')
    .find((name) => STANDARD_AXES.includes(name));
  const unit = variable.unit === 'd' ? 'deg' : variable.unit === 'r' ? 'rad' : tidyUnit(variable.unit);
  const isFlowAngle = standard !== undefined && isAngle(standard);
  const factor = isFlowAngle && unit === 'rad' ? DEGREES_IN_A_RADIAN : 1;
  return {
    variable,
    aliases,
    name: standard && (isFlowAngle || unit === undefined) ? standard : variable.name,
    unit: isFlowAngle ? 'deg' : unit,
    factor,
    rest: restingValue(model, variable, isFlowAngle || /^(?:deg|rad|[dr][_/])/.test(unit ?? '')),
    breakpoints: breakpointsOf(model, variable, factor),
    checked: (model.checkCases[0]?.inputs.get(variable) ?? NaN) * factor,
  };
}

/** Angles and their rates rest at zero. A speed or a height of zero would mean something else, so the check cases give it. */
function restingValue({ checkCases }: DaveModel, variable: DaveVariable, isAngular: boolean): number {
  const tried = checkCases.flatMap(({ inputs }) => inputs.get(variable) ?? []).sort((a, b) => a - b);
  return clamp(
    variable.initial ?? (isAngular ? 0 : (tried[tried.length >> 1] ?? 0)),
    variable.min,
    variable.max,
  );
}

/** The breakpoints of the tables that read an input, within the range that most of them cover. */
function breakpointsOf({ lookups }: DaveModel, variable: DaveVariable, factor: number): number[] {
  const uses = new Map<number[], number>();
  for (const { id, breakpoints } of lookups.flatMap(({ inputs }) => inputs)) {
    if (id === variable.id) uses.set(breakpoints, (uses.get(breakpoints) ?? 0) + 1);
  }
  const usual = [...uses].sort((a, b) => b[1] - a[1])[0]?.[0] ?? [];
  const inside = [...uses.keys()]
    .flat()
    .filter((point) => point >= usual[0] && point <= usual[usual.length - 1]);
  const levels = Array.from(levelsOf(inside), (point) => Number((point * factor).toPrecision(12)));
  return levels.length > MOST_DEFAULT_LEVELS
    ? linspace(levels[0], levels[levels.length - 1], MOST_DEFAULT_LEVELS)
    : levels;
}

/** The standard's full name says what an output is. Its short varID, such as CN, may mean something else. */
function describeOutput({ id, name: fullName, unit, sign, slot }: DaveVariable): Output {
  const moment =
    /^(?:rwd|anr)$/i.test(sign) && /^c[lnr]$/i.test(id) ? (/rwd/i.test(sign) ? 'CLL' : 'CLN') : undefined;
  let name = moment ?? (fullName.length > 3 ? standardName(fullName) : undefined);
  if (name === 'CX' && /aft/i.test(sign)) name = 'CA';
  if (name === 'CZ' && /^up/i.test(sign)) name = 'CN';
  const named = name !== undefined && isStandardCoefficient(name);
  return {
    heading: id,
    name: named && name ? name : id,
    unit: tidyUnit(unit),
    slot,
    named,
  };
}

function vehicleOf({ variables, inputs }: DaveModel): VehicleData | undefined {
  const constants = variables.filter((variable) => !variable.formula && !inputs.includes(variable));
  const fold = (name: string) => name.toLowerCase().replace(/[\s_]/g, '');
  const found = VEHICLE_NAMES.flatMap(([key, dimension, names]) => {
    const constant = constants.find(({ name, id }) => names.test(fold(name)) || names.test(fold(id)));
    const value = constant && toSi(constant.initial ?? NaN, constant.unit, dimension);
    return value !== undefined && value > 0 ? [[key, value]] : [];
  });
  return found.length > 0 ? Object.fromEntries(found) : undefined;
}
