import { describe, expect, it } from 'vitest';
import { extent, findCell, linspace } from '../../src/shared/numbers';
import { Random } from '../../src/shared/random';
import { fitSurface } from '../../src/solver/surrogate/fit';
import { hessianSlot, valueAt } from '../../src/solver/surrogate/surface';
import { derivatives, grid, sample, scatter, worstError } from './support';

const curve = (x, y) => fitSurface({ name: 'g', inputs: ['x'], coordinates: [x], values: y });
/** From 0 to 1, with gaps that differ up to 30-fold. */
function unevenLevels(random, count) {
  let sum = 0;
  return Array.from({ length: count }, (_, k) => (sum += k && 30 ** random.uniform())).map((x) => x / sum);
}
const dragRise = (x, y = 0, ...rest) =>
  (0.3 + 0.2 * Math.tanh(60 * (x - 0.4 - 0.1 * y))) * (1 + (y - 0.3) ** 2) + rest.reduce((a, b) => a * b, x);

function expectWithin(value, neighbours, slack = 1e-11) {
  const [low, high] = extent(neighbours);
  expect(Math.max(low - value, value - high)).toBeLessThanOrEqual(slack);
}

function expectTrueDerivatives(surface, point) {
  const exact = derivatives(surface, point);
  const size = 1 + Math.max(...exact.map(Math.abs));
  expect(valueAt(surface, point)).toBeCloseTo(exact[0], 11);
  point.forEach((x, i) => {
    const [up, down] = [1e-7, -1e-7].map((shift) => derivatives(surface, point.with(i, x + shift)));
    const slope = (slot) => (up[slot] - down[slot]) / 2e-7;
    expect(Math.abs(exact[1 + i] - slope(0))).toBeLessThan(1e-6 * size);
    point.forEach((_, j) =>
      expect(Math.abs(exact[hessianSlot(point.length, i, j)] - slope(1 + j))).toBeLessThan(1e-3 * size),
    );
  });
}

describe('along one input', () => {
  it('a transonic cluster does not ring', () => {
    const mach = [0.1, 0.5, 0.9, 0.98, 1, 1.02, 2, 4];
    const drag = [0.45, 0.44, 0.46, 0.5, 0.68, 0.7, 0.52, 0.33];
    const { surface, method, warnings } = curve(mach, drag);
    expect([method, warnings]).toEqual(['monotone', []]);
    expectWithin(valueAt(surface, [3]), [0.35, 0.45]);
    mach.forEach((x, k) => expect(derivatives(surface, [x])[0]).toBeCloseTo(drag[k], 13));
  });

  it('the slope never opposes the data, and flat data stays flat', () => {
    const random = new Random(1);
    for (let run = 0; run < 300; run++) {
      const x = unevenLevels(random, 2 + random.index(9));
      let level = 0;
      const y = x.map(
        () => (level += random.index(4) && (random.normal() + (run % 3)) * 100 ** -random.uniform()),
      );
      const { surface, warnings } = curve(x, y);
      if (warnings.length > 0) continue;
      const against = x.slice(1).flatMap((to, k) =>
        linspace(x[k], to, 25).map((at) => {
          const slope = derivatives(surface, [at])[1];
          return y[k + 1] === y[k] ? Math.abs(slope) : -slope * Math.sign(y[k + 1] - y[k]);
        }),
      );
      expect(Math.max(...against)).toBeLessThan(1e-10);
    }
  });

  it('close points that catch a step are kept, and repeats are averaged', () => {
    const step = curve([0.2, 0.6, 0.995, 1.005, 2, 3], [0.3, 0.3, 0.32, 0.6, 0.5, 0.4]);
    expect([valueAt(step.surface, [0.995]), step.warnings]).toEqual([0.32, []]);
    const repeat = curve([0, 4, 8, 8.01, 12, 16], [0, 0.4, 0.8, 0.78, 1.1, 1.2]);
    expect(valueAt(repeat.surface, [8.005])).toBeCloseTo(0.79, 5);
    expect(repeat.warnings[0]).toContain('they differ by up to 0.02, near x 8');
  });
});

describe.each([2, 3, 4, 5, 6])('on a grid of %i inputs', (dimension) => {
  const random = new Random(dimension);
  const levelsFor = () =>
    Array.from({ length: dimension }, (_, i) => unevenLevels(random, i < 2 ? 6 - i : 2 + (i % 2)));
  const runs = dimension < 4 ? 12 : 1;
  const onSomeLevels = (levels) =>
    levels.map((sites) => (random.index(3) ? random.uniform() : sites[random.index(sites.length)]));

  it.each([
    ['a drag rise', dragRise],
    ['noise', () => random.normal()],
    ['plateaus', () => random.index(2)],
  ])('%s stays within the corners of each edge, face and cell', (_, f) => {
    for (let run = 0; run < runs; run++) {
      const levels = levelsFor();
      const table = new Map(grid(...levels).map((point) => [String(point), f(...point)]));
      const { surface } = fitSurface(sample(grid(...levels), (...point) => table.get(String(point))));
      for (let k = 0; k < 300; k++) {
        const point = onSomeLevels(levels);
        const around = levels.map((sites, i) =>
          sites.includes(point[i]) ? [point[i]] : sites.slice(findCell(sites, point[i])).slice(0, 2),
        );
        expectWithin(
          derivatives(surface, point, 1)[0],
          grid(...around).map((corner) => table.get(String(corner))),
        );
      }
    }
  });

  it('has the derivatives of finite differences, also across levels and outside', () => {
    const levels = levelsFor();
    const { surface } = fitSurface(sample(grid(...levels), dragRise));
    for (let k = 0; k < 20; k++)
      expectTrueDerivatives(
        surface,
        onSomeLevels(levels).map((x, i) => (i === k % 7 ? 2 * x - 0.5 : x)),
      );
  });

  it('is the spline wherever that keeps the shape of the data', () => {
    const samples = sample(grid(...levelsFor()), (...x) => Math.exp(x.reduce((a, b) => a + b) / 3));
    const spline = fitSurface(samples, { fit: 'spline' }).surface;
    const points = scatter(random, 30, dimension);
    expect(worstError(fitSurface(samples).surface, points, (...x) => valueAt(spline, x))).toBeLessThan(1e-10);
  });
});

