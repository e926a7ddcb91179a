import { extent, formatNumber } from './numbers';
import { InputError } from './problems';
import { own } from './records';
import { unknownName } from './suggest';
import { AmbiguousTable, type ImportedTable, type Samples, type TableColumn } from './table';

export const MOST_TABLE_INPUTS = 6;
/** The name of what a matrix holds, when nothing says what that is. */
export const UNNAMED_VALUES = 'value';

/** The item of that name, in any letter case and spacing as long as that leaves no doubt. */
export function findNamed<Item extends { name: string }>(items: readonly Item[], name: string) {
  const fold = (text: string) => text.toLowerCase().replace(/[\s_]/g, '');
  const alike = items.filter((item) => fold(item.name) === fold(name));
  return alike.find((item) => item.name === name) ?? (alike.length === 1 ? alike[0] : undefined);
}

function requireNamed<Item extends { name: string }>(
  kind: string,
  items: readonly Item[],
  name: string,
): Item {
  const item = findNamed(items, name);
  if (item) return item;
  const names = items.map((other) => other.name);
  throw new InputError(unknownName(kind, name, names));
}

/** The distinct values, ascending, and then one NaN if there is any. */
export function levelsOf(values: ArrayLike<number>): Float64Array {
  const sorted = new Float64Array(values).sort();
  let count = 0;
  for (let k = 0; k < sorted.length; k++) {
    if (count === 0 || sorted[k] !== sorted[count - 1]) sorted[count++] = sorted[k];
    if (Number.isNaN(sorted[k])) break;
  }
  return sorted.slice(0, count);
}

export function varies({ values }: TableColumn): boolean {
  return values.some((value) => value !== values[0]);
}

export interface SampleRequest {
  column: string;
  /** Default: the axes that vary. An input whose unit is `rad` gets an angle in radians. */
  inputs?: readonly { name: string; unit?: string }[];
  /** From an input to the table's axis, where their names differ. */
  map?: Readonly<Record<string, string>>;
}

/** The axis that gives an input its values, if the table has one. */
export function axisFor(
  { axes }: ImportedTable,
  input: string,
  map: SampleRequest['map'],
): TableColumn | undefined {
  const mapped = own(map, input);
  const wanted = mapped ?? input;
  const axis = findNamed(axes, wanted) ?? axes.find(({ askedAs }) => askedAs === wanted);
  return axis ?? (mapped === undefined ? undefined : requireNamed('axis', axes, mapped));
}

/** From an axis's unit to its input's. */
export function axisFactor(axis: { unit?: string }, input: { unit?: string }): number {
  return axis.unit === 'deg' && /^rad(ians?)?$/i.test(input.unit ?? '') ? Math.PI / 180 : 1;
}

/** One column of a table as a function of a coefficient's inputs, ready for `fitSurface`. */
export function tableSamples(table: ImportedTable, request: SampleRequest): Samples {
  const { name, values } = findCoefficient(table, request.column);
  const inputs = request.inputs ?? table.axes.filter(varies);
  for (const key of Object.keys(request.map ?? {})) requireNamed('input', inputs, key);
  const axes = inputs.map((input) => axisFor(table, input.name, request.map));
  const unused = table.axes.filter((axis) => !axes.includes(axis) && varies(axis));
  const unmatched = inputs.find((_, i) => axes[i] === undefined);
  if (unmatched && unused.length > 0) {
    const names = table.axes.map((axis) => axis.name).join(', ');
    throw new InputError(
      `the table has no axis "${unmatched.name}", only ${names}; ` +
        `say which it is, as in map: { ${unmatched.name}: ${unused[0].name} }, ` +
        'or hold the axes that are not inputs at a value with the option "fix"',
    );
  }
  if (unused.length > 0) throw new AmbiguousTable(unused.map((axis) => askToFix(name, axis)));

  const filled = (source: Float64Array, factor = 1) => {
    const kept: number[] = [];
    for (let row = 0; row < source.length; row++) {
      if (!Number.isNaN(values[row])) kept.push(source[row] * factor);
    }
    return kept;
  };
  const coordinates = axes.map((axis, i) => (axis ? filled(axis.values, axisFactor(axis, inputs[i])) : []));
  return { name, inputs: inputs.map((input) => input.name), coordinates, values: filled(values) };
}

