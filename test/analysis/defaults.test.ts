import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sensitivityGrid } from '../../src/solver/sensitivity/grid';
import { integrator, load, run, zermelo } from './support';

/** x runs from 0 to 4 at a steady rate, whatever the table says. */
const cruise = (rows) => [
  {
    time: { final: 8, unit: 's' },
    states: { x: { rate: '0.5', initial: 0 }, y: { rate: 'u + g', initial: 0 } },
    controls: { u: {} },
    coefficients: { g: { inputs: ['x'], nominal: { table: 'g.csv', column: 'g' } } },
    minimize: { integral: 'u^2' },
  },
  { until: 'sensitivity' },
  { 'g.csv': `x,g\n${rows.map((x) => `${x},${1 + x / 10}`).join('\n')}\n` },
];

describe('a plan that leaves its table', () => {
  it('gets a warning that says where and for how long', async () => {
    const { path, warnings } = await run(...cruise([0.5, 1, 2, 3]));
    expect(path.extrapolations).toMatchObject([
      { coefficients: ['g'], input: 'x', side: 'min', limit: 0.5 },
      { coefficients: ['g'], input: 'x', side: 'max', limit: 3 },
    ]);
    expect(warnings.join('\n')).toMatch(
      /for 2 s \(25% of the flight\), from t = 6(.001)? to 8: x reaches 4, and the table ends at 3/,
    );
  });

  it('gets none for touching its edge', async () => {
    expect((await run(...cruise([0, 1, 2, 4]))).warnings).toEqual([]);
  });
});

it.each([
  [4, []],
  [9, [expect.stringContaining('The plan ends 5 km from the recovery point')]],
])('warns of a recovery point out of reach (at %d km, after 4)', async (north, warnings) => {
  const states = {
    x: { rate: '0.5', initial: 0, unit: 'km' },
    y: { rate: 'u', initial: 0 },
    h: { rate: '-1', initial: 8 },
  };
  const view = { position: ['x', 'y', 'h'], recovery: { north, east: 0, altitude: 0 } };
  const result = await run({
    time: { final: 8 },
    states,
    controls: { u: {} },
    minimize: { integral: 'u^2' },
    view,
  });
  expect(result.warnings).toEqual(warnings);
});

describe('the default grid', () => {
  async function axisFor(flown, keys = {}, state = {}) {
    const states = { x: { rate: 'u + g', ...state } };
    const { study, model, nominal } = await load({
      ...integrator(),
      states,
      coefficients: { g: { inputs: ['x'], nominal: 1 } },
      sensitivity: { grid: { x: keys } },
    });
    return sensitivityGrid(study, model, nominal, new Map([['x', flown]])).get('x');
  }

  it('covers any path with a few dozen evenly spaced values', async () => {
    const sized = fc
      .tuple(fc.integer({ min: -999, max: 999 }), fc.integer({ min: -9, max: 6 }))
      .map(([m, e]) => m * 10 ** e);
    const property = fc.asyncProperty(sized, sized, async (start, move) => {
      const [low, high] = [start, start + Math.abs(move)];
      const { values, width } = await axisFor([low, high]);
      expect(values[0]).toBeLessThanOrEqual(low + 0.01 * width);
      expect(values.at(-1)).toBeGreaterThanOrEqual(high - 0.01 * width);
      expect(values.length).toBeGreaterThanOrEqual(3);
      expect(values.length).toBeLessThanOrEqual(35);
      expect((values[1] - values[0]) / width).toBeCloseTo(1, 6);
    });
    await fc.assert(property, { seed: 2, numRuns: 150 });
  });

  it('has round values, inside the bounds and the table', async () => {
    expect((await axisFor([0.13, 2.96], {}, { min: 0.13, max: 2.97 })).values.slice(0, 3)).toEqual([
      0.2, 0.3, 0.4,
    ]);
    const { values } = (await run(...cruise([0, 1, 2, 4]))).sensitivities.g.axes[0];
    expect([values[0], values.at(-1)]).toEqual([0, 4]);
  });

  it('fills in only what the study leaves out', async () => {
    expect(await axisFor([0, 3], { count: 4 })).toEqual({ values: [0, 1, 2, 3], width: 1 });
    expect(await axisFor([0, 3], { width: 1.5 })).toEqual({ values: [0, 1.5, 3], width: 1.5 });
    expect((await axisFor([0, 3], { from: 1, count: 3 })).values).toEqual([1, 2, 3]);
    expect((await axisFor([0, 3], { from: 2, to: 2 })).values).toEqual([2]);
  });
});

it('makes the default control weight the squared drift over a tenth of the flight', async () => {
  const study = { ...integrator({ duration: 2 }), tracking: undefined };
  expect((await run(study, { until: 'sensitivity' })).tracking.controlWeight).toBe(0.04);
});

describe('mistakes in the analysis keys', () => {
  const grid = (axes) => ({ sensitivity: { grid: axes } });
  const threeInputs = { g: { inputs: ['x1', 'x2', 'u'], nominal: 4 } };
  it.each([
    [grid({ X1: {} }), /sensitivity.grid.X1: unknown coefficient input "X1"; did you mean "x1"/],
    [grid({ x1: { from: 2, to: 1 } }), /sensitivity.grid.x1.to: .*swap/],
    [grid({ x1: { count: 1e9 } }), /sensitivity.grid.x1.count: .*5,?000/],
    [grid({ x1: { width: 1e-9 } }), /sensitivity.grid.x1.width: .*limit is 5000/],
    [
      { ...grid({ x1: { count: 99 }, x2: { count: 99 }, u: { count: 99 } }), coefficients: threeInputs },
      /970299 basis functions/,
    ],
    [{ tracking: { lqr: { controls: { U: 1 } } } }, /tracking.lqr.controls.U: unknown control/],
    [{ tracking: { controlWeight: 0 } }, /tracking.controlWeight/],
  ])('are refused (case %#)', async (edit, message) => {
    await expect(run({ ...zermelo, ...edit })).rejects.toThrow(message);
  });

  it.each([
    [{ from: 0, to: 1 }, 'covers only 0 to 1'],
    [{ from: 0, to: 2.5, count: 6, width: 0.05 }, 'errors between them are missed'],
  ])('get a warning for a grid that misses the path (case %#)', async (axis, message) => {
    const { warnings } = await run({ ...zermelo, ...grid({ x1: axis }) }, { until: 'sensitivity' });
    expect(warnings.join()).toContain(message);
  });
});
