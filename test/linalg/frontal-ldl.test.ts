import fc from 'fast-check';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { Random } from '../../src/shared/random';
import { FrontalLdl } from '../../src/solver/linalg/frontal-ldl';

function factorisationOf(entries, stages, order?) {
  const ldl = new FrontalLdl(
    { rows: Int32Array.from(entries, ([i]) => i), columns: Int32Array.from(entries, ([, j]) => j) },
    Int32Array.from(stages),
    order && Int32Array.from(order),
  );
  return { ldl, values: Float64Array.from(entries, ([, , value]) => value) };
}

it('solves sparse indefinite systems and counts their negative eigenvalues', () => {
  const property = fc.property(
    fc.integer(),
    fc.integer({ min: 1, max: 30 }),
    fc.constantFrom(1e-3, 0.1),
    (seed, size, threshold) => {
      const random = new Random(seed);
      // Mostly without a diagonal, which forces pairs and delays; some entries repeat.
      const entries = Array.from({ length: 3 * size }, (_, e) => [
        e % size,
        random.index(size),
        random.normal(),
      ]);
      const dense = Matrix.zeros(size, size);
      for (const [i, j, value] of entries)
        dense.set(i, j, dense.get(i, j) + value).set(j, i, dense.get(i, j));
      const eigenvalues = new EigenvalueDecomposition(dense).realEigenvalues;
      fc.pre(eigenvalues.every((value) => Math.abs(value) > 1e-4));

      const { ldl, values } = factorisationOf(
        entries,
        Array.from({ length: size }, () => random.index(6)),
        [...Array(size).keys()]
          .map((i) => [random.uniform(), i])
          .sort(([a], [b]) => a - b)
          .map(([, i]) => i),
      );
      ldl.pivotThreshold = threshold;
      ldl.factor(values.map(() => 0));
      expect(ldl.factor(values)).toBe(true);
      expect(ldl.negativeEigenvalues).toBe(eigenvalues.filter((value) => value < 0).length);
      const solution = Array.from({ length: size }, () => random.normal());
      const x = Float64Array.from(dense.mmul(Matrix.columnVector(solution)).to1DArray());
      ldl.solve(x);
      solution.forEach((value, i) => expect(x[i]).toBeCloseTo(value, 6));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('keeps its factors while a far larger front is factored', () => {
  const random = new Random(1);
  const systems = [5, 300].map((size) => {
    // A strong diagonal of alternating sign has the inertia of those signs.
    const entries = Array.from({ length: size }, (_, i) =>
      Array.from({ length: i + 1 }, (_, j) => [i, j, i === j ? size * (-1) ** i : random.uniform()]),
    ).flat();
    const { ldl, values } = factorisationOf(entries, Array(size).fill(0));
    expect([ldl.factor(values), ldl.negativeEigenvalues]).toEqual([true, Math.floor(size / 2)]);
    return { ldl, entries, size };
  });
  for (const { ldl, entries, size } of systems) {
    const rowSums = new Float64Array(size);
    for (const [i, j, value] of entries) for (const row of new Set([i, j])) rowSums[row] += value;
    ldl.solve(rowSums);
    expect(Math.max(...rowSums.map((value) => Math.abs(value - 1)))).toBeLessThan(1e-12);
  }
});

it('reports a singular matrix', () => {
  const { ldl, values } = factorisationOf(
    [
      [0, 0, 1],
      [1, 0, 2],
      [1, 1, 4],
    ],
    [0, 1],
  );
  expect(ldl.factor(values)).toBe(false);
});
