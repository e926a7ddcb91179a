import { describe, expect, test } from 'vitest';
import { Random } from '../../src/shared/random';
import { testPoints } from '../../src/shared/results/design';
import { randomDesigns, spaceFillingDesign } from '../../src/solver/design/baselines';
import { gradientStretch } from '../../src/solver/design/criteria/hdsa-of-study';
import { mostPoints } from '../../src/solver/campaign/prices';
import { roundOffer } from '../../src/solver/campaign/offer';
import { convexBound } from '../../src/solver/design/bounds/convex';
import { Deadline } from '../../src/solver/design/search/deadline';
import { makeCampaign, subsets } from './support';

const FACILITIES = {
  tunnel: {
    candidates: { mach: [3, 5], alpha: { from: 2, to: 8, step: 3 } },
    cost: 1,
    setupCost: 'mach / 2',
    noise: 0.01,
  },
  cfd: { candidates: { mach: [2, 3, 4, 6] }, cost: '1 + mach / 4', measures: ['CD'], absoluteNoise: 0.0005 },
};
const EARLIER = [
  { inputs: { mach: 4.4, alpha: 6.1 }, values: { CL: 0.12, CD: 0.043 }, facility: null, round: 1 },
  { inputs: { mach: 2.2, alpha: 1 }, values: { CL: 0.028 }, facility: null, round: 2 },
];

const bill = (points) =>
  points.reduce((sum, { facility, inputs }) => sum + (facility === 'cfd' ? 1 + inputs.mach / 4 : 1), 0) +
  [
    ...new Set(points.filter(({ facility }) => facility === 'tunnel').map(({ inputs }) => inputs.mach)),
  ].reduce((sum, mach) => sum + mach / 2, 0);

describe('expected-effort', () => {
  test('incremental values equal the covariance worked out afresh, through any changes', () => {
    const { campaign, effortCriterion, squaredEffort } = makeCampaign(
      { design: { noise: { CL: 0.01 } } },
      { mach: 9, alpha: 7 },
    );
    const { forSale } = roundOffer(campaign, EARLIER);
    const criterion = effortCriterion(EARLIER, forSale);
    const random = new Random(5);
    const exact = (chosen) =>
      squaredEffort(
        EARLIER,
        chosen.map((j) => forSale[j]),
      );
    let chosen = [];
    for (let step = 0; step < 60; step++) {
      const next = random.shuffled([...forSale.keys()].filter((j) => !chosen.includes(j)))[0];
      expect(criterion.select(chosen) / exact(chosen)).toBeCloseTo(1, 4);
      expect(criterion.valueWith(next) / exact([...chosen, next])).toBeCloseTo(1, 4);
      chosen = [...chosen.filter(() => random.uniform() < 0.85), next];
    }
  });

  test.each([3, 5.5, 8, 12])(
    'with budget %d the design is the optimum of enumeration, and the bound is below it',
    async (budget) => {
      const { campaign, effortCriterion, design, squaredEffort } = makeCampaign({
        facilities: FACILITIES,
        design: { budget },
      });
      const { catalogue, forSale } = roundOffer(campaign, EARLIER);
      const optimum = Math.min(
        ...[...subsets(forSale)]
          .filter((some) => bill(some) <= budget)
          .map((some) => squaredEffort(EARLIER, some)),
      );
      const result = await design(EARLIER);
      expect(result.objective / optimum).toBeCloseTo(1, 5);
      expect(result.predictedEffort.after ** 2 / optimum).toBeCloseTo(1, 5);
      expect(result).toMatchObject({ proven: true, round: 3, cost: bill(testPoints(result)) });
      const criterion = effortCriterion(EARLIER, forSale);
      expect(criterion.componentBound((among) => mostPoints(catalogue, among))).toBeLessThanOrEqual(optimum);
      const convex = convexBound(catalogue, criterion, 1e8, new Deadline(60));
      expect(convex).toBeLessThanOrEqual(optimum * (1 + 1e-9));
      expect(convex).toBeGreaterThan(0.1 * optimum);
    },
  );

  test('a search that cannot be proven says so, repeats with its seed, and beats the alternatives', async () => {
    const { campaign, design, squaredEffort } = makeCampaign(
      { design: { budget: 4 } },
      { mach: 13, alpha: 10 },
    );
    const result = await design();
    expect(result).toMatchObject({ proven: false, stoppedBy: 'work-limit' });
    expect(result.bound).toBeGreaterThan(0);
    expect(result.gap).toBeCloseTo(1 - result.bound / result.objective, 12);
    expect(await design()).toEqual(result);
    for (const other of [spaceFillingDesign(campaign, [], 4), ...randomDesigns(campaign, [], 4, 50, 1)])
      expect(squaredEffort([], other)).toBeGreaterThan(result.objective);
  });
});

