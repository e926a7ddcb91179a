import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { installedPath } from '../../src/main/installation';
import { runStudy } from '../../src/main/run-study';
import { starterText } from '../../src/shared/study/starters';
import { example, gridTable, load } from '../study/examples';

const last = (values: number[]) => values[values.length - 1];

async function run(text: string, files?: Record<string, string>, until?: 'plan' | 'design') {
  const result = await runStudy(await load(text, files), { until });
  expect(result.failure).toBeUndefined();
  return result;
}

describe('the examples', () => {
  test('the X-43 breaks its control bounds untested, and stays inside them after eight points', async () => {
    const { study, plan, design, flight, improved, outcomes, warnings } = await run(example('x43.yaml'));
    expect(study.illustrative).toContain('not public');
    // Only the untested flights leave the table.
    expect(warnings.filter((text) => !/flight on the nominal model leaves the data/.test(text))).toEqual([]);
    expect(Object.keys(plan.pathConstraints)).toEqual([
      'heating',
      'dynamicPressure',
      'load',
      'keepOut_shipping',
    ]);
    expect(Math.max(...plan.states.y)).toBeGreaterThan(30_000);
    const missOf = ({ states: { x, y, h } }) => Math.hypot(last(x) - 680_000, last(y), last(h) - 12_000);
    expect(missOf(improved.plan)).toBeLessThan(100);
    // The untested plan gives up a little more for its wide margins.
    expect(missOf(plan)).toBeLessThan(200);
    expect(design?.points).toHaveLength(8);
    const [before, after] = [flight.closedLoop, improved.flight.closedLoop];
    expect([before.status, before.withinBounds, after.withinBounds]).toEqual(['completed', false, true]);
    expect(before.effort / after.effort).toBeGreaterThan(3);
    expect([...before.violations.filter(({ kind }) => kind === 'path'), ...after.violations]).toEqual([]);
    expect(outcomes.before.success).toBeLessThan(0.5);
  });

  test('the X-43 reaches its probability with the least budget', async () => {
    const text = example('x43.yaml').replace('budget: 8', 'budget: least');
    const { design, outcomes } = await run(text, {}, 'design');
    expect([design.least, design.obstacle]).toEqual([true, undefined]);
    expect(outcomes.after.success).toBeGreaterThan(0.99);
  });

  test('the shuttle reaches the published cross-range, and testing lowers its effort', async () => {
    const { plan, flight, improved } = await run(example('shuttle.yaml'));
    expect(-plan.objective).toBeCloseTo(30.6255, 2);
    expect(improved.flight.closedLoop.effort).toBeLessThan(flight.closedLoop.effort / 2);
  });

  test('testing lowers the reactor’s effort', async () => {
    const { flight, improved } = await run(example('reactor.yaml'));
    expect(improved.flight.closedLoop.effort).toBeLessThan(flight.closedLoop.effort / 2);
  });
});

describe('a glider given only its mass, area, limits and table', () => {
  test('glides as far as its best lift-to-drag ratio and its energy allow', async () => {
    const [zeroLift, induced] = [0.02, 0.05];
    const polar = { CL: (a) => a / 10, CD: (a) => zeroLift + induced * (a / 10) ** 2 };
    const table = gridTable({ alpha: [0, 2, 4, 6, 8, 10, 12] }, polar);
    const text = 'glider: { mass: 4000, area: 15, aero: { table: t.csv } }';
    const { states } = (await run(text, { 't.csv': table }, 'plan')).plan;
    const energy = states.h.map((h, i) => h + states.v[i] ** 2 / (2 * 9.80665));
    const range = (energy[0] - last(energy)) / (2 * Math.sqrt(zeroLift * induced));
    expect(Math.abs(last(states.x) / range - 1)).toBeLessThan(0.005);
  });

  test('runs from the starter text to a design', async () => {
    const text = starterText('glider', 'New')
      .replace("table: ''", 'table: x43.csv')
      .replace('mass:', 'mass: 1275')
      .replace('area:', 'area: 3.36');
    expect((await run(text)).design?.points).toHaveLength(6);
  });

  const hl20 = installedPath('../shared/tables/HL20_aero.EXCERPT.dml');
  test.skipIf(!existsSync(hl20))('flies the HL-20 DAVE-ML model through to a design', async () => {
    const text = 'glider: { mass: 8664, area: 26.61, aero: { table: hl20.dml }, limits: { load: 2 } }';
    const { plan, design, sensitivities } = await run(text, { 'hl20.dml': readFileSync(hl20, 'utf8') });
    expect([plan.status, last(plan.states.h)]).toEqual(['solved', expect.closeTo(0, 3)]);
    expect(Object.keys(sensitivities)).toEqual(['CL', 'CD', 'CY']);
    expect(design?.points).toHaveLength(6);
    expect(design.predictedEffort.after).toBeLessThan(design.predictedEffort.before);
  });
});
