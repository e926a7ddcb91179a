import { describe, expect, test } from 'vitest';
import { Random } from '../../src/shared/random';
import { testPoints } from '../../src/shared/results/design';
import { purchases } from '../../src/shared/results/purchases';
import { billFor, pointsOf, roundOffer } from '../../src/solver/campaign/offer';
import { mostPoints } from '../../src/solver/campaign/prices';
import { shortlist } from '../../src/solver/campaign/shortlist';
import { alongPathDesign, randomDesigns, spaceFillingDesign } from '../../src/solver/design/baselines';
import { convexBound } from '../../src/solver/design/bounds/convex';
import { Deadline } from '../../src/solver/design/search/deadline';
import { valueAt } from '../../src/solver/surrogate/surface';
import { deviationAt } from '../../src/solver/uncertainty/error-model';
import { makeCampaign, PITCH, subsets } from './support';

const distinct = (points, ...inputs) =>
  new Set(points.map((point) => inputs.map((input) => point.inputs[input]).join())).size;

describe('sweeps within nested set-ups', () => {
  const terms = {
    candidates: { mach: [3, 5], alpha: [2, 5, 8], flap: [-10, 0, 10] },
    sweep: 'alpha',
    sweepCost: 1,
    cost: 0.25,
    setups: { mach: 3, flap: 0.5 },
    noise: 0.01,
  };
  const bill = (points) =>
    0.25 * points.length + 1.5 * distinct(points, 'mach', 'flap') + 3 * distinct(points, 'mach');
  const make = (design = {}) => makeCampaign({ coefficients: PITCH, design: { ...terms, ...design } });

  test.each([
    [5.25, []],
    [10.5, []],
    [7.5, [{ mach: 3, flap: 10 }]],
    [13, [{ mach: 3, flap: 10 }]],
  ])(
    'with budget %d the design is the optimum of enumeration, and the bounds are below it',
    async (budget, forced) => {
      const { campaign, design, squaredEffort, effortCriterion } = make({ budget, forced });
      const offer = roundOffer(campaign, []);
      const { catalogue, forSale } = offer;
      const optimum = Math.min(
        ...[...subsets([...forSale.keys()])]
          .filter((some) => catalogue.forced.every((j) => some.includes(j)))
          .map((some) => pointsOf(offer, some))
          .filter((points) => bill(points) <= budget)
          .map((points) => squaredEffort([], points)),
      );
      const result = await design();
      expect(result.objective / optimum).toBeCloseTo(1, 4);
      expect(result.cost).toBe(bill(testPoints(result)));
      expect(result.details.reduce((sum, { cost, setupCost }) => sum + cost + setupCost, 0)).toBe(
        result.cost,
      );
      expect(result.points).toHaveLength(3 * purchases(result).length);
      const criterion = effortCriterion([], forSale);
      expect(criterion.componentBound((among) => mostPoints(catalogue, among))).toBeLessThanOrEqual(optimum);
      const convex = convexBound(catalogue, criterion, 1e8, new Deadline(60));
      expect(convex).toBeLessThanOrEqual(optimum * (1 + 1e-6));
      expect(convex).toBeGreaterThan(0.05 * optimum);
    },
  );

  test('every other design buys whole sweeps at the same prices', async () => {
    const { campaign, design } = make({ budget: 11 });
    const flown = { mach: [5, 4, 3], alpha: [2, 4, 6], flap: [0, 0, 5] };
    for (const points of [
      testPoints(await design([], { criterion: 'hdsa' })),
      spaceFillingDesign(campaign, [], 11),
      alongPathDesign(campaign, flown, 11),
      ...randomDesigns(campaign, [], 11, 10, 1),
    ]) {
      expect(points).toHaveLength(3 * distinct(points, 'mach', 'flap'));
      expect(billFor(campaign, points)).toBe(bill(points));
      expect(bill(points)).toBeLessThanOrEqual(11);
      expect(bill(points)).toBeGreaterThan(7);
    }
  });

  test('one set-up is setupCost by another name', async () => {
    const designOf = (keys) => makeCampaign({ design: { budget: 9, ...keys } }).design();
    expect(await designOf({ setups: { alpha: '1 + alpha / 3' } })).toEqual(
      await designOf({ setupPer: 'alpha', setupCost: '1 + alpha / 3' }),
    );
  });

  test('a forced point brings its sweep, and a forbidden one is skipped', async () => {
    const forced = [{ mach: 4, flap: 0, alpha: 3 }];
    const result = await make({ budget: 5.25, forced, forbidden: [{ mach: 4, alpha: 8 }] }).design();
    expect(purchases(result)).toMatchObject([
      {
        inputs: { mach: 4, flap: 0 },
        along: { input: 'alpha', values: [2, 3, 5] },
        forced: true,
        cost: 1.75,
      },
    ]);
  });

  test('a sweep is sold whole until all of it is measured, and is no longer forced once most is', () => {
    const { campaign } = make({ forced: [{ mach: 3, flap: 0 }] });
    const after = (alphas) => {
      const reached = alphas.map((alpha) => ({ facility: null, inputs: { mach: 3.01, alpha, flap: 0 } }));
      const { forSale } = roundOffer(campaign, campaign.measure(reached, campaign.nominal, 1));
      return forSale
        .filter(({ inputs }) => inputs.mach === 3 && inputs.flap === 0)
        .map(({ points, forced }) => [points.length, forced]);
    };
    expect([[2], [2, 5.1], [2, 5.1, 7.9]].map(after)).toEqual([[[3, true]], [[3, false]], []]);
  });

  test('a long sweep is weighed by fewer points, to nearly the same effect', async () => {
    const candidates = { mach: { from: 2, to: 6, count: 81 }, alpha: [2, 5, 8] };
    const { design, squaredEffort } = makeCampaign({
      design: { candidates, sweep: 'mach', budget: 162, noise: 0.02 },
    });
    const result = await design();
    expect(result.points).toHaveLength(162);
    expect(result.warnings.join()).toMatch(/weighed by 25 of/);
    expect(result.objective / squaredEffort([], testPoints(result))).toBeCloseTo(1, 1);
  });

  test.each([
    [{ sweep: 'alpah' }, /design.sweep: .*did you mean "alpha"/],
    [{ sweep: undefined }, /design.sweepCost: add sweep/],
    [{ sweepCost: 'alpha' }, /design.sweepCost/],
    [{ setups: { alpha: 1 } }, /design.setups.alpha: alpha is swept/],
    [{ setups: { flop: 1 } }, /design.setups.flop: .*did you mean "flap"/],
    [{ setupCost: 1 }, /design.setups: give setups, or setupCost/],
    [{ setups: { mach: 1, flap: 'flap / mach' } }, /design.setups.flap: this is .* at mach 3, flap -10/],
    [{ candidates: { alpha: { from: 0, to: 9, count: 2000 } } }, /design.candidates.alpha: a sweep of 2000/],
  ])('mistake %# is named', async (keys, message) => {
    await expect(async () => make(keys).design()).rejects.toThrow(message);
  });
});

