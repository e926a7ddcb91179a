import { describe, expect, test } from 'vitest';
import { Random } from '../../src/shared/random';
import { reviewMeasurements } from '../../src/solver/campaign/review';
import { valueAt } from '../../src/solver/surrogate/surface';
import { makeCampaign } from '../design/support';
import { altered, goodSheet, hasPairs, realPair, SETTINGS } from './support';

const { campaign } = makeCampaign();
const two = makeCampaign({ facilities: { A: {}, B: {} } }).campaign;
const RADIAN = 180 / Math.PI;

test('fifty good sheets raise at most two alarms', () => {
  const alarms = Array.from({ length: 50 }, (_, seed) => {
    const [count, repeats] = [[4, 8, 18, 36, 100][seed % 5], 1 + Number(seed % 3 === 0)];
    const [own, facilities] = seed % 4 === 0 ? [two, ['A', 'B']] : [campaign, [null]];
    return reviewMeasurements(own, goodSheet(own, seed, count, facilities, repeats)).warnings;
  }).filter((warnings) => warnings.length > 0);
  expect(alarms.length, alarms.join('\n')).toBeLessThanOrEqual(2);
});

describe.each([8, 60])('a sheet of %d rows', (count) => {
  test.each([
    ['sign', ({ CL }) => ({ CL: -CL }), /CL has the opposite sign.*or that of alpha/],
    ['sign', ({ CD }) => ({ CD: -CD }), /CD has the opposite sign to the table, and/],
    ['factor', ({ CL, CD }) => ({ CL: 10.764 * CL, CD: 10.764 * CD }), /times the table's.*square feet/],
    ['factor', ({ CD }) => ({ CD: 1e4 * CD }), /CD.*in counts/],
    ['factor', ({ CL }) => ({ CL: CL / 2 }), /CL.*reference area/],
    ['radians', ({ alpha }) => ({ alpha: alpha / RADIAN }), /Is alpha in radians/],
    ['radians', ({ alpha }) => ({ alpha: alpha * RADIAN }), /Is alpha in degrees/],
    ['radians', ({ CL }) => ({ CL: CL * RADIAN }), /per degree/],
    ['swapped', ({ CL, CD }) => ({ CL: CD, CD: CL }), /CL looks like the table's CD/],
    ['swapped', ({ mach, alpha }) => ({ mach: alpha, alpha: mach }), /mach and alpha changed places/],
  ])('is asked about: %s, %s', (cause, change, text) => {
    const rows = goodSheet(campaign, 3, count).filter(({ inputs }) => inputs.alpha > 0);
    const { doubts, residuals } = reviewMeasurements(campaign, altered(rows, change));
    expect(doubts).toEqual([expect.objectContaining({ cause, text: expect.stringMatching(text) })]);
    expect(residuals.filter(({ used }) => !used)).toEqual([]);
  });
});

test('a reversed round is left out where an earlier one sides with the table, unless the study keeps everything', () => {
  const rows = goodSheet(campaign, 1, 18);
  const both = [...rows, ...altered(rows, ({ CD }) => ({ CD: -CD })).map((row) => ({ ...row, round: 2 }))];
  const { doubts, rounds } = reviewMeasurements(campaign, both);
  expect(doubts).toMatchObject([{ cause: 'sign', round: 2, coefficients: ['CD'] }]);
  expect(rounds.map(({ leftOut }) => leftOut)).toEqual([0, 18]);
  const keeping = makeCampaign({ design: { outliers: 'keep' } }).campaign;
  expect(reviewMeasurements(keeping, both).rounds[1]).toMatchObject({ outliers: 18, leftOut: 0 });
});

test('facilities that disagree are named, unless their bias is declared', () => {
  const rows = altered(goodSheet(two, 2, 72, ['A', 'A', 'B']), ({ CD }, { facility }) => ({
    CD: facility === 'B' ? 0.92 * CD : CD,
  }));
  expect(reviewMeasurements(two, rows).doubts).toMatchObject([
    {
      cause: 'facility',
      text: expect.stringMatching(/In CD, facility B reads about [789]% below facility A/),
    },
  ]);
  const declared = makeCampaign({ facilities: { A: {}, B: { bias: 0.08 } } }).campaign;
  expect(reviewMeasurements(declared, rows).doubts).toEqual([]);
});

test('a factor that two facilities agree on is the table’s error, and is mended', () => {
  const rows = altered(goodSheet(two, 2, 1200, ['A', 'B']), ({ mach, alpha }, _, i) => ({
    CL: 0.92 * valueAt(two.nominal[0], [mach, alpha]) * (1 + 0.003 * new Random(i).normal()),
  })).map((row) => ({ ...row, values: { CL: row.values.CL } }));
  const { errors, layered } = two.posterior(rows);
  expect(valueAt(errors.surfaces[0], [4, 6]) / valueAt(two.nominal[0], [4, 6])).toBeCloseTo(0.92, 2);
  expect(layered.processes[0].pools.length).toBeLessThanOrEqual(40);
});

test.each([
  [({ CL }, { run }) => ({ CL: CL + 0.001 * run }), /CL reads about 0.003\d? higher/],
  [({ CL }, { run }) => ({ CL: CL * (1 - 0.01 * run) }), /CL reads about [23](\.\d)?% smaller/],
])('drift between repeats is found in the order of the runs: %s', (change, text) => {
  const rows = altered(goodSheet(campaign, 5, 36, [null], 2), change).reverse();
  expect(reviewMeasurements(campaign, rows).doubts).toMatchObject([
    { cause: 'drift', text: expect.stringMatching(text) },
  ]);
});

describe.skipIf(!hasPairs)('real tunnel data', () => {
  test.each(Object.keys(SETTINGS))('%s is accused of no slip, and loses no value', async (name) => {
    const { campaign, points, measure } = await realPair(name);
    for (const [seed, count] of [3, 4, 5, 6, 8, 12].entries()) {
      const rows = measure(new Random(seed).shuffled(points).slice(0, count));
      const { doubts, rounds } = reviewMeasurements(campaign, rows);
      expect(doubts.filter(({ cause }) => cause !== 'factor')).toEqual([]);
      expect(rounds[0].leftOut).toBe(0);
      if (count <= 8) expect(rounds[0].outliers).toBe(0);
    }
  });

  test.each([
    ['crm', 'radians', ({ alpha }) => ({ alpha: alpha / RADIAN })],
    ['crm', 'swapped', ({ CL, CD }) => ({ CL: CD, CD: CL })],
    ['crm', 'sign', ({ CL }) => ({ CL: -CL })],
    ['gtt', 'sign', ({ CL }) => ({ CL: -CL })],
    ['f16', 'sign', ({ elevator }) => ({ elevator: -elevator })],
  ])('%s shows a slip through its real error: %s', async (name, cause, change) => {
    const { campaign, points, measure } = await realPair(name);
    const rows = altered(measure(new Random(1).shuffled(points).slice(0, 12)), change);
    expect(campaign.posterior(rows).doubts.map((doubt) => doubt.cause)).toContain(cause);
  });
});

test('a few rows from facilities that share no setting mend a large error, and are not put down to bias', () => {
  const at = (facility, mach, alpha, factor) => ({
    facility,
    round: 1,
    inputs: { mach, alpha },
    values: { CL: factor * valueAt(two.nominal[0], [mach, alpha]) },
  });
  const rows = [3, 6, 9].flatMap((alpha) => [
    at('A', 2.5, alpha, 1.095),
    at('B', 4.5, alpha, 1.13),
    at('B', 6, alpha, 1.125),
  ]);
  const [updated] = two.posterior(rows).errors.surfaces;
  for (const { inputs, values } of rows)
    expect(Math.abs(valueAt(updated, [inputs.mach, inputs.alpha]) / values.CL - 1)).toBeLessThan(0.01);
});
