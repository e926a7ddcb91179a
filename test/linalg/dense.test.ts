import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { expect, it } from 'vitest';
import { Random } from '../../src/shared/random';
import { pivotedCholesky } from '../../src/solver/linalg/cholesky';
import { CholeskyStack } from '../../src/solver/linalg/cholesky-stack';
import { products } from '../../src/solver/linalg/products';
import { zeros } from '../../src/solver/linalg/vectors';
import { Scratch } from '../../src/solver/linalg/wasm';
import { packed, riccatiRates } from '../../src/solver/tracking/riccati-rates';

const upTo = (max, min = 1) => fc.integer({ min, max });
const normal = (random, rows, columns) => Matrix.rand(rows, columns, { random: () => random.normal() });
const flat = (matrix) => Float64Array.from(matrix.to1DArray());
const largestGap = (values, matrix) =>
  Math.max(...flat(matrix).map((value, i) => Math.abs(value - values[i])));

it('multiplies matrices of any shape, whatever an earlier product left behind', () => {
  const property = fc.property(fc.integer(), upTo(11), upTo(11), upTo(600), (seed, rows, columns, length) => {
    const random = new Random(seed);
    const [a, b] = [normal(random, rows, length), normal(random, columns, length)];
    const poison = new Float64Array(12 * 256).fill(NaN);
    products(poison, poison.slice(), 256);
    expect(largestGap(products(flat(a), flat(b), length), a.mmul(b.transpose()))).toBeLessThan(1e-10);
    const both = flat(a);
    expect(largestGap(products(both, both, length), a.mmul(a.transpose()))).toBeLessThan(1e-10);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

it('factors a covariance as far as its rank', () => {
  const property = fc.property(fc.integer(), upTo(25), upTo(25), (seed, size, rank) => {
    const root = normal(new Random(seed), size + rank, rank);
    const covariance = root.mmul(root.transpose());
    const { modes, pivots } = pivotedCholesky(flat(covariance), size + rank);
    expect(pivots).toHaveLength(rank);
    const factor = Matrix.from1DArray(rank, size + rank, modes);
    expect(largestGap(flat(covariance), factor.transpose().mmul(factor))).toBeLessThan(1e-9);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

it('leaves in each row of a stack what a regression on the rows before it would', () => {
  const property = fc.property(fc.integer(), upTo(40, 2), upTo(20), (seed, count, size) => {
    const random = new Random(seed);
    const root = normal(random, count, count + 5);
    const [covariance, vectors] = [root.mmul(root.transpose()), normal(random, count, size)];
    // Two stacks grow in turn in one memory, and each row first holds another reading.
    const scratch = new Scratch();
    const stacks = [0, 1].map(() => new CholeskyStack(scratch, count, size));
    for (const stack of stacks)
      for (let i = 0; i < count; i++) stack.setVector(i, Float64Array.from(vectors.getRow(i)));
    const push = (stack, depth, i) => {
      const at = stack.open(depth);
      stack.values.set(covariance.getRow(i).slice(0, depth), at);
      const predicted = stack.reduce(depth, i);
      stack.close(depth, Math.sqrt(covariance.get(i, i) - predicted));
      return predicted;
    };
    const last = count - 1;
    for (let depth = 0; depth < last; depth++)
      for (const stack of stacks) for (const i of [last, depth]) push(stack, depth, i);

    const shared = covariance.subMatrix(0, last - 1, last, last);
    const weights = solve(covariance.subMatrix(0, last - 1, 0, last - 1), shared).transpose();
    const left = vectors.getRowVector(last).sub(weights.mmul(vectors.subMatrix(0, last - 1, 0, size - 1)));
    for (const stack of stacks) {
      expect(push(stack, last, last)).toBeCloseTo(weights.mmul(shared).get(0, 0), 8);
      expect(largestGap(stack.left(last), left)).toBeLessThan(1e-8);
      expect(stack.squaresLeft).toBeCloseTo(left.norm() ** 2, 7);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

it('gives short vectors that are zero and share no entry', () => {
  const vectors = Array.from({ length: 400 }, (_, i) => zeros(i));
  vectors.forEach((vector, i) => vector.forEach((value, k) => (vector[k] = value + i)));
  expect(vectors.every((vector, i) => vector.length === i && vector.every((value) => value === i))).toBe(
    true,
  );
});

it.each([1, 4, 9, 10, 14])('gives the rates of the Riccati equation for %d states', (n) => {
  const random = new Random(n);
  const m = 1 + (n % 3);
  const [a, b, root] = [normal(random, n, n), normal(random, n, m), normal(random, n, n)];
  const p = root.mmul(root.transpose());
  const [q, inverseR] = [n, m].map((length) => Array.from({ length }, () => random.uniform()));
  const lower = (matrix) => Float64Array.from(matrix.to2DArray().flatMap((row, i) => row.slice(0, i + 1)));
  const steering = p.mmul(b);
  const expected = steering.mmul(Matrix.diag(inverseR)).mmul(steering.transpose());
  expected.sub(a.transpose().mmul(p)).sub(p.mmul(a)).sub(Matrix.diag(q));
  const rates = new Float64Array(packed(n, 0));
  riccatiRates(n, m)(flat(a), flat(b), Float64Array.from(q), Float64Array.from(inverseR), lower(p), rates);
  lower(expected).forEach((value, e) => expect(rates[e]).toBeCloseTo(value, 9));
});
