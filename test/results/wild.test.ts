import { expect, test } from 'vitest';
import { linspace } from '../../src/shared/numbers';
import { Random } from '../../src/shared/random';
import { reviewMeasurements } from '../../src/solver/campaign/review';
import { valueAt } from '../../src/solver/surrogate/surface';
import { makeCampaign } from '../design/support';
import { altered, goodSheet } from './support';

const { campaign, design } = makeCampaign();
const leftOut = (rows) =>
  reviewMeasurements(campaign, rows).residuals.flatMap(({ used, order }) => (used ? [] : [order - 1]));
const liftAt = (rows, at) => valueAt(campaign.posterior(rows).errors.surfaces[0], at);

test.each([4, 8, 32, 200])('a slipped decimal point or sign among %d rows changes nothing', (count) => {
  for (const [seed, slip] of [10, 100, 0.1, -1].entries()) {
    const rows = goodSheet(campaign, seed, count);
    const typo = rows.findLastIndex(({ inputs }) => inputs.alpha > 6);
    const slipped = altered(rows, ({ CL }, _, i) => ({ CL: i === typo ? slip * CL : CL }));
    expect(leftOut(slipped), `times ${slip}`).toEqual([typo]);
    expect(liftAt(slipped, [4, 7])).toBeCloseTo(liftAt(rows.toSpliced(typo, 1), [4, 7]), 9);
  }
});

function sweep(count, factor) {
  const random = new Random(1);
  return linspace(0, 9, count).map((alpha, i) => ({
    inputs: { mach: 4, alpha },
    values: { CL: 0.02 * alpha * 1.03 * factor(alpha, i) + 0.0002 * random.normal() },
    facility: null,
    round: 1,
  }));
}

test.each([25, 120])(
  'in a sweep of %d, a lone spike is left out, and a stall or a bucket never is',
  (count) => {
    const middle = Math.round(0.7 * count);
    expect(leftOut(sweep(count, (_, i) => (i === middle ? 1.4 : 1)))).toEqual([middle]);
    expect(leftOut(sweep(count, (_, i) => (i === count - 1 ? 0.6 : 1)))).toEqual([]);
    expect(leftOut(sweep(count, (alpha) => (alpha > 7.5 ? 0.6 : 1)))).toEqual([]);
    expect(leftOut(sweep(count, (_, i) => (Math.abs(i - middle) <= 1 ? 0.7 : 1)))).toEqual([]);
  },
);

test('a point whose value was left out can be bought again', async () => {
  const rows = [2, 3, 4, 5, 6].map((mach) => ({
    inputs: { mach, alpha: 6 },
    values: { CL: (0.24 / Math.sqrt(mach)) * (mach === 4 ? 10 : 1), CD: 0.02 + 0.1 / mach },
    facility: null,
    round: 1,
  }));
  const measured = (await design(rows)).candidates.filter(({ state }) => state === 'measured');
  expect(measured.map(({ inputs }) => inputs.mach)).toEqual([2, 3, 5, 6]);
});

test('of 5,000 rows every wild value is listed, with a bounded sample of the rest', () => {
  const rows = altered(goodSheet(campaign, 7, 5000), ({ CD }, _, i) => ({
    CD: i % 997 === 5 ? 10 * CD : CD,
  }));
  const { residuals, rounds } = reviewMeasurements(campaign, rows);
  expect(rounds).toMatchObject([{ count: 5000, values: 10_000, leftOut: 6 }]);
  expect(residuals.filter(({ used }) => !used).map(({ order }) => (order - 1) % 997)).toEqual(
    Array(6).fill(5),
  );
  expect(residuals.length).toBeLessThan(2100);
});

test('detail that only thousands of rows show is kept', () => {
  const ripple = (alpha) => 1 + 0.03 * Math.sin(9 * alpha);
  const learning = makeCampaign({ design: { length: undefined } }).campaign;
  const [CL] = learning.posterior(sweep(3000, ripple)).errors.surfaces;
  for (const alpha of [5.06, 6.1, 7.5])
    expect(valueAt(CL, [4, alpha])).toBeCloseTo(0.0206 * alpha * ripple(alpha), 3);
});
