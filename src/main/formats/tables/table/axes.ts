import { extent } from '../../../../shared/numbers';
import { AmbiguousTable, type ImportOptions } from '../../../../shared/table';
import { varies } from '../../../../shared/table-samples';
import { groupBySetting } from './drift';
import { groupByAll, groupByValue, recurs, refine, type Groups } from './grouping';
import {
  isAngle,
  isResult,
  isReynolds,
  isSetting,
  isStandardCoefficient,
  STANDARD_AXES,
} from '../columns/vocabulary';
import { findColumn, isAerodynamic, requireColumn } from '../columns/naming';
import { listed } from '../cells/wording';
import { rowCountOf, type RawColumn } from '../columns/part';
import type { Remarks } from '../cells/wording';

/** A column that splits the points found so far by less than this only tells some repeats apart. */
const TELLING_SPLIT = 1.3;
const MOST_CANDIDATES = 40;

/** The axes that names, the file or the user give, before the numbers are looked at. */
export function namedAxes(
  columns: RawColumn[],
  options: ImportOptions,
  inputs: readonly string[],
): RawColumn[] {
  const required = (keys: string[], option: keyof ImportOptions) =>
    keys.map((key) => requireColumn(columns, key, option));
  const aerodynamic = isAerodynamic(columns);
  const isStandard = (column: RawColumn) =>
    aerodynamic && STANDARD_AXES.includes(column.name) && column.role !== 'coefficient';
  const chosen = options.axes
    ? [
        ...required(options.axes, 'axes'),
        ...columns.filter((column) => isStandard(column) && !varies(column)),
      ]
    : [
        ...columns.filter((column) => column.role === 'axis' || isStandard(column)),
        ...inputs.flatMap((name) => findColumn(columns, name) ?? []),
      ];
  const axes = new Set([...chosen, ...required(Object.keys(options.fix ?? {}), 'fix')]);
  return columns.filter((column) => axes.has(column));
}

/** Groups rows by the settings of these axes, which angles that were measured only come close to. */
export function groupByPoint(axes: readonly RawColumn[], rowCount: number): Groups {
  return axes.reduce(
    (groups, axis) => refine(groups, isAngle(axis.name) ? groupBySetting(axis) : groupByValue(axis.values)),
    groupByAll([], rowCount),
  );
}

/** Finds the further columns that are inputs: those without which rows would repeat each other's point. */
export function furtherAxes(columns: RawColumn[], axes: RawColumn[], remarks: Remarks): RawColumn[] {
  const rowCount = rowCountOf(columns);
  const hasAlpha = axes.some(({ name }) => name === 'alpha');
  const aerodynamic = isAerodynamic(columns);
  const rest = columns.filter((column) => !axes.includes(column));
  const candidates = rest
    .filter(
      ({ name, role }) =>
        role === undefined &&
        !(
          isResult(name) &&
          (hasAlpha || name !== 'CL') &&
          axes.length > 0 &&
          (aerodynamic || isStandardCoefficient(name))
        ),
    )
    .filter(
      (column) => varies(column) && column.values.filter(Number.isNaN).length <= Math.max(1, rowCount / 10),
    )
    .slice(0, MOST_CANDIDATES);

  let points = groupByPoint(axes, rowCount);
  // Tables give their inputs first, so a column among the results must make a better case.
  const firstResult = columns.findIndex(({ name }) => aerodynamic && isStandardCoefficient(name));
  const isAmongResults = (column: RawColumn) =>
    firstResult >= 0 && columns.indexOf(column) > firstResult && !isSetting(column.name);
  // A study of grids or of Reynolds numbers stays at one Mach number and angle.
  const swept =
    axes.length > 0 && points.count === 1 ? candidates.find((column) => !isAmongResults(column)) : undefined;
  if (swept && groupByValue(swept.values).count === rowCount) {
    remarks.warnings.push(
      `Every row is at the same ${listed(axes.map(({ name }) => name))}, so ${swept.name} was taken as the input. If that is wrong, set the option "axes".`,
    );
    return [swept];
  }
  const found: RawColumn[] = [];
  const recurring = (points.count === rowCount ? [] : candidates)
    .filter(({ values }) => recurs(values))
    .map((column) => ({
      column,
      groups: groupByValue(column.values),
      setting: isSetting(column.name) && axes.length > 0,
    }))
    .filter(({ column, groups }) => !isAmongResults(column) || isBalanced(groups))
    .sort(
      (a, b) =>
        Number(b.setting) - Number(a.setting) ||
        Number(isAmongResults(a.column)) - Number(isAmongResults(b.column)) ||
        a.groups.count - b.groups.count,
    );
  for (const { column, groups, setting } of recurring) {
    const split = refine(points, groups);
    const needed = setting && !isReynolds(column.name) ? points.count + 1 : TELLING_SPLIT * points.count;
    if (split.count < needed || found.length + 1 === rest.length) continue;
    found.push(column);
    points = split;
  }

  if (axes.length === 0) {
    const first = rest.find(varies) ?? rest[0];
    const isCurve = found.length === 0 || (points.count < rowCount && isInOrder(first));
    if (isCurve) return [onlyAxis(first, rest, remarks)];
  }
  const gridSize = found.reduce((size, { values }) => size * groupByValue(values).count, 1);
  const isGrid = axes.length === 0 && points.count === gridSize;
  const guessed = found.filter(({ name }) => !isSetting(name) || axes.length === 0).map(({ name }) => name);
  if (guessed.length > 0) {
    const remark = `Taken as inputs, because their values recur as settings do: ${listed(guessed)}.`;
    if (isGrid) remarks.notes.push(remark);
    else remarks.warnings.push(`${remark} If that is wrong, set the option "axes".`);
  }
  return [
    ...found,
    ...scatteredSettings(
      candidates.filter((column) => !found.includes(column)),
      axes,
    ),
  ];
}

