import { extent, formatNumber } from '../../shared/numbers';
import { InputError } from '../../shared/problems';
import { own } from '../../shared/records';
import type { Measurement } from '../../shared/results/design';
import type { Campaign } from '../campaign/campaign';
import { valueAt, type Surface } from '../surrogate/surface';
import { deviationAt } from '../uncertainty/error-model';
import { levelsAlong, sampledLevels, tidy, withLevels, type Point } from './breakpoints';
import { findLosses, interpolationVariances, refined, type Loss, type Update } from './refinement';

export const MOST_ROWS = 200_000;
/** Along each axis that has no breakpoints, by the number of axes. */
const SAMPLED_CELLS = [0, 60, 30, 14, 8, 5, 4];

export interface TableAxis {
  name: string;
  unit?: string;
  /** The study's input that it gives, and the factor from the one to the other. */
  input?: { name: string; factor: number };
}

/** A table of a study, or a set of its formulas, before any update. */
export interface OriginalTable {
  name: string;
  axes: TableAxis[];
  /** Sorted. NaN along an axis that has no breakpoints, and is to be sampled. */
  points: readonly Point[];
  coefficients: {
    /** Its place among the study's. */
    index: number;
    /** For each of its inputs, the axis that gives it. */
    axes: number[];
    /** Axes that the study holds it at one value of. It has a hole at any other. */
    held: Map<number, number>;
    /** But a glider's lift keeps the original's increment with sideslip. `surface` is over its inputs and then that axis. */
    increment?: { axis: number; surface: Surface };
    /** Whether the original has a value there. A formula has one everywhere. */
    has(point: Point): boolean;
  }[];
}

export interface UpdatedTable {
  axes: TableAxis[];
  points: readonly Point[];
  /** NaN where the original has no data. */
  coefficients: { name: string; values: number[]; sigmas: number[] }[];
  coarse?: { reason: string; refinedRowCount: number };
  warnings: string[];
}

export interface Breakpoints {
  refine: boolean;
  /** By axis, where the user has chosen them. */
  chosen: (number[] | undefined)[];
}

/**
 * The model after the measurements, at a table's points. A table is interpolated, and the scatter between runs does
 * not average out along one, so σ² = the model's variance + undeclared scatter + what interpolation loses of the update.
 */
export function updatedTable(
  table: OriginalTable,
  campaign: Campaign,
  measurements: readonly Measurement[],
  { refine, chosen }: Breakpoints,
): UpdatedTable {
  const { axes } = table;
  const isChosen = chosen.some(Boolean);
  const columns = table.coefficients.map((coefficient) =>
    columnOf(coefficient, axes, campaign, measurements, chosen),
  );
  const levelsFor = (axis: number) => {
    const { name, factor } = axes[axis].input ?? { name: '', factor: 1 };
    const { min, max } = campaign.range(name);
    const measured = columns.flatMap((column) => column.measured.map((point) => point[axis]));
    const values = campaign.axis(name).values.map((value) => value / factor);
    const range = extent([min / factor, max / factor, ...measured]);
    return sampledLevels(
      { values: factor === 1 ? values : roundAnchor(range) },
      range,
      SAMPLED_CELLS[axes.length] ?? 3,
    );
  };
  const isOpen = axes.map((_, axis) => Number.isNaN(table.points[0][axis]));
  let points: readonly Point[] = withOwnLevels(
    table.points,
    axes.map((_, axis) => chosen[axis] ?? (isOpen[axis] ? levelsFor(axis) : undefined)),
  );

  // A formula has no breakpoints of its own to keep to.
  if (refine || (isOpen.every(Boolean) && !isChosen)) points = refined(points, columns, levelsFor, MOST_ROWS);
  const [loss] = findLosses(points, columns);
  const coarse = loss && {
    reason: describeLoss(loss, axes),
    refinedRowCount: refined(points, columns, levelsFor, MOST_ROWS).length,
  };

  const all = columns.map(({ value }) => points.map(value));
  const rows = [...points.keys()].filter((row) => all.some((values) => Number.isFinite(values[row])));
  if (rows.length === 0)
    throw new InputError(
      `${table.name} has no finite value at these breakpoints; choose others with the option "sample"`,
    );
  const kept = rows.map((row) => points[row]);
  const coefficients = columns.map(({ name, sigma, change, scatter }, k) => {
    const values = rows.map((row) => (Number.isFinite(all[k][row]) ? tidy(all[k][row]) : NaN));
    const lost = interpolationVariances(kept, change);
    const total = (row: number) => Math.sqrt(sigma(kept[row]) ** 2 + scatter + lost[row]);
    return {
      name,
      values,
      sigmas: values.map((value, row) => (Number.isNaN(value) ? NaN : Number(total(row).toPrecision(6)))),
    };
  });
  const beyond = isChosen
    ? kept.filter((point) => columns.some(({ isOutside }) => isOutside(point))).length
    : 0;
  const warnings = [
    ...describeUnreached(kept, axes, columns),
    ...(beyond > 0
      ? [`${beyond} of the ${kept.length} rows lie outside the data of ${table.name}, and are extrapolated.`]
      : []),
  ];
  return { axes, points: kept, coefficients, coarse, warnings };
}

