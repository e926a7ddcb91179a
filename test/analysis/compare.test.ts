import { describe, expect, it } from 'vitest';
import { compareInParallel } from '../../src/main/trials/parallel';
import { loadHighs } from '../../src/main/highs';
import { compareDesigns } from '../../src/solver/compare/compare';
import { TrialRunner } from '../../src/solver/compare/trials';
import { drawTruth } from '../../src/solver/compare/truths';
import { runPipeline } from '../../src/solver/pipeline';
import { valueAt } from '../../src/solver/surrogate/surface';
import { leadline } from '../support/cli';
import { analysisOf, integrator, load, zermelo } from './support';

async function compareHere(study, settings, order = (trials) => trials) {
  const loaded = await load(study);
  return compareDesigns({ ...loaded, loadHighs }, { seed: 1, ...settings }, async (setup, trials) => {
    const runner = new TrialRunner(loaded, setup);
    const outcomes = new Map(order(trials).map((trial) => [trial, runner.run(trial)]));
    return trials.map((trial) => outcomes.get(trial));
  });
}

describe('the comparison', () => {
  it.each([0.4, 0.8])('favours expected effort over random designs, at length %d', async (length) => {
    const result = await compareHere(
      { ...zermelo, design: { ...zermelo.design, length } },
      { random: 20, truths: 20 },
    );
    const names = result.designs.map(({ name }) => name);
    expect(names.slice(0, 5)).toEqual(['hdsa', 'expected-effort', 'space-filling', 'random-1', 'random-2']);
    expect(
      result.designs.every(({ failed, points, cost }) => failed === 0 && points.length === 3 && cost === 3),
    ).toBe(true);
    expect(result.designs[1].randomBeaten).toBeGreaterThanOrEqual(18);
    expect(result.designs[1].meanEffort).toBeLessThan(0.3 * result.untested.meanEffort);
  });

  it('flies what a run flies', async () => {
    const { designs, untested } = await compareHere(zermelo, { random: 0, truths: 2 });
    const truth = drawTruth(await analysisOf(zermelo), 1, 1);
    const { flight, improved } = await runPipeline({ ...(await load(zermelo)), truth, loadHighs });
    expect(untested.efforts[1]).toBeCloseTo(flight.closedLoop.effort, 5);
    expect(designs[0].efforts[1]).toBeCloseTo(improved.flight.closedLoop.effort, 5);
  });

  it('gives the same numbers in any order and on any number of workers, with noise too', async () => {
    const study = { ...zermelo, design: { ...zermelo.design, noise: 0.01 } };
    const settings = { random: 4, truths: 5, seed: 3 };
    const backwards = await compareHere(study, settings, (trials) => trials.toReversed());
    for (const workers of [1, 2]) {
      expect(await compareInParallel(await load(study), settings, { workers })).toEqual(backwards);
    }
    expect((await compareHere(study, { ...settings, seed: 4 })).untested).not.toEqual(backwards.untested);
  });

  it('counts the truths for which no plan exists', async () => {
    // With u ≥ −1.02, x can end at 0 only if the measured g is at most 1.02.
    const study = integrator({ control: { min: -1.02, max: 0 } });
    study.states.x.final = 0;
    const analysis = await analysisOf(study);
    const beyond = Array.from({ length: 12 }, (_, i) => valueAt(drawTruth(analysis, 1, i)[0], []) > 1.02);
    const { designs, warnings } = await compareHere(study, { random: 0, truths: 12 });
    expect(designs[0].efforts.map((effort) => effort === null)).toEqual(beyond);
    expect(designs[0].failed).toBe(beyond.filter(Boolean).length);
    expect(designs[0].failed).toBeGreaterThan(0);
    expect(warnings.join()).toContain('could not be re-planned');
  });

  it('counts every flight in its progress, though some start before all designs are chosen', async () => {
    const heard = [];
    const onProgress = (done, total) => heard.push([done, total]);
    await compareInParallel(
      await load(zermelo),
      { random: 3, truths: 4, seed: 1 },
      { workers: 2, onProgress },
    );
    expect(new Set(heard.map(([, total]) => total))).toEqual(new Set([32]));
    expect(heard.at(-1)).toEqual([32, 32]);
    expect(heard).toEqual(heard.toSorted(([a], [b]) => a - b));
  });

  it('can be cancelled', async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: (done) => done > 0 && controller.abort() };
    const comparing = compareInParallel(await load(zermelo), { random: 100, truths: 100, seed: 1 }, options);
    await expect(comparing).rejects.toThrow(/aborted/);
  });

  it('draws truths with the variance of the Legendre series', async () => {
    const analysis = await analysisOf(zermelo);
    const variance = (x) => {
      const nominal = valueAt(analysis.models.nominal[0], [x]);
      const errors = Array.from(
        { length: 4000 },
        (_, i) => valueAt(drawTruth(analysis, 1, i)[0], [x]) / nominal - 1,
      );
      return errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length / 0.05 ** 2;
    };
    // Every P_k is 1 at the end of the range; in the middle P_0 = 1 and P_2 = −½.
    expect(variance(2.5) / 4).toBeCloseTo(1, 1);
    expect(variance(1.25) / 1.25).toBeCloseTo(1, 1);
  });
});

describe('leadline compare', () => {
  const compare = (...args) =>
    leadline('resources/examples', 'compare', 'zermelo.yaml', '--random', '3', ...args);

  it('prints one JSON document, or a table', () => {
    const { designs } = JSON.parse(compare('--truths', '2', '--json').stdout);
    expect(designs).toHaveLength(7);
    expect(designs[5]).toMatchObject({
      name: 'random-3',
      failed: 0,
      meanEffort: expect.any(Number),
      meanTrackingError: expect.any(Number),
    });
    expect(compare('--truths', '2').stdout).toMatch(/expected-effort +[\d.]+ +[\d.]+ +0 +\d of 3/);
  });

  it('refuses a count that makes no sense', () => {
    expect(compare('--truths', '0')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--truths'),
    });
  });
});
