import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { loadHighs } from '../../src/main/highs';
import { loadStudyFile } from '../../src/main/study/disk';
import { runPipeline } from '../../src/solver/pipeline';
import { StageCache } from '../../src/solver/stages/cache';
import { integrator, peakError, run, zermelo } from './support';

const expectNear = (actual, expected, tolerance) =>
  expect(Math.abs(actual / expected - 1)).toBeLessThan(tolerance);

/** JSON would turn NaN and Infinity into null, and a typed array into an object. */
const expectPlainJson = (result) =>
  expect(JSON.parse(JSON.stringify(result, (_, v) => (v === 0 ? 0 : v)))).toEqual(
    withoutNegativeZero(result),
  );
function withoutNegativeZero(value) {
  if (Array.isArray(value)) return value.map(withoutNegativeZero);
  if (value?.constructor !== Object) return value === 0 ? 0 : value;
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, withoutNegativeZero(entry)]));
}

describe('independently computed answers', () => {
  it('Zermelo', async () => {
    const expected = JSON.parse(readFileSync('test/fixtures/zermelo.expected.json', 'utf8'));
    const result = await run(zermelo);
    expect(Math.abs(result.plan.objective - expected.objective)).toBeLessThan(1e-6);
    expect(peakError(result.sensitivities.g.values, expected.sensitivities)).toBeLessThan(0.005);
    const points = result.design.points.map(({ x1 }) => x1).sort();
    expect(peakError(points, expected.designPoints)).toBeLessThan(1e-9);
    expect(result.design.proven).toBe(true);
    expectNear(result.design.objective, expected.designObjective, 0.005);
    expectNear(result.improved.plan.objective, expected.improvedObjective, 1e-6);
    for (const [flights, answers] of [
      [result.flight, expected.flight],
      [result.improved.flight, expected.improvedFlight],
    ]) {
      for (const loop of ['openLoop', 'closedLoop']) {
        expect(peakError(Object.values(flights[loop].finalState), answers[loop].finalState)).toBeLessThan(
          1e-4,
        );
        expectNear(flights[loop].trackingError, answers[loop].trackingError, 0.002);
      }
      expectNear(flights.closedLoop.effort, answers.closedLoop.effort, 0.002);
    }
    expect(result.warnings).toEqual([]);
    expectPlainJson(result);
  });

  const aurora = '../shared/studies/aurora-glide';
  it.skipIf(!existsSync(`${aurora}.yaml`))('Aurora', async () => {
    const expected = JSON.parse(readFileSync(`${aurora}.expected.json`, 'utf8'));
    const result = await runPipeline(
      { ...(await loadStudyFile(`${aurora}.yaml`)), loadHighs },
      { until: 'sensitivity' },
    );
    expectNear(result.plan.objective, expected.objective, 1e-3);
    for (const name of ['CL', 'CD']) {
      expect(peakError(result.sensitivities[name].values, expected.sensitivities[name])).toBeLessThan(0.05);
    }
  });
});

const { truth, ...untested } = zermelo.coefficients.g;
const withoutTruth = { ...zermelo, coefficients: { g: untested } };

describe('where a run ends', () => {
  it.each([
    ['plan', { ...integrator(), coefficients: {}, constants: { g: 1 } }, undefined],
    ['design', withoutTruth, undefined],
    ['flight', zermelo, undefined],
    ['plan', zermelo, 'plan'],
    ['sensitivity', zermelo, 'sensitivity'],
    ['design', zermelo, 'design'],
  ])('at the %s (case %#)', async (reached, study, until) => {
    const result = await run(study, { until });
    const later = ['sensitivities', 'design', 'flight'].filter((key) => key in result);
    expect(result.reached).toBe(reached);
    expect(later).toHaveLength(['plan', 'sensitivity', 'design', 'flight'].indexOf(reached));
    expect(result.failure).toBeUndefined();
  });

  it('at a plan that is not solved, saying so', async () => {
    const states = { ...zermelo.states, x2: { ...zermelo.states.x2, final: 5 } };
    const result = await run({ ...zermelo, states });
    expect(result).toMatchObject({ reached: 'plan', failure: expect.stringContaining('not solved') });
    expectPlainJson(result);
  });
});

