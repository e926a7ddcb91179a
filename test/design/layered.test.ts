import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { linspace } from '../../src/shared/numbers';
import { Random } from '../../src/shared/random';
import { reviewMeasurements } from '../../src/solver/campaign/review';
import { hessianSlot, slotCount, valueAt } from '../../src/solver/surrogate/surface';
import { deviationAt } from '../../src/solver/uncertainty/error-model';
import { unread } from '../../src/solver/uncertainty/reading';
import { makeCampaign } from './support';

const lift = (mach, alpha) => (0.04 * alpha) / Math.sqrt(mach);
const campaignOf = (design = {}, error = undefined) =>
  makeCampaign({
    coefficients: { CL: { inputs: ['mach', 'alpha'], nominal: '0.04 * alpha / sqrt(mach)', error } },
    design: { length: undefined, ...design },
  }).campaign;
const measured = (places, truth) =>
  places.map(([mach, alpha]) => ({
    inputs: { mach, alpha },
    values: { CL: truth(mach, alpha) },
    facility: null,
    round: 1,
  }));
const placeOf = (at) => ({ coefficient: 0, at });

const SITES = [
  [2.5, 2],
  [3, 8],
  [4, 5],
  [5.5, 1],
  [5.5, 7],
];
const BETWEEN = [
  [2.2, 6],
  [3.4, 3],
  [4.7, 8],
  [5, 0],
];

describe('before any measurement', () => {
  test('the error has the stated size on average, and does not vanish with the coefficient', () => {
    const { prior } = campaignOf({}, 0.1);
    const box = linspace(2.05, 5.95, 40).flatMap((mach) =>
      linspace(0.1, 8.9, 40).map((alpha) => [mach, alpha]),
    );
    const rms = (value) => Math.hypot(...box.map(value));
    expect(rms((at) => deviationAt(prior, placeOf(at))) / rms((at) => lift(...at))).toBeCloseTo(0.1, 2);
    expect(deviationAt(prior, placeOf([4, 0]))).toBeGreaterThan(0.004);
  });

  test('an absolute error is exactly as stated, times its weight', () => {
    const { prior } = campaignOf({}, { relative: 0, absolute: 0.01, weight: 'mach' });
    for (const at of BETWEEN) expect(deviationAt(prior, placeOf(at))).toBeCloseTo(0.01 * at[0], 12);
  });

  test('a given length is that of all the bumps', () => {
    const { prior } = campaignOf({ length: { mach: 0.7, alpha: 2 } }, { relative: 0, absolute: 1 });
    const along = (mach) =>
      prior.covariance(
        [
          [3, 4],
          [mach, 4],
        ].map(placeOf),
      )[1];
    expect((along(3.7) - along(30)) / (along(3) - along(30))).toBeCloseTo(Math.exp(-1), 10);
  });
});

