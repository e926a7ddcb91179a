import { formatNumber } from '../../../../shared/numbers';
import { InputError } from '../../../../shared/problems';
import {
  type HeldSetting,
  type ColumnMapping,
  type ImportedTable,
  type ImportOptions,
} from '../../../../shared/table';
import { varies } from '../../../../shared/table-samples';
import { convertAngles } from '../columns/angles';
import { checkValues } from './checks';
import { settleDrift } from './drift';
import { addForces } from './forces';
import { dropUnplacedRows, fillDown, holesIn, isLabel, markHoles, reportHoles } from './holes';
import {
  isAltitude,
  isBookkeeping,
  isConfiguration,
  isReynolds,
  isSetting,
  STANDARD_AXES,
} from '../columns/vocabulary';
import { findColumn, isAerodynamic, requireColumn } from '../columns/naming';
import { listed } from '../cells/wording';
import { columnNamed, rowCountOf, type Part, type RawColumn } from '../columns/part';
import { checkConfigurations, mergeRepeats } from './repeats';
import { furtherAxes, groupByPoint, namedAxes } from './axes';
import { askNames } from './headerless';
import { findHysteresis, keepBranch } from './hysteresis';
import { fixAxis, keepWhere, labelAt } from './slicing';

type Meaning = Pick<ImportedTable, 'axes' | 'coefficients' | 'rowCount' | 'mapping' | 'held'>;

/** From named columns to a table: which are inputs, in which units, and what to make of flaws in the data. */
export function interpret(part: Part, options: ImportOptions, inputs: readonly string[]): Meaning {
  const { columns: all, warnings } = part;
  const required = (option: 'units' | 'fix' | 'drift') =>
    Object.keys(options[option] ?? {}).map((key) => requireColumn(all, key, option));
  if (part.headerless && !options.rename) throw askNames(all);
  required('units');
  const unitsInFile = all.map(({ unit }) => unit);
  for (const [key, wanted] of Object.entries(options.where ?? {}))
    keepWhere(all, requireColumn(all, key, 'where'), wanted);
  const held = heldSettings(part, options);

  const { numeric, labels } = sortColumns(part, options, inputs);
  const inUse = [...numeric, ...labels];
  const aerodynamic = isAerodynamic(numeric);
  fillDown(numeric, warnings);
  markHoles(numeric, options.missing, warnings);
  for (const column of new Set(options.negate?.map((key) => requireColumn(numeric, key, 'negate')))) {
    column.values = column.values.map((value) => 0 - value);
  }
  if (aerodynamic) convertAngles(numeric, options, part);

  let axes = namedAxes(numeric, options, inputs);
  dropUnplacedRows(inUse, axes, warnings);
  const drifts = new Map(
    required('drift').map((column, i) => [column, Object.values(options.drift ?? {})[i]]),
  );
  const settle = (axis: RawColumn) => {
    // Alpha is what a run sweeps, and each reading of it is a real difference.
    if ((axis.name === 'alpha' || !aerodynamic || axis.role === 'axis') && !drifts.has(axis)) return;
    const others = axes.filter((other) => other !== axis && (other.name === 'alpha' || axis.name !== 'mach'));
    settleDrift(axis, () => groupByPoint(others, rowCountOf(axes)), drifts.get(axis), warnings);
  };
  axes.forEach(settle);
  if (!options.axes) {
    const further = furtherAxes(numeric, axes, part);
    dropUnplacedRows(inUse, further, warnings);
    axes = numeric.filter((column) => axes.includes(column) || further.includes(column));
    further.forEach(settle);
  }
  const rank = ({ name }: RawColumn) =>
    aerodynamic && STANDARD_AXES.includes(name) ? STANDARD_AXES.indexOf(name) : 3;
  axes.sort((a, b) => rank(a) - rank(b));

  const coefficients = resultsAmong(
    numeric.filter((column) => !axes.includes(column)),
    aerodynamic,
    part,
  );
  if (axes.length === 0 || coefficients.length === 0) {
    throw new InputError(
      `a table needs inputs and values of a coefficient, but this has only ${listed(numeric.map(({ name }) => name))}`,
    );
  }
  checkConfigurations(axes, labels, part);
  if (options.branch) keepBranch([...axes, ...coefficients], axes, options.branch);
  const hysteresis = findHysteresis(axes, coefficients);
  if (hysteresis) warnings.push(hysteresis);
  mergeRepeats(axes, coefficients, options.axes !== undefined || hysteresis !== undefined, part);
  const fixed = required('fix');
  Object.values(options.fix ?? {}).forEach((value, i) =>
    fixAxis(axes, coefficients, fixed[i], value, warnings),
  );
  reportHoles(axes, coefficients, warnings);
  if (rowCountOf(axes) === 0) throw new InputError('no row holds a value of a coefficient');
  if (options.forces) addForces(axes, coefficients, options.forces, part);
  const filled = coefficients.filter(({ values }) => holesIn(values) < values.length);
  warnings.push(...checkValues(axes, filled, aerodynamic));

  const mapping = all.map((column, i): ColumnMapping => {
    const role = axes.includes(column)
      ? 'axis'
      : filled.includes(column)
        ? 'coefficient'
        : labels.includes(column)
          ? 'label'
          : 'ignored';
    return { heading: column.heading, name: column.name, unit: unitsInFile[i], role };
  });
  const kept = axes.filter((axis) => !fixed.includes(axis) || STANDARD_AXES.includes(axis.name));
  for (const { name, values } of fixed) part.notes.push(`${name} is held at ${formatNumber(values[0], 6)}.`);
  const plain = ({ name, unit, values }: RawColumn) => ({ name, unit, values });
  return {
    axes: kept.map((axis) => ({
      ...plain(axis),
      askedAs: inputs.find((name) => findColumn(kept, name) === axis),
    })),
    coefficients: filled.map(plain),
    rowCount: rowCountOf(axes),
    mapping,
    held,
  };
}

