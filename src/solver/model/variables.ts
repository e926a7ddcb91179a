import { InputError, type KeyPath } from '../../shared/problems';
import type { Study } from '../../shared/study/schema';
import type { Node } from '../expression/graph';
import type { Phase, Range, Variable } from './problem';

interface VariableKeys extends Partial<Range> {
  unit?: string;
  scale?: number;
  guess?: number | number[];
}

export function rangeOf({ min = -Infinity, max = Infinity }: Partial<Range>, path: KeyPath): Range {
  if (min > max) throw new InputError({ path, message: `min (${min}) is above max (${max}); swap them` });
  return { min, max };
}

export function variableOf(path: KeyPath, name: string, keys: VariableKeys, node: Node): Variable {
  const guess = keys.guess === undefined ? undefined : [keys.guess].flat();
  return { name, node, unit: keys.unit, scale: keys.scale, guess, ...rangeOf(keys, path) };
}

/** What a state may be at one end of the flight. */
export function endRange(
  state: Variable,
  end: 'initial' | 'final',
  given?: 'free' | number | Partial<Range>,
  phase = '',
): Range {
  const path = ['states', state.name, end];
  const asked =
    typeof given === 'number'
      ? { min: given, max: given }
      : rangeOf(given === 'free' ? {} : (given ?? {}), path);
  const range = { min: Math.max(asked.min, state.min), max: Math.min(asked.max, state.max) };
  if (range.min <= range.max) return range;
  const limit = asked.min > state.max ? `above its max of ${state.max}` : `below its min of ${state.min}`;
  throw new InputError({
    path,
    message: `the ${end} value of ${state.name} is ${limit}${phase && ` in the phase "${phase}"`}; change one of them`,
  });
}

/** Of phase `p`, or of a flight without phases. */
export function durationOf({ time, phases }: Study, p: number): Phase['duration'] {
  if (phases && time.final !== undefined) {
    const message = 'the phases set the final time; remove this, or limit t under constraints.final';
    throw new InputError({ path: ['time', 'final'], message });
  }
  const [given, path] = phases
    ? [phases[p].duration, ['phases', p, 'duration']]
    : [time.final, ['time', 'final']];
  if (given === undefined) {
    const message =
      'this key is missing; it takes a number or a section of keys (min, max, guess), unless the study has phases';
    throw new InputError({ path, message });
  }
  if (typeof given === 'number') return { min: given, max: given };
  return { ...rangeOf({ min: given.min ?? 0, max: given.max }, path), guess: given.guess };
}

export function objectiveOf({ minimize, maximize }: Study) {
  if (minimize && maximize) {
    const message =
      'a study has either "minimize" or "maximize"; move the terms of one into the other, negated';
    throw new InputError({ path: ['maximize'], message });
  }
  if (minimize) return { key: 'minimize', sense: 1, terms: minimize } as const;
  if (maximize) return { key: 'maximize', sense: -1, terms: maximize } as const;
  const message = 'this key is missing; it, or "maximize", takes a section of keys (final, integral)';
  throw new InputError({ path: ['minimize'], message });
}

/** Every name means one thing. A phase may give a constant or a definition another value. */
export function checkNames(study: Study): void {
  const claim = (owners: Map<string, string>, parent: KeyPath, section: string, names: Iterable<string>) => {
    for (const name of names) {
      const taken = name === 't' ? 'stands for time' : owners.get(name);
      if (taken)
        throw new InputError({
          path: [...parent, section, name],
          message: `"${name}" ${taken}; choose another name`,
        });
      owners.set(name, `is already used under "${section}"`);
    }
  };
  const owners = new Map<string, string>();
  for (const section of ['constants', 'states', 'controls', 'parameters', 'define', 'coefficients'] as const)
    claim(owners, [], section, study[section].keys());
  study.phases?.forEach((phase, p, phases) => {
    const fixed = new Map(
      [...owners].filter(([name]) => !study.constants.has(name) && !study.define.has(name)),
    );
    for (const section of ['constants', 'define'] as const)
      claim(fixed, ['phases', p], section, phase[section].keys());
    if (phases.findIndex(({ name }) => name === phase.name) === p) return;
    throw new InputError({
      path: ['phases', p, 'name'],
      message: `an earlier phase is called "${phase.name}"; choose another name`,
    });
  });
}
