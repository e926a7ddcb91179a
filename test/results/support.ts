import { existsSync } from 'node:fs';
import { loadStudyFile } from '../../src/main/study/disk';
import { combinations, linspace } from '../../src/shared/numbers';
import { keyedRandom, Random } from '../../src/shared/random';
import { Campaign } from '../../src/solver/campaign/campaign';
import { statedErrors } from '../../src/solver/uncertainty/stated';

export const PAIRS = '../shared/pairs';
export const hasPairs = existsSync(PAIRS);

const steps = (from, to, step) => linspace(from, to, Math.round((to - from) / step) + 1);
const SURFACE = [-20, -10, 0, 10, 20];

/** Where each real pair might be tested. */
export const SETTINGS = {
  crm: { mach: [0.7, 0.75, 0.8, 0.83, 0.85, 0.86, 0.87], alpha: steps(0, 6, 0.5) },
  f16: { alpha: steps(-5, 30, 5), elevator: [-25, -10, 0, 10, 25] },
  gtt: { alpha: steps(-2, 12, 1), elevator: SURFACE },
  'gtt-su2': { alpha: steps(-2, 12, 1), elevator: SURFACE },
  'gtt-roll': {
    alpha: steps(0, 10, 2),
    beta: steps(-4, 4, 2),
    elevator: SURFACE,
    aileron: SURFACE,
    rudder: SURFACE,
  },
};

/** A real pair's campaign over those settings, which needs no plan. */
export async function realPair(name) {
  const loaded = await loadStudyFile(`${PAIRS}/${name}.yaml`);
  const settings = Object.entries(SETTINGS[name]);
  const grid = new Map(settings.map(([input, values]) => [input, { values, width: values[1] - values[0] }]));
  const campaign = new Campaign(loaded.study, statedErrors(loaded), grid);
  const points = combinations(settings.map(([, values]) => values)).map((at) => ({
    inputs: Object.fromEntries(settings.map(([input], a) => [input, at[a]])),
    facility: null,
  }));
  return { campaign, points, measure: (chosen) => campaign.measure(chosen, loaded.truth, 1), loaded };
}

/** `count` rows in sweeps of α, from a truth that the made-up campaign's model allows, with its declared noise. */
export function goodSheet(campaign, seed, count, facilities = [null], repeats = 1) {
  const random = new Random(seed);
  const truth = campaign.prior.draw(random);
  const sweeps = Math.ceil(Math.sqrt(count / repeats / 2));
  const machs = Array.from({ length: sweeps }, () => 2 + 4 * random.uniform());
  const alphas = linspace(0, 9, Math.ceil(count / repeats / sweeps));
  const runs = Array.from({ length: repeats }, () => machs).flat();
  return runs.flatMap((mach, run) => {
    const points = alphas.map((alpha) => ({
      inputs: { mach, alpha },
      facility: facilities[run % facilities.length],
    }));
    return campaign
      .measure(points, truth, 1, keyedRandom(seed, run))
      .map((row) => ({ ...row, run: String(run + 1) }));
  });
}

/** The rows with `change` made to their inputs and values, which it gets as one record. */
export const altered = (rows, change) =>
  rows.map((row, i) => {
    const all = { ...row.inputs, ...row.values };
    Object.assign(all, change(all, row, i));
    const part = (names) => Object.fromEntries(Object.keys(names).map((name) => [name, all[name]]));
    return { ...row, inputs: part(row.inputs), values: part(row.values) };
  });
