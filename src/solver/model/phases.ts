import { InputError, type KeyPath } from '../../shared/problems';
import type { PhaseKeys, Study } from '../../shared/study/schema';
import { unknownName } from '../../shared/suggest';
import type { Scope } from '../expression/scope';
import { constraintsOf, integralOf, type Stated } from './constraints';
import { isFixed, jumps, overlap, type Constraint, type Control, type Phase, type State } from './problem';
import type { Symbols } from './symbols';
import { durationOf, endRange, rangeOf, variableOf } from './variables';

type Kind = keyof Study['constraints'];

/** A phase with its keys and the meaning of names in it. A study without phases is one phase without keys. */
export interface PhaseSource {
  name: string;
  keys?: PhaseKeys;
  path: KeyPath;
  scope: Scope;
}

function checkOverrides(study: Study, { keys, path }: PhaseSource): void {
  const sections = [
    ['states', 'state'],
    ['controls', 'control'],
    ['jump', 'state'],
  ] as const;
  for (const [section, kind] of sections) {
    const known = study[`${kind}s`];
    const stranger = [...(keys?.[section].keys() ?? [])].find((name) => !known.has(name));
    if (stranger === undefined) continue;
    throw new InputError({
      path: [...path, section, stranger],
      message: unknownName(kind, stranger, known.keys()),
    });
  }
}

/** A variable with the limits and the guess that a phase gives it. */
function variableIn<Keys extends { min?: number; max?: number; guess?: number | number[] }>(
  { scope, path }: PhaseSource,
  section: 'states' | 'controls',
  name: string,
  keys: Keys,
  own?: Keys,
) {
  const merged = { ...keys, min: own?.min ?? keys.min, max: own?.max ?? keys.max, guess: own?.guess };
  return variableOf([...(own ? path : []), section, name], name, merged, scope.valueOf(name));
}

function statesOf(study: Study, symbols: Symbols, sources: PhaseSource[], p: number): State[] {
  const source = sources[p];
  const { keys: phase, path, scope } = source;
  const isLast = p === sources.length - 1;
  if (isLast && phase?.jump.size) {
    const message =
      'no phase follows this jump; write its effect into the objective and the final constraints';
    throw new InputError({ path: [...path, 'jump'], message });
  }
  return [...study.states].map(([name, keys]) => {
    const own = phase?.states.get(name);
    const state = variableIn(source, 'states', name, keys, own);
    const [text, jump] = [own?.rate ?? keys.rate, phase?.jump.get(name) ?? name];
    const ratePath = [...(own?.rate === undefined ? [] : path), 'states', name, 'rate'];
    if (text === undefined) {
      const elsewhere = phase ? `, here or in the phase "${source.name}"` : '';
      throw new InputError({
        path: ratePath,
        message: `this key is missing; it takes text or a number${elsewhere}`,
      });
    }
    return {
      ...state,
      rate: symbols.formula(scope, { text, path: ratePath }, 'flown'),
      initial: endRange(state, 'initial', p === 0 ? keys.initial : undefined, source.name),
      final: endRange(state, 'final', isLast ? keys.final : undefined, source.name),
      jump: symbols.formula(scope, { text: jump, path: [...path, 'jump', name] }, 'jump'),
    };
  });
}

function controlsOf(study: Study, source: PhaseSource): Control[] {
  return [...study.controls].map(([name, keys]) => {
    const own = source.keys?.controls.get(name);
    const rate = own?.rate ?? keys.rate ?? {};
    const path = [...(own?.rate === undefined ? [] : source.path), 'controls', name, 'rate'];
    return {
      ...variableIn(source, 'controls', name, keys, own),
      rate: rangeOf(typeof rate === 'number' ? { min: -rate, max: rate } : rate, path),
    };
  });
}

function checkContinuity(phases: Phase[]): void {
  phases.slice(1).forEach((next, p) =>
    phases[p].states.forEach((state, i) => {
      const { min, max } = overlap(state, next.states[i]);
      if (min <= max || jumps(state)) return;
      const message = `the bounds of ${state.name} in "${phases[p].name}" and "${next.name}" do not meet; widen one, or give ${state.name} a jump`;
      throw new InputError({ path: ['phases', p + 1, 'states', state.name], message });
    }),
  );
}

