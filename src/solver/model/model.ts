import { InputError, type KeyPath } from '../../shared/problems';
import type { Study } from '../../shared/study/schema';
import { reachable, type Node } from '../expression/graph';
import type { Origin } from '../expression/scope';
import type { Surface } from '../surrogate/surface';
import { coefficientFormula } from './coefficient-formula';
import { buildPhases, type PhaseSource } from './phases';
import { hull, runningFormulas, type Constraint, type ControlProblem, type Phase } from './problem';
import { readingsOf, type Readings } from './readings';
import { defineSurface, definitionsOf, knownTablesOf, scopeOf, type KnownSurfaces } from './scopes';
import { Symbols } from './symbols';
import { checkNames, objectiveOf, variableOf } from './variables';

export type { Variable } from './problem';

export interface Coefficient {
  name: string;
  inputs: string[];
}

export interface KnownTable extends Coefficient {
  surface: Surface;
}

export interface ModelPhase extends Phase {
  /** Each coefficient at its inputs, as this phase defines them, and whether the phase uses it. */
  coefficients: Node[];
  usesCoefficient: boolean[];
  /** Each known table at its inputs, if the phase uses it. */
  tables: (Node | undefined)[];
  readings: Readings;
}

/** A study's equations. Its coefficients stay open: surfaces, in their order, are supplied at evaluation. */
export interface Model extends ControlProblem {
  phases: ModelPhase[];
  coefficients: Coefficient[];
  tables: KnownTable[];
  /** The path constraints of all phases, each name once. */
  path: Omit<Constraint, 'node'>[];
  /** −1 where the study maximises. The costs are then the negatives of what it wrote. */
  sense: 1 | -1;
  /** See `coefficientFormula`. */
  formulaSurface(coefficient: number, text: string, path: KeyPath, nominal?: Surface): Surface;
  originOf(node: Node): Origin | undefined;
}

function phaseSources(study: Study, symbols: Symbols, known: KnownSurfaces): PhaseSource[] {
  const sources = (study.phases ?? [undefined]).map((keys, p) => ({
    name: keys?.name ?? '',
    keys,
    path: keys ? ['phases', p] : [],
    scope: scopeOf(symbols.graph, definitionsOf(study, p), known),
  }));
  for (const { scope } of sources) {
    symbols.declareIn(scope, sources[0].scope);
    [...study.coefficients].forEach(([name, { inputs }], k) =>
      defineSurface(scope, name, inputs, k, ['coefficients', name]),
    );
  }
  sources.forEach(({ scope, keys, path }, p) => {
    // A mistake in a definition is reported even if nothing uses it yet.
    for (const name of [...study.coefficients.keys(), ...definitionsOf(study, p).keys()]) scope.valueOf(name);
    const varying = [...(keys?.constants.keys() ?? [])].find(
      (name) => scope.valueOf(name).kind !== 'constant',
    );
    if (varying === undefined) return;
    throw new InputError({
      path: [...path, 'constants', varying],
      message: 'this varies; move it under "define"',
    });
  });
  return sources;
}

export function buildModel(study: Study, known: KnownSurfaces = new Map()): Model {
  checkNames(study);
  if (study.states.size === 0) {
    throw new InputError({ path: ['states'], message: 'a study needs at least one state, with its rate' });
  }
  const symbols = new Symbols(study);
  const { graph, time, origin, controlRates } = symbols;
  const sources = phaseSources(study, symbols, known);
  const variablesOf = (section: 'states' | 'controls' | 'parameters') =>
    [...study[section]].map(([name, keys]) =>
      variableOf([section, name], name, keys, sources[0].scope.valueOf(name)),
    );
  const [states, controls, parameters] = [
    variablesOf('states'),
    variablesOf('controls'),
    variablesOf('parameters'),
  ];
  const coefficients = [...study.coefficients].map(([name, { inputs }]) => ({ name, inputs }));
  const tables = knownTablesOf(study);
  const { phases: bare, integrals } = buildPhases(study, symbols, sources);

  const { key, sense, terms } = objectiveOf(study);
  const costOf = (kind: 'final' | 'integral', p: number) => {
    const source = { text: terms[kind] ?? '0', path: [key, kind] };
    return graph.mul(
      graph.constant(sense),
      symbols.formula(sources[p].scope, source, kind === 'final' ? 'end' : kind),
    );
  };
  const finalCost = costOf('final', bare.length - 1);

  const phases = bare.map((withoutCost, p): ModelPhase => {
    const phase = { ...withoutCost, runningCost: costOf('integral', p) };
    const { scope } = sources[p];
    const surfaceOf = (name: string, path: KeyPath) => symbols.formula(scope, { text: name, path }, 'flown');
    const nodes = coefficients.map(({ name }) => surfaceOf(name, ['coefficients', name, 'inputs']));
    const used = new Set(reachable(runningFormulas(phase)));
    const definitions = definitionsOf(study, p);
    return {
      ...phase,
      readings: readingsOf(study, graph, (text, path) => symbols.formula(scope, { text, path }, 'flown')),
      coefficients: nodes,
      usesCoefficient: nodes.map((node) => used.has(node)),
      tables: tables.map(({ name, keys, path }) =>
        definitions.get(name)?.given === keys && used.has(scope.valueOf(name))
          ? surfaceOf(name, path)
          : undefined,
      ),
    };
  });

  return {
    graph,
    time,
    states: states.map((state, i) => ({ ...state, ...hull(phases.map((phase) => phase.states[i])) })),
    controls: controls.map((control, i) => ({
      ...control,
      ...hull(phases.map((phase) => phase.controls[i])),
    })),
    parameters,
    origin,
    controlRates,
    phases,
    integrals,
    finalCost,
    sense,
    coefficients,
    tables: tables.map(({ name, keys }) => ({
      name,
      inputs: keys.inputs,
      surface: known.get(keys) as Surface,
    })),
    path: [...new Map(phases.flatMap(({ path }) => path.map((limit) => [limit.name, limit]))).values()],
    originOf: (node) => sources.map(({ scope }) => scope.originOf(node)).find((found) => found),
    formulaSurface: (k, text, path, nominal) =>
      coefficientFormula(study, known, coefficients[k].name, { text, path }, nominal),
  };
}
