import { InputError } from '../../shared/problems';
import { isRecord, own } from '../../shared/records';
import { unknownName } from '../../shared/suggest';
import type { Template } from './resolve';

type Keys = Record<string, unknown>;

/** The key without which an entry of each section cannot be a new one. */
const DEFINING_KEYS = { states: 'rate', coefficients: 'inputs' };
/** Constants that a key of the template sets. */
const VEHICLE_CONSTANTS = {
  mass: 'mass',
  area: 'area',
  noseRadius: 'noseRadius',
  chord: 'pitch.chord',
  inertia: 'pitch.inertia',
  latitude0: 'start.latitude',
  longitude0: 'start.longitude',
};
const HEADING_KEYS = ['format', 'name', 'description', 'illustrative'];

const section = (keys: Keys, name: string) => (isRecord(keys[name]) ? keys[name] : {});

/** Lays the keys that stand beside a template over its expansion. */
export function applyOverrides(
  { section: template, missDistance }: Template,
  expansion: Keys,
  overrides: Keys,
): Keys {
  for (const [name, definingKey] of Object.entries(DEFINING_KEYS)) {
    const known = Object.keys(section(expansion, name));
    for (const [entry, keys] of Object.entries(section(overrides, name))) {
      if (known.includes(entry) || (isRecord(keys) && definingKey in keys)) continue;
      const message = `${unknownName('name', entry, known)} (a new one needs "${definingKey}")`;
      throw new InputError({ path: [name, entry], message });
    }
  }
  for (const [name, key] of Object.entries(VEHICLE_CONSTANTS)) {
    const [ours, theirs] = [expansion, overrides].map((keys) => section(keys, 'constants')[name]);
    if (ours === undefined || theirs === undefined || ours === theirs) continue;
    const message = `the template takes this name for ${template}.${key}; give your constant another`;
    throw new InputError({ path: ['constants', name], message });
  }
  const heading = Object.fromEntries(HEADING_KEYS.map((key) => [key, undefined]));
  const ours: Keys = { ...heading, ...expansion };
  if (overrides.maximize !== undefined) ours.minimize = undefined;
  if (section(overrides, 'requirements').final !== undefined && missDistance === undefined)
    ours.requirements = undefined;
  if (Array.isArray(ours.phases)) {
    if (section(overrides, 'time').final !== undefined) {
      const message = `a flight in segments takes its time from them; give each a duration, under ${template}.segments`;
      throw new InputError({ path: ['time', 'final'], message });
    }
    const phases = ours.phases.map((phase: Keys) => yielding(phase, overrides));
    return merge(
      { ...ours, phases: undefined },
      { ...overrides, phases: mergePhases(phases, overrides.phases) },
    ) as Keys;
  }
  if (overrides.phases !== undefined) ours.time = { ...section(ours, 'time'), final: undefined };
  return merge(ours, overrides) as Keys;
}

/** A phase's own keys would hide what the user gives for the whole flight. Only a held throttle stays. */
function yielding(phase: Keys, overrides: Keys): Keys {
  const without = (kind: string, keys: string[]) =>
    Object.fromEntries(
      Object.entries(section(phase, kind)).map(([name, ours]) => {
        const theirs = section(section(overrides, kind), name);
        const kept = Object.entries(ours as Keys).filter(
          ([key]) => !keys.includes(key) || theirs[key] === undefined,
        );
        return [name, Object.fromEntries(kept)];
      }),
    );
  return {
    ...phase,
    states: without('states', ['min', 'max', 'guess']),
    controls: without('controls', ['guess']),
  };
}

/** Each of the user's phases adds to the segment of its name. */
function mergePhases(ours: Keys[], given: unknown = []): unknown {
  if (!Array.isArray(given)) return given;
  const names = ours.map(({ name }) => String(name));
  const nameOf = (phase: unknown) => String(isRecord(phase) ? phase.name : phase);
  given.forEach((phase, i) => {
    if (names.includes(nameOf(phase))) return;
    throw new InputError({
      path: ['phases', i, 'name'],
      message: unknownName('segment', nameOf(phase), names),
    });
  });
  return ours.map((phase) => given.filter((other) => nameOf(other) === phase.name).reduce(merge, phase));
}

/** Sections merge key by key, and anything else replaces. Keys without a value are left out. */
export function merge(base: unknown, override: unknown): unknown {
  if (!isRecord(base) || !isRecord(override ?? base))
    return base === undefined ? override : (override ?? base);
  const given = (override ?? {}) as Keys;
  const keys = new Set([...Object.keys(base), ...Object.keys(given)]);
  const entries = [...keys].map((key) => [key, merge(own(base, key), own(given, key))]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