describe('real measurements', () => {
  const trueValue = (x) => (4 + 3 * x + Math.sin(3 * x)) * (1 + 0.1 * x - 0.12 * x ** 2);
  const measure = ({ design }) => ({ points: design.points.map(({ x1 }) => ({ x1, g: trueValue(x1) })) });

  it('give the plan that the truth gives, and each round lowers the predicted effort', async () => {
    const simulated = await run(zermelo);
    const first = await run({ ...withoutTruth, measurements: [measure(simulated)] });
    expect(first).toMatchObject({
      analysedPlan: 'improved',
      improved: { source: 'measurements' },
      design: { round: 2 },
    });
    expect(first.improved.plan.objective).toBeCloseTo(simulated.improved.plan.objective, 9);
    expect(first.improved.changes.g.relative).toBeGreaterThan(0.1);
    expect(first.sensitivities.g.alongPath).toHaveLength(first.improved.plan.time.length);
    for (const point of first.design.points) expect(simulated.design.points).not.toContainEqual(point);

    const second = await run({ ...zermelo, measurements: [measure(simulated), measure(first)] });
    expect(second.rounds.map(({ measurements }) => measurements)).toEqual([0, 3, 6]);
    expect(second.rounds[1].objective).toBeCloseTo(first.improved.plan.objective, 9);
    expect(second.rounds[1].predictedEffort).toBeLessThan(second.rounds[0].predictedEffort);
    expect(second.rounds[2].predictedEffort).toBeLessThan(second.rounds[1].predictedEffort);
    expect(second.improved.flight.closedLoop.effort).toBeLessThan(
      simulated.improved.flight.closedLoop.effort,
    );
    expectPlainJson(second);
  });
});

describe('an edit', () => {
  const measured = { ...zermelo, measurements: [{ points: [{ x1: 1, g: 7 }] }] };
  const lqr = { ...zermelo.tracking, lqr: { final: { x2: 1 } } };
  it.each([
    ['name', zermelo, { name: 'Other' }, 'plan sensitivity outlook design feedback outcomes flight'],
    [
      'truth',
      zermelo,
      { coefficients: { g: { ...untested, truth: `0.9 * ${truth}` } } },
      'plan sensitivity outlook design feedback outcomes',
    ],
    ['LQR', zermelo, { tracking: lqr }, 'plan sensitivity'],
    ['budget', zermelo, { design: { ...zermelo.design, budget: 2 } }, 'plan sensitivity outlook'],
    ['control weight', zermelo, { tracking: { controlWeight: 0.1 } }, 'plan'],
    ['measurements', zermelo, measured, 'plan'],
    ['length of an update', measured, { design: { ...zermelo.design, length: 0.5 } }, 'plan'],
    ['final time', zermelo, { time: { final: 0.9 } }, ''],
  ])('to the %s re-runs only what it affects', async (_, study, edit, reused) => {
    const first = new StageCache('tables');
    await run(study, { cache: first });
    const cache = new StageCache('tables', JSON.parse(JSON.stringify(first.stored)));
    const result = await run({ ...study, ...edit }, { cache });
    expect(cache.reused.join(' ')).toBe(reused);
    expect(JSON.stringify(result)).toBe(JSON.stringify(await run({ ...study, ...edit })));
  });

  it('to a table re-runs everything', async () => {
    const first = new StageCache('before');
    await run(integrator(), { cache: first });
    const cache = new StageCache('after', first.stored);
    await run(integrator(), { cache });
    expect(cache.reused).toEqual([]);
  });
});

