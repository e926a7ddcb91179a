import { combinations } from '../../shared/numbers';
import { levelsOf } from '../../shared/table-samples';

/** A value for each axis of a table. */
export type Point = readonly number[];

/** Two points of a table that are neighbours along one axis. */
export type Segment = [low: Point, high: Point];

export const tidy = (value: number) => Number(value.toPrecision(12)) + 0;

export const levelsAlong = (points: readonly Point[], axis: number) => [
  ...levelsOf(points.map((point) => point[axis])),
];

/** Without repeats, and sorted with the last axis changing fastest. */
export function sortedPoints(points: readonly Point[]): Point[] {
  const order = (a: Point, b: Point) => {
    const axis = a.findIndex((value, i) => value !== b[i]);
    return axis < 0 ? 0 : a[axis] - b[axis];
  };
  return points.toSorted(order).filter((point, k, all) => k === 0 || order(all[k - 1], point) !== 0);
}

/** Each axis's levels, if the points are every combination of them. */
export function fullGrid(points: readonly Point[]): number[][] | undefined {
  const levels = points[0].map((_, axis) => levelsAlong(points, axis));
  return levels.reduce((size, { length }) => size * length, 1) === points.length ? levels : undefined;
}

/** `points` must be sorted. */
export function segmentsAlong(points: readonly Point[], axis: number): Segment[] {
  const latest = new Map<string, Point>();
  return points.flatMap((point): Segment[] => {
    const line = point.with(axis, 0).join();
    const before = latest.get(line);
    latest.set(line, point);
    return before ? [[before, point]] : [];
  });
}

/** Adds these levels to every sweep that passes them, so that a ragged table keeps its outline. */
export function withLevelsBetween(
  points: readonly Point[],
  axis: number,
  levels: readonly number[],
): Point[] {
  const added = segmentsAlong(points, axis).flatMap(([low, high]) =>
    levels.filter((level) => level > low[axis] && level < high[axis]).map((level) => low.with(axis, level)),
  );
  return sortedPoints([...points, ...added]);
}

/** Repeats the table at every combination of new levels for some of its axes. */
export function withLevels(
  points: readonly Point[],
  levels: readonly (readonly number[] | undefined)[],
): Point[] {
  const rest = sortedPoints(points.map((point) => point.map((value, axis) => (levels[axis] ? 0 : value))));
  return sortedPoints(
    rest.flatMap((point) => combinations(point.map((value, axis) => levels[axis] ?? [value]))),
  );
}

/** About `cells` round steps over a range: the plan's own `grid`, divided and continued. */
export function sampledLevels(
  grid: { values: readonly number[] },
  [min, max]: readonly number[],
  cells: number,
): number[] {
  const [origin, next = origin + (max - min)] = grid.values;
  const ratio = ((next - origin) * cells) / (max - min);
  const step =
    ratio >= 1
      ? (next - origin) / ([20, 10, 5, 4, 2].find((parts) => parts <= ratio) ?? 1)
      : (next - origin) * Math.ceil(1 / ratio);
  const [first, last] = [Math.floor((min - origin) / step) + 1, Math.ceil((max - origin) / step) - 1];
  const inner = Array.from({ length: Math.max(0, last - first + 1) }, (_, k) => origin + (first + k) * step)
    .filter((level) => level > min + step / 10 && level < max - step / 10)
    .map((level) => (Math.abs(level) < 1e-9 * step ? 0 : level));
  return [...levelsOf([min, ...inner, max].map(tidy))];
}
