import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { renderReport } from '../../src/main/formats/report';
import { summariseRisk, summariseRun } from '../../src/main/formats/run/summary';
import { loadHighs } from '../../src/main/highs';
import { assessRisk as assessOnWorkers } from '../../src/main/leadline';
import { keepOutEntry, missionChange } from '../../src/shared/figures/mission';
import { successFinding } from '../../src/shared/figures/success';
import { normalQuantile, rateInterval } from '../../src/shared/statistics';
import { compareDesigns } from '../../src/solver/compare/compare';
import { TrialRunner } from '../../src/solver/compare/trials';
import { assessRisk } from '../../src/solver/risk/risk';
import { RiskRunner } from '../../src/solver/risk/trials';
import { integrate, integrator, load, run } from '../analysis/support';
import { disagreeing } from './studies';

const [SIGMA, NOISE] = [0.1, 0.04];
/** With x' = u + g, Q = 1 and R = 0.04, a constant error δ leaves x(1) = δ √R gd(1 / √R). */
const GAIN = 0.2 * Math.atan(Math.sinh(5));
const LEFT = (SIGMA * NOISE) / Math.hypot(SIGMA, NOISE);
/** The chance that a standard normal variable is within ±z. */
const within = (z) => integrate((x) => Math.sqrt(2 / Math.PI) * Math.exp(-(x * x) / 2), z, 2000);

const linear = (more = {}) => ({
  ...integrator(),
  states: { x: { rate: 'u + g', initial: 0, final: 0, scale: 1 } },
  coefficients: { g: { inputs: [], nominal: 1, error: { relative: 0, absolute: SIGMA } } },
  requirements: { final: { drift: 'abs(x) <= 0.02' } },
  design: { budget: 1, absoluteNoise: NOISE },
  ...more,
});

/** It ends on the bound of x, where it is drawn. */
const riding = (more = {}) =>
  linear({
    states: { x: { rate: 'u + g', initial: 0, max: 0.5, scale: 1 } },
    minimize: { integral: 'u^2' },
    requirements: undefined,
    ...more,
  });

async function risk(study, flights, seed = 1, files = {}) {
  const loaded = await load(study, files);
  return assessRisk({ ...loaded, loadHighs }, { flights, seed }, async (setup, trials) => {
    const runner = new RiskRunner(loaded, JSON.parse(JSON.stringify(setup)));
    return trials.map((trial) => runner.run(trial));
  });
}

describe('statistics', () => {
  it('inverts the normal distribution, and gives Wilson’s published intervals', () => {
    fc.assert(
      fc.property(fc.double({ min: 0.5, max: 0.99999, noNaN: true }), (p) => {
        expect(0.5 + within(normalQuantile(p)) / 2).toBeCloseTo(p, 6);
      }),
      { seed: 1, numRuns: 30 },
    );
    // Newcombe, Statistics in Medicine 17 (1998), table II.
    expect(rateInterval(81, 263)).toEqual([expect.closeTo(0.2553, 4), expect.closeTo(0.3662, 4)]);
    expect(rateInterval(0, 20)).toEqual([0, expect.closeTo(0.1611, 4)]);
  });
});

describe('a linear study with a closed form', () => {
  const exact = [SIGMA, LEFT].map((error) => within(0.02 / (GAIN * error)));

  it('succeeds at the exact rates, in the linear prediction and in flight', async () => {
    const result = await risk(linear(), 600);
    ['before', 'after'].forEach((stance, i) => {
      const [flown, predicted, spread] = [result[stance], result.linear[stance], GAIN * [SIGMA, LEFT][i]];
      expect(flown.interval[0]).toBeLessThan(exact[i]);
      expect(flown.interval[1]).toBeGreaterThan(exact[i]);
      expect(flown.requirements.drift.success).toBe(flown.success);
      expect(flown.requirements.drift.median / (0.6745 * spread)).toBeCloseTo(1, 0.6);
      expect(Math.abs(predicted.success - exact[i])).toBeLessThan(0.035);
      expect(predicted.finalStates.x.deviation / spread).toBeCloseTo(1, 1);
      expect(predicted.doubt).toBeUndefined();
      expect(flown.sources).toEqual([{ coefficient: 'g', share: 1, region: {} }]);
      expect(flown.worst[0].broken[0].value).toBeGreaterThan(flown.requirements.drift.p95);
    });
    expect(summariseRisk(result)).toMatch(/If the error is as assumed, [\d.]+% of 600 flights meet/);
  });

  it('gives the same numbers for any count of workers, and others for another seed', async () => {
    const [here, other] = [await risk(linear(), 12), await risk(linear(), 12, 2)];
    expect(await assessOnWorkers(await load(linear()), { flights: 12 }, { workers: 2 })).toEqual(here);
    expect(other.before.finalStates).not.toEqual(here.before.finalStates);
  });

  it('starts from real measurements', async () => {
    const result = await risk(linear({ measurements: [{ points: [{ g: 1.05 }] }] }), 150);
    expect(result.before.finalStates.x.deviation / (GAIN * LEFT)).toBeCloseTo(1, 0.4);
  });
});

