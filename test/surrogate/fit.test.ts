import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { linspace } from '../../src/shared/numbers';
import { Random } from '../../src/shared/random';
import { BandMatrix } from '../../src/solver/surrogate/band-matrix';
import { fitSurface } from '../../src/solver/surrogate/fit';
import { hessianSlot, valueAt } from '../../src/solver/surrogate/surface';
import { crossValidate, errorOf, residuals } from '../../src/solver/surrogate/validation';
import { compareFits, viewFit } from '../../src/solver/surrogate/view';
import { derivatives, grid, sample, scatter, worstError } from './support';

const spline = (samples) => fitSurface(samples, { fit: 'spline' });
const wave = (x, y = 0, z = 0, w = 0) => Math.sin(2 * x + y) * Math.exp(z * w - y) + x * z;
const LEVELS = [
  [0, 0.1, 0.35, 0.5, 0.8, 1],
  [0, 0.3, 0.4, 0.7, 1],
  [0, 0.2, 0.6, 1],
  [0, 0.4, 0.5, 0.9, 1],
];

describe.each([1, 2, 3, 4])('with %i inputs', (dimension) => {
  const points = grid(...LEVELS.slice(0, dimension));

  it('the spline passes through the data, and reproduces a cubic between it', () => {
    const cubic = (x, y = 1, z = 1, w = 1) =>
      (x ** 3 - x) * (2 - y ** 3) * (z ** 2 + z ** 3) * (w ** 3 + 1) + x * y;
    expect(worstError(spline(sample(points, wave)).surface, points, wave)).toBeLessThan(1e-12);
    expect(
      worstError(spline(sample(points, cubic)).surface, scatter(new Random(1), 50, dimension), cubic),
    ).toBeLessThan(1e-12);
  });

  it.each([{ fit: 'spline' }, { degree: 4 }, { smoothing: 1e-6 }])(
    '%o has the derivatives of finite differences, also at breaks and outside',
    (options) => {
      const { surface } = fitSurface(sample(points, wave), options);
      const coordinate = fc.oneof(
        fc.double({ min: -1, max: 2, noNaN: true }),
        fc.constantFrom(0, 0.35, 0.4, 0.5, 1),
      );
      const step = 1e-7;
      const property = fc.property(
        fc.array(coordinate, { minLength: dimension, maxLength: dimension }),
        (point) => {
          const exact = derivatives(surface, point);
          expect(derivatives(surface, point, 1).slice(0, 1 + dimension)).toEqual(
            exact.slice(0, 1 + dimension),
          );
          point.forEach((x, i) => {
            const [up, down] = [step, -step].map((shift) => derivatives(surface, point.with(i, x + shift)));
            const slope = (slot) => (up[slot] - down[slot]) / (2 * step);
            expect(exact[1 + i]).toBeCloseTo(slope(0), 5);
            point.forEach((_, j) => expect(exact[hessianSlot(dimension, i, j)]).toBeCloseTo(slope(1 + j), 3));
          });
        },
      );
      fc.assert(property, { seed: 2, numRuns: 40 });
    },
  );

  it('the smoothing fit leaves a plane as it is', () => {
    const plane = (x, y = 0, z = 0, w = 0) => 3 + x - 2 * y + z + w;
    const cloud = scatter(new Random(2), 40, dimension);
    expect(worstError(fitSurface(sample(cloud, plane), { smoothing: 1 }).surface, cloud, plane)).toBeLessThan(
      1e-4,
    );
  });
});

describe('the spline', () => {
  it("matches SciPy's not-a-knot RectBivariateSpline", () => {
    expect(valueAt(spline(sample(grid(LEVELS[0], LEVELS[1]), wave)).surface, [0.67, 0.12])).toBeCloseTo(
      0.8803926186633746,
      12,
    );
  });

  it('is a line through two points, a parabola through three, and straight far outside', () => {
    const { surface } = spline(sample(grid([0, 2], [0, 1, 3]), (x, y) => x + y * y));
    expect(valueAt(surface, [5, 2])).toBeCloseTo(9, 12);
    expect(derivatives(surface, [1, 100])[5]).toBeCloseTo(0, 12);
    expect(surface.dataRange).toEqual([
      [0, 2],
      [0, 3],
    ]);
  });

  it('is constant along an input with one value or none, and says so', () => {
    const samples = sample(grid([2], [0, 1, 2], [0]), (x, y) => y * y);
    samples.coordinates[2] = [];
    const { surface, warnings } = spline(samples);
    expect([...derivatives(surface, [9, 1.5, 9])]).toEqual(
      [2.25, 0, 3, 0, 0, 0, 2, 0, 0, 0].map((value) => expect.closeTo(value, 12)),
    );
    expect(warnings).toEqual([expect.stringContaining('x 2 only'), expect.stringContaining('no axis z')]);
  });

  it('passes through ragged sweeps, holes and a lone point', () => {
    const random = new Random(4);
    const sweeps = grid(linspace(0, 1, 6), linspace(0, 1, 9)).map(([x, y]) => [
      x,
      y + 0.004 * random.normal(),
    ]);
    const points = [...sweeps.filter(() => random.uniform() > 0.1), [0.5, 0.5]];
    const { surface, method } = spline(sample(points, wave));
    expect(method).toBe('spline');
    expect(worstError(surface, points, wave)).toBeLessThan(1e-10);
    expect(worstError(surface, grid(linspace(0.1, 0.9, 9), linspace(0.1, 0.9, 9)), wave)).toBeLessThan(2e-3);
  });

  it('fills a hole along the smoother input', () => {
    const step = (x, y) => (x > 0.5 ? 2 : 1) * (1 + y);
    const all = grid(linspace(0, 1, 12), linspace(0, 1, 5));
    expect(worstError(spline(sample(all.toSpliced(32, 1), step)).surface, all, step)).toBeLessThan(1e-12);
  });

  it('fills a missing sweep from its neighbours', () => {
    const all = grid(LEVELS[0], LEVELS[1], LEVELS[2]);
    const { surface } = spline(
      sample(
        all.filter(([, y, z]) => y !== 0.4 || z !== 0.2),
        wave,
      ),
    );
    expect(worstError(surface, all, wave)).toBeLessThan(0.01);
  });

  it('warns where it overshoots, and not at a smooth peak', () => {
    expect(spline(sample(grid([0, 1, 2, 2.2, 3, 4]), (x) => (x > 2 ? 1 : 0))).warnings[0]).toMatch(
      /overshoots: at x/,
    );
    expect(spline(sample(grid(linspace(0, 6, 12)), Math.sin)).warnings).toEqual([]);
  });
});

