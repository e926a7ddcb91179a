import { describe, expect, it } from 'vitest';
import { compileMath } from '../../src/main/formats/tables/models/daveml/mathml';
import { DaveModel } from '../../src/main/formats/tables/models/daveml/model';
import { interpolateScattered } from '../../src/main/formats/tables/models/daveml/ungridded';
import { parseXml } from '../../src/main/formats/tables/cells/xml';
import { Random } from '../../src/shared/random';
import { fixture, names, read, rowAt, warningsOf } from './support';

const WING = fixture('wing.dml');

describe('a DAVE-ML model', () => {
  it('passes its check case and is sampled at its breakpoints', async () => {
    const table = await read(WING);
    expect([table.checks, names(table.coefficients)]).toEqual([{ passed: 1, total: 1 }, ['CD', 'CL', 'CLN']]);
    expect(rowAt(table, { mach: 1.5, alpha: 10 }).CL).toBe(0.6);
    expect(warningsOf(table)).toContain('at zero flap');
  });

  it('varies or holds other inputs on request', async () => {
    expect(rowAt(await read(WING, { fix: { df: 20 } }), { mach: 0.5, alpha: 0 }).CL).toBe(0.4);
    expect(names((await read(WING, {}, 'wing.dml', ['alpha', 'flap'])).axes)).toEqual([
      'mach',
      'alpha',
      'flap',
    ]);
  });

  it('extrapolates only where the file says so', async () => {
    const table = await read(WING, { sample: { mach: [3], alpha: { from: -5, to: 15, step: 20 } } });
    expect([...table.coefficients[1].values]).toEqual([0, expect.closeTo(0.9, 12)]);
  });

  it('reports a check case that fails', async () => {
    const table = await read(WING.replace('0.056', '0.057'));
    expect([table.checks.passed, table.warnings[0]]).toEqual([
      0,
      expect.stringContaining('expects drag = 0.057'),
    ]);
  });

  it.each([
    ['<ci>clean</ci>', '<ci>drag</ci>', /circle/],
    ['<ci>clean</ci>', '<ci>nothing</ci>', /"nothing"/],
    ['<power/>', '<diff/>', /"diff" is not supported/],
    ['0, 0.3, 0.6', '0, 0.3', /5 values, but breakpoints of 2 × 3/],
    ['</DAVEfunc>', '', /not well formed/],
    ['SYSTEM "DAVEfunc.dtd"', '[<!ENTITY x SYSTEM "wing.dml">]', /never expanded or fetched/],
  ])('is refused with %s turned into %s', async (from, to, message) => {
    await expect(read(WING.replace(from, to))).rejects.toThrow(message);
  });

  it.each([
    ['linear', 2.5],
    ['discrete', 4],
    ['floor', 1],
    ['ceiling', 4],
    ['cubicSpline', 2.25],
  ])('interpolates by %s', (method, expected) => {
    const points = `<independentVarPts varID="x" interpolate="${method}">0 1 2 3</independentVarPts><dependentVarPts varID="y">0 1 4 9</dependentVarPts>`;
    const model = new DaveModel(
      parseXml(
        `<DAVEfunc><variableDef varID="x"/><variableDef varID="y"/><function>${points}</function></DAVEfunc>`,
      ),
    );
    expect(model.equations.evaluate(new Map([[model.inputs[0], 1.5]]))[1]).toBeCloseTo(expected, 12);
  });
});

describe('MathML', () => {
  const apply = (operator, ...operands) =>
    `<apply>${operator.startsWith('<') ? operator : `<${operator}/>`}${operands.map((x) => (typeof x === 'number' ? `<cn>${x}</cn>` : x)).join('')}</apply>`;
  it.each([
    [apply('minus', 3), -3],
    [apply('plus', 1, 2, 3), 6],
    [apply('quotient', 7, 2), 3],
    [apply('rem', 7, 2), 1],
    [apply('factorial', 4), 24],
    [apply('root', 9), 3],
    [apply('root', '<degree><cn>3</cn></degree>', -8), -2],
    [apply('log', 100), 2],
    [apply('log', '<logbase><cn>2</cn></logbase>', 8), 3],
    [apply('ln', '<exponentiale/>'), 1],
    [apply('sec', '<pi/>'), -1],
    [apply('arccot', 1), Math.PI / 4],
    [apply('arccsch', 0.75), Math.log(3)],
    [apply('max', 1, 5, 2), 5],
    [apply('lcm', 4, 6), 12],
    [apply('lt', 1, 2, 2), 0],
    [apply('leq', 1, 2, 2), 1],
    [apply('xor', 1, 1, '<true/>'), 1],
    [
      apply('<csymbol definitionURL="http://daveml.org/function_spaces.html#atan2">atan2</csymbol>', 1, -1),
      0.75 * Math.PI,
    ],
    ['<cn type="rational">1<sep/>4</cn>', 0.25],
    [
      `<apply><piecewise><piece><cn>1</cn>${apply('gt', 0, 1)}</piece><otherwise><cn>2</cn></otherwise></piecewise></apply>`,
      2,
    ],
  ])('%s is %d', (xml, expected) =>
    expect(compileMath(parseXml(xml), () => 0)(new Float64Array())).toBeCloseTo(expected, 12),
  );
});

it('interpolates scattered points on the triangle whose circle holds no other point', () => {
  const random = new Random(3);
  const points = Array.from({ length: 12 }, () => [random.uniform(), random.uniform(), random.normal()]);
  const area = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  const weights = ([a, b, c], p) =>
    [area(p, b, c), area(a, p, c), area(a, b, p)].map((part) => part / area(a, b, c));
  const mix = (triangle, p, value) =>
    weights(triangle, p).reduce((sum, weight, i) => sum + weight * value(triangle[i]), 0);
  const lifted = ([x, y]) => x * x + y * y;
  const triangles = points
    .flatMap((a, i) => points.slice(0, i).flatMap((b, j) => points.slice(0, j).map((c) => [a, b, c])))
    .filter((triangle) => points.every((p) => mix(triangle, p, lifted) <= lifted(p) + 1e-12));
  for (let trial = 0; trial < 200; trial++) {
    const target = [random.uniform(), random.uniform()];
    const triangle = triangles.find((corners) => weights(corners, target).every((weight) => weight >= 0));
    const distance = (p) => Math.hypot(p[0] - target[0], p[1] - target[1]);
    const expected = triangle
      ? mix(triangle, target, (p) => p[2])
      : points.toSorted((a, b) => distance(a) - distance(b))[0][2];
    expect(interpolateScattered(points, target)).toBeCloseTo(expected, 9);
  }
});
