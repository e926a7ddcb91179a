import { expect, it } from 'vitest';
import { compile } from '../../src/solver/expression/compile';
import { hessian, jacobian } from '../../src/solver/expression/differentiate';
import { Graph } from '../../src/solver/expression/graph';
import { Scope } from '../../src/solver/expression/scope';
import { constraintsOf } from '../../src/solver/model/constraints';
import { InteriorPoint } from '../../src/solver/nlp/interior-point';

const limitsOf = (ranges) => ({
  lower: Float64Array.from(ranges, ({ min }) => min ?? -Infinity),
  upper: Float64Array.from(ranges, ({ max }) => max ?? Infinity),
  stages: new Int32Array(ranges.length),
  barrierWeights: new Float64Array(ranges.length).fill(1),
});

/** Minimises a formula in a, b, c and d. */
function minimise(objective, relations, start, bounds = start.map(() => ({}))) {
  const g = new Graph();
  const scope = new Scope(g);
  const x = start.map(() => g.variable());
  x.forEach((node, i) => scope.bind('abcd'[i], node));
  const cost = scope.formula({ text: objective, path: [] });
  const constraints = relations.map((text) => constraintsOf({ text, path: [] }, [{ scope }])[0]);
  const rows = constraints.map(({ node }) => node);
  const weights = [cost, ...rows].map(() => g.variable());
  const slopes = jacobian(g, rows, x);
  const curvatures = hessian(g, g.sum([cost, ...rows].map((node, i) => g.mul(weights[i], node))), x);
  const gradient = x.map((variable) => jacobian(g, [cost], [variable])[0]?.node ?? g.zero);
  const patternOf = (entries) => ({
    rows: Int32Array.from(entries, ({ row }) => row),
    columns: Int32Array.from(entries, ({ column }) => column),
  });
  const run = (nodes, point, out) =>
    compile([...x, ...weights], nodes)(Float64Array.from(point), 0, out, 0, []);
  const nlp = {
    variables: limitsOf(bounds),
    constraints: limitsOf(constraints),
    jacobianPattern: patternOf(slopes),
    hessianPattern: patternOf(curvatures),
    values(point, out) {
      const value = new Float64Array(1);
      run(rows, point, out);
      run([cost], point, value);
      return value[0];
    },
    derivatives(point, gradientOut, jacobianOut) {
      run(gradient, point, gradientOut);
      run(
        slopes.map(({ node }) => node),
        point,
        jacobianOut,
      );
    },
    hessian: (point, weight, multipliers, out) =>
      run(
        curvatures.map(({ node }) => node),
        [...point, weight, ...multipliers],
        out,
      ),
  };
  let iterations = 0;
  const solution = new InteriorPoint(nlp).solve(Float64Array.from(start), {
    tolerance: 1e-9,
    isWarm: false,
    onIteration: () => ++iterations < 200,
  });
  return { ...solution, iterations };
}

it('solves Hock and Schittkowski 71', () => {
  const bounds = new Array(4).fill({ min: 1, max: 5 });
  const { status, objective, x } = minimise(
    'a*d*(a+b+c) + c',
    ['a*b*c*d >= 25', 'a^2+b^2+c^2+d^2 == 40'],
    [1, 5, 5, 1],
    bounds,
  );
  expect(status).toBe('converged');
  expect(objective).toBeCloseTo(17.0140173, 6);
  [1, 4.7429996, 3.82115, 1.3794083].forEach((value, i) => expect(x[i]).toBeCloseTo(value, 5));
});

it('corrects the inertia, and so leaves a maximum for a minimum', () => {
  expect(minimise('(a^2 - 1)^2 + b^2', ['a == 2*b'], [0.02, 0.01]).x[0]).toBeCloseTo(Math.sqrt(7 / 8), 7);
});

it('keeps fast convergence along a curved constraint (the Maratos example)', () => {
  const { x, multipliers, iterations } = minimise(
    '2*(a^2 + b^2 - 1) - a',
    ['a^2 + b^2 == 1'],
    [Math.cos(0.01), Math.sin(0.01)],
  );
  expect(x[0]).toBeCloseTo(1, 8);
  expect(multipliers[0]).toBeCloseTo(-1.5, 7);
  expect(iterations).toBeLessThanOrEqual(3);
});

it("restores feasibility in Wächter and Biegler's counterexample, where a line search alone jams", () => {
  const { status, x } = minimise(
    'a',
    ['a^2 - b == 1', 'a - c == 0.5'],
    [-2, 3, 1],
    [{}, { min: 0 }, { min: 0 }],
  );
  expect(status).toBe('converged');
  expect(x[0]).toBeCloseTo(1, 7);
});

it('copes with dependent constraints', () => {
  expect(minimise('a^2 + b^2', ['a + b == 2', '2*a + 2*b == 4'], [5, -1]).objective).toBeCloseTo(2, 7);
});

it.each([
  ['infeasible', 'a', ['a^2 + b^2 <= 1', 'a + b >= 3']],
  ['diverged', '-a', ['a == b']],
  ['not-a-number', 'log(a - 5)', ['a == b']],
])('says %s', (status, objective, relations) =>
  expect(minimise(objective, relations, [1, 1]).status).toBe(status),
);