describe('the other fits', () => {
  it.each([
    ['spline', 'smooth'],
    [undefined, 'monotone'],
  ])('with fit: %s, scattered points are smoothed, which removes most noise', (asked, method) => {
    const random = new Random(5);
    const noisy = sample(scatter(random, 400, 2), (x, y) => wave(x, y) + 0.02 * random.normal());
    const fit = fitSurface(noisy, { fit: asked });
    expect([fit.method, fit.warnings[0]]).toEqual([method, expect.stringContaining('scattered')]);
    // Beyond the outermost points, the monotone fit levels off.
    const places = grid(linspace(0, 1, 11), linspace(0, 1, 11)).filter(
      (point) => method === 'smooth' || !fit.surface.coverage.gapAt(point),
    );
    const truth = sample(places, wave);
    expect(errorOf(residuals(fit.surface, truth)).rms).toBeLessThan(0.02 / 2);
    expect(crossValidate(noisy, fit).rms).toBeCloseTo(0.02, 2);
  });

  it('a polynomial recovers its coefficients, and drops to a degree that the points determine', () => {
    const f = (x, y) => 1 + x * y - 2 * y ** 3;
    const cloud = scatter(new Random(6), 30, 2);
    expect(
      worstError(fitSurface(sample(cloud, f), { fit: 'polynomial' }).surface, [[0.5, 0.5]], f),
    ).toBeLessThan(1e-10);
    expect(fitSurface(sample(cloud.slice(0, 7), f), { degree: 5 }).warnings[0]).toContain('degree 2 is used');
  });

  it('cross-validation gives the known error of a line through the ends of a parabola', () => {
    const samples = sample(grid([0, 1, 2]), (x) => x * x);
    expect(crossValidate(samples, fitSurface(samples))).toEqual({
      rms: expect.closeTo(1, 12),
      max: expect.closeTo(1, 12),
    });
  });

  it('refuses options that do not go together', () => {
    expect(() => fitSurface(sample(grid([0, 1]), Math.sin), { fit: 'spline', degree: 2 })).toThrow(
      'belongs to fit: polynomial',
    );
  });

  it('the band of an inverse matches solving for its columns', () => {
    const [matrix, random] = [new BandMatrix(9, 2), new Random(7)];
    for (let k = 0; k < 28; k++)
      matrix.addOuter(
        k % 7,
        Int32Array.of(0, 1, 2),
        new Float64Array(3).map(() => random.normal()),
      );
    matrix.factor(0);
    const inverse = matrix.inverseBand();
    const column = matrix.solve(new Float64Array(9).with(4, 1));
    for (const row of [4, 5, 6])
      expect(inverse.entries[inverse.rowStart(row) + 4]).toBeCloseTo(column[row], 12);
  });
});

it('a view slices the data and the fit alike', () => {
  const samples = sample(grid(...LEVELS.slice(0, 3)), wave);
  const { curves, map, held } = viewFit(samples, {}, { along: 'y', at: { z: 0.55 } });
  expect(held).toEqual([{ name: 'z', value: 0.6, levels: LEVELS[2] }]);
  expect(curves[2]).toMatchObject({ at: 0.35, data: LEVELS[1].map((y) => [y, wave(0.35, y, 0.6)]) });
  expect(curves[2].fit.at(-1)[1]).toBeCloseTo(wave(0.35, 1, 0.6), 12);
  expect(map.values[map.y.length - 1]).toBeCloseTo(wave(0, 1, 0.6), 12);
  expect(compareFits(samples).map(({ method }) => method)).toEqual([
    'monotone',
    'spline',
    'polynomial',
    'smooth',
  ]);
});