export function findCoefficient({ coefficients, mapping }: ImportedTable, name: string): TableColumn {
  const exactly = (wanted?: string) => coefficients.find((column) => column.name === wanted);
  const has = (wanted: string) => exactly(wanted) !== undefined;
  const frame = /^C[LD]$/.test(name) ? 'wind' : /^C[NA]$/.test(name) ? 'body' : undefined;
  // A file's own CN may be its yawing moment, so a force is never looked up by heading.
  const headed = frame ? undefined : mapping.find(({ heading }) => heading === name)?.name;
  // NASA CAPE calls the pitching moment CLM.
  const column =
    exactly(name) ??
    exactly(headed) ??
    findNamed(coefficients, name) ??
    exactly(/^C[Mm]$/.test(name) ? 'CLM' : undefined);
  if (column) return column;
  if (coefficients.length === 1 && has(UNNAMED_VALUES)) return { ...coefficients[0], name };
  const other = findNamed(mapping, name);
  if (other) {
    const [reason, cure] =
      other.role === 'axis'
        ? ['was taken as an input', 'list the inputs in the option "axes"']
        : ['was left out', `if it holds numbers, keep it with rename: { ${other.name}: ${other.name} }`];
    throw new InputError(`the column "${other.name}" ${reason}; ${cure}`);
  }
  if (frame === undefined) return requireNamed('column', coefficients, name);
  const sources = frame === 'wind' ? ['CN', 'CA', 'CX', 'CZ'] : ['CL', 'CD', 'CX', 'CZ'];
  if (sources.filter(has).length < 2) {
    const names = coefficients.map((column) => column.name).join(', ');
    throw new InputError(`the table has no column "${name}", only ${names}`);
  }
  const cause = `The table has no ${name}, but it has the forces in other axes.`;
  const choices = [{ label: `convert to ${frame} axes`, options: { forces: frame } as const }];
  throw new AmbiguousTable([{ cause, option: 'forces', choices }]);
}

function askToFix(coefficient: string, { name, unit, values }: TableColumn) {
  const [min, max] = extent(values).map((value) => formatNumber(value));
  return {
    cause: `${coefficient} also varies with ${name} (${min} to ${max}), which is not one of its inputs.`,
    option: 'fix' as const,
    choices: Array.from(levelsOf(values).subarray(0, 40), (value) => ({
      label: `hold ${name} at ${formatNumber(value)} ${unit ?? ''}`.trim(),
      options: { fix: { [name]: value } },
    })),
  };
}

export interface ColumnSummary {
  name: string;
  unit?: string;
  min: number;
  max: number;
  /** Of an axis, its distinct values; of a coefficient, the rows that hold a value. */
  count: number;
}

export interface TableSummary extends Omit<ImportedTable, 'axes' | 'coefficients'> {
  axes: ColumnSummary[];
  coefficients: ColumnSummary[];
}

/** Everything but the rows, as plain JSON. */
export function summariseTable(table: ImportedTable): TableSummary {
  const summarise = ({ name, unit, values }: TableColumn, count: number): ColumnSummary => {
    const [min, max] = extent(values);
    return { name, unit, min, max, count };
  };
  const filled = (values: Float64Array) => values.reduce((sum, v) => sum + (Number.isNaN(v) ? 0 : 1), 0);
  return {
    ...table,
    axes: table.axes.map((axis) => summarise(axis, levelsOf(axis.values).length)),
    coefficients: table.coefficients.map((column) => summarise(column, filled(column.values))),
  };
}