test('repeats are paid for, and count as that many measurements', async () => {
  const keys = { budget: 6, absoluteNoise: 0.004 };
  const { campaign, design } = makeCampaign({ design: { ...keys, repeats: 3 } });
  const result = await design();
  expect([result.points.length, result.cost]).toEqual([2, 6]);
  const thrice = [0, 1, 2].flatMap(() => testPoints(result));
  expect(makeCampaign({ design: keys }).squaredEffort([], thrice) / result.objective).toBeCloseTo(1, 4);
  const random = new Random(1);
  const measured = campaign.measure(testPoints(result), campaign.nominal, 1, () => random);
  expect(new Set(measured.map(({ values }) => values.CL)).size).toBe(6);
});

describe('a balance that reads a sum', () => {
  const coefficients = {
    CM: { ...PITCH.CM, error: { absolute: 0.02 } },
    dCM: { ...PITCH.dCM, error: { absolute: 0.02 } },
  };
  const make = (reads, more = {}) =>
    makeCampaign({ constants: { sides: 2 }, coefficients, facilities: { tunnel: { reads } }, ...more });

  test('moves the sum to what was read, and leaves its terms in doubt', () => {
    const { campaign } = make({ total: 'CM + sides * dCM' });
    const inputs = { mach: 4, alpha: 5, flap: 10 };
    const sumOf = ([CM, dCM]) => valueAt(CM, [4, 5]) + 2 * valueAt(dCM, [5, 10]);
    const total = sumOf(campaign.nominal) + 0.03;
    const { errors } = campaign.posterior([{ inputs, facility: 'tunnel', values: { total }, round: 1 }]);
    expect(sumOf(errors.surfaces)).toBeCloseTo(total, 3);
    const place = { coefficient: 0, at: [4, 5] };
    // Of variances 1 and 4 that are read only as a sum, 1 × 4 / 5 of the first is left.
    const known = campaign.prior.assuming(
      campaign.readings([{ inputs, facility: 'tunnel' }]).map((one) => ({ ...one, residual: 0 })),
    );
    expect(deviationAt(known, place) / deviationAt(campaign.prior, place)).toBeCloseTo(Math.sqrt(0.8), 2);
  });

  test('buys the baseline that an increment needs, and lays what it reads there to the other term', async () => {
    // The flap is never under 6° in flight, so a run at 0° serves only to tell the increment from the rest.
    const design = { budget: 2, candidates: { mach: 4, alpha: 4, flap: [0, 5, 10] } };
    const keys = { coefficients: { ...coefficients, dCM: { ...PITCH.dCM, error: 0.3 } }, design };
    const [summed, apart] = [{ total: 'CM + dCM' }, {}].map((reads) => make(reads, keys));
    const flaps = async (made) => (await made.design()).points.map(({ flap }) => flap);
    expect(await flaps(summed)).toEqual([0, 10]);
    expect(await flaps(apart)).toEqual([5, 10]);
    const baseline = {
      inputs: { mach: 4, alpha: 4, flap: 0 },
      facility: 'tunnel',
      values: { total: 0.01 },
      round: 1,
    };
    const [CM, dCM] = summed.campaign.posterior([baseline]).errors.surfaces;
    expect(valueAt(CM, [4, 4])).toBeCloseTo(0.01, 3);
    expect(valueAt(dCM, [4, 0])).toBeCloseTo(0, 12);
  });

  test("serves the paper's criterion with a warning, and not its update", async () => {
    const reads = { total: 'CM + dCM' };
    expect(() => make(reads, { design: { criterion: 'hdsa' } })).toThrow(
      /design.criterion: .*set design.update to layered/,
    );
    const result = await make(reads, {
      design: { criterion: 'hdsa', update: 'layered', budget: 1 },
    }).design();
    expect(result.quantities).toEqual(['total']);
    expect(result.warnings.join()).toMatch(/takes a sum/);
  });

  test.each([
    [{ total: 'CM * dCM' }, /reads.total: a balance reads a sum/],
    [{ total: 'CM + 1' }, /reads.total: a balance reads a sum/],
    [{ total: 'CM + flap * dCM' }, /flap is not a coefficient or a constant/],
    [{ total: 'CM + dCm' }, /did you mean "dCM"/],
    [{ CM: 'CM + dCM' }, /CM is already the name of a coefficient/],
  ])('mistake %# is named', (reads, message) => {
    expect(() => make(reads)).toThrow(message);
  });
});

