import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { valueAt } from '../../src/solver/surrogate/surface';
import { load, run } from '../analysis/support';
import { benchmarkData, planOf, prepare } from './benchmarks';
import { reintegrationError } from './reintegrate';

const relative = (value, exact) => Math.abs(value / exact - 1);

// The first three figures are from Betts, Practical Methods for Optimal Control. The low-thrust transfer has an
// optimum for each number of revolutions, and a slow spiral from radius 1 to 6 takes about (1 − 1/√6) / thrust.
it.each([
  ['alp-rider', 2030.85609, 1e-5],
  ['free-flyer', 7.91055654, 1e-4],
  ['low-thrust', -0.220338, 3e-3],
  ['spiral', 592, 0.015],
])('solves %s with default settings', (name, optimum, tolerance) => {
  const plan = planOf(benchmarkData(name));
  expect(plan.result.status).toBe('solved');
  expect(relative(plan.result.objective, optimum)).toBeLessThan(tolerance);
  expect(plan.result.iterations.length).toBeLessThan(1000);
  expect(reintegrationError(benchmarkData(name), plan)).toBeLessThan(1.1e-6);
});

describe('a cost that rests on its corner', () => {
  // Full thrust for τ at either end, where τ (3 − τ) = 1 / gain.
  const study = {
    time: { final: 3 },
    states: { x: { rate: 'v', initial: 0, final: 1 }, v: { rate: 'gain * u', initial: 0, final: 0 } },
    controls: { u: { min: -1, max: 1 } },
    coefficients: { gain: { inputs: [], nominal: 1 } },
    minimize: { integral: 'abs(u)' },
  };
  const fuel = (gain) => 3 - Math.sqrt(9 - 4 / gain);

  it.each([
    ['abs(u)', 1],
    ['max(u, -u)', 1],
    ['max(0, u) - 3 * min(0, u)', 2],
    ['abs(2 * u * gain)', 2],
  ])('is met exactly: %s', (integral, factor) => {
    const { result } = planOf({ ...study, minimize: { integral } });
    expect(result.status).toBe('solved');
    expect(relative(result.objective, factor * fuel(1))).toBeLessThan(1e-5);
    expect(result.iterations.length).toBeLessThan(300);
  });

  it('is re-planned from a warm start', () => {
    const { model, planner, surfaces } = prepare(study);
    const warmStart = planner.plan(surfaces).trajectory;
    const { result } = planner.plan([model.formulaSurface(0, '1.05', [])], { warmStart });
    expect(relative(result.objective, fuel(1.05))).toBeLessThan(1e-5);
    expect(result.iterations.length).toBeLessThan(150);
  });

  it('is not split where a larger magnitude is better', () => {
    const states = { x: { rate: 'u', initial: 0.5 } };
    const { result } = planOf({ ...study, states, minimize: { final: '-abs(x)' } });
    expect(result.objective).toBeCloseTo(-3.5, 5);
  });
});

it.each(['goddard', 'free-flyer', 'dynamic-soaring'])(
  'returns the best plan reached when stopped early: %s',
  (name) => {
    const { refinements } = planOf(benchmarkData(name)).result;
    const maxIterations = refinements.slice(0, -2).reduce((sum, { iterations }) => sum + iterations, 1);
    const { result } = planOf({ ...benchmarkData(name), plan: { maxIterations } });
    const errors = result.refinements.map(({ error }) => error ?? Infinity);
    expect(result.status).toBe('iteration-limit');
    expect(result.errorEstimate).toBe(Math.min(...errors));
  },
);

it('advises smoothing only where the study has a corner', () => {
  const blowingUp = (rate) =>
    planOf({
      time: { final: 2 },
      states: { x: { rate, initial: 1 } },
      minimize: { final: 'x' },
      plan: { maxIterations: 1e4 },
    }).result.message;
  expect(blowingUp('x^2')).toMatch(/did not converge.*closer guess, or raise plan.intervals/);
  expect(blowingUp('x * abs(x)')).toMatch(/smooth any abs/);
});

const F4 = '../shared/field/known-tables.yaml';

it.skipIf(!existsSync(F4))(
  'climbs the F-4 in its published time, on a known atmosphere and engine',
  async () => {
    const { coefficients, ...study } = parse(readFileSync(F4, 'utf8'));
    const files = {};
    for (const [name, { inputs, nominal }] of Object.entries(coefficients)) {
      files[nominal.table] = readFileSync(`../shared/field/${nominal.table}`, 'utf8');
      if (!['rho', 'sound', 'thrust'].includes(name)) continue;
      study.define[name] = { ...nominal, inputs };
      coefficients[name] = undefined;
    }
    const result = await run({ ...study, coefficients }, { until: 'sensitivity' }, files);
    expect(relative(result.plan.objective, 320.45)).toBeLessThan(0.01);
    expect(Object.keys(result.sensitivities)).toEqual(['CLa', 'CD0', 'eta']);
    const eta = (await load({ ...study, coefficients }, files)).nominal[2];
    for (const mach of [0.1, 0.2, 0.3, 0.5, 0.6, 0.7]) expect(valueAt(eta, [mach])).toBeCloseTo(0.54, 2);
  },
);
