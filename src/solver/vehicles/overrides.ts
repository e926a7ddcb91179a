import { InputError } from '../../shared/problems';
import { isRecord, own } from '../../shared/records';
import { unknownName } from '../../shared/suggest';

type Keys = Record<string, unknown>;

/** The key without which an entry of each section cannot be a new one. */
const DEFINING_KEYS = { states: 'rate', coefficients: 'inputs' };
const VEHICLE_CONSTANTS = ['mass', 'area', 'noseRadius'];
const HEADING_KEYS = ['format', 'name', 'description', 'illustrative'];

/** Lays the keys that stand beside a template over its expansion. */
export function applyOverrides(expansion: Keys, overrides: Keys): Keys {
  const section = (keys: Keys, name: string) => (isRecord(keys[name]) ? keys[name] : {});
  for (const [name, definingKey] of Object.entries(DEFINING_KEYS)) {
    const known = Object.keys(section(expansion, name));
    for (const [entry, keys] of Object.entries(section(overrides, name))) {
      if (known.includes(entry) || (isRecord(keys) && definingKey in keys)) continue;
      const message = `${unknownName('name', entry, known)} (a new one needs "${definingKey}")`;
      throw new InputError({ path: [name, entry], message });
    }
  }
  for (const name of VEHICLE_CONSTANTS) {
    const [ours, theirs] = [expansion, overrides].map((keys) => section(keys, 'constants')[name]);
    if (ours === undefined || theirs === undefined || ours === theirs) continue;
    const message = `the template takes this name for glider.${name}; give your constant another`;
    throw new InputError({ path: ['constants', name], message });
  }
  const heading = Object.fromEntries(HEADING_KEYS.map((key) => [key, undefined]));
  return merge({ ...heading, ...expansion }, overrides) as Keys;
}

/** Sections merge key by key, and anything else replaces. Keys without a value are left out. */
function merge(base: unknown, override: unknown): unknown {
  if (!isRecord(base) || !isRecord(override ?? base))
    return base === undefined ? override : (override ?? base);
  const given = (override ?? {}) as Keys;
  const keys = new Set([...Object.keys(base), ...Object.keys(given)]);
  const entries = [...keys].map((key) => [key, merge(own(base, key), own(given, key))]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
