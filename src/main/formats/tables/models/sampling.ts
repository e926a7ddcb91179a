import { clamp, formatNumber, linspace } from '../../../../shared/numbers';
import { InputError } from '../../../../shared/problems';
import { unknownName } from '../../../../shared/suggest';
import { AmbiguousTable, type ImportedTable, type ImportOptions } from '../../../../shared/table';
import { levelsOf, MOST_TABLE_INPUTS } from '../../../../shared/table-samples';
import { stridesOf } from '../../../../solver/surrogate/tensor-spline';
import { DEGREES_IN_A_RADIAN } from '../columns/angles';
import { checkCount, checkShape, LIMITS } from '../cells/limits';
import { isAngle, isStandardCoefficient, STANDARD_AXES, standardName, tidyUnit } from '../columns/vocabulary';
import { listed, newPart, previewOf, type Part, type RawColumn } from '../columns/part';
import { DaveModel, type Variable } from './daveml/model';
import { descendantsOf, parseXml } from '../cells/xml';

/** For an input that no table of the model gives breakpoints to. */
const USUAL_RANGES = new Map([
  ['mach', { from: 0, to: 2, step: 0.1 }],
  ['alpha', { from: -10, to: 30, step: 1 }],
  ['beta', { from: -10, to: 10, step: 2 }],
]);
const MOST_DEFAULT_LEVELS = 100;

interface Input {
  variable: Variable;
  name: string;
  unit?: string;
  /** From the model's unit to ours. */
  factor: number;
}

/** Runs a DAVE-ML model's check cases, then evaluates it on a grid with its other inputs held. */
export function readDaveMl(
  text: string,
  options: ImportOptions,
  wanted: readonly string[],
): { part: Part; checks: ImportedTable['checks'] } {
  if (!text.includes('DAVEfunc'))
    throw new InputError('this is XML or HTML, but not DAVE-ML; save the table as CSV or .xlsx');
  const root = parseXml(text);
  const model = new DaveModel(root);
  const inputs = model.inputs.map(describeInput);
  const part = newPart('', []);
  const failures = model.runCheckCases();
  const checks = { passed: model.checkCases.length - failures.length, total: model.checkCases.length };
  if (failures.length > 0) {
    part.warnings.push(
      `${failures.length} of the file's ${checks.total} check cases fail, so do not trust this table: ${listed(failures, 3)}.`,
    );
  } else
    part.notes.push(
      checks.total > 0 ? `All ${checks.total} check cases of the file pass.` : 'The file has no check cases.',
    );
  if (
    descendantsOf(root, 'independentVarRef').some(({ attributes }) =>
      /Spline$/.test(attributes.get('interpolate') ?? ''),
    )
  ) {
    part.warnings.push('The standard leaves the form of a spline open; a not-a-knot cubic is used.');
  }

  const given = <Value>(record: Record<string, Value> | undefined, option: string) =>
    new Map(Object.entries(record ?? {}).map(([key, value]) => [requireInput(inputs, key, option), value]));
  const [fixed, sampled] = [given(options.fix, 'fix'), given(options.sample, 'sample')];
  const axes = chooseAxes(model, inputs, options, [
    ...sampled.keys(),
    ...wanted.flatMap((name) => findInput(inputs, name) ?? []),
  ]).filter((input) => !fixed.has(input));
  const held = new Map(
    inputs.map((input) => [
      input.variable,
      fixed.has(input) ? (fixed.get(input) ?? 0) / input.factor : restingValue(model, input),
    ]),
  );
  const assumed = inputs.filter((input) => !axes.includes(input) && !fixed.has(input));
  if (assumed.length > 0) part.warnings.push(describeHeld(assumed, held));

  const grid = [
    ...axes.map((input) => ({
      input,
      levels: sampledLevels(sampled.get(input)) ?? defaultLevels(model, input, axes, held, part.warnings),
    })),
    ...[...fixed].map(([input, value]) => ({ input, levels: [value] })),
  ];
  part.columns = tabulate(model, grid, held, part.notes);
  part.preview = previewOf(part.columns);
  return { part, checks };
}

