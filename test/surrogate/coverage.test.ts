import { describe, expect, it } from 'vitest';
import { findCell, linspace } from '../../src/shared/numbers';
import { Random } from '../../src/shared/random';
import { nearestInHull } from '../../src/solver/surrogate/hull';
import { fitSurface } from '../../src/solver/surrogate/fit';
import { grid, sample, scatter } from './support';

const coverageOf = (points, options = {}) =>
  fitSurface(
    sample(points, (x, y) => x + y * y),
    options,
  ).surface.coverage;

describe('sweeps', () => {
  it.each(['monotone', 'spline', 'smooth', 'polynomial'])(
    'that end early leave their corner empty, with fit: %s',
    (fit) => {
      const ends = { 1: 30, 2: 20, 3: 10, 4: 5 };
      const coverage = coverageOf(
        grid([1, 2, 3, 4], linspace(0, 30, 7)).filter(([mach, alpha]) => alpha <= ends[mach]),
        { fit },
      );
      expect(coverage.gapAt([4, 28])).toEqual({ edge: [4, 5], distance: expect.closeTo(23 / 30, 12) });
      expect(coverage.gapAt([2.1, 19]).edge).toEqual([2, 19]);
      expect(coverage.gapAt([0, 3]).edge).toEqual([1, 3]);
      for (const inside of [
        [4, 5],
        [2, 20],
        [1.5, 19],
        [1, 30.001],
      ])
        expect(coverage.gapAt(inside)).toBeUndefined();
    },
  );

  it('cover just what lies between two of them, wherever they start and end', () => {
    const random = new Random(1);
    for (let run = 0; run < 40; run++) {
      const machs = run % 2 ? [0, 0.3, 0.38, 0.4, 0.42, 1] : linspace(0, 1, 5);
      const sweeps = machs.map(() =>
        linspace(0, 1, 21)
          .slice(random.index(7), 21 - random.index(7))
          .map((alpha) => alpha + 0.002 * random.normal()),
      );
      const coverage = coverageOf(machs.flatMap((mach, i) => sweeps[i].map((alpha) => [mach, alpha])));
      for (const [mach, alpha] of scatter(random, 100, 2)) {
        const sides = sweeps.slice(findCell(machs, mach)).slice(0, 2);
        const depth = Math.min(...sides.flatMap((sweep) => [alpha - sweep[0], sweep.at(-1) - alpha]));
        const isOnEdge = Math.abs(depth) < 2e-4 || machs.some((level) => Math.abs(level - mach) < 2e-4);
        if (!isOnEdge) expect(coverage.gapAt([mach, alpha]) === undefined).toBe(depth > 0);
      }
    }
  });

  it('bridge a small hole, but not a void', () => {
    const all = grid(linspace(0, 1, 11), linspace(0, 1, 11));
    const without = (size) => coverageOf(all.filter((point) => point.some((x) => Math.abs(x - 0.5) > size)));
    expect(without(0.01).gapAt([0.5, 0.52])).toBeUndefined();
    expect(without(0.25).gapAt([0.5, 0.52]).distance).toBeCloseTo(0.28, 12);
  });

  it('are ragged in any of three inputs, beside one that is held', () => {
    const points = grid([0, 1, 2], linspace(0, 10, 6), [7], [0, 5]).filter(
      ([x, y, , w]) => w === 0 || x + y < 8,
    );
    const coverage = coverageOf(points);
    expect(coverage.gapAt([2, 10, 7, 0])).toBeUndefined();
    expect(coverage.gapAt([2, 8, 7, 5]).edge).toEqual([2, 4, 7, 5]);
    expect(coverage.gapAt([1, 1, 8, 1]).edge).toEqual([1, 1, 7, 1]);
  });
});

describe('scattered points', () => {
  it.each([
    ['a straight corridor', ([x, y]) => 0.12 - Math.abs(x - y)],
    ['a curved corridor', ([x, y]) => 0.12 - Math.abs(Math.hypot(x, y) - 0.85)],
    ['a ring', ([x, y]) => 0.11 - Math.abs(Math.hypot(x - 0.5, y - 0.5) - 0.39)],
    ['two islands', ([x]) => Math.abs(x - 0.5) - 0.2],
  ])('cover %s, and no more', (_, depthIn) => {
    const random = new Random(2);
    const coverage = coverageOf(
      scatter(random, 1200, 2).filter((point) => depthIn(point) > 0),
      { degree: 1 },
    );
    const seen = { inside: 0, outside: 0 };
    for (const point of scatter(random, 600, 2)) {
      const depth = Math.min(depthIn(point), ...point.map((x) => Math.min(x, 1 - x)));
      if (depth > -0.02 && depth < 0.05) continue;
      expect(coverage.gapAt(point) === undefined).toBe(depth > 0);
      seen[depth > 0 ? 'inside' : 'outside']++;
    }
    expect(Math.min(seen.inside, seen.outside)).toBeGreaterThan(50);
  });

  it('cover themselves, also when there are too many to search one by one', () => {
    for (const [count, dimension] of [
      [60, 5],
      [8000, 2],
    ]) {
      const points = scatter(new Random(3), count, dimension);
      const coverage = coverageOf(points, { degree: 1 });
      expect(points.slice(-300).filter((point) => coverage.gapAt(point))).toEqual([]);
    }
  });

  it('the nearest point of a hull is that of a box, in closed form', () => {
    const random = new Random(4);
    for (const place of scatter(random, 60, 4).map((point) => point.map((x) => 2 * x - 0.5))) {
      const corners = [...scatter(random, 5, 4), ...grid([0, 1], [0, 1], [0, 1], [0, 1])];
      const step = nearestInHull(
        corners.map((corner) => Float64Array.from(corner, (x, i) => x - place[i])),
        1e-9,
      );
      place.forEach((x, i) => expect(x + step[i]).toBeCloseTo(Math.min(1, Math.max(0, x)), 7));
    }
  });
});
