import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { resultsFinding } from '../../src/shared/figures/outcome';
import { predictionFinding, predictionNotes } from '../../src/shared/figures/prediction';
import { rankedSensitivities } from '../../src/shared/figures/sensitivity';
import { integrator, run, zermelo } from './support';

const field = (name) => parse(readFileSync(`test/fixtures/designs/${name}.yaml`, 'utf8'));
const { nominal } = zermelo.coefficients.g;
const boat = (design, g = {}, more = {}) => ({
  ...zermelo,
  sensitivity: undefined,
  coefficients: { g: { inputs: ['x1'], nominal, ...g } },
  design,
  ...more,
});
const current = (x1) => 4 + 3 * x1 + Math.sin(3 * x1);
const round = (places, factor) => ({ points: places.map((x1) => ({ x1, g: factor(x1) * current(x1) })) });
const notesOf = (result) =>
  predictionNotes(result, result.design)
    .map(({ value }) => value)
    .join(' ');
const flownRatio = ({ flight, improved }) => improved.flight.closedLoop.effort / flight.closedLoop.effort;

describe('the prediction', () => {
  it('matches the closed form for a constant that is measured once', async () => {
    const { prediction, flight, improved } = await run({
      ...integrator({ truth: 1.05 }),
      design: { noise: 0.02 },
    });
    // The truth is one standard deviation out, and a reading leaves 1 / √(1 / 0.05² + 1 / 0.02²) of doubt.
    expect(prediction.before.expected / flight.closedLoop.effort).toBeCloseTo(1, 2);
    expect(prediction.after.expected / prediction.before.expected).toBeCloseTo(
      0.02 / Math.hypot(0.05, 0.02),
      6,
    );
    expect(prediction.ifLarger.after / prediction.ifLarger.before).toBeCloseTo(
      0.02 / Math.hypot(0.15, 0.02),
      6,
    );
    // The size of a normal variable passes 1.645 deviations one time in ten, and the range is 1.5 times wider.
    expect(prediction.after.high / prediction.after.expected / 1.5).toBeCloseTo(1.645, 1);
    expect(prediction.limit.cause).toBe('noise');
    expect(improved.untestedEffort.asStated / prediction.before.expected).toBeCloseTo(1, 6);
  });

  it('is one figure wherever it stands, and the gains add up to it', async () => {
    const result = await run(boat({ budget: 7, setupCost: 1, setupPer: 'x1' }));
    const { design, prediction, feedback } = result;
    const { expected, low, high } = prediction.after;
    const onCurve = design.benefit.find(({ budget }) => budget === 7).effort;
    for (const figure of [design.predictedEffort.after, feedback.after.effort, onCurve])
      expect(figure / expected).toBeCloseTo(1, 4);
    expect(design.details.reduce((sum, { gain }) => sum + gain, 0)).toBeCloseTo(
      prediction.before.expected - expected,
      9,
    );
    expect(low < expected && expected < high).toBe(true);
    expect(prediction.ifRougher.after).toBeGreaterThan(1.5 * expected);
    expect(predictionFinding(result, design).text).toMatch(
      /^If the error is as assumed, .* from about \S+ to between \S+ and \S+\.$/,
    );
    expect(notesOf(result)).toMatch(
      /g is taken to be out by about 5%, because the study states no error.*3 times the error/,
    );
  });

  it('advises against a round that noise makes worthless, and names the noise', async () => {
    const result = await run(boat({ budget: 98_500, cost: 30_000, noise: 0.4 }));
    expect(predictionFinding(result, result.design)).toMatchObject({
      tone: 'warning',
      text: expect.stringMatching(/^Not worth running/),
    });
    expect(notesOf(result)).toMatch(/Noise limits the benefit/);
  });

  it('names the region that no facility reaches', async () => {
    const { prediction } = await run(
      boat({ budget: 5, candidates: { x1: { from: 1.3, to: 2.2, step: 0.1 } } }),
    );
    expect(prediction.limit).toMatchObject({ cause: 'reach', coefficient: 'g', input: 'x1' });
    expect(prediction.limit.to).toBeLessThan(1.1);
  });
});