test('a bias makes overlap with a true facility worth buying', async () => {
  // The reference runs only at Mach 1, outside the flight. It is of use only beside the other's run there.
  const chosen = async (bias) => {
    const facilities = {
      cheap: { candidates: { mach: [1, 3, 4, 5] }, bias, noise: 0.001 },
      reference: { candidates: { mach: 1 }, noise: 0.001 },
    };
    const coefficients = { CD: { inputs: ['mach'], nominal: '0.05', error: { absolute: 0.005 } } };
    const result = await makeCampaign({
      coefficients,
      facilities,
      design: { budget: 4, length: 1 },
    }).design();
    return testPoints(result)
      .filter(({ inputs }) => inputs.mach === 1)
      .map(({ facility }) => facility);
  };
  expect(await chosen(0.2)).toEqual(['cheap', 'reference']);
  expect(await chosen(0)).not.toEqual(['cheap', 'reference']);
});

test('a shortlist of six inputs keeps to their values, follows the flight, and reaches their ends', () => {
  const values = Array.from({ length: 41 }, (_, i) => i);
  const axes = Array.from({ length: 6 }, () => ({ values, flown: values.slice(10, 31), needsSetup: false }));
  const drawn = shortlist(axes, 2000, new Random(1));
  expect(new Set(drawn.map(String)).size).toBe(2000);
  for (const a of axes.keys()) expect(new Set(drawn.map((at) => at[a]))).toEqual(new Set(values));
  // One combination in 250 lies this close to the diagonal.
  expect(drawn.filter((at) => Math.max(...at) - Math.min(...at) <= 9).length).toBeGreaterThan(500);
});
