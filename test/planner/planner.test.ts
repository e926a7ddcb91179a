import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { benchmarkData, fixture, planOf, prepare } from './benchmarks';

describe('problems as users type them', () => {
  it.each(fixture('planner-solvable.yaml'))('%s', (_, { optimum, within = 1e-6, ...study }) => {
    const { result } = planOf(study);
    expect(result.status).toBe('solved');
    expect(Math.abs(result.objective / optimum - 1)).toBeLessThan(within);
  });

  it('does not depend on the units', () => {
    const exponent = fc.integer({ min: -6, max: 6 }).map((power) => 10 ** power);
    const property = fc.property(exponent, exponent, exponent, (distance, mass, duration) => {
      const { result } = planOf({
        time: { final: duration },
        states: {
          x: { rate: 'v', initial: 0, final: distance },
          v: { rate: `F / ${mass}`, initial: 0, final: 0 },
        },
        controls: { F: {} },
        minimize: { integral: 'F^2' },
      });
      expect(result.status).toBe('solved');
      expect((result.objective * duration ** 3) / (mass * distance) ** 2).toBeCloseTo(12, 5);
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  it('leaves a reserve at both ends of a control', () => {
    const { result } = planOf({
      time: { final: {} },
      states: { x: { rate: 'v', initial: 0, final: 1 }, v: { rate: 'u', initial: 0, final: 0 } },
      controls: { u: { min: -2, max: 2 } },
      minimize: { final: 't' },
      plan: { controlReserve: 0.25 },
    });
    expect(result.finalTime).toBeCloseTo(2, 6);
  });

  it('keeps a control to the degree asked for', () => {
    const study = { ...benchmarkData('zermelo-constant'), plan: { intervals: 4, controlDegree: 0 } };
    expect(new Set(planOf(study).result.controls.u.map((u) => u.toFixed(6))).size).toBe(4);
  });
});

describe('failures', () => {
  it.each(fixture('planner-failing.yaml'))('%s', (_, { status, says, ...study }) => {
    const { result } = planOf(study);
    expect(result.status).toBe(status);
    expect(result.message).toMatch(new RegExp(says));
    expect(JSON.parse(JSON.stringify(result.iterations))).toEqual(result.iterations);
  });

  it.each([
    ['node-limit', { maxNodes: 60 }],
    ['iteration-limit', { maxIterations: 20 }],
  ])('ends at the %s with the best plan so far', (status, plan) => {
    const { result } = planOf({ ...benchmarkData('van-der-pol'), plan });
    expect(result.status).toBe(status);
    expect(result.errorEstimate).toBeGreaterThan(1e-6);
    expect(result.objective).toBeCloseTo(2.867, 2);
  });

  it('names a heating limit that no re-entry can keep, within the default budget', () => {
    const { result } = planOf({
      ...benchmarkData('shuttle-heating'),
      constraints: { path: { heating: 'q <= 15' } },
    });
    expect(result.status).toBe('infeasible');
    expect(result.unmet.map(({ name }) => name)).toContain('constraints.path.heating');
  });

  it('ends at the time limit', () => {
    expect(planOf({ ...benchmarkData('shuttle'), plan: { timeLimit: 1e-9 } }).result.status).toBe(
      'time-limit',
    );
  });
});

it('re-plans from a warm start in fewer iterations, to the same optimum, whatever came before', () => {
  const data = parse(readFileSync(new URL('../../resources/examples/zermelo.yaml', import.meta.url), 'utf8'));
  const { model, planner, surfaces } = prepare(data);
  const truth = [model.formulaSurface(0, 'nominal * (1 + 0.1 * x1)', [], surfaces[0])];
  const warmStart = JSON.parse(JSON.stringify(planner.plan(surfaces).trajectory));
  const [cold, warm] = [planner.plan(truth).result, planner.plan(truth, { warmStart }).result];
  expect(warm.objective).toBeCloseTo(cold.objective, 7);
  expect(warm.iterations.length).toBeLessThan(cold.iterations.length);
  planner.replan(surfaces, warmStart);
  expect(planner.replan(truth, warmStart).objective).toBe(warm.objective);
});