function describeInput(variable: Variable): Input {
  const standard = [variable.name, variable.id]
    .map((name) => standardName(name) ?? '')
    .find((name) => STANDARD_AXES.includes(name));
  const unit = variable.unit === 'd' ? 'deg' : variable.unit === 'r' ? 'rad' : tidyUnit(variable.unit);
  if (standard && isAngle(standard))
    return { variable, name: standard, unit: 'deg', factor: unit === 'rad' ? DEGREES_IN_A_RADIAN : 1 };
  return { variable, name: standard && unit === undefined ? standard : variable.name, unit, factor: 1 };
}

function findInput(inputs: Input[], key: string): Input | undefined {
  const names = ({ name, variable }: Input) => [name, variable.name, variable.id];
  return (
    inputs.find((input) => names(input).includes(key)) ??
    inputs.find(
      (input) =>
        input.name === standardName(key) ||
        names(input).some((name) => name.toLowerCase() === key.toLowerCase()),
    )
  );
}

function requireInput(inputs: Input[], key: string, option: string): Input {
  const input = findInput(inputs, key);
  if (input) return input;
  throw new InputError(
    `the option "${option}" has an ${unknownName(
      'input',
      key,
      inputs.map(({ name }) => name),
    )}`,
  );
}

function chooseAxes(model: DaveModel, inputs: Input[], options: ImportOptions, added: Input[]): Input[] {
  let axes =
    options.axes?.map((key) => requireInput(inputs, key, 'axes')) ??
    inputs.filter(({ name }) => name === 'mach' || name === 'alpha');
  if (axes.length + added.length === 0) {
    axes = inputs.filter((input) => breakpointsOf(model, input).length > 0);
    if (axes.length === 0 || axes.length > MOST_TABLE_INPUTS) {
      const cause = `The model has no Mach number or angle of attack; its inputs are ${listed(inputs.map(({ name }) => name)) || 'none'}.`;
      const choices = inputs
        .slice(0, 20)
        .map(({ name }) => ({ label: `vary ${name}`, options: { axes: [name] } }));
      throw new AmbiguousTable([{ cause, option: 'axes', choices }]);
    }
  }
  return inputs.filter((input) => axes.includes(input) || added.includes(input));
}

/** Angles and their rates rest at zero. A speed or a height of zero would mean something else, so the check cases give it. */
function restingValue({ checkCases }: DaveModel, { variable, unit }: Input): number {
  const isAngular = /^(?:deg|rad|[dr][_/])/.test(unit ?? '');
  const tried = checkCases.flatMap(({ inputs }) => inputs.get(variable) ?? []).sort((a, b) => a - b);
  return clamp(
    variable.initial ?? (isAngular ? 0 : (tried[tried.length >> 1] ?? 0)),
    variable.min,
    variable.max,
  );
}

function describeHeld(inputs: Input[], held: Map<Variable, number>): string {
  const valueOf = ({ variable, factor }: Input) => (held.get(variable) ?? 0) * factor;
  const values = inputs
    .filter((input) => valueOf(input) !== 0)
    .map((input) => `${input.name} at ${formatNumber(valueOf(input))} ${input.unit ?? ''}`.trim());
  const zeros = inputs.filter((input) => valueOf(input) === 0).map(({ name }) => name);
  const list = [...values, ...(zeros.length > 0 ? [`at zero ${listed(zeros, 20)}`] : [])];
  return `The model's other inputs are held: ${list.join('; ')}. Set them with the option "fix", or vary them with "axes".`;
}

function sampledLevels(
  sample: NonNullable<ImportOptions['sample']>[string] | undefined,
): number[] | undefined {
  if (sample === undefined || Array.isArray(sample)) return sample;
  const { from, to, step } = sample;
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  if (!(count >= 1))
    throw new InputError(`the option "sample" runs from ${from} to ${to}, which is backwards`);
  checkCount('points to sample', count, LIMITS.samples);
  return Array.from({ length: count }, (_, k) => Number((from + k * step).toPrecision(12)));
}

