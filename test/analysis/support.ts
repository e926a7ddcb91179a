import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { loadHighs } from '../../src/main/highs';
import { loadStudy, storedFiles } from '../../src/main/study/load';
import { runPipeline } from '../../src/solver/pipeline';
import { Analysis } from '../../src/solver/analysis/analysis';
import { planOn } from '../../src/solver/analysis/plan';

export const zermelo = parse(readFileSync('resources/examples/zermelo.yaml', 'utf8'));

/** x' = u + g, held at rest. Its tracking problem and its LQR have closed forms. */
export function integrator({ duration = 1, controlWeight = 0.04, truth = undefined, control = {} } = {}) {
  return {
    time: { final: duration },
    states: { x: { rate: 'u + g', initial: 0, scale: 1 } },
    controls: { u: { scale: 1, ...control } },
    coefficients: { g: { inputs: [], nominal: 1, truth } },
    minimize: { integral: '(u + 1)^2' },
    tracking: { controlWeight },
  };
}

export function load(study, files = {}) {
  const bytes = Object.entries(files).map(([name, text]) => [name, new TextEncoder().encode(text)]);
  return loadStudy(JSON.stringify(study, null, 1), storedFiles(new Map(bytes)));
}

export async function run(study, options = {}, files = {}) {
  return runPipeline({ ...(await load(study, files)), loadHighs }, options);
}

export async function analysisOf(study) {
  const loaded = await load(study);
  return new Analysis(loaded, planOn(loaded, loaded.nominal));
}

/** The largest difference, as a part of the expected peak. */
export function peakError(actual, expected) {
  if (actual.length !== expected.length) return Infinity;
  const peak = Math.max(...expected.map(Math.abs));
  return Math.max(...actual.map((value, i) => Math.abs(value - expected[i]))) / peak;
}

export function integrate(f, to, count = 200_000) {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += f(((i + 0.5) * to) / count);
  return (sum * to) / count;
}

export const unitVectors = ({ columns }) =>
  Array.from({ length: columns }, (_, j) => new Float64Array(columns).with(j, 1));