/** Degrees that were radians have no round grid of their own. */
const roundAnchor = ([min, max]: number[]) => [0, 10 ** Math.ceil(Math.log10((max - min) / 10))];

function withOwnLevels(points: readonly Point[], levels: (number[] | undefined)[]): readonly Point[] {
  if (!levels.some(Boolean)) return points;
  const rest = new Set(points.map((point) => point.filter((_, axis) => !levels[axis]).join()));
  const count = levels.reduce((size, list) => size * (list?.length ?? 1), rest.size);
  if (count > MOST_ROWS)
    throw new InputError(
      `this would make ${count} rows, and the limit is ${MOST_ROWS}; ask for fewer with the option "sample"`,
    );
  return withLevels(points, levels);
}

function columnOf(
  { index, axes: used, held, increment, has }: OriginalTable['coefficients'][number],
  axes: TableAxis[],
  campaign: Campaign,
  measurements: readonly Measurement[],
  chosen: Breakpoints['chosen'],
) {
  const extrapolates = chosen.some(Boolean);
  const { name, nominal } = campaign.coefficients[index];
  const { errors, layered } = campaign.posterior(measurements);
  const inputsAt = (point: Point) => used.map((axis) => point[axis] * (axes[axis].input?.factor ?? 1));
  const isOutside = (point: Point) =>
    !has(point) &&
    (increment
      ? increment.surface.coverage?.gapAt([...inputsAt(point), point[increment.axis]])
      : nominal.coverage?.gapAt(inputsAt(point))) !== undefined;
  const applies = (point: Point) =>
    [...held].every(([axis, level]) => point[axis] === level || axis === increment?.axis);
  const updated = (point: Point) => (applies(point) ? valueAt(errors.surfaces[index], inputsAt(point)) : NaN);
  // A balance may read it as a part of a sum, so any run that gives all its inputs may have changed it.
  const measured = (errors.surfaces[index] === nominal ? [] : measurements)
    .map(({ inputs }) =>
      axes.map(({ input }, axis) =>
        input && used.includes(axis)
          ? (own(inputs, input.name) ?? NaN) / input.factor
          : (held.get(axis) ?? NaN),
      ),
    )
    .filter((point) => used.every((axis) => !Number.isNaN(point[axis])));
  const update: Update = {
    name,
    // One value of the user's own is a slice, and is not meant to hold what lies beside it.
    measured: measured.map((point) => point.map((value, axis) => (chosen[axis]?.length === 1 ? NaN : value))),
    change: (point) => updated(point) - valueAt(nominal, inputsAt(point)),
    sigma: (point) => deviationAt(errors, { coefficient: index, at: inputsAt(point) }),
  };
  const incrementAt = (point: Point) => {
    if (!increment) return 0;
    const original = (level = NaN) => valueAt(increment.surface, [...inputsAt(point), level]);
    return original(point[increment.axis]) - original(held.get(increment.axis));
  };
  return {
    ...update,
    isOutside,
    scatter: layered.processes.find(({ group }) => group.includes(index))?.scatter ?? 0,
    value: (point: Point) => (extrapolates || !isOutside(point) ? updated(point) + incrementAt(point) : NaN),
  };
}

function describeLoss({ name, point, size, share, cure }: Loss, axes: TableAxis[]): string {
  const place = axes.map((axis, i) => `${axis.name} ${formatNumber(point[i], 3)}`).join(', ');
  const along = 'axis' in cure ? ` of ${axes[cure.axis].name}` : '';
  return (
    `The breakpoints${along} are too coarse to hold the update: at ${place}, ${'spread' in cure ? 'the only one' : 'interpolating between them'} misses ${name} by ` +
    `${formatNumber(size, 2)}, which is ${formatNumber(100 * share, 2)}% of its largest change.`
  );
}

/** Measurements beyond the ends of an axis have moved the table, but it cannot show them. */
function describeUnreached(
  points: readonly Point[],
  axes: TableAxis[],
  updates: readonly Update[],
): string[] {
  return axes.flatMap(({ name }, axis) => {
    const levels = levelsAlong(points, axis);
    const [min, max] = [levels[0], levels[levels.length - 1]];
    const [low, high] = extent(updates.flatMap(({ measured }) => measured.map((point) => point[axis])));
    const slack = 0.02 * (max - min);
    if (min === max || !(low < min - slack || high > max + slack)) return [];
    const [measured, tabulated] = [
      [low, high],
      [min, max],
    ].map((range) => range.map((end) => formatNumber(end)).join(' to '));
    return `The measurements cover ${name} ${measured}, and the table only ${tabulated}. To reach further, set the option "sample".`;
  });
}