describe('after measurements', () => {
  const first = round([0.3, 0.9, 1.7], (x1) => 1.4 + 0.2 * Math.sin(4 * x1));

  it('it says that they contradict the stated error, predicts from them, and keeps earlier figures', async () => {
    const truth = 'nominal * (1.4 + 0.2 * sin(4 * x1))';
    const second = round([0.1, 0.6, 1.3, 2.2], (x1) => 1.4 + 0.2 * Math.sin(4 * x1));
    const [none, one, two] = await Promise.all(
      [[], [first], [first, second]].map((measurements) =>
        run(boat({ budget: 2 }, { truth }, { measurements })),
      ),
    );
    expect(two.rounds.map(({ predictedEffort }) => predictedEffort)).toEqual(
      [none.prediction.before.expected, one.improved.predictedEffort, two.improved.predictedEffort].map(
        (effort) => expect.closeTo(effort, 6),
      ),
    );
    for (const { improved, flight } of [one, two]) {
      expect(improved.flight.closedLoop.effort).toBeLessThan(improved.predictedRange.high);
      expect(Math.abs(Math.log(improved.untestedEffort.asMeasured / flight.closedLoop.effort))).toBeLessThan(
        0.4,
      );
    }
    expect(resultsFinding(one).detail).toMatch(
      /rose from.*contradict the stated error: g is out by about \d\d%.*untested figure was/,
    );
    const { at, relative, from, to } = two.improved.changes.g;
    expect(from).toBeCloseTo(current(at.x1), 9);
    expect(relative).toBeCloseTo(to / from - 1, 9);
  });

  it('the map shows the doubt that is left', async () => {
    const measurements = [round([0.2, 0.4, 0.6, 0.8], () => 1.03)];
    const [g] = rankedSensitivities(await run(boat({}, {}, { measurements }), { until: 'sensitivity' }));
    const doubtAt = (x1) => g.doubtLeft[g.centres.findIndex(([centre]) => Math.abs(centre - x1) < 1e-6)];
    expect(doubtAt(0.4)).toBeLessThan(0.1);
    expect(doubtAt(2)).toBeGreaterThan(3 * doubtAt(0.4));
  });
});

describe('an error given', () => {
  const uncertainties = ({ design }) =>
    design.points.map(({ x1 }, i) => [x1, design.details[i].uncertainty.g]);

  it('as a table is the standard deviation, and draws the points to where it is large', async () => {
    const table = 'x1,g,g_sigma\n-1,1,0.01\n1.2,1,0.01\n1.4,1,0.5\n3,1,0.5\n';
    const result = await run(
      boat({ budget: 2 }, { error: { table: 'sigma.csv' } }),
      {},
      { 'sigma.csv': table },
    );
    for (const [x1, sigma] of uncertainties(result))
      expect([x1 >= 1.4, sigma]).toEqual([true, expect.closeTo(0.5, 6)]);
  });

  it('against a second model has the size of their difference', async () => {
    const [against, relative] = await Promise.all(
      [{ against: '1.2 * nominal' }, 0.2].map((error) => run(boat({ budget: 2 }, { error }))),
    );
    expect(against.prediction.before.expected / relative.prediction.before.expected).toBeCloseTo(1, 9);
    expect(against.design.points).toEqual(relative.design.points);
  });

  it('with a column but no table is refused', async () => {
    await expect(run(boat({}, { error: { column: 'sigma' } }))).rejects.toThrow(
      /error.column: .*add "table"/,
    );
  });
});

describe('a rehearsal', () => {
  it('of two rounds ends where two real rounds would', async () => {
    const truth = 'nominal * (1.2 - 0.1 * x1^2)';
    const { improved } = await run(boat({ budget: 2, rounds: 2 }, { truth }));
    const [first, second] = improved.rehearsed.map(({ points }) =>
      round(
        points.map(({ inputs }) => inputs.x1),
        (x1) => 1.2 - 0.1 * x1 ** 2,
      ),
    );
    const real = await run(boat({ budget: 2 }, {}, { measurements: [first] }));
    expect(real.design.points.map(({ x1 }) => x1)).toEqual(second.points.map(({ x1 }) => x1));
    const after = await run(boat({}, {}, { measurements: [first, second] }), { until: 'plan' });
    expect(improved.plan.objective).toBeCloseTo(after.improved.plan.objective, 8);
  });

  it('cuts a smooth error at least 20-fold', async () => {
    expect(flownRatio(await run(field('short-reach')))).toBeLessThan(1 / 20);
  });

  it('promises no miracle of an error finer than its points, and says what came of it', async () => {
    const result = await run(field('rough-truth'));
    expect(result.prediction.before.expected / result.prediction.after.high).toBeLessThan(10);
    const { text, detail, tone } = resultsFinding(result);
    expect(text).toMatch(flownRatio(result) > 1 ? /rose/ : /only/);
    expect([tone, detail]).toEqual(['warning', expect.stringMatching(/finer than assumed/)]);
  });
});
