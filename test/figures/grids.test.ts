import fc from 'fast-check';
import { expect, it } from 'vitest';
import { gridValue, projection, slice, sumOnto } from '../../src/shared/figures/grids';
import { hottestStretch } from '../../src/shared/figures/sensitivity';

const axes = [
  [0, 1, 3],
  [10, 20],
  [-1, 0, 1],
];
const sampled = (f) => ({
  axes,
  values: axes[0].flatMap((x) => axes[1].flatMap((y) => axes[2].map((z) => f(x, y, z)))),
});

it('interpolates a multilinear function exactly', () => {
  const f = (x, y, z) => 1 + x * y - 2 * z + x * y * z;
  expect(gridValue(sampled(f), [2.2, 13, -0.4])).toBeCloseTo(f(2.2, 13, -0.4), 10);
});

it('slices, and sums onto axes in either order', () => {
  const grid = sampled((x, y, z) => x + y + 100 * z);
  expect(slice(grid, [2]).values).toEqual([110, 120, 111, 121, 113, 123]);
  expect(sumOnto(grid, [1, 0]).values).toEqual([30, 33, 39, 60, 63, 69]);
});

it('projects by averaging over the third input and keeping the peak', () => {
  const { values } = projection(
    sampled((x, y, z) => (x === 0 && y === 10 ? 2 : x === 3 && y === 20 && z === 0 ? 3 : 0)),
  );
  expect(values).toEqual([3, 0, 0, 0, 0, 1.5]);
});

it('finds the shortest stretch that holds a share, as enumeration does', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 100 }), { minLength: 1, maxLength: 12 }), (values) => {
      const sum = (from, to) => values.slice(from, to + 1).reduce((a, b) => a + b, 0);
      const total = sum(0, values.length);
      const lengths = values.flatMap((_, from) =>
        values.flatMap((_, to) => (sum(from, to) >= 0.6 * total ? [to - from] : [])),
      );
      const { from, to, share } = hottestStretch(values, 0.6);
      expect(to - from).toBe(Math.min(...lengths));
      expect(share).toBeCloseTo(sum(from, to) / total, 12);
    }),
    { seed: 1 },
  );
});