describe('failures', () => {
  it('counts a plan that cannot be made as a failure of every requirement', async () => {
    const study = linear({
      controls: { u: { min: -1.05, max: 0, scale: 1 } },
      requirements: { final: { drift: 'abs(x) <= 10' } },
      plan: { maxIterations: 60 },
    });
    const { after } = await risk(study, 12);
    expect(after.lost.plan).toBeGreaterThan(0);
    expect(after.requirements.drift.success).toBeCloseTo(1 - after.lost.plan / 12);
    expect(after.requirements.drift.p95).toBeNull();
  });

  it('counts the flights that leave a table’s data, as a requirement to stay inside it does', async () => {
    const flyWithin = (reach, path) => {
      const g = { inputs: ['x'], nominal: { table: 'g.csv' }, error: { relative: 0, absolute: SIGMA } };
      const files = { 'g.csv': `x,g\n${-reach},1\n0,1\n${reach},1\n` };
      return risk(linear({ coefficients: { g }, requirements: { path } }), 40, 1, files);
    };
    const strict = await flyWithin(0.02, { inside: 'abs(x) <= 0.02' });
    const strayed = Math.round(40 * (1 - strict.before.success));
    expect(strayed).toBeGreaterThan(5);
    expect(strict.before.outsideData).toMatchObject({ flights: strayed, succeeded: 0 });

    const lax = await flyWithin(0.02, { inside: 'abs(x) <= 10' });
    const { furthest } = lax.before.outsideData;
    expect(lax.before.outsideData).toMatchObject({ flights: strayed, succeeded: strayed });
    const reached = lax.before.envelopes.states.x[furthest.side === 'max' ? 'most' : 'least'];
    expect(Math.abs(furthest.furthest)).toBeCloseTo(Math.max(...reached.map(Math.abs)), 4);
    expect(summariseRisk(lax).replace(/\s+/g, ' ')).toContain(`Today, ${strayed} flights left the data`);

    const roomy = await flyWithin(10, { inside: 'abs(x) <= 10' });
    expect(roomy.before.outsideData).toBeUndefined();
    expect(summariseRisk(roomy)).not.toContain('Outside the data');
  });

  it('says when the linear figures cannot be trusted', async () => {
    const study = linear({
      controls: { u: { min: -1.02, max: -0.98, scale: 1 } },
      tracking: { controlWeight: 0.04, clip: true },
    });
    const result = await run(study);
    expect(result.outcomes.before.doubt).toMatch(/drift is .* when flown/);
    expect(summariseRun(result, [])).toMatch(/cannot\s+be\s+trusted/);
  });

  it.each([
    [{ final: { a: 'x == 0' } }, /tolerance/],
    [{ final: { a: 'z <= 1' } }, /"z"/],
    [{ final: { a: 'x <= 1' }, path: { a: 'x <= 1' } }, /rename/],
    [{ probability: 99 }, /write 0\.99/],
  ])('refuses the requirements %j', (requirements, message) =>
    expect(load(linear({ requirements }))).rejects.toThrow(message),
  );
});

describe('margins', () => {
  it('break a ridden limit half the time without, and hardly ever with', async () => {
    const [plain, backed] = [
      await risk(riding(), 100),
      await risk(riding({ plan: { margins: 'auto' } }), 100),
    ];
    for (const stance of ['before', 'after']) {
      expect(Math.abs(plain[stance].limits['x.max'].success - 0.5)).toBeLessThan(0.13);
      expect(backed[stance].success).toBeGreaterThan(0.98);
    }
    const { limits, objective, objectiveWithout } = backed.before.margins;
    const { margin } = limits['x.max'];
    expect(margin / (3.0902 * GAIN * SIGMA)).toBeCloseTo(1, 2);
    // The plan holds u = x(1) − 1.
    expect([objectiveWithout, objective]).toEqual([
      expect.closeTo(0.25, 5),
      expect.closeTo((0.5 + margin) ** 2, 5),
    ]);
    expect(backed.after.margins.limits['x.max'].margin / (3.0902 * GAIN * LEFT)).toBeCloseTo(1, 1);
  });

  it('leave an end that the study fixes where it is, and say so', async () => {
    const states = { x: { rate: 'u + g', initial: 0, final: 0.5, max: 0.5, scale: 1 } };
    const result = await run(riding({ states, plan: { margins: 'auto' }, design: { budget: 'least' } }));
    expect(result.plan.states.x.at(-1)).toBeCloseTo(0.5, 6);
    expect(result.margins.limits['x.max']).toMatchObject({ margin: 0 });
    expect(summariseRun(result, [])).toMatch(/no\s+room\s+for/);
  });

  it('keep each phase’s own bound, across a jump', async () => {
    const phases = [
      { name: 'first', duration: 1, states: { x: { max: 0.5 } }, jump: { x: 'x - 1' } },
      { name: 'second', duration: 1, states: { x: { max: 0.1 } } },
    ];
    const { before } = await risk(riding({ time: undefined, phases, plan: { margins: 'auto' } }), 60);
    expect(Object.keys(before.margins.limits)).toEqual(['x.max (first)', 'x.max (second)']);
    expect(before.success).toBeGreaterThan(0.98);
  });
});

