import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { Random } from '../../src/shared/random';
import { Dynamics } from '../../src/solver/model/dynamics';
import { uniformMesh } from '../../src/solver/trajectory/collocation/mesh';
import { firstGuess } from '../../src/solver/trajectory/starts';
import { compileProblem } from '../../src/solver/trajectory/collocation/compiled-problem';
import { schemeOf } from '../../src/solver/trajectory/collocation/schemes';
import { Transcription } from '../../src/solver/trajectory/collocation/transcription';
import { prepare } from './benchmarks';

const EVERYTHING = parse(`
time: { final: { min: 1, max: 3 } }
parameters: { p: { guess: 0.7 } }
states:
  x: { rate: v * cos(t) + k, initial: { min: 0, max: 1 }, guess: [0.5, 2] }
  v: { rate: p * u - k * v^2, initial: 1, final: 2 }
controls: { u: { guess: [1, -0.5] } }
define: { z: x * v }
coefficients: { k: { inputs: [z, u], nominal: sin(z) * exp(u * z / 4) } }
constraints: { path: { mixed: k * u <= p, plain: x^2 >= t - 9 }, final: { end: x * u * t == p } }
minimize: { final: t * x^2, integral: k * u^2 * t }
`);

const IN_PHASES = parse(`
parameters: { p: { guess: 0.7 } }
states:
  x: { rate: v * cos(t) + u, guess: [0.5, 2] }
  v: { rate: p * u - v^2, initial: 1, final: 2 }
controls: { u: { guess: [1, -0.5], rate: 3 } }
phases:
  - { name: a, duration: { guess: 0.8 }, jump: { v: v * x + t * u * p } }
  - { name: b, duration: { guess: 0.5 }, constraints: { initial: { c: u * v * t <= 3 } } }
constraints:
  initial: { start: x * u == p }
  final: { link: x * t == initial(x * u)^2 }
  integral: { effort: (u * x)^2 <= p^2 }
minimize: { final: t * initial(x)^2, integral: x * t * rate(u)^2 / 10 }
`);

describe.each(['radau', 'lobatto'])('%s', (method) => {
  it('has a quadrature of full order at every degree', () => {
    for (let degree = 2; degree <= 13; degree++) {
      const { weights, pointBasis } = schemeOf(method, degree);
      const highest = 2 * degree - (method === 'radau' ? 2 : 1);
      for (let power = 0; power <= highest; power++) {
        expect(
          weights.reduce((sum, weight, q) => sum + weight * pointBasis.nodes[q] ** power, 0),
        ).toBeCloseTo(1 / (power + 1), 13);
      }
    }
  });

  it.each([
    ['one phase', EVERYTHING],
    ['phases', IN_PHASES],
  ])('gives derivatives that match finite differences: %s', (_, study) => {
    const { model, surfaces } = prepare(study);
    const problem = compileProblem(model);
    const meshes = model.phases.map(() => uniformMesh(method, 2, 3));
    const guess = firstGuess(problem, surfaces, meshes);
    const transcription = new Transcription(problem, meshes, guess.scales);
    const nlp = Object.assign(transcription.nlp, { surfaces });
    const random = new Random(1);
    const x = transcription.variablesOf(guess);
    const multipliers = nlp.constraints.lower.map(() => random.normal());

    const lagrangian = (point) => {
      const constraints = multipliers.slice();
      return (
        2 * nlp.values(point, constraints) +
        constraints.reduce((sum, value, row) => sum + value * multipliers[row], 0)
      );
    };
    const slopes = (point) => {
      const [gradient, jacobian] = [x.slice(), new Float64Array(nlp.jacobianPattern.rows.length)];
      nlp.derivatives(point, gradient, jacobian);
      const total = gradient.map((value) => 2 * value);
      jacobian.forEach(
        (value, e) =>
          (total[nlp.jacobianPattern.columns[e]] += value * multipliers[nlp.jacobianPattern.rows[e]]),
      );
      return total;
    };
    const { rows, columns } = nlp.hessianPattern;
    const hessian = new Float64Array(rows.length);
    nlp.hessian(x, 2, multipliers, hessian);
    const entry = (i, j) =>
      hessian.reduce(
        (sum, value, e) =>
          sum + ((rows[e] === i && columns[e] === j) || (rows[e] === j && columns[e] === i) ? value : 0),
        0,
      );

    x.forEach((value, i) => {
      const [above, below] = [x.with(i, value + 1e-6), x.with(i, value - 1e-6)];
      expect(slopes(x)[i]).toBeCloseTo((lagrangian(above) - lagrangian(below)) / 2e-6, 5);
      const [slopesAbove, slopesBelow] = [slopes(above), slopes(below)];
      x.forEach((_, j) => expect(entry(i, j)).toBeCloseTo((slopesAbove[j] - slopesBelow[j]) / 2e-6, 5));
    });
  });
});

it('linearises the dynamics through the coefficients', () => {
  const { model, surfaces } = prepare(EVERYTHING);
  const [t, x, v, u, p] = [0.3, 0.8, 1.5, -0.4, 0.7];
  const z = x * v;
  const k = Math.sin(z) * Math.exp((u * z) / 4);
  const [kByZ, kByU] = [k / Math.tan(z) + (k * u) / 4, (k * z) / 4];
  const { a, b, byCoefficient } = new Dynamics(model, surfaces, [p]).linearise(
    t,
    Float64Array.of(x, v),
    Float64Array.of(u),
  );
  const near = (values) => values.map((value) => expect.closeTo(value, 12));
  expect([...a]).toEqual(
    near([kByZ * v, Math.cos(t) + kByZ * x, -kByZ * v ** 3, -kByZ * x * v * v - 2 * k * v]),
  );
  expect([...b]).toEqual(near([kByU, p - kByU * v * v]));
  expect([...byCoefficient]).toEqual(near([1, -v * v]));
});
