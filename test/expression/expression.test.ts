import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { evaluate, generateCode } from '../../src/solver/expression/compile';
import { hessian, jacobian } from '../../src/solver/expression/differentiate';
import { FUNCTIONS } from '../../src/solver/expression/functions';
import { Graph } from '../../src/solver/expression/graph';
import { Scope } from '../../src/solver/expression/scope';
import { fuzz } from '../fuzz/formula';

function lower(text, names = ['x', 'y'], definitions = {}) {
  const graph = new Graph();
  const scope = new Scope(graph);
  const inputs = names.map(() => graph.variable());
  names.forEach((name, i) => scope.bind(name, inputs[i]));
  for (const [name, text] of Object.entries(definitions))
    scope.define(name, { text, path: ['define', name] });
  const node = scope.formula({ text, path: ['rate'] });
  const at = (point, outputs = [node]) =>
    evaluate(new Map(inputs.map((input, i) => [input, point[i]])), outputs);
  return { graph, inputs, node, at };
}

function expectExactDerivatives(text, point) {
  const { graph, inputs, node, at } = lower(text);
  const slopes = inputs.map(
    (_, i) => jacobian(graph, [node], inputs).find(({ column }) => column === i)?.node ?? graph.zero,
  );
  const curvatures = hessian(graph, node, inputs);
  const difference = (output, i) =>
    (at(point.with(i, point[i] + 1e-6), [output])[0] - at(point.with(i, point[i] - 1e-6), [output])[0]) /
    2e-6;
  const expectNear = (exact, estimate) =>
    expect(Math.abs(at(point, [exact])[0] - estimate), text).toBeLessThan(1e-6 * (1 + Math.abs(estimate)));
  for (const i of [0, 1]) {
    expectNear(slopes[i], difference(node, i));
    for (let j = 0; j <= i; j++) {
      expectNear(
        curvatures.find(({ row, column }) => row === i && column === j)?.node ?? graph.zero,
        difference(slopes[i], j),
      );
    }
  }
}

describe('formulas', () => {
  it.each([
    ['-x^2', -9],
    ['2^3^2', 512],
    ['y^-x', 1 / 8],
    ['-2^-y', -1 / 4],
    ['x - y - 1', 0],
    ['x / y / 2', 0.75],
    ['x - -y * +2', 7],
    ['x**2 − 2×y', 5],
    ['180 * deg - pi', 0],
    ['1.5e1 + .5 + 2.', 17.5],
    ['min(x, y, 7) + max(x, y)', 5],
    ['hypot(x, 4) + log10(1000) + log2(8) + ln(exp(1))', 12],
    ['(-y)^3 + x^7 + x^-2', -8 + 2187 + 1 / 9],
  ])('%s', (text, value) => expect(lower(text).at([3, 2])[0]).toBeCloseTo(value, 12));

  it.each([
    ['gama + 1', 'unknown name "gama"; did you mean "gamma"?'],
    ['sine(gamma)', 'did you mean "sin"?'],
    ['2 gamma', 'write * to multiply'],
    ['(gamma', 'never closed'],
    ['gamma +', 'ends too soon'],
    ['1,5', 'decimals with a point'],
    ['atan2(gamma)', 'takes two arguments'],
    ['gamma / (1 - 1)', 'which is zero'],
    ['sqrt(-1) * gamma', '"sqrt(-1)" is NaN'],
    ['toString', 'unknown name'],
    ['gamma; process.exit()', 'unexpected ";"'],
    ['('.repeat(5000), '100 levels'],
    ['-'.repeat(5000), '100 levels'],
  ])('refuses %.40s', (text, message) => expect(() => lower(text, ['gamma'])).toThrow(message));

  it('takes definitions in any order, in long chains, and names a circle', () => {
    const chain = Object.fromEntries(
      Array.from({ length: 10_000 }, (_, i) => [`a${i}`, i === 9999 ? 'x' : `a${i + 1} + 1`]),
    );
    expect(lower('a0', ['x'], chain).at([1])[0]).toBe(10_000);
    expect(() => lower('a', ['x'], { a: 'b + x', b: '2 * a' })).toThrow('a → b → a');
  });

  it('keeps names out of the code, and computes a shared part once', () => {
    const names = ['constructor', '__proto__', 'α'];
    const { inputs, node, at } = lower('sin(constructor * α) + __proto__ * sin(α * constructor)', names);
    const code = generateCode(inputs, [node]);
    for (const name of names) expect(code).not.toContain(name);
    expect(code.match(/Math\.sin/g)).toHaveLength(1);
    expect(at([2, 3, 5])[0]).toBeCloseTo(4 * Math.sin(10), 14);
  });

  it('survives fuzzing', () => expect(() => fuzz(2000, 7)).not.toThrow());
});

describe('derivatives', () => {
  it.each([...FUNCTIONS])('of %s match finite differences', (name, { arity }) => {
    const argument = name === 'acosh' ? '1 + x * y' : 'x * y';
    expectExactDerivatives(`${name}(${argument}${arity === 1 ? '' : ', x / y'})`, [0.6, 0.8]);
  });

  it('of random formulas match finite differences', () => {
    const { formula } = fc.letrec((tie) => ({
      formula: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom('x', 'y', '0.5', '(x - y)'),
        fc
          .tuple(
            fc.constantFrom(
              '(A + B)',
              '(A - B)',
              'A * B',
              'A / (2 + B^2)',
              'sin(A)',
              '(-A)',
              'tanh(A)^3',
              '(2 + cos(A))^sin(B)',
            ),
            tie('formula'),
            tie('formula'),
          )
          .map(([shape, a, b]) => shape.replace('A', `(${a})`).replace('B', `(${b})`)),
      ),
    }));
    const coordinate = fc.double({ min: -1, max: 1, noNaN: true });
    fc.assert(
      fc.property(formula, coordinate, coordinate, (text, x, y) => expectExactDerivatives(text, [x, y])),
      { seed: 1, numRuns: 200 },
    );
  });

  it('are sparse', () => {
    const { graph, inputs, node } = lower('x * y + 3 * z', ['x', 'y', 'z', 'w']);
    expect(jacobian(graph, [node], inputs).map(({ column }) => column)).toEqual([0, 1, 2]);
    expect(hessian(graph, node, inputs).map(({ row, column }) => [row, column])).toEqual([[1, 0]]);
  });
});
