import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { linspace } from '../../src/shared/numbers';
import { Random } from '../../src/shared/random';
import { hessianSlot, slotCount, valueAt } from '../../src/solver/surrogate/surface';
import { reviewMeasurements } from '../../src/solver/campaign/review';
import { unread } from '../../src/solver/uncertainty/reading';
import { makeCampaign } from './support';

const paperCampaign = (keys = {}) => makeCampaign({ design: { update: 'rbf', ...keys.design } });
const updated = (campaign, measurements) => campaign.posterior(measurements).errors.surfaces;

const lift = (mach, alpha) => (0.04 * alpha) / Math.sqrt(mach);
const run = (mach, alpha, CL) => ({ inputs: { mach, alpha }, values: { CL }, facility: null, round: 1 });
const spread = [run(2, 3, 0.09), run(3.5, 7, 0.16), run(5, 4, 0.068)];

describe("the paper's update", () => {
  test('interpolates, leaves far places and unmeasured coefficients alone', () => {
    const { campaign } = paperCampaign();
    const [CL, CD] = updated(campaign, spread);
    for (const { inputs, values } of spread)
      expect(valueAt(CL, [inputs.mach, inputs.alpha])).toBeCloseTo(values.CL, 9);
    expect(valueAt(CL, [30, 5])).toBeCloseTo(lift(30, 5), 12);
    expect(CD).toBe(campaign.coefficients[1].nominal);
    expect(reviewMeasurements(campaign, spread).warnings).toEqual([]);
  });

  test('has the derivatives that finite differences give', () => {
    const [surface] = updated(paperCampaign().campaign, spread);
    const at = (inputs, order) => {
      const out = new Float64Array(slotCount(2));
      surface.evaluate(Float64Array.from(inputs), order, out);
      return out;
    };
    const [point, h] = [[3.1, 5.2], 1e-5];
    const exact = at(point, 2);
    for (const i of [0, 1]) {
      const [up, down] = [h, -h].map((step) => at(point.with(i, point[i] + step), 1));
      expect((up[0] - down[0]) / (2 * h)).toBeCloseTo(exact[1 + i], 8);
      for (const j of [0, 1])
        expect((up[1 + j] - down[1 + j]) / (2 * h)).toBeCloseTo(exact[hessianSlot(2, i, j)], 8);
    }
  });

  test('shrinks a noisy measurement by the closed form, and less when it is repeated', () => {
    const { campaign } = paperCampaign({ design: { noise: 0.05 } });
    const one = run(4, 8, 1.1 * lift(4, 8));
    expect(valueAt(updated(campaign, [one])[0], [4, 8]) / lift(4, 8)).toBeCloseTo(1.05, 7);
    expect(valueAt(updated(campaign, [one, one, one])[0], [4, 8]) / lift(4, 8)).toBeCloseTo(1.075, 7);
  });

  test('counts a measured offset where the coefficient, and so its relative error, is zero', () => {
    const { campaign } = paperCampaign({ design: { absoluteNoise: { CL: 0.0002 } } });
    expect(valueAt(updated(campaign, [run(4, 0, 0.003)])[0], [4, 0])).toBeCloseTo(0.003, 3);
  });

  test("treats points that differ only in another coefficient's input as one", () => {
    const drag = (alpha, CD) => ({ ...run(4, alpha), values: { CD } });
    const [, CD] = updated(paperCampaign().campaign, [drag(0, 0.047), drag(6, 0.047), drag(9, 0.047)]);
    expect(valueAt(CD, [4])).toBeCloseTo(0.047, 9);
  });

  test('does not swing between near repeats whose noise was never declared', () => {
    const { campaign } = paperCampaign();
    const repeats = [1.04, 1.055, 1.045, 1.06].map((factor, i) =>
      run(4 + 0.004 * i, 6, factor * lift(4 + 0.004 * i, 6)),
    );
    const [CL] = updated(campaign, repeats);
    expect(valueAt(CL, [4, 6]) / lift(4, 6)).toBeCloseTo(1.05, 2);
    for (const mach of linspace(2, 6, 41))
      expect(Math.abs(valueAt(CL, [mach, 6]) - lift(mach, 6))).toBeLessThan(0.008);
    expect(reviewMeasurements(campaign, repeats).estimatedNoise.CL / lift(4, 6)).toBeCloseTo(0.009, 2);
  });

  test('leaves the error covariance that simulation gives', () => {
    const { campaign } = paperCampaign({ design: { noise: 0.02 } });
    const probes = [
      [2.5, 5],
      [4, 6],
      [5.5, 2],
    ];
    const places = [...probes, ...spread.map(({ inputs }) => [inputs.mach, inputs.alpha])];
    const kernel = places.map((a) =>
      places.map((b) => Math.exp(-(((a[0] - b[0]) / 1.5) ** 2) - ((a[1] - b[1]) / 4) ** 2)),
    );
    const root = new CholeskyDecomposition(new Matrix(kernel)).lowerTriangularMatrix;
    const [random, trials, sums] = [new Random(3), 20_000, new Float64Array(9)];
    for (let trial = 0; trial < trials; trial++) {
      const field = root.mmul(Matrix.columnVector(places.map(() => random.normal()))).to1DArray();
      const truth = places.map((place, i) => lift(...place) * (1 + 0.05 * field[i]));
      const measured = places
        .slice(3)
        .map((place, i) => run(...place, truth[3 + i] + 0.02 * lift(...place) * random.normal()));
      const [CL] = campaign.trusting(measured).surfaces;
      const left = probes.map((probe, i) => truth[i] - valueAt(CL, probe));
      sums.forEach((_, slot) => (sums[slot] += left[slot % 3] * left[Math.floor(slot / 3)]));
    }
    const predicted = campaign.prior
      .assuming(unread(campaign.readings(spread)))
      .covariance(probes.map((at) => ({ coefficient: 0, at })));
    predicted.forEach((value, slot) => {
      const scale = Math.sqrt(predicted[4 * (slot % 3)] * predicted[4 * Math.floor(slot / 3)]);
      expect(Math.abs(sums[slot] / trials - value) / scale).toBeLessThan(0.04);
    });
  });
});

