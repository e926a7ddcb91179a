import { InputError, type KeyPath } from '../../shared/problems';
import type { Study } from '../../shared/study/schema';
import type { Node } from '../expression/graph';
import type { ControlProblem, Range, Variable } from './problem';

interface VariableKeys extends Partial<Range> {
  unit?: string;
  scale?: number;
  guess?: number | number[];
}

function rangeOf({ min = -Infinity, max = Infinity }: Partial<Range>, path: KeyPath): Range {
  if (min > max) throw new InputError({ path, message: `min (${min}) is above max (${max}); swap them` });
  return { min, max };
}

export function variableOf(section: string, name: string, keys: VariableKeys, node: Node): Variable {
  const guess = keys.guess === undefined ? undefined : [keys.guess].flat();
  return { name, node, unit: keys.unit, scale: keys.scale, guess, ...rangeOf(keys, [section, name]) };
}

/** What a state may be at one end of the flight. */
export function endRange(
  state: Variable,
  end: 'initial' | 'final',
  given?: 'free' | number | Partial<Range>,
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
    message: `the ${end} value of ${state.name} is ${limit}; change one of them`,
  });
}

export function durationOf({ final }: Study['time']): ControlProblem['duration'] {
  if (typeof final === 'number') return { min: final, max: final };
  return { ...rangeOf({ min: final.min ?? 0, max: final.max }, ['time', 'final']), guess: final.guess };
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

/** Every name means one thing. */
export function checkNames(study: Study): void {
  const owners = new Map<string, string>();
  for (const section of [
    'constants',
    'states',
    'controls',
    'parameters',
    'define',
    'coefficients',
  ] as const) {
    for (const name of study[section].keys()) {
      const taken = name === 't' ? 'stands for time' : owners.get(name);
      if (taken)
        throw new InputError({ path: [section, name], message: `"${name}" ${taken}; choose another name` });
      owners.set(name, `is already used under "${section}"`);
    }
  }
}
