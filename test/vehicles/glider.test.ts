import { describe, expect, test } from 'vitest';
import { expandStudy } from '../../src/main/study/load';
import { Dynamics } from '../../src/solver/model/dynamics';
import { valueAt } from '../../src/solver/surrogate/surface';
import { example, filesOf, gridTable, load, problemsOf } from '../study/examples';

const DEG = Math.PI / 180;
const X43 = example('x43.yaml');
const bare = (keys = '', aero = 'table: x43.csv') =>
  `glider:\n  mass: 1275\n  area: 3.36\n  aero: { ${aero} }\n${keys}`;

async function dynamicsOf(text: string, files?: Record<string, string>) {
  const loaded = await load(text, files);
  const dynamics = new Dynamics(loaded.model, loaded.nominal, []);
  const rates = (x: number[], u: number[]) => {
    const out = new Float64Array(6);
    dynamics.rates(0, Float64Array.from(x), Float64Array.from(u), out);
    return [...out];
  };
  return { ...loaded, dynamics, rates };
}

type Vector = number[];
const dot = (a: Vector, b: Vector) => a.reduce((sum, value, i) => sum + value * b[i], 0);

describe('the equations', () => {
  const state = [1000, -2000, 27_000, 1500, -4, 25];
  const control = [7, 2, 30];

  test('are Newton’s law for the body forces, turned into wind axes', async () => {
    const { rates, nominal, dynamics } = await dynamicsOf(X43);
    const [, , h, v] = state;
    const [gamma, psi, alpha, beta, bank] = [...state.slice(4), ...control].map((angle) => angle * DEG);
    const qbar = 0.5 * 1.225 * Math.exp(-h / 7200) * v ** 2;
    const [CN, CA, CY] = nominal.map((surface) =>
      valueAt(surface, [v / 300, 7, 2].slice(0, surface.dimension)),
    );
    const body = [-CA, CY, -CN].map((c) => (c * qbar * 3.36) / 1275);
    const { sin, cos } = Math;
    const forward = dot(body, [cos(alpha) * cos(beta), sin(beta), sin(alpha) * cos(beta)]);
    const right = dot(body, [-cos(alpha) * sin(beta), cos(beta), -sin(alpha) * sin(beta)]);
    const down = dot(body, [-sin(alpha), 0, cos(alpha)]);
    const expected = [
      v * cos(gamma) * cos(psi),
      v * cos(gamma) * sin(psi),
      v * sin(gamma),
      forward - 9.80665 * sin(gamma),
      (-down * cos(bank) - right * sin(bank) - 9.80665 * cos(gamma)) / v / DEG,
      (right * cos(bank) - down * sin(bank)) / (v * cos(gamma)) / DEG,
    ];
    expect(rates(state, control)).toEqual(expected.map((value) => expect.closeTo(value, 9)));

    const { path } = dynamics.observe(0, Float64Array.from(state), Float64Array.from(control));
    const heating = 1.7415e-4 * Math.sqrt((2 * qbar) / v ** 2 / 0.00127) * v ** 3;
    const limits = [heating, qbar, Math.hypot(forward, down) / 9.80665];
    limits.forEach((value, i) => expect(path[i] / value).toBeCloseTo(1, 10));
  });

  test('are the same whether the table is flown as CN and CA or as CL and CD', async () => {
    const [body, wind] = await Promise.all(
      ['body', 'wind'].map((forces) => dynamicsOf(bare('', `table: x43.csv, forces: ${forces}`))),
    );
    expect([...wind.study.coefficients.keys()]).toEqual(['CL', 'CD', 'CY']);
    const expected = body.rates(state, control);
    wind.rates(state, control).forEach((rate, i) => expect(rate / expected[i]).toBeCloseTo(1, 2));
  });

  test('have no sideslip and no Mach input when the table has none', async () => {
    const table = gridTable(
      { alpha: [0, 4, 8, 12] },
      { CL: (a) => 0.2 + a / 10, CD: (a) => 0.03 + a ** 2 / 2000 },
    );
    const { model } = await load(bare('', 'table: t.csv'), { 't.csv': table });
    expect(model.controls.map(({ name }) => name)).toEqual(['alpha', 'bank']);
    expect(model.coefficients.map(({ inputs }) => inputs)).toEqual([['alpha'], ['alpha']]);
  });
});

