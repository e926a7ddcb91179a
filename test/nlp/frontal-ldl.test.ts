import fc from 'fast-check';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { Random } from '../../src/shared/random';
import { FrontalLdl } from '../../src/solver/linalg/frontal-ldl';

function factorisationOf(entries, stages) {
  const ldl = new FrontalLdl(
    { rows: Int32Array.from(entries, ([i]) => i), columns: Int32Array.from(entries, ([, j]) => j) },
    Int32Array.from(stages),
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