it('a coefficient that is odd in one input keeps its slope through zero, and its symmetry', () => {
  const side = (mach, beta) => -dragRise(mach) * (beta + 0.01 * beta ** 3);
  const { surface } = fitSurface(sample(grid([0, 0.3, 0.38, 0.42, 0.6, 1], [-4, -2, 0, 2, 4]), side));
  expect(derivatives(surface, [0.38, 0])[2]).toBeCloseTo(-dragRise(0.38), 10);
  expect(valueAt(surface, [0.5, 1.3]) + valueAt(surface, [0.5, -1.3])).toBeCloseTo(0, 10);
});

it('a table that is flat in Mach below the drag rise stays so between its angles', () => {
  const drag = (mach, alpha) => (mach < 0.85 ? 1 : 1 + mach * alpha) * (0.02 + alpha ** 2);
  const { surface } = fitSurface(sample(grid([0, 0.4, 0.8, 0.9, 1, 2], [0, 0.1, 0.2, 0.4]), drag));
  for (const [mach, alpha] of scatter(new Random(3), 50, 2))
    expect(derivatives(surface, [0.8 * mach, 0.4 * alpha])[1]).toBeCloseTo(0, 12);
});

it('a ragged grid with holes stays within the points around, wherever it counts as covered', () => {
  const random = new Random(7);
  let covered = 0;
  for (let run = 0; run < 25; run++) {
    const [machs, alphas] = [unevenLevels(random, 6), linspace(0, 1, 11)];
    const sweeps = machs.map((_, i) =>
      alphas.slice(0, 11 - i - random.index(2)).filter((_, k) => k % 4 !== 2 || random.index(3)),
    );
    const points = machs.flatMap((mach, i) => sweeps[i].map((alpha) => [mach, alpha]));
    const { surface } = fitSurface(sample(points, dragRise));
    for (const [mach, alpha] of scatter(random, 100, 2)) {
      if (surface.coverage.gapAt([mach, alpha])) continue;
      covered++;
      const cell = findCell(machs, mach);
      const around = [cell, cell + 1].flatMap((i) =>
        [sweeps[i].findLast((at) => at <= alpha), sweeps[i].find((at) => at >= alpha - 1e-4)].map((at) =>
          dragRise(machs[i], at),
        ),
      );
      expectWithin(valueAt(surface, [mach, alpha]), around);
    }
  }
  expect(covered).toBeGreaterThan(1400);
});

describe('scattered points', () => {
  const corridor = (random, count) => scatter(random, count, 2).map(([x, y]) => [x, (1 - x) ** 2 + 0.25 * y]);
  const nearest = (points, [x, y], count) =>
    points
      .toSorted((a, b) => Math.hypot(a[0] - x, (a[1] - y) / 1.25) - Math.hypot(b[0] - x, (b[1] - y) / 1.25))
      .slice(0, count);

  it.each([1, 2, 3])(
    'in a corridor stay within their neighbours, where smoothing alone does not (seed %i)',
    (seed) => {
      const random = new Random(seed);
      const points = corridor(random, 200);
      const step = (x) => (x > 0.4 ? 0.6 : 0.3);
      const [held, free] = [{}, { fit: 'smooth' }].map(
        (fit) => fitSurface(sample(points, step), fit).surface,
      );
      const probes = corridor(random, 200);
      for (const probe of probes)
        expectWithin(
          valueAt(held, probe),
          nearest(points, probe, 20).map(([x]) => step(x)),
        );
      expect(Math.max(...probes.map((probe) => valueAt(free, probe)))).toBeGreaterThan(0.605);
    },
  );

  it('along dense tracks are joined by slopes, not by stairs', () => {
    const random = new Random(6);
    const points = grid(linspace(0, 1, 5), linspace(0, 1, 80)).map(([x, y]) => [
      x + 0.002 * random.normal(),
      y + 0.002 * random.normal(),
    ]);
    const plane = (x, y) => x + 0.1 * y;
    expect(
      worstError(fitSurface(sample(points, plane)).surface, scatter(random, 300, 2), plane),
    ).toBeLessThan(0.01);
  });

  it('count as scattered when their coordinates are rounded', () => {
    const points = corridor(new Random(4), 500).map((point) => point.map((x) => Number(x.toFixed(2))));
    expect(fitSurface(sample(points, dragRise)).warnings[0]).toContain('scattered');
  });

  it.each([2, 3, 6])('in %i inputs keep a smooth trend, and have true derivatives', (dimension) => {
    const random = new Random(5);
    const trend = (...x) =>
      x.reduce((sum, value, i) => sum + value * (1 + x[(i + 1) % dimension]), 0) / dimension;
    const points = scatter(random, 300, dimension);
    const { surface } = fitSurface(sample(points, trend));
    const inside = scatter(random, 40, dimension).map((point) => point.map((x) => 0.1 + 0.8 * x));
    expect(worstError(surface, inside, trend)).toBeLessThan(0.01);
    const rough = fitSurface(sample(points, (x) => (x > 0.4 ? 1 : 0))).surface;
    for (const point of inside.slice(0, 25))
      expectTrueDerivatives(
        rough,
        point.map((x) => 1.4 * x - 0.2),
      );
  });
});
