import { InputError, type KeyPath } from '../../shared/problems';
import type { KnownTableKeys, Study } from '../../shared/study/schema';
import type { Node } from '../expression/graph';
import type { Origin, Scope } from '../expression/scope';
import type { Surface } from '../surrogate/surface';
import { constantScope, evaluateConstants } from './constants';
import { constraintOf } from './constraints';
import { FormulaSurface } from './formula-surface';
import type { ControlProblem } from './problem';
import { checkNames, durationOf, endRange, objectiveOf, variableOf } from './variables';

export type { Variable } from './problem';

export interface Coefficient {
  name: string;
  inputs: string[];
  node: Node;
}

/** The fit of each table under `define`. */
export type KnownSurfaces = ReadonlyMap<KnownTableKeys, Surface>;

/** A study's equations. Its coefficients stay open: surfaces, in their order, are supplied at evaluation. */
export interface Model extends ControlProblem {
  coefficients: Coefficient[];
  /** −1 where the study maximises. The costs are then the negatives of what it wrote. */
  sense: 1 | -1;
  /**
   * Compiles a formula in the inputs of one coefficient. Where `nominal` is given, the formula may use it
   * by that name or by the coefficient's own.
   */
  formulaSurface(coefficient: number, text: string, path: KeyPath, nominal?: Surface): Surface;
  originOf(node: Node): Origin | undefined;
}

function defineSurface(
  scope: Scope,
  section: string,
  name: string,
  inputs: string[],
  surface: Surface | number,
) {
  const path = [section, name, 'inputs'];
  const repeated = inputs.find((input, i) => inputs.indexOf(input) < i);
  if (repeated) throw new InputError({ path, message: `"${repeated}" is listed twice; remove one` });
  const sources = inputs.map((text, i) => ({ text, path: [...path, i] }));
  scope.defineFrom(name, sources, (args) => scope.graph.surface(surface, args));
}

function scopeOf(study: Study, constants: ReadonlyMap<string, number>, known: KnownSurfaces): Scope {
  const scope = constantScope(constants);
  for (const [name, given] of study.define) {
    if (typeof given === 'string') scope.define(name, { text: given, path: ['define', name] });
    else defineSurface(scope, 'define', name, given.inputs, known.get(given) as Surface);
  }
  return scope;
}

function defineCoefficients(study: Study, scope: Scope): Coefficient[] {
  const declared = [...study.coefficients];
  declared.forEach(([name, { inputs }], index) => defineSurface(scope, 'coefficients', name, inputs, index));
  return declared.map(([name, { inputs }]) => ({ name, inputs, node: scope.valueOf(name) }));
}

/** A scope in which only one coefficient's inputs vary. */
function coefficientScope(
  study: Study,
  constants: ReadonlyMap<string, number>,
  known: KnownSurfaces,
  { name, inputs }: Coefficient,
) {
  const scope = scopeOf(study, constants, known);
  const sections = [study.states, study.controls, study.parameters, study.coefficients];
  for (const other of ['t', ...sections.flatMap((section) => [...section.keys()])]) {
    const cure = other === name ? 'only its truth may use it' : `add it to coefficients.${name}.inputs`;
    scope.refuse(other, `the formula of ${name} uses "${other}", which is not one of its inputs; ${cure}`);
  }
  const variables = inputs.map(() => scope.graph.variable());
  inputs.forEach((input, i) => scope.bind(input, variables[i]));
  return { scope, variables };
}

export function buildModel(study: Study, known: KnownSurfaces = new Map()): Model {
  checkNames(study);
  if (study.states.size === 0) {
    throw new InputError({ path: ['states'], message: 'a study needs at least one state, with its rate' });
  }
  const constants = evaluateConstants(study.constants);
  const scope = scopeOf(study, constants, known);
  const { graph } = scope;
  const declare = (name: string) => {
    scope.bind(name, graph.variable());
    return scope.valueOf(name);
  };
  const variablesOf = (section: 'states' | 'controls' | 'parameters') =>
    [...study[section]].map(([name, keys]) => variableOf(section, name, keys, declare(name)));
  const time = declare('t');
  const [stateVariables, controls, parameters] = [
    variablesOf('states'),
    variablesOf('controls'),
    variablesOf('parameters'),
  ];
  const coefficients = defineCoefficients(study, scope);
  // A mistake in a definition is reported even if nothing uses it yet.
  for (const name of study.define.keys()) scope.valueOf(name);

  const states = [...study.states].map(([name, keys], i) => ({
    ...stateVariables[i],
    rate: scope.formula({ text: keys.rate, path: ['states', name, 'rate'] }),
    initial: endRange(stateVariables[i], 'initial', keys.initial),
    final: endRange(stateVariables[i], 'final', keys.final),
  }));
  const constraintsOf = (kind: 'path' | 'final') =>
    [...study.constraints[kind]].map(([name, text]) =>
      constraintOf(name, { text, path: ['constraints', kind, name] }, scope),
    );
  const { key, sense, terms } = objectiveOf(study);
  const costOf = (kind: 'final' | 'integral') =>
    graph.mul(graph.constant(sense), scope.formula({ text: terms[kind] ?? '0', path: [key, kind] }));

  return {
    graph,
    time,
    duration: durationOf(study.time),
    states,
    controls,
    parameters,
    coefficients,
    sense,
    path: constraintsOf('path'),
    final: constraintsOf('final'),
    runningCost: costOf('integral'),
    finalCost: costOf('final'),
    originOf: (node) => scope.originOf(node),
    formulaSurface(index, text, path, nominal) {
      const { scope, variables } = coefficientScope(study, constants, known, coefficients[index]);
      if (nominal) {
        const isFree =
          !constants.has('nominal') &&
          !study.define.has('nominal') &&
          !coefficients[index].inputs.includes('nominal');
        for (const name of [coefficients[index].name, ...(isFree ? ['nominal'] : [])]) {
          scope.bind(name, scope.graph.surface(0, variables));
        }
      }
      return new FormulaSurface(
        scope.graph,
        variables,
        scope.formula({ text, path }),
        nominal ? [nominal] : [],
      );
    },
  };
}
