import { existsSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { parse, stringify } from 'yaml';
import { installedPath } from '../../src/main/installation';
import { runStudy } from '../../src/main/run-study';
import { loadStudy, type LoadedStudy } from '../../src/main/study/load';
import { InputError } from '../../src/shared/problems';
import { Dynamics } from '../../src/solver/model/dynamics';
import { example } from '../study/examples';

export const DEG = Math.PI / 180;
export const last = (values) => values[values.length - 1];
export const shared = (path: string) => installedPath(`../shared/${path}`);
export const lacks = (path: string) => !existsSync(shared(path));

/** A study as text or as data. Its files are `files`, the examples' tables, or `shared:PATH`. */
export function open(study: string | object, files: Record<string, string> = {}) {
  const read = (name: string) =>
    name.startsWith('shared:')
      ? readFileSync(shared(name.slice(7)))
      : Buffer.from(files[name] ?? example(name));
  return loadStudy(typeof study === 'string' ? study : stringify(study), read, 'study.yaml');
}

export async function fly(
  study: string | object,
  files?: Record<string, string>,
  until: 'plan' | 'design' = 'plan',
) {
  const result = await runStudy(await open(study, files), { until });
  expect(result.failure).toBeUndefined();
  return result;
}

export async function refusal(study: string | object, files?: Record<string, string>) {
  const error = await open(study, files).then(
    () => new Error('The study was accepted.'),
    (thrown) => thrown,
  );
  if (!(error instanceof InputError)) throw error;
  return { ...error.problems[0], key: error.problems[0].path.join('.') };
}

/** The rate of each state by name, at states and controls by name. */
export function ratesOf({ model, nominal }: LoadedStudy) {
  const dynamics = new Dynamics(model, nominal, []);
  return (at: Record<string, number>) => {
    const [x, u] = [model.states, model.controls].map((all) =>
      Float64Array.from(all, ({ name }) => at[name] ?? 0),
    );
    const out = new Float64Array(x.length);
    dynamics.rates(0, x, u, out);
    return Object.fromEntries(model.states.map(({ name }, i) => [name, out[i]]));
  };
}

/** The largest rate of change between a history's samples. */
export const steepest = (time: number[], values: number[]) =>
  Math.max(...values.slice(1).map((value, i) => Math.abs(value - values[i]) / (time[i + 1] - time[i])));

const { aircraft } = parse(example('climb.yaml'));
export const TRAINER_PITCH = aircraft.pitch;

/** The climb example's aircraft as a point mass, with these keys. */
export const trainer = (keys = {}) => ({
  aircraft: { ...aircraft, pitch: undefined, end: undefined, limits: undefined, ...keys },
});
