import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { Random } from '../../src/shared/random';
import { KktSystem } from '../../src/solver/nlp/kkt-system';
import { SlackForm } from '../../src/solver/nlp/slack-form';

const limits = (uppers, random) => ({
  lower: new Float64Array(uppers.length),
  upper: Float64Array.from(uppers),
  stages: Int32Array.from(uppers, () => random.index(3)),
  barrierWeights: new Float64Array(uppers.length).fill(1),
});
const patternOf = (entries) => ({
  rows: Int32Array.from(entries, ([row]) => row),
  columns: Int32Array.from(entries, ([, column]) => column),
});

it('solves a Newton system whose slacks lie anywhere from hard on their bounds to far from them', () => {
  const property = fc.property(fc.integer(), fc.integer({ min: 6, max: 14 }), (seed, size) => {
    const random = new Random(seed);
    const uppers = [0, 0, ...Array(size).fill(Infinity)];
    // Each row has an unknown of its own and two others, which may be the same.
    const jacobian = uppers.flatMap((_, row) =>
      [row % size, random.index(size), random.index(size)].map((column) => [row, column]),
    );
    const form = new SlackForm({
      variables: limits(Array(size).fill(Infinity), random),
      constraints: limits(uppers, random),
      jacobianPattern: patternOf(jacobian),
      hessianPattern: patternOf([]),
    });
    const kkt = new KktSystem(form);
    kkt.jacobian.forEach((_, e) => (kkt.jacobian[e] = e < jacobian.length ? random.normal() : -1));
    kkt.diagonal.forEach((_, i) => (kkt.diagonal[i] = i < size ? 10 ** (10 - 35 * random.uniform()) : 1));
    const dense = Matrix.zeros(form.constraintCount, form.size);
    form.jacobianPattern.rows.forEach((row, e) => {
      const column = form.jacobianPattern.columns[e];
      dense.set(row, column, dense.get(row, column) + kkt.jacobian[e]);
    });

    const [gradient, residuals] = [form.size, form.constraintCount].map((length) =>
      Float64Array.from({ length }, () => random.normal()),
    );
    expect(kkt.factor(0, 0)).toBe('correct');
    expect(kkt.solve(gradient, residuals)).toBe(true);
    const [primal, dual] = [kkt.primal, kkt.dual].map((part) => Matrix.columnVector([...part]));
    const allowed = 1e-7 * (1 + Math.max(primal.norm('max'), dual.norm('max'), -dual.min(), -primal.min()));
    const [moved, pulled] = [dense.mmul(primal), dense.transpose().mmul(dual)];
    residuals.forEach((residual, row) =>
      expect(Math.abs(moved.get(row, 0) + residual)).toBeLessThan(allowed),
    );
    gradient.forEach((slope, i) =>
      expect(Math.abs(kkt.diagonal[i] * kkt.primal[i] + pulled.get(i, 0) + slope)).toBeLessThan(allowed),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