describe.each(['hdsa', 'expected-effort'])('a %s design', (criterion) => {
  const designOf = (keys, more = {}, measurements = []) =>
    makeCampaign({ ...more, design: { criterion, budget: 3, ...keys } }).design(measurements);

  test('is plain JSON, with a falling benefit curve through it and a use for each point', async () => {
    const result = await designOf({});
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
    expect(result.benefit.map(({ budget }) => budget)).toEqual([0, 1, 2, 3, 4, 5, 6]);
    const curve = result.benefit.map(({ objective }) => objective);
    expect(curve).toEqual(curve.toSorted((a, b) => b - a));
    expect([curve[0], curve[3]]).toEqual([result.initialObjective, result.objective]);
    expect(result.details.map(({ priority }) => priority).sort()).toEqual([1, 2, 3]);
    for (const [i, { contribution, predicted }] of result.details.entries()) {
      const rest = await designOf({ budget: 2, forced: result.points.toSpliced(i, 1) });
      expect(contribution / (rest.objective - result.objective)).toBeCloseTo(1, 5);
      expect(predicted.CD).toBeCloseTo(0.02 + 0.1 / result.points[i].mach, 12);
    }
  });

  test('keeps forced points, on or off the grid, and avoids forbidden and measured ones', async () => {
    const result = await designOf({
      budget: 5,
      forced: [
        { mach: 2.5, alpha: 8 },
        { mach: 6, alpha: 0 },
      ],
      forbidden: [{ mach: 4 }, { alpha: { min: 9 } }, { mach: 4.5 }],
      measured: [{ mach: 5, alpha: 6 }],
    });
    expect(result.points.filter((_, i) => result.details[i].forced)).toEqual([
      { mach: 2.5, alpha: 8 },
      { mach: 6, alpha: 0 },
    ]);
    expect(result.points).toHaveLength(5);
    expect(
      result.points.some(({ mach, alpha }) => mach === 4 || alpha === 9 || (mach === 5 && alpha === 6)),
    ).toBe(false);
    const count = (wanted) => result.candidates.filter(({ state }) => state === wanted).length;
    expect(['forced', 'chosen', 'forbidden', 'measured'].map(count)).toEqual([2, 3, 8, 1]);
    expect(result.warnings).toContain('design.forbidden.2 matches no candidate, so it forbids nothing.');
  });

  test('says when a measurement nearby stands in for a forced point', async () => {
    const warningsAt = async (alpha) =>
      (
        await designOf({ budget: 1, forced: [{ mach: 3, alpha }], measured: [{ mach: 3, alpha: 3 }] })
      ).warnings.join();
    expect(await warningsAt(3.3)).toMatch(/design.forced.0 is not forced/);
    expect(await warningsAt(3.02)).not.toMatch(/not forced/);
  });

  test('knows what was measured, even slightly off its points, and does not pay for a forced point twice', async () => {
    const { campaign, design } = makeCampaign({
      design: { criterion, update: 'rbf', budget: 2, forced: [{ mach: 3, alpha: 3 }] },
    });
    const first = await design();
    const reached = testPoints(first).map(({ inputs }) => ({
      facility: null,
      inputs: { ...inputs, mach: inputs.mach + 0.02 },
    }));
    const second = await design(campaign.measure(reached, campaign.nominal, 1));
    expect(second.predictedEffort.before / first.predictedEffort.after).toBeCloseTo(1, 1);
    expect(second.predictedEffort.after).toBeLessThan(0.8 * first.predictedEffort.after);
    expect(second.points).toHaveLength(2);
    for (const point of first.points) expect(second.points).not.toContainEqual(point);
  });

  test('gathers points at few Mach numbers when set-ups are dear', async () => {
    const result = await designOf({ budget: 13, setupCost: 10 });
    expect(new Set(result.points.map(({ mach }) => mach)).size).toBe(1);
    expect(result.details.reduce((sum, { cost, setupCost }) => sum + cost + setupCost, 0)).toBe(result.cost);
  });

  test('prefers the quiet facility at the same price', async () => {
    const result = await designOf({}, { facilities: { constructor: { noise: 0.05 }, quiet: {} } });
    expect(result.details.map(({ facility }) => facility)).toEqual(['quiet', 'quiet', 'quiet']);
  });

  test('says why it is empty', async () => {
    expect((await designOf({ cost: 4 })).warnings).toEqual([
      'No point was chosen: the cheapest costs 4, and design.budget is 3.',
    ]);
    expect((await designOf({ forbidden: [{ mach: {} }] })).warnings[0]).toMatch(
      /every candidate is forbidden/,
    );
  });

  test('copes with a coefficient that has no inputs, and with no demand at all', async () => {
    const { design, sensitivity, outlook } = makeCampaign({
      coefficients: { k: { inputs: [], nominal: '2' } },
      design: { criterion, length: undefined },
    });
    expect((await design()).points).toEqual([{}]);
    sensitivity.responses[0].gram.fill(0);
    outlook.grams[0].fill(0);
    sensitivity.coefficients[0].values.fill(0);
    expect(await design()).toMatchObject({ points: [], objective: 0, gap: 0, proven: true });
  });
});

