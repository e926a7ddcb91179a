import { extent } from '../../shared/numbers';
import {
  levelsAlong,
  segmentsAlong,
  sortedPoints,
  tidy,
  withLevels,
  withLevelsBetween,
  type Point,
} from './breakpoints';

/** What measurements did to one coefficient, over a table's axes. */
export interface Update {
  name: string;
  /** The updated value less the nominal. NaN where the table has no value. */
  change(point: Point): number;
  sigma(point: Point): number;
  /** Where it was measured. NaN along an axis that is not one of its inputs. */
  measured: readonly Point[];
}

/** A place where interpolating between a table's points loses a part of an update. */
export interface Loss {
  name: string;
  point: Point;
  size: number;
  /** Of the largest change anywhere. */
  share: number;
  /** What would mend it: a level between two, more levels where there is one, or a point. */
  cure: { axis: number; level: number } | { axis: number; spread: true } | { point: Point };
}

/** A loss counts if it is more than this share of the largest change, and more than σ there. */
const TELLING_SHARE = 0.05;
/** Scattered points have no cells, so their nearest stands in for interpolation, and does worse. */
const TELLING_SHARE_IF_SCATTERED = 0.25;
const MOST_SEGMENTS = 3000;
const MOST_MEASURED = 300;
const MOST_PASSES = 6;

const thinned = <Item>(items: readonly Item[], most: number) =>
  items.length <= most
    ? items
    : Array.from({ length: most }, (_, k) => items[Math.floor(((k * 0.618034) % 1) * items.length)]);

/** Where linear interpolation of the change, which is what a simulation will do, misses it. Worst first. */
export function findLosses(points: readonly Point[], updates: readonly Update[]): Loss[] {
  const segments = points[0].map((_, axis) => segmentsAlong(points, axis));
  const ranges = points[0].map((_, axis) => extent(points.map((point) => point[axis])));
  const isScattered = ranges.some(
    ([min, max], axis) => min < max && segments[axis].length < points.length / 4,
  );
  const losses = updates.flatMap(({ name, change, sigma, measured: all }) => {
    const measured = thinned(all, MOST_MEASURED).map((point) =>
      point.map((value, axis) => (Number.isNaN(value) ? points[0][axis] : value)),
    );
    const largest = Math.max(
      0,
      ...[...measured, ...thinned(points, MOST_SEGMENTS)].map((point) => Math.abs(change(point)) || 0),
    );
    if (measured.length === 0 || largest === 0) return [];
    const cured = new Map<string, Loss>();
    const probe = (point: Point, held: number, cure: Loss['cure'], telling = TELLING_SHARE) => {
      const size = Math.abs(change(point) - held);
      const key = JSON.stringify(cure);
      if (size > Math.max(telling * largest, cured.get(key)?.size ?? 0) && size > sigma(point))
        cured.set(key, { name, point, size, share: size / largest, cure });
    };
    ranges.forEach(([min, max], axis) => {
      // A table at one Mach number cannot hold an update that depends on it.
      if (min === max)
        for (const point of measured) probe(point, change(point.with(axis, min)), { axis, spread: true });
      const levels = levelsAlong(measured, axis);
      for (const [low, high] of isScattered ? [] : thinned(segments[axis], MOST_SEGMENTS)) {
        const [from, to, start, end] = [low[axis], high[axis], change(low), change(high)];
        const inside = thinned(
          levels.filter((level) => level > from && level < to),
          4,
        );
        for (const level of [...[0.25, 0.5, 0.75].map((share) => from + share * (to - from)), ...inside])
          probe(low.with(axis, level), start + ((level - from) / (to - from)) * (end - start), {
            axis,
            level: tidy((from + to) / 2),
          });
      }
    });
    for (const point of isScattered ? measured : []) {
      const distance = (other: Point) =>
        Math.hypot(
          ...ranges.map(([min, max], axis) => (other[axis] - point[axis]) / (max - min || Infinity)),
        );
      probe(
        point,
        change(points.reduce((a, b) => (distance(b) < distance(a) ? b : a))),
        { point },
        TELLING_SHARE_IF_SCATTERED,
      );
    }
    return [...cured.values()];
  });
  return losses.sort((a, b) => b.share - a.share);
}

/** Halves the cells that lose a part of an update, until none does. `levelsFor` spreads an axis that has one value. */
export function refined(
  original: readonly Point[],
  updates: readonly Update[],
  levelsFor: (axis: number) => number[],
  mostPoints: number,
): readonly Point[] {
  let points = original;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const cures = findLosses(points, updates).map(({ cure }) => cure);
    let finer = sortedPoints([...points, ...cures.flatMap((cure) => ('point' in cure ? [cure.point] : []))]);
    for (const axis of points[0].keys()) {
      const along = cures.filter((cure) => 'axis' in cure && cure.axis === axis);
      const levels = [...new Set(along.flatMap((cure) => ('level' in cure ? cure.level : [])))];
      if (along.some((cure) => 'spread' in cure))
        finer = withLevels(
          finer,
          points[0].map((own, other) => (other === axis ? [own, ...levelsFor(axis)] : undefined)),
        );
      else if (levels.length > 0) finer = withLevelsBetween(finer, axis, levels);
      if (finer.length > mostPoints) return points;
    }
    if (finer.length === points.length) break;
    points = finer;
  }
  return points;
}

/** A parabola's mean square over a cell, as a share of the square of its middle. */
const MEAN_SQUARE_OF_PARABOLA = 8 / 15;

/** For each point, the mean square of what linear interpolation loses of a change in the cells beside it. */
export function interpolationVariances(points: readonly Point[], change: Update['change']): number[] {
  const found = new Map(points.map((point) => [point, { change: change(point), variance: 0 }]));
  for (const axis of points[0].keys()) {
    const squares = new Map<Point, number[]>();
    for (const ends of segmentsAlong(points, axis)) {
      const [low, high] = ends;
      const held = ends.reduce((sum, end) => sum + (found.get(end)?.change ?? NaN) / 2, 0);
      const miss = change(low.with(axis, (low[axis] + high[axis]) / 2)) - held;
      if (Number.isFinite(miss))
        for (const end of ends) squares.set(end, [...(squares.get(end) ?? []), miss * miss]);
    }
    for (const [point, entry] of found) {
      const beside = squares.get(point) ?? [0];
      entry.variance +=
        (MEAN_SQUARE_OF_PARABOLA * beside.reduce((sum, square) => sum + square)) / beside.length;
    }
  }
  return [...found.values()].map(({ variance }) => variance);
}
