import { formatNumber, linspace } from '../../../../shared/numbers';
import { InputError } from '../../../../shared/problems';
import { unknownName } from '../../../../shared/suggest';
import { AmbiguousTable, type ImportOptions } from '../../../../shared/table';
import { MOST_TABLE_INPUTS } from '../../../../shared/table-samples';
import { stridesOf } from '../../../../solver/surrogate/tensor-spline';
import { checkCount, checkShape, LIMITS } from '../cells/limits';
import { listed, type Remarks } from '../cells/wording';
import { newPart, previewOf, type Part, type RawColumn } from '../columns/part';
import { standardName } from '../columns/vocabulary';
import type { Equations, Variable } from './equations';

/** For an input that no table of the model gives breakpoints to. */
const USUAL_RANGES = new Map([
  ['mach', { from: 0, to: 2, step: 0.1 }],
  ['alpha', { from: -10, to: 30, step: 1 }],
  ['beta', { from: -10, to: 10, step: 2 }],
]);

const DERIVATIVE_STEP = 1e-4;

export interface Input {
  variable: Variable;
  name: string;
  /** What the file calls it. */
  aliases: string[];
  unit?: string;
  /** From the model's unit to ours. */
  factor: number;
  /** Where it is held unless the user says otherwise, in the model's unit. */
  rest: number;
  /** Ascending, in our unit. */
  breakpoints: number[];
  /** A value that the grid should include, in our unit. */
  checked?: number;
}

export interface Output extends Pick<RawColumn, 'heading' | 'name' | 'unit' | 'named'> {
  slot: number;
  /** Gives the derivative by this input, in place of the value. */
  per?: Variable;
}

/** A file that holds functions of its inputs, not rows. */
export interface SampledModel extends Remarks {
  equations: Equations;
  inputs: Input[];
  outputs: Output[];
  /** Where the model is only a table: its rows, of the inputs and then the outputs. */
  rows?: number[][];
}

/** Evaluates a model on a grid, with its other inputs held. `wanted` are inputs that a study asks for. */
export function sampleModel(model: SampledModel, options: ImportOptions, wanted: readonly string[]): Part {
  const { inputs, notes, warnings } = model;
  const part = newPart('', [], { notes, warnings });
  if (model.rows && !options.sample && !options.axes) {
    const { rows } = model;
    const valuesAt = (i: number, factor = 1) => Float64Array.from(rows, (row) => row[i] * factor);
    part.columns = [
      ...inputs.map((input, i) => axisColumn(input, valuesAt(i, input.factor))),
      ...model.outputs.map((output, k) => outputColumn(output, valuesAt(inputs.length + k))),
    ];
    return { ...part, preview: previewOf(part.columns) };
  }
  const given = <Value>(record: Record<string, Value> | undefined, option: string) =>
    new Map(Object.entries(record ?? {}).map(([key, value]) => [requireInput(inputs, key, option), value]));
  const [fixed, sampled] = [given(options.fix, 'fix'), given(options.sample, 'sample')];
  const axes = chooseAxes(inputs, options, [
    ...sampled.keys(),
    ...wanted.flatMap((name) => findInput(inputs, name) ?? []),
  ]).filter((input) => !fixed.has(input));
  const held = new Map(
    inputs.map((input) => [
      input.variable,
      fixed.has(input) ? (fixed.get(input) ?? 0) / input.factor : input.rest,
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
  part.columns = tabulate(model, grid, held);
  part.held = assumed.map(({ name, unit, rest, factor }) => ({ name, unit, value: rest * factor }));
  part.preview = previewOf(part.columns);
  return part;
}

function findInput(inputs: Input[], key: string): Input | undefined {
  const names = ({ name, aliases }: Input) => [name, ...aliases];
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

function chooseAxes(inputs: Input[], options: ImportOptions, added: Input[]): Input[] {
  let axes =
    options.axes?.map((key) => requireInput(inputs, key, 'axes')) ??
    inputs.filter(({ name }) => name === 'mach' || name === 'alpha');
  if (axes.length + added.length === 0) {
    axes = inputs.filter(({ breakpoints }) => breakpoints.length > 0);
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

function describeHeld(inputs: Input[], held: Map<Variable, number>): string {
  const valueOf = ({ variable, factor }: Input) => (held.get(variable) ?? 0) * factor;
  const values = inputs
    .filter((input) => valueOf(input) !== 0)
    .map((input) => `${input.name} at ${formatNumber(valueOf(input))} ${input.unit ?? ''}`.trim());
  const zeros = inputs.filter((input) => valueOf(input) === 0).map(({ name }) => name);
  const list = [...values, ...(zeros.length > 0 ? [`at zero ${listed(zeros, 20)}`] : [])];
  return `The model's other inputs are held: ${list.join('; ')}. Set them with the option "fix", or vary them with "axes".`;
}

/** The values that the option `sample` gives one axis. */
export function sampledLevels(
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

function defaultLevels(
  { equations, outputs }: SampledModel,
  input: Input,
  axes: Input[],
  held: Map<Variable, number>,
  warnings: string[],
): number[] {
  const { name, variable, factor, checked = NaN } = input;
  let levels = input.breakpoints;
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
        other === input ? [] : other.breakpoints.filter((_, k, all) => k === 0 || k === all.length - 1);
      return ends.map((end) => new Map(held).set(other.variable, end / other.factor));
    });
    equations.checkWork(levels.length * (settings.length + 1));
    const results = levels.map((level) =>
      [held, ...settings]
        .map((given) => equations.evaluate(new Map(given).set(variable, level / factor)))
        .flatMap((values) => outputs.map(({ slot }) => values[slot]))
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
  const isNew =
    checked > levels[0] &&
    checked < levels[levels.length - 1] &&
    levels.every((level) => Math.abs(level - checked) > 1e-3);
  return isNew ? [...levels, checked] : levels;
}

function tabulate(
  { equations, outputs }: SampledModel,
  grid: { input: Input; levels: number[] }[],
  held: Map<Variable, number>,
): RawColumn[] {
  const strides = stridesOf(grid.map(({ levels }) => levels.length));
  const count = strides[grid.length];
  checkCount('points to sample', count, LIMITS.samples);
  checkShape(count, grid.length + outputs.length);
  equations.checkWork(count * (1 + outputs.filter(({ per }) => per).length));
  const axes = grid.map(({ input, levels }, i) => {
    const values = new Float64Array(count).map(
      (_, row) => levels[Math.floor(row / strides[i]) % levels.length],
    );
    return axisColumn(input, values);
  });
  const columns = outputs.map((output) => outputColumn(output, new Float64Array(count)));
  const given = new Map(held);
  for (let row = 0; row < count; row++) {
    grid.forEach(({ input }, i) => given.set(input.variable, axes[i].values[row] / input.factor));
    const values = equations.evaluate(given);
    outputs.forEach(({ slot, per }, k) => {
      const stepped = per && equations.evaluate(new Map(given).set(per, values[per.slot] + DERIVATIVE_STEP));
      const value = stepped
        ? Number(((stepped[slot] - values[slot]) / DERIVATIVE_STEP).toPrecision(9))
        : values[slot];
      columns[k].values[row] = Number.isFinite(value) ? value + 0 : NaN;
    });
  }
  return [...axes, ...columns];
}

function axisColumn({ variable, name, unit }: Input, values: Float64Array): RawColumn {
  return { heading: variable.id, name, unit, values, role: 'axis', named: true };
}

function outputColumn({ heading, name, unit, named }: Output, values: Float64Array): RawColumn {
  return { heading, name, unit, named, values, role: 'coefficient' };
}