describe('outliers', () => {
  const campaignOf = (seed) => {
    const random = new Random(seed);
    return [2, 3, 4, 5, 6].flatMap((mach) =>
      [3, 6, 9].map((alpha) =>
        run(mach, alpha, lift(mach, alpha) * (1.02 + 0.01 * mach + 0.005 * random.normal())),
      ),
    );
  };
  const flagged = (campaign, measurements) =>
    reviewMeasurements(campaign, measurements).residuals.flatMap(({ outlier }, i) => (outlier ? [i] : []));

  test.each([0, 0.005])('are rare in honest data, and found in pairs, with declared noise %d', (noise) => {
    const { campaign } = makeCampaign({ design: { noise } });
    for (let seed = 0; seed < 25; seed++) {
      const honest = campaignOf(seed);
      expect(flagged(campaign, honest)).toEqual([]);
      const slipped = honest.map((one, i) => ({
        ...one,
        values: { CL: one.values.CL * (i === 4 ? 10 : i === 11 ? -1 : 1) },
      }));
      expect(flagged(campaign, slipped)).toEqual([4, 11]);
    }
  });

  test('are used unless the study excludes them, and are reported either way', () => {
    const measurements = campaignOf(1).with(7, { ...run(4, 6, 1.2), source: 'runs.csv, line 9' });
    const [kept, excluded] = ['keep', 'exclude'].map(
      (outliers) => makeCampaign({ design: { outliers } }).campaign,
    );
    expect(reviewMeasurements(kept, measurements).warnings[0]).toMatch(
      /CL = 1.2 at mach 4, alpha 6 \(runs.csv, line 9\).*It was used/,
    );
    expect(reviewMeasurements(excluded, measurements).residuals[7]).toMatchObject({
      outlier: true,
      used: false,
    });
    const paper = makeCampaign({ design: { outliers: 'keep', update: 'rbf' } }).campaign;
    expect(valueAt(updated(paper, measurements)[0], [4, 6])).toBeGreaterThan(0.3);
    // By default, a lone spike among smooth values is taken for noise, so it pulls the fit without being followed.
    expect(reviewMeasurements(kept, measurements).warnings.join()).toMatch(/scatter by about/);
    expect(valueAt(updated(kept, measurements)[0], [4, 6]) / lift(4, 6)).toBeGreaterThan(1.3);
    expect(valueAt(updated(excluded, measurements)[0], [4, 6]) / lift(4, 6)).toBeCloseTo(1.06, 1);
  });

  test('a whole column with the wrong sign is pointed out', () => {
    const flipped = campaignOf(1).map((one) => ({ ...one, values: { CL: -one.values.CL } }));
    expect(reviewMeasurements(makeCampaign().campaign, flipped).warnings.join()).toMatch(/Check their sign/);
  });
});