/** Every relation of one kind, with the numbers of the phases that keep it. */
function relationsOf(
  study: Study,
  sources: PhaseSource[],
  kind: Kind,
): { stated: Stated; keepers: number[] }[] {
  const all = [...sources.keys()];
  const listed = (relations: Map<string, string>, keepers: number[], source?: PhaseSource) =>
    [...relations].map(([name, text]) => {
      const key = `${source ? `phases.${source.name}.` : ''}constraints.${kind}.${name}`;
      return {
        stated: { name, key, text, path: [...(source?.path ?? []), 'constraints', kind, name] },
        keepers,
      };
    });
  return [
    ...listed(study.constraints[kind], kind === 'initial' ? [0] : kind === 'final' ? all.slice(-1) : all),
    ...sources.flatMap((source, p) => listed(source.keys?.constraints[kind] ?? new Map(), [p], source)),
  ];
}

/** Results list path constraints by name, so one that differs from phase to phase gets those phases in its name. */
function distinguishPathConstraints(phases: Phase[]): void {
  const variants = new Map<string, { name: string; phases: string[]; constraints: Constraint[] }>();
  for (const phase of phases) {
    for (const constraint of phase.path) {
      const { name, min, max, relation } = constraint;
      const key = JSON.stringify([name, relation, `${min} ${max}`]);
      const variant = variants.get(key) ?? { name, phases: [], constraints: [] };
      variant.phases.push(phase.name);
      variant.constraints.push(constraint);
      variants.set(key, variant);
    }
  }
  const taken = new Set<string>();
  [...variants.values()].forEach(({ name, phases: keepers, constraints }, _, all) => {
    const isPlain =
      keepers.length === phases.length || all.filter((other) => other.name === name).length === 1;
    let label = isPlain ? name : `${name} (${keepers.join(', ')})`;
    while (taken.has(label)) label += '′';
    taken.add(label);
    for (const constraint of constraints) constraint.name = label;
  });
}

function addRequirements(
  { requirements }: Study,
  symbols: Symbols,
  sources: PhaseSource[],
  phases: Phase[],
): void {
  for (const kind of ['final', 'path'] as const) {
    const first = kind === 'final' ? phases.length - 1 : 0;
    for (const [name, text] of requirements?.[kind] ?? []) {
      const stated = { name, key: `requirements.${kind}.${name}`, text, path: ['requirements', kind, name] };
      const refuse = (message: string) => new InputError({ path: stated.path, message });
      if (kind === 'path' && requirements?.final.has(name))
        throw refuse('a final requirement has this name too; rename one of them');
      constraintsOf(stated, sources.slice(first)).forEach((requirement, i) => {
        if (!requirement) return;
        if (isFixed(requirement))
          throw refuse('no flight meets an equality exactly; give a tolerance, as in abs(x - 100) <= 2');
        symbols.check(requirement.node, stated, kind === 'final' ? 'end' : 'flown');
        phases[first + i].requirements[kind].push(requirement);
      });
    }
  }
}

/** The phases, without their running costs, and the integral constraints. */
export function buildPhases(
  study: Study,
  symbols: Symbols,
  sources: PhaseSource[],
): { phases: Phase[]; integrals: Constraint[] } {
  const { zero } = symbols.graph;
  const phases = sources.map((source, p): Phase => {
    checkOverrides(study, source);
    return {
      name: source.name,
      duration: durationOf(study, p),
      states: statesOf(study, symbols, sources, p),
      controls: controlsOf(study, source),
      initial: [],
      path: [],
      final: [],
      requirements: { path: [], final: [] },
      runningCost: zero,
      integrands: [],
    };
  });
  checkContinuity(phases);

  for (const kind of ['initial', 'path', 'final'] as const) {
    for (const { stated, keepers } of relationsOf(study, sources, kind)) {
      constraintsOf(
        stated,
        keepers.map((p) => sources[p]),
      ).forEach((constraint, i) => {
        if (!constraint) return;
        symbols.check(constraint.node, stated, kind === 'final' ? 'end' : 'flown');
        phases[keepers[i]][kind].push(constraint);
      });
    }
  }
  distinguishPathConstraints(phases);
  addRequirements(study, symbols, sources, phases);

  const integrals = relationsOf(study, sources, 'integral').map(({ stated, keepers }) => {
    const { constraint, integrands } = integralOf(
      stated,
      keepers.map((p) => sources[p].scope),
      symbols.parameters,
    );
    for (const integrand of integrands) symbols.check(integrand, stated, 'integral');
    phases.forEach((phase, p) => phase.integrands.push(integrands[keepers.indexOf(p)] ?? zero));
    return constraint;
  });
  return { phases, integrals };
}
