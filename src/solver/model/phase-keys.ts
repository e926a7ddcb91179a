import { InputError } from '../../shared/problems';
import { isRecord } from '../../shared/records';
import type { PhaseKeys, Study } from '../../shared/study/schema';
import { unknownName } from '../../shared/suggest';

type Keys = Record<string, unknown>;

const section = (keys: unknown, name: string): Keys =>
  isRecord(keys) && isRecord(keys[name]) ? keys[name] : {};

/** A study's constants and definitions with a phase's laid over them, all as definitions. */
export function namesInPhase(keys: Keys, phase: unknown): Keys {
  return Object.fromEntries(
    [keys, phase].flatMap((holder) =>
      ['constants', 'define'].flatMap((name) => Object.entries(section(holder, name))),
    ),
  );
}

/** A name that only phases give has its first phase's value in the keys that belong to the whole flight. */
export function namesOnlyInFirstPhase(keys: Keys): Keys {
  const own = namesInPhase(keys, undefined);
  const first = namesInPhase({}, Array.isArray(keys.phases) ? keys.phases[0] : undefined);
  return Object.fromEntries(Object.entries(first).filter(([name]) => !Object.hasOwn(own, name)));
}

const INHERITED = { states: ['min', 'max', 'guess'], controls: ['min', 'max', 'guess', 'rate'] };

/** The study's keys that a phase inherits, and must work out again in its own constants. */
export function inheritedKeys(keys: Keys): Keys {
  const pick = (given: unknown, names: string[]) =>
    Object.fromEntries(
      Object.entries(given ?? {}).filter(([key, value]) => names.includes(key) && !Array.isArray(value)),
    );
  const variables = (kind: keyof typeof INHERITED) =>
    Object.fromEntries(
      Object.entries(section(keys, kind)).map(([name, given]) => [name, pick(given, INHERITED[kind])]),
    );
  return { states: variables('states'), controls: variables('controls') };
}

/** A phase with those of the `inherited` keys that its constants change. */
export function withInherited(
  study: Study,
  phase: PhaseKeys,
  inherited: Pick<PhaseKeys, 'states' | 'controls'>,
): PhaseKeys {
  const merge = <Entry extends Keys>(
    overall: Map<string, Keys>,
    given: Map<string, Entry>,
    own: Map<string, Entry>,
  ) => {
    const merged = new Map(own);
    for (const [name, keys] of given) {
      const changed = Object.entries(keys).filter(
        ([key, value]) => JSON.stringify(value) !== JSON.stringify(overall.get(name)?.[key]),
      );
      if (changed.length > 0) merged.set(name, { ...Object.fromEntries(changed), ...own.get(name) } as Entry);
    }
    return merged;
  };
  return {
    ...phase,
    states: merge(study.states, inherited.states, phase.states),
    controls: merge(study.controls, inherited.controls, phase.controls),
  };
}

function wordsIn(value: unknown): string[] {
  if (typeof value === 'string') return value.match(/[\p{L}_][\p{L}\p{N}_]*/gu) ?? [];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(wordsIn) : [];
}

/** A misspelt override would otherwise be a new name, and leave the old value in force without a word. */
export function checkOverridesAreUsed(keys: Keys, study: Study, phases: PhaseKeys[]): void {
  const mentioned = new Set(wordsIn(keys));
  const overall = [...study.constants.keys(), ...study.define.keys()];
  phases.forEach((phase, p) => {
    for (const kind of ['constants', 'define'] as const) {
      const stray = [...phase[kind].keys()].find((name) => !mentioned.has(name) && !overall.includes(name));
      if (stray === undefined) continue;
      const message = `nothing uses this ${unknownName('name', stray, overall)}`;
      throw new InputError({ path: ['phases', p, kind, stray], message });
    }
  });
}