describe('the expansion', () => {
  test('is an ordinary study that loads to the same thing, and expands to itself', async () => {
    const text = await expandStudy(X43, filesOf());
    expect(text).not.toMatch(/^glider:/m);
    const { study } = await load(X43);
    // Written out, the template's default error has become the study's own.
    study.coefficients.get('CY').error.assumed = false;
    expect((await load(text)).study).toEqual(study);
    expect(await expandStudy(text, filesOf())).toBe(text);
  });

  test('starts, by default, in level flight near the top of the table', async () => {
    const { study, rates, model } = await dynamicsOf(bare());
    const start = [...study.states.values()].map(({ initial }) => Number(initial));
    const gammaRate = rates(start, [model.controls[0].guess[0], 0, 0])[4];
    expect(start[3]).toBeGreaterThan(7 * 295);
    expect(Math.abs((gammaRate * DEG * start[3]) / 9.80665)).toBeLessThan(0.1);
  });

  test('takes the keys beside it as overrides, key by key', async () => {
    const { study } = await load(
      bare(
        '  limits: { load: 3 }\nstates: { h: { max: 40000 } }\nconstraints: { path: { slow: v <= 3000 } }',
      ),
    );
    expect(study.states.get('h')).toMatchObject({ max: 40_000, unit: 'm' });
    expect([...study.constraints.path.keys()]).toEqual(expect.arrayContaining(['load', 'slow']));
  });

  test('works out the starting speed in the study’s own atmosphere', async () => {
    const { study } = await load(
      bare('  atmosphere: exponential\n  start: { mach: 5 }\nconstants: { soundSpeed: 310 }'),
    );
    expect(study.states.get('v')?.initial).toBe(1550);
  });

  test.each([
    ['  start: { mach: 5, speed: 1500 }', 'glider.start.speed', 'not both'],
    ['  limits: { heating: 1e6 }', 'glider.limits.heating', 'noseRadius'],
    ['  limits: { alpha: { min: 20 } }', 'glider.limits.alpha', 'below max'],
    ['  limits: { dynamicPressure: 60 }\n  start: { altitude: 29000, mach: 7 }', 'dynamicPressure', 'in Pa'],
    ['  end: { mach: 9 }', 'glider.end', 'cannot end at'],
    ['  keepOut: { town: { north: 0, east: 10, radius: 50 } }', 'glider.keepOut.town', 'start lies inside'],
    ['  atmosphere: us1967', 'glider.atmosphere', 'did you mean "us1976"?'],
    ['  recovry: { north: 1, east: 1 }', 'glider.recovry', 'did you mean "recovery"?'],
    ['coefficients: { CD: { truth: nominal } }', 'coefficients.CD', 'unknown name "CD"'],
    ['coefficients: { CA: { truth: nominal * mahc } }', 'coefficients.CA.truth', 'did you mean "mach"?'],
    ['constants: { area: 1 }', 'constants.area', 'glider.area'],
  ])('refuses %j', async (keys, key, message) => {
    const [problem] = await problemsOf(bare(keys));
    expect(problem.path?.join('.')).toContain(key);
    expect(problem).toMatchObject({ line: 5, message: expect.stringContaining(message) });
  });

  test('takes lift and drag from a file each', async () => {
    const files = {
      'lift.csv': gridTable({ mach: [2, 3, 4], alpha: [0, 5, 10] }, { CL: (_, a) => a / 50 }),
      'drag.csv': gridTable({ alpha: [0, 5, 10] }, { CD: (a) => 0.02 + a / 500 }),
    };
    const text = bare('coefficients: { CD: { nominal: { table: drag.csv } } }', 'table: lift.csv');
    const { nominal } = await load(text, files);
    expect([valueAt(nominal[0], [3, 5]), valueAt(nominal[1], [5])]).toEqual([
      expect.closeTo(0.1, 9),
      expect.closeTo(0.03, 9),
    ]);
  });

  test.each([
    ['  start: { altitude: 29, mach: 7 }', 'in metres'],
    ['  start: { mach: 12 }', 'flat Earth'],
    ['  limits: { load: 0.5 }', 'needs about 1 g'],
  ])('warns of %j', async (keys, warning) => {
    expect((await load(bare(keys))).warnings.join()).toContain(warning);
  });

  test('warns when a table of one Mach number is flown at others', async () => {
    const { warnings } = await load(bare(), {
      'x43.csv': gridTable({ mach: [5], alpha: [0, 5, 10] }, { CL: (_, a) => a / 50, CD: () => 0.04 }),
    });
    expect(warnings.join()).toContain('only Mach 5');
  });

  test('says what a table lacks', async () => {
    const table = gridTable({ mach: [2, 3], alpha: [0, 5] }, { CD: () => 0.1 });
    const [problem] = await problemsOf(bare('', 'table: t.csv'), { 't.csv': table });
    expect(problem).toMatchObject({ line: 4, message: expect.stringContaining('needs CL and CD') });
  });
});