describe('the posterior', () => {
  const truth = (mach, alpha) => 1.2 * lift(mach, alpha) + 0.01 * Math.sin(mach) + 0.0004 * alpha ** 2;

  test('is the Gaussian conditional, worked out densely', () => {
    const campaign = campaignOf({ absoluteNoise: 0.001 });
    const { values } = campaign.posterior(measured(SITES, truth));
    const [n, all] = [SITES.length, SITES.length + BETWEEN.length];
    const joint = Matrix.from1DArray(all, all, [
      ...campaign.prior.covariance([...SITES, ...BETWEEN].map(placeOf)),
    ]);
    const cross = joint.subMatrix(n, all - 1, 0, n - 1);
    const gain = cross.mmul(inverse(joint.subMatrix(0, n - 1, 0, n - 1).add(Matrix.eye(n).mul(1e-6))));
    const mean = gain.mmul(Matrix.columnVector(values.map(({ residual }) => residual))).to1DArray();
    const covariance = joint
      .subMatrix(n, all - 1, n, all - 1)
      .sub(gain.mmul(cross.transpose()))
      .to1DArray();
    const model = campaign.prior.assuming(values);
    BETWEEN.forEach((at, i) => expect(valueAt(model.surfaces[0], at) - lift(...at)).toBeCloseTo(mean[i], 8));
    model
      .covariance(BETWEEN.map(placeOf))
      .forEach((value, i) => expect(value).toBeCloseTo(covariance[i], 12));
  });

  test.each([
    ['no length', {}, undefined],
    ['one length and a weight', { length: { alpha: 3 } }, { weight: '1 + mach^2 / 20' }],
  ])('and its draws have the derivatives that finite differences give, with %s', (_, design, error) => {
    const { errors } = campaignOf(design, error).posterior(measured(SITES, truth));
    for (const surface of [errors.surfaces[0], errors.draw(new Random(4))[0]]) {
      const at = (inputs, order) => {
        const out = new Float64Array(slotCount(2));
        surface.evaluate(Float64Array.from(inputs), order, out);
        return out;
      };
      const [point, h] = [[3.9, 5.2], 1e-6];
      const exact = at(point, 2);
      for (const i of [0, 1]) {
        const [up, down] = [h, -h].map((step) => at(point.with(i, point[i] + step), 1));
        expect((up[0] - down[0]) / (2 * h)).toBeCloseTo(exact[1 + i], 7);
        for (const j of [0, 1])
          expect((up[1 + j] - down[1 + j]) / (2 * h)).toBeCloseTo(exact[hessianSlot(2, i, j)], 6);
      }
    }
  });

  test('draws truths with its own mean and covariance', () => {
    const { errors } = campaignOf({ noise: 0.02 }).posterior(measured(SITES, truth));
    const [count, size] = [3000, BETWEEN.length];
    const sums = new Float64Array(size * size);
    for (let draw = 0; draw < count; draw++) {
      const [drawn] = errors.draw(new Random(9, draw));
      const left = BETWEEN.map((at) => valueAt(drawn, at) - valueAt(errors.surfaces[0], at));
      sums.forEach((_, slot) => (sums[slot] += left[slot % size] * left[Math.floor(slot / size)]));
    }
    const predicted = errors.covariance(BETWEEN.map(placeOf));
    predicted.forEach((value, slot) => {
      const scale = Math.sqrt(
        predicted[(size + 1) * (slot % size)] * predicted[(size + 1) * Math.floor(slot / size)],
      );
      expect(Math.abs(sums[slot] / count - value) / scale).toBeLessThan(0.12);
    });
  });

  test('never doubts more after a reading than before it', () => {
    const campaign = campaignOf();
    const random = new Random(2);
    const anywhere = () => [2 + 4 * random.uniform(), 9 * random.uniform()];
    let model = campaign.prior;
    for (let step = 0; step < 30; step++) {
      const [next, place] = [
        model.assuming(unread(campaign.readings(measured([anywhere()], lift)))),
        placeOf(anywhere()),
      ];
      expect(deviationAt(next, place)).toBeLessThanOrEqual(deviationAt(model, place) * (1 + 1e-9));
      model = next;
    }
  });
});

describe('learning', () => {
  test.each([
    ['a factor', (mach, alpha) => 1.45 * lift(mach, alpha)],
    ['an offset', (mach, alpha) => lift(mach, alpha) - 0.3],
    ['both, a thousand times the stated error', (mach, alpha) => 40 * lift(mach, alpha) + 3],
  ])('five points mend %s, and the model says that the stated error was wrong', (_, truth) => {
    const campaign = campaignOf();
    const results = measured(SITES, truth);
    const { errors, verdicts } = campaign.posterior(results);
    for (const at of BETWEEN) {
      const miss = Math.abs(valueAt(errors.surfaces[0], at) - truth(...at));
      expect(miss).toBeLessThan(0.1 * Math.abs(truth(4, 5) - lift(4, 5)));
      expect(miss).toBeLessThan(2.5 * deviationAt(errors, placeOf(at)));
    }
    expect(verdicts.every(({ used }) => used)).toBe(true);
    expect(reviewMeasurements(campaign, results).errors.CL).toMatchObject({ larger: true, finer: false });
  });

  test('measurements overrule an error that was stated as none', () => {
    const { errors } = campaignOf({}, 0).posterior(measured(SITES, (...at) => lift(...at) + 0.02));
    expect(valueAt(errors.surfaces[0], [3.5, 4]) - lift(3.5, 4)).toBeCloseTo(0.02, 3);
  });

  test('±2σ holds most of seeded truths of any size and roughness', () => {
    const campaign = campaignOf();
    const random = new Random(11);
    const anywhere = () => [2 + 4 * random.uniform(), 9 * random.uniform()];
    const inside = Array.from({ length: 30 }, () => {
      const [size, frequency, phase] = [
        0.02 * 30 ** random.uniform(),
        0.3 * 10 ** random.uniform(),
        6 * random.uniform(),
      ];
      const truth = (mach, alpha) =>
        lift(mach, alpha) * (1 + size * Math.sin(frequency * (mach + alpha / 3) + phase));
      const errors = campaign.trusting(measured(Array.from({ length: 8 }, anywhere), truth));
      return Array.from({ length: 20 }, anywhere).map(
        (at) =>
          Math.abs(valueAt(errors.surfaces[0], at) - truth(...at)) < 2 * deviationAt(errors, placeOf(at)),
      );
    }).flat();
    expect(inside.filter(Boolean).length / inside.length).toBeGreaterThan(0.88);
  });
});
