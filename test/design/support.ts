import { loadHighs } from '../../src/main/highs';
import { combinations, linspace } from '../../src/shared/numbers';
import { Campaign } from '../../src/solver/campaign/campaign';
import { designExperiments } from '../../src/solver/design/design';
import { buildModel } from '../../src/solver/model/model';
import { resolveStudy } from '../../src/solver/model/resolve';
import { EffortCriterion } from '../../src/solver/design/criteria/effort';
import { Outlook } from '../../src/solver/prediction/outlook';
import { unread } from '../../src/solver/uncertainty/reading';
import { statedErrors } from '../../src/solver/uncertainty/stated';

const COEFFICIENTS = {
  CL: { inputs: ['mach', 'alpha'], nominal: '0.04 * alpha / sqrt(mach)' },
  CD: { inputs: ['mach'], nominal: '0.02 + 0.1 / mach' },
};

export const PITCH = {
  CM: { inputs: ['mach', 'alpha'], nominal: '-0.02 * alpha / mach' },
  dCM: { inputs: ['alpha', 'flap'], nominal: '-0.01 * flap' },
};

export function makeStudy(keys = {}) {
  return resolveStudy({
    time: { final: 1 },
    states: { mach: { rate: '-1', initial: 6 } },
    controls: { alpha: {}, flap: {} },
    minimize: { final: 'mach' },
    coefficients: COEFFICIENTS,
    ...keys,
    design: { length: { mach: 1.5, alpha: 4 }, ...keys.design },
  });
}

/** A campaign over a made-up path and response, so that these tests need no planner. */
export function makeCampaign(keys = {}, counts = { mach: 5, alpha: 4 }) {
  const study = makeStudy(keys);
  const model = buildModel(study);
  const grid = new Map([
    ['mach', { values: linspace(2, 6, counts.mach), width: 1 }],
    ['alpha', { values: linspace(0, 9, counts.alpha), width: 3 }],
    ['flap', { values: [-10, 0, 10], width: 10 }],
  ]);
  const priors = statedErrors({
    study,
    model,
    nominal: [...study.coefficients.values()].map(({ nominal }, k) => model.formulaSurface(k, nominal, [])),
  });
  const times = linspace(0, 1, 25);
  const path = times.map((t) => ({ mach: 6 - 4 * t, alpha: 4 + 3 * Math.sin(5 * t), flap: 6 + 4 * t }));
  const responses = priors.map(({ inputs }, k) => ({
    points: path.map((point) => inputs.map((input) => point[input])),
    gram: times.flatMap((s) =>
      times.map((t) => (1 + 3 * k) * (1 + s) * (1 + t) * Math.exp(-6 * Math.abs(s - t))),
    ),
  }));
  const coefficients = priors.map(({ inputs }, k) => {
    const axes = inputs.map((input) => grid.get(input));
    const centres = combinations(axes.map(({ values }) => values));
    const nearness = (centre, point) =>
      Math.exp(-centre.reduce((sum, c, a) => sum + ((c - point[a]) / axes[a].width) ** 2, 0));
    const values = centres.map((centre) =>
      responses[k].points.reduce((sum, point) => sum + nearness(centre, point), 0),
    );
    return { inputs, axes, centres, values, errorWeights: values.map(() => 1) };
  });
  const campaign = new Campaign(study, priors, grid);
  const sensitivity = { coefficients, responses };
  const grams = campaign.groups.map((group) => {
    const places = group.flatMap((k) => times.map((_, p) => [k, p]));
    return places.flatMap(([k, p]) =>
      places.map(([l, q]) => (k === l ? responses[k].gram[p * times.length + q] : 0)),
    );
  });
  const outlook = new Outlook({ samples: responses, grams, plans: [] }, campaign.groups);
  const design = (measurements = [], options = {}) =>
    designExperiments({ campaign, sensitivity, measurements, flown: {} }, outlook, { loadHighs, ...options });
  const squaredEffort = (measurements, planned) =>
    outlook.effort(campaign.posterior(measurements).errors.assuming(unread(campaign.readings(planned))), [
      outlook.present,
    ]) ** 2;
  const effortCriterion = (measurements, lots) =>
    new EffortCriterion(
      campaign.posterior(measurements).errors,
      outlook.forms([outlook.present]),
      lots.map(({ points }) => campaign.readings(points)),
    );
  return { study, model, campaign, sensitivity, outlook, design, squaredEffort, effortCriterion };
}

export function* subsets(items) {
  for (let bits = 0; bits < 2 ** items.length; bits++) yield items.filter((_, i) => (bits >> i) & 1);
}
