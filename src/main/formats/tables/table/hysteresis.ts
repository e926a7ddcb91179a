import { extent, findCell, formatNumber } from '../../../../shared/numbers';
import { InputError } from '../../../../shared/problems';
import type { ImportOptions } from '../../../../shared/table';
import { keepRows, rowCountOf, type RawColumn } from '../columns/part';
import { isAngle, isStandardCoefficient } from '../columns/vocabulary';
import { groupBySetting } from './drift';
import { groupByAll, refine } from './grouping';
import { describePoint } from './repeats';

/** As a share of the coefficient's range. Less is scatter. */
const TELLING_GAP = 0.1;
/** In degrees: a smaller step is a repeat, and has no direction. */
const LEAST_STEP = 0.1;

/** The rows of one setting of the other axes, by the way in which the angle was moving. */
interface Branches {
  rising: number[];
  falling: number[];
}

function branchesAlong(angle: RawColumn, axes: RawColumn[]): Branches[] {
  const others = axes.filter((axis) => axis !== angle);
  const { of, count } = others.reduce(
    (groups, axis) => refine(groups, groupBySetting(axis)),
    groupByAll([], rowCountOf(axes)),
  );
  const sweeps = Array.from({ length: count }, (): number[] => []);
  of.forEach((sweep, row) => sweeps[sweep].push(row));
  return sweeps.flatMap((rows) => {
    const steps = rows.map((row, k) => angle.values[row] - angle.values[rows[k - 1]]);
    const directions = steps.map((step) => (Math.abs(step) > LEAST_STEP ? Math.sign(step) : 0));
    directions.forEach((direction, k) => (directions[k] = direction || directions[k - 1] || 0));
    const turns = directions.filter((direction, k) => direction * directions[k - 1] < 0).length;
    // One step back only starts the next run, and points in random order turn all the time.
    const goes = (direction: number) =>
      directions.some((_, k) => [k - 1, k].every((j) => direction * steps[j] > LEAST_STEP));
    if (!goes(1) || !goes(-1) || turns > Math.max(2, rows.length / 4)) return [];
    const start = directions.find(Boolean);
    const along = (direction: number) => rows.filter((_, k) => (directions[k] || start) === direction);
    return { rising: along(1), falling: along(-1) };
  });
}

/** Keeps one direction of the sweeps that go both ways. The point at which they turn belongs to the way there. */
export function keepBranch(
  columns: RawColumn[],
  axes: RawColumn[],
  branch: NonNullable<ImportOptions['branch']>,
): void {
  const sweeps = axes
    .filter(({ name }) => isAngle(name))
    .map((angle) => branchesAlong(angle, axes))
    .find((found) => found.length > 0);
  if (!sweeps)
    throw new InputError(
      'the option "branch" needs a sweep of alpha or beta that goes both ways, and this has none',
    );
  const dropped = new Set(sweeps.flatMap(({ rising, falling }) => (branch === 'rising' ? falling : rising)));
  keepRows(columns, (row) => !dropped.has(row));
}

/** Warns where a sweep comes back along another curve than it went out on. The rows must be in the file's order. */
export function findHysteresis(axes: RawColumn[], coefficients: RawColumn[]): string | undefined {
  const standard = coefficients.filter(({ name }) => isStandardCoefficient(name));
  const results = (standard.length > 0 ? standard : coefficients).map((column) => {
    const [min, max] = extent(column.values);
    return { ...column, least: TELLING_GAP * Math.max(max - min, standard.length > 0 ? 0.2 : 0) };
  });
  let worst = { gap: 0, name: '', row: 0, angle: '' };
  for (const angle of axes.filter(({ name }) => isAngle(name))) {
    for (const { rising, falling } of branchesAlong(angle, axes)) {
      const up = rising.toSorted((a, b) => angle.values[a] - angle.values[b]);
      const levels = up.map((row) => angle.values[row]);
      for (const row of falling) {
        const at = angle.values[row];
        const cell = findCell(levels, at);
        const near = [cell, cell + 1].filter((k) => Math.abs(levels[k] - at) <= LEAST_STEP);
        if (near.length === 0 && !(at > levels[cell] && at < levels[cell + 1])) continue;
        // Between two points of the way up, any value between theirs could be the same curve.
        for (const { name, values, least } of results) {
          const [low, high] = extent((near.length > 0 ? near : [cell, cell + 1]).map((k) => values[up[k]]));
          const gap = Math.max(low - values[row], values[row] - high);
          if (low <= high && gap > least && gap > worst.gap) worst = { gap, name, row, angle: angle.name };
        }
      }
    }
  }
  if (worst.gap === 0) return undefined;
  const place = axes.map((axis) => ({
    ...axis,
    values: Float64Array.of(Number(axis.values[worst.row].toPrecision(3))),
  }));
  return (
    `${worst.name} differs by ${formatNumber(worst.gap, 2)} near ${describePoint(place, 0)} between rising and falling ${worst.angle}, ` +
    'which looks like hysteresis. A fit through both follows neither; keep one with the option "branch" (--branch rising).'
  );
}
