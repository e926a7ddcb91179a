import { describe, expect, test } from 'vitest';
import { referencedFiles } from '../../src/main/study/references';
import { unknownName } from '../../src/shared/suggest';
import { load, run } from '../analysis/support';
import { gridTable } from './examples';

const CART = {
  time: { final: 1 },
  states: { x: { rate: 'u', initial: 0 } },
  controls: { u: {} },
  maximize: { final: '3 * x', integral: '-u^2' },
};

describe('a known table', () => {
  const files = { 'gear.csv': gridTable({ place: [-1, 0, 1, 2, 3] }, { gear: (x) => 1 + x }) };
  const study = {
    time: { final: { guess: 1 } },
    define: { gear: { table: 'gear.csv', inputs: ['x'], axes: ['place'], map: { x: 'place' } } },
    states: { x: { rate: 'k * gear * u', initial: 0, final: 2 } },
    controls: { u: { min: 0, max: 1 } },
    coefficients: { k: { inputs: [], nominal: 1 } },
    minimize: { final: 't' },
    design: { budget: 1 },
  };

  test('is flown, and is neither uncertain nor measured', async () => {
    const result = await run(study, { until: 'sensitivity' }, files);
    expect(result.plan.objective).toBeCloseTo(Math.log(3), 6);
    expect(result.study.coefficients.map(({ name }) => name)).toEqual(['k']);
    expect(referencedFiles(JSON.stringify(study))).toEqual(['gear.csv']);
  });

  test("may stand in a coefficient's formula", async () => {
    const coefficients = { k: { inputs: ['x'], nominal: '2 / gear' } };
    const { plan } = await run({ ...study, coefficients }, { until: 'plan' }, files);
    expect(plan.objective).toBeCloseTo(1, 6);
  });

  test.each([
    [{ define: { gear: { table: 'gear.csv' } } }, /define.gear.inputs: this key is missing/],
    [{ define: { gear: { ...study.define.gear, column: 'gaer' } } }, /define.gear: .*did you mean "gear"/],
    [{ controls: { u: { max: 'gear' } } }, /controls.u.max: this must be a constant, and "gear"/],
  ])('names a mistake: %j', async (change, message) => {
    await expect(load({ ...study, ...change }, files)).rejects.toThrow(message);
  });
});

describe('maximize', () => {
  test('reports the maximum itself, and its costates', async () => {
    const { plan } = await run(CART);
    expect(plan.objective).toBeCloseTo(9 / 4, 7);
    expect(plan.refinements.at(-1).objective).toBeCloseTo(9 / 4, 7);
    expect(plan.costates.x[5]).toBeCloseTo(3, 6);
  });

  test('stands in place of minimize, and one of them is needed', async () => {
    await expect(load({ ...CART, minimize: { final: 'x' } })).rejects.toThrow(/either "minimize" or/);
    await expect(load({ ...CART, maximize: undefined })).rejects.toThrow(/minimize: this key is missing/);
  });
});

test('a coefficient may have six inputs', async () => {
  const define = { a: 'x^2', b: 'x + t', c: 'sin(t)', d: 'u * x' };
  const inputs = ['x', 'u', ...Object.keys(define)];
  const study = {
    ...CART,
    define,
    states: { x: { rate: 'k * u', initial: 0 } },
    coefficients: { k: { inputs, nominal: `1 + 0.01 * (${inputs.join(' + ')})` } },
  };
  const result = await run(study, { until: 'sensitivity' });
  expect(result.sensitivities.k.axes).toHaveLength(6);
  expect(Math.max(...result.sensitivities.k.values)).toBeGreaterThan(0);
});

describe('a suggestion', () => {
  test.each([
    ['maximize', ['minimize']],
    ['alphaMin', ['alphaMax', 'beta']],
    ['mix', ['min', 'max']],
    ['vz', ['vx', 'h']],
    ['stage2', ['stage1']],
    ['CDalpha', ['CLalpha']],
    ['Cl', ['CL']],
    ['coth', ['cosh']],
    ['thrust', ['thrust1', 'thrust2']],
  ])('is not made for %s among %j', (name, known) => {
    expect(unknownName('name', name, known)).toBe(`unknown name "${name}"; use one of ${known.join(', ')}`);
  });

  test.each([
    ['maximise', 'maximize'],
    ['minimise', 'minimize'],
    ['alphaMni', 'alphaMin'],
    ['Mach', 'mach'],
  ])('mends the slip %s', (name, meant) => {
    const known = ['minimize', 'maximize', 'alphaMax', 'alphaMin', 'mach'];
    expect(unknownName('name', name, known)).toContain(`did you mean "${meant}"?`);
  });
});