/** Each level of a setting has its sweep. A rounded result that happens to recur has levels of a row or two. */
function isBalanced({ of, count }: Groups): boolean {
  const sizes = new Int32Array(count);
  for (const group of of) sizes[group]++;
  const [fewest, most] = extent(sizes);
  return fewest > 1 && fewest >= most / 4;
}

/** Scattered points never repeat, so only its name shows that a flap angle or an altitude is an input. */
function scatteredSettings(candidates: RawColumn[], axes: RawColumn[]): RawColumn[] {
  const settings = candidates.filter(({ name }) => isSetting(name) && !isReynolds(name));
  if (settings.length === 0) return [];
  const swept = axes.filter(varies);
  const gridded = swept.filter(({ values }) => recurs(values)).map(({ values }) => groupByValue(values));
  if (gridded.length === swept.length) return [];
  return settings.filter(({ values }) => {
    const scheduled = gridded.some((groups) => refine(groups, groupByValue(values)).count === groups.count);
    return !scheduled && (swept.length > 1 || recurs(values));
  });
}

function isInOrder({ values }: RawColumn): boolean {
  const direction = Math.sign(values[values.length - 1] - values[0]);
  return values.every((value, row) => row === 0 || Math.sign(value - values[row - 1]) === direction);
}

/** With no names or grid to go by, a table is a curve of its first column, if that is in order or has no rival. */
function onlyAxis(first: RawColumn, columns: RawColumn[], { warnings }: Remarks): RawColumn {
  if (!isInOrder(first) && columns.length > 2)
    throw askAxes('Nothing shows which columns are inputs and which are results.', [], columns);
  warnings.push(
    `Nothing names the inputs, so ${first.name} was taken as the only one. If that is wrong, set the option "axes".`,
  );
  return first;
}

export function askAxes(cause: string, axes: RawColumn[], others: RawColumn[]): AmbiguousTable {
  const known = axes.map(({ name }) => name);
  const names = others.filter(({ name }) => axes.length === 0 || !isResult(name)).map(({ name }) => name);
  const lists =
    axes.length === 0
      ? names
          .slice(0, -1)
          .slice(0, 4)
          .map((_, i) => names.slice(0, i + 1))
      : [...names.slice(0, 4).map((name) => [...known, name]), known];
  const choices = lists.map((list) => ({
    label: list === known ? 'these are repeats: average them' : `the inputs are ${list.join(', ')}`,
    options: { axes: list },
  }));
  return new AmbiguousTable([{ cause, option: 'axes', choices }]);
}