describe('any study', () => {
  const bare = { ...zermelo, tracking: undefined, sensitivity: undefined, design: undefined };
  const cart = {
    time: { final: { min: 0.1, max: 10, guess: 2 } },
    states: {
      x: { rate: 'v', initial: 0, final: 1 },
      v: { rate: 'thrust * u - drag * v', initial: 0, final: 0 },
    },
    controls: { u: { min: -1, max: 1 } },
    coefficients: {
      thrust: { inputs: ['u'], nominal: '1 + 0.1 * u^2', truth: '0.95 + 0.1 * u^2' },
      drag: { inputs: ['v'], nominal: '0.2 + 0.1 * v' },
    },
    minimize: { final: 't' },
  };
  const current = (inputs, nominal) => ({ g: { inputs, nominal, truth: `1.04 * (${nominal})` } });

  it.each([
    ['every default', bare],
    ['a bang-bang plan, and only some truths', cart],
    [
      'four inputs',
      {
        ...bare,
        define: { clock: 't' },
        coefficients: current(['x1', 'x2', 'u', 'clock'], '4 + x1 + x2 - 0.1 * u^2 + clock'),
      },
    ],
    [
      'an input that never moves',
      {
        ...bare,
        constants: { depth: 3 },
        define: { level: 'depth' },
        coefficients: current(['x1', 'level'], '4 + x1 * level'),
      },
    ],
    [
      'an input that stays at zero',
      {
        ...bare,
        states: { ...bare.states, z: { rate: '-z', initial: 0 } },
        coefficients: current(['z'], '4 + z'),
      },
    ],
    [
      'a formula that ends near the path',
      { ...bare, coefficients: current(['x1'], '5 + 0.2 * log(x1 + 0.01)') },
    ],
    [
      'a long flight with a fast actuator',
      {
        time: { final: 3000 },
        states: {
          x: { rate: 'g * a - 0.001 * x', initial: 0, final: 100 },
          a: { rate: '2 * (u - a)', initial: 0 },
        },
        controls: { u: {} },
        coefficients: current(['x'], '1 + x / 200'),
        minimize: { integral: 'u^2' },
        tracking: { controlWeight: 1e-3 },
      },
    ],
    [
      'names that objects have',
      {
        ...integrator(),
        states: { constructor: { rate: 'valueOf + toString', initial: 0 } },
        controls: { valueOf: {} },
        coefficients: {
          toString: { inputs: ['constructor'], nominal: '1 + constructor', truth: '1.1 + constructor' },
        },
        minimize: { integral: 'valueOf^2' },
      },
    ],
  ])('runs to the flight with %s', async (_, study) => {
    const result = await run(study === bare ? study : { ...study, design: { budget: 3 } });
    expect(result.failure).toBeUndefined();
    expect(result.design.points.length).toBeGreaterThan(0);
    expect(result.improved.flight.closedLoop.status).toBe('completed');
    expect(result.improved.flight.closedLoop.effort).toBeLessThan(0.5 * result.flight.closedLoop.effort);
    expect(result.feedback.after.effort).toBeLessThan(result.feedback.before.effort);
    expectPlainJson(result);
  });

  it('keeps its plan, and says why it ends there, if no control can steer an unstable state', async () => {
    const study = integrator({ duration: 60 });
    study.states = { x: { rate: 'u + g + z', initial: 0 }, z: { rate: '9 * z', initial: 0 } };
    const result = await run(study);
    expect(result).toMatchObject({
      plan: { status: 'solved' },
      failure: expect.stringContaining('unstable state'),
    });
    expectPlainJson(result);
  });

  it('has nothing to save without controls, and says so', async () => {
    const states = { x: { rate: '-g * x', initial: 1 } };
    const result = await run({
      time: { final: 1 },
      states,
      coefficients: current(['x'], '1 + x'),
      minimize: { final: 'x' },
    });
    expect(result.failure).toBeUndefined();
    expect(Math.max(...result.sensitivities.g.values)).toBe(0);
    expect(result.warnings.join()).toContain('no controls');
    expect(result.flight.closedLoop.trackingError).toBeCloseTo(result.flight.openLoop.trackingError, 9);
    expectPlainJson(result);
  });
});