describe('the curve of success', () => {
  const study = { ...disagreeing, design: { ...disagreeing.design, budget: 8 } };

  it('has every other step of a long benefit curve, and meets the quoted rates', async () => {
    const { design, outcomes } = await run(study);
    const known = design.benefit.filter(({ success }) => success !== undefined);
    expect(known.map(({ budget }) => budget)).toEqual([0, 2, 4, 6, 8, 10, 12, 14, 16]);
    expect([known[0].success, known[4].success]).toEqual([outcomes.before.success, outcomes.after.success]);
    expect(known[8].success).toBeGreaterThan(known[0].success + 0.1);
  });

  it('is left out for a summary, which reads the same', async () => {
    const [whole, brief] = [await run(study), await run(study, { isForSummary: true })];
    expect(brief.design.benefit.some(({ success }) => success !== undefined)).toBe(false);
    expect(summariseRun(brief, [])).toBe(summariseRun(whole, []));
  });
});

describe('the least budget', () => {
  const least = (study, design = {}) =>
    run({ ...study, design: { ...study.design, budget: 'least', ...design } });

  it('is far less for the requirements than for the effort, where they disagree', async () => {
    const [effort, aimed] = [
      await least(disagreeing),
      await least(disagreeing, { criterion: 'requirements' }),
    ];
    for (const { outcomes } of [effort, aimed]) expect(outcomes.after.success).toBeGreaterThanOrEqual(0.99);
    expect(aimed.design.details.map(({ facility }) => facility)).not.toContain('first');
    expect(aimed.design.cost).toBeLessThanOrEqual(effort.design.cost / 2);
    expect(aimed.design.benefit[0].success).toBe(aimed.outcomes.before.success);
    const cheaper = aimed.design.benefit.filter(({ cost }) => cost < aimed.design.cost);
    expect(Math.max(...cheaper.map(({ success }) => success))).toBeLessThan(0.9937);
  });

  it('sets the budget of a comparison, which the requirements enter', async () => {
    const loaded = await load(
      linear({ design: { budget: 'least', criterion: 'requirements', absoluteNoise: 0.01 } }),
    );
    const { designs } = await compareDesigns(
      { ...loaded, loadHighs },
      { random: 0, truths: 1, seed: 1 },
      async (setup, trials) => trials.map((trial) => new TrialRunner(loaded, setup).run(trial)),
    );
    expect(designs.at(-1)).toMatchObject({ kind: 'requirements', cost: 1, failed: 0 });
  });

  it('is nothing where the requirements are met already', async () => {
    const result = await least(linear({ requirements: { final: { drift: 'abs(x) <= 1' } } }));
    expect(result.design).toMatchObject({ points: [], cost: 0, obstacle: undefined });
    expect(successFinding(result, result.outcomes).detail).toMatch(/no test at all/);
  });

  it.each([
    ['noise', linear()],
    ['rides', riding()],
    ['plan', linear({ requirements: { final: { far: 'x >= 1' } } })],
    ['reach', { ...disagreeing, facilities: { first: { measures: ['a'] } } }],
  ])('says when %s puts the probability out of reach', async (cause, study) => {
    const result = await least(study, { criterion: 'requirements' });
    expect(result.design.obstacle.cause).toBe(cause);
    expect(successFinding(result, result.outcomes).detail).toMatch(/^No budget was found that reaches 99%/);
  });
});

describe('words', () => {
  const study = {
    states: ['x', 'y', 'h', 'v', 'gamma', 'psi'].map((name) => ({ name, unit: 'm' })),
    view: { position: ['x', 'y', 'h'], keepOut: [] },
  };

  it('give the depth of a keep-out entry, and the range that the measurements took away', () => {
    const violations = [{ kind: 'path', name: 'keepOut_town', limit: 40_000, worst: 36_200 }];
    expect(keepOutEntry({ violations }, study)).toBe('enters the keep-out zone town by 3.8 km');
    const plan = (range) => ({ states: { x: [0, range], y: [0, 0] }, finalTime: 1, scales: {} });
    expect(missionChange({ study, plan: plan(900e3) }, { plan: plan(730e3) })).toBe(
      'On the updated model, the range is 170 km shorter than the table promised.',
    );
  });

  it('lead the report with success, keep a name as text, and give what a signature needs', async () => {
    const result = await run(linear({ requirements: { final: { '<b>drift': 'abs(x) <= 0.02' } } }));
    const provenance = {
      date: '2030-01-02T03:04:05Z',
      version: '9.9',
      seed: 7,
      files: [{ name: 't.csv', hash: 'f00d' }],
    };
    const html = renderReport({ run: result, studyText: 'abc', provenance });
    expect(html).toMatch(
      /Findings<\/h2>\s*<ul><li>If the error is as assumed, \d+ flights in 100 would meet/,
    );
    expect(html).not.toContain('<b>');
    for (const text of [
      '2030-01-02 03:04 UTC',
      'Leadline 9.9',
      '7 for the design',
      'f00d',
      'ba7816bf8f01cfea',
    ])
      expect(html).toContain(text);
  });
});