/** The breakpoints of the tables that read an input, within the range that most of them cover. */
function breakpointsOf({ lookups }: DaveModel, { variable, factor }: Input): number[] {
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

function defaultLevels(
  model: DaveModel,
  input: Input,
  axes: Input[],
  held: Map<Variable, number>,
  warnings: string[],
): number[] {
  const { name, variable, factor } = input;
  let levels = breakpointsOf(model, input);
  if (levels.length === 0) {
    const [min, max] = [variable.min * factor, variable.max * factor];
    levels = Number.isFinite(max - min)
      ? linspace(min, max, 21)
      : (sampledLevels(USUAL_RANGES.get(name)) ?? []);
    if (levels.length === 0) {
      const cause = `The model does not say over what range ${name} may vary; give it as --sample ${name}=FROM:TO:STEP.`;
      throw new AmbiguousTable([{ cause, option: 'sample', choices: [] }]);
    }
    // Where the model limits the input itself, nothing changes at the ends of that range.
    const settings = axes.flatMap((other) => {
      const ends =
        other === input
          ? []
          : breakpointsOf(model, other).filter((_, k, all) => k === 0 || k === all.length - 1);
      return ends.map((end) => new Map(held).set(other.variable, end / other.factor));
    });
    model.checkWork(levels.length * (settings.length + 1));
    const results = levels.map((level) =>
      [held, ...settings]
        .map((given) => model.evaluate(new Map(given).set(variable, level / factor)))
        .flatMap((values) => model.outputs.map(({ slot }) => values[slot]))
        .join(),
    );
    const [first, last] = [results.lastIndexOf(results[0]), results.indexOf(results[results.length - 1])];
    if (first < last) levels = levels.slice(first, last + 1);
    const range = [levels[0], levels[levels.length - 1]].map((end) => formatNumber(end)).join(' to ');
    warnings.push(
      `The model has no breakpoints for ${name}, so it was sampled from ${range}. To change that, set the option "sample".`,
    );
  }
  // With the first check case on the grid, a reader can compare a row with the file.
  const checked = (model.checkCases[0]?.inputs.get(variable) ?? NaN) * factor;
  const isNew =
    checked > levels[0] &&
    checked < levels[levels.length - 1] &&
    levels.every((level) => Math.abs(level - checked) > 1e-3);
  return isNew ? [...levels, checked] : levels;
}

function tabulate(
  model: DaveModel,
  grid: { input: Input; levels: number[] }[],
  held: Map<Variable, number>,
  notes: string[],
): RawColumn[] {
  const strides = stridesOf(grid.map(({ levels }) => levels.length));
  const count = strides[grid.length];
  const results = model.outputs.filter(({ formula }) => formula);
  checkCount('points to sample', count, LIMITS.samples);
  checkShape(count, grid.length + results.length);
  model.checkWork(count);
  const axes = grid.map(({ input: { name, unit, variable }, levels }, i): RawColumn => {
    const values = new Float64Array(count).map(
      (_, row) => levels[Math.floor(row / strides[i]) % levels.length],
    );
    return { heading: variable.id, name, unit, values, role: 'axis', named: true };
  });
  const columns = results.map((variable) => outputColumn(variable, count));
  const given = new Map(held);
  for (let row = 0; row < count; row++) {
    grid.forEach(({ input }, i) => given.set(input.variable, axes[i].values[row] / input.factor));
    const values = model.evaluate(given);
    results.forEach(
      ({ slot }, k) => (columns[k].values[row] = Number.isFinite(values[slot]) ? values[slot] + 0 : NaN),
    );
  }
  const constants = model.outputs.filter(({ formula, initial }) => !formula && initial !== undefined);
  if (constants.length > 0)
    notes.push(
      `Constants: ${listed(constants.map(({ name, initial, unit }) => `${name} ${initial} ${unit}`))}.`,
    );
  const renamed = columns.filter(({ heading, name, named }) => named && heading !== name);
  if (renamed.length > 0)
    notes.push(
      `By their full names: ${listed(renamed.map(({ heading, name }) => `${heading} is ${name}`))}.`,
    );
  return [...axes, ...columns];
}

/** The standard's full name says what an output is. Its short varID, such as CN, may mean something else. */
function outputColumn({ id, name: fullName, unit, sign }: Variable, count: number): RawColumn {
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
    values: new Float64Array(count),
    role: 'coefficient',
    named,
  };
}