describe('options', () => {
  test('error weights draw the design to where the model is doubted', async () => {
    const { design, sensitivity } = makeCampaign({ design: { criterion: 'hdsa', budget: 1 } });
    for (const grid of sensitivity.coefficients)
      grid.errorWeights = grid.centres.map(([mach]) => (mach === 2 ? 100 : 1));
    expect((await design()).points[0].mach).toBe(2);
  });

  test('the gradient-scaled length is in inverse proportion to the slope', async () => {
    const coefficients = { CD: { inputs: ['mach'], nominal: 'mach^2' } };
    const keys = (lengthScaling) => ({
      coefficients,
      design: { criterion: 'hdsa', budget: 1, length: 1, lengthScaling },
    });
    const { campaign, sensitivity, design } = makeCampaign(keys('gradient'));
    const stretch = gradientStretch(
      { nominal: campaign.nominal[0], lengths: [1] },
      sensitivity.coefficients[0],
    );
    expect(stretch[0] / stretch[4]).toBeCloseTo(6 / 2, 10);
    expect((await design()).objective).not.toBe((await makeCampaign(keys('none')).design()).objective);
  });

  test('a grid beyond the limit is shortlisted, and no bound is claimed for a stated one', async () => {
    const { all, warnings } = roundOffer(makeCampaign({}, { mach: 201, alpha: 181 }).campaign, []);
    expect(all).toHaveLength(2000);
    for (const { inputs } of all)
      expect(Number.isInteger(Number((100 * inputs.mach).toFixed(9)) * 2)).toBe(true);
    expect(warnings[0]).toMatch(/has 36381 points/);
    const candidates = { mach: { from: 2, to: 6, count: 9000 }, alpha: { from: 0, to: 9, count: 9000 } };
    const result = await makeCampaign({ design: { candidates, budget: 1 } }).design();
    expect(result).toMatchObject({ proven: false, bound: 0, gap: 1, cost: 1 });
    expect(result.warnings[0]).toMatch(/has 81000000 points, so the design chose among 2000/);
  });

  test.each([
    [{ design: { length: { mahc: 1 } } }, /design.length.mahc: .*did you mean "mach"/],
    [{ design: { cost: '3 - mach' } }, /design.cost: this is -1 at mach 4/],
    [{ design: { noise: { Cd: 1 } } }, /did you mean "CD"/],
    [{ design: { forced: [{ mach: 3 }] } }, /design.forced.0: give a value of alpha/],
    [{ design: { forced: [{ mach: 3, alpha: 3 }], forbidden: [{ mach: 3 }] } }, /design.forbidden.0 forbids/],
    [{ design: { budget: 0, forced: [{ mach: 3, alpha: 3 }] } }, /design.budget: the forced points cost 1/],
    [{ facilities: { a: { measures: ['CM'] } } }, /facilities.a.measures.0: unknown coefficient/],
    [
      { facilities: { a: { candidates: { mach: [3, 5] }, forced: [{ mach: 4, alpha: 1 }] } } },
      /a cannot run mach 4, only 3, 5/,
    ],
  ])('mistake %# is named', async (keys, message) => {
    await expect(async () => makeCampaign(keys).design()).rejects.toThrow(message);
  });
});

describe('designs to compare with', () => {
  test('spend the same money under the same rules', () => {
    const design = { forced: [{ mach: 3, alpha: 5 }], forbidden: [{ mach: 6 }] };
    const { campaign } = makeCampaign({ facilities: FACILITIES, design });
    const designs = randomDesigns(campaign, [], 9, 30, 4);
    expect(randomDesigns(campaign, [], 9, 5, 4)).toEqual(designs.slice(0, 5));
    expect(new Set(designs.map((points) => JSON.stringify(points))).size).toBeGreaterThan(20);
    for (const points of [...designs, spaceFillingDesign(campaign, [], 9)]) {
      expect(bill(points)).toBeLessThanOrEqual(9);
      expect(bill(points)).toBeGreaterThan(7);
      expect(points[0]).toEqual({ facility: 'tunnel', inputs: { mach: 3, alpha: 5 } });
      expect(points.some(({ inputs }) => inputs.mach === 6)).toBe(false);
    }
  });

  test('space-filling on a line is evenly spaced', () => {
    const keys = { coefficients: { CD: { inputs: ['mach'], nominal: '1' } }, design: { length: 1 } };
    const { campaign } = makeCampaign(keys, { mach: 9, alpha: 1 });
    expect(spaceFillingDesign(campaign, [], 3).map(({ inputs }) => inputs.mach)).toEqual([2.5, 4, 5.5]);
  });
});