/** Sets aside the columns that are empty, hold words, or only count or qualify the rows. */
function sortColumns({ columns, notes, warnings }: Part, options: ImportOptions, inputs: readonly string[]) {
  const ignored = new Set(options.ignore?.map((key) => requireColumn(columns, key, 'ignore')));
  const asked = new Set(
    [...(options.axes ?? []), ...Object.keys(options.fix ?? {}), ...inputs].map((key) =>
      findColumn(columns, key),
    ),
  );
  const isStatistic = (name: string) =>
    columnNamed(columns, /^(.+)[_ ](?:min|max|std|err)$/i.exec(name)?.[1].toUpperCase() ?? '');
  const kinds = {
    numeric: [] as RawColumn[],
    labels: [] as RawColumn[],
    empty: [] as RawColumn[],
    aside: [] as RawColumn[],
  };
  for (const column of columns.filter((column) => !ignored.has(column))) {
    const { name, heading, values, named } = column;
    const isEmpty = holesIn(values) === values.length;
    const incidental =
      !named && !asked.has(column) && (heading === '' || isBookkeeping(name) || isStatistic(name));
    if (isLabel(column)) kinds.labels.push(column);
    else if (incidental && !(isEmpty && heading === '')) kinds.aside.push(column);
    else if (isEmpty && !STANDARD_AXES.includes(name)) kinds.empty.push(column);
    else kinds.numeric.push(column);
  }
  const names = (list: RawColumn[]) => listed(list.map(({ name }) => name));
  const [empty, unnamed] = [
    kinds.empty.filter(({ heading }) => heading !== ''),
    kinds.aside.filter(({ heading }) => heading === ''),
  ];
  const aside = kinds.aside.filter((column) => !unnamed.includes(column));
  if (aside.length > 0) notes.push(`Left out, as counters or statistics: ${names(aside)}.`);
  if (empty.length > 0)
    (empty.some(({ named }) => named) ? warnings : notes).push(
      `Left out, as they hold no values: ${names(empty)}.`,
    );
  if (unnamed.length > 0)
    warnings.push(
      `Left out, as they have no heading: ${names(unnamed)}. The option "rename" names a column by its position.`,
    );
  if (kinds.numeric.length < 2) {
    const found = kinds.numeric.length === 0 ? 'none' : `only ${names(kinds.numeric)}`;
    throw new InputError(`a table needs at least two columns of numbers, and this has ${found}`);
  }
  return kinds;
}

/** A condition of the test that is not an input is not a result either. */
function resultsAmong(columns: RawColumn[], aerodynamic: boolean, { notes }: Part): RawColumn[] {
  return columns.filter((column) => {
    const { name, values, role, named } = column;
    if (!aerodynamic || role || named || !isSetting(name)) return true;
    if (!varies(column)) notes.push(`${name} is ${formatNumber(values[0], 6)} throughout.`);
    else if (isReynolds(name) || isAltitude(name))
      notes.push(`${name} follows from the inputs, and was left out.`);
    else return true;
    return false;
  });
}

/** The configuration that the table stands for: what the options hold, and what is the same on every row. */
function heldSettings(part: Part, options: ImportOptions): HeldSetting[] {
  const { columns, conditions, held = [] } = part;
  const given = Object.entries({ ...options.where, ...options.fix }).map(([key, value]) => {
    const { name = key, unit } = findColumn(columns, key) ?? {};
    return { name, unit, value };
  });
  const constant = columns
    .filter((column) => isConfiguration(column.name) && labelAt(column, 0) !== '')
    .filter((column) => column.values.every((_, row) => labelAt(column, row) === labelAt(column, 0)))
    .map((column) => ({
      name: column.name,
      unit: column.unit,
      value: column.texts?.[0] ?? column.values[0],
    }));
  const stated = [...held, ...conditions].filter(
    ({ name }) => isConfiguration(name) && !findColumn(columns, name),
  );
  return [...new Map([...stated, ...constant, ...given].map((setting) => [setting.name, setting])).values()];
}
