import { clamp, extent } from '../../shared/numbers';
import { reachable, type Node } from '../expression/graph';
import {
  runningFormulas,
  type Constraint,
  type ControlProblem,
  type Range,
  type Variable,
} from '../model/problem';
import type { PointFunctions } from './collocation/point-functions';
import type { Probe } from './probe';
import type { Scales, VariableScales } from './trajectory';

const halfWidth = ({ min, max }: Range) => (max - min) / 2;
const finite = (value: number) => (Number.isFinite(value) ? Math.abs(value) : 0);
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** Of each input of the point functions of phase `p`. */
function inputScales({ states, controls, parameters, durations }: VariableScales, p: number): number[] {
  const times = [durations[p], 1, sum(durations.slice(0, p))];
  return [...states, ...controls, ...parameters, ...times, ...controls, ...states, ...controls];
}

/** A history's magnitude, unless it moves by far less than that, as a radius from the Earth's centre does. */
function sizeOfColumn(table: number[], width: number, column: number): number {
  const [min, max] = extent(table.filter((_, i) => i % width === column));
  const magnitude = Math.max(-min, max);
  return min === max ? magnitude : clamp(magnitude, max - min, 10 * Math.max(max - min, 1e-3 * magnitude));
}

function sizesAlong([{ data, problem }]: Probe[]): VariableScales {
  const sizes = (kind: 'states' | 'controls') => {
    const table = data.phases.flatMap((phase) => phase[kind]);
    return problem[kind].map((_, i) => sizeOfColumn(table, problem[kind].length, i));
  };
  return {
    states: sizes('states'),
    controls: sizes('controls'),
    parameters: data.parameters.map(Math.abs),
    durations: data.phases.map(({ duration }) => duration),
  };
}

/** Mean magnitudes along a phase, or at one end, of the outputs, their slopes and one output's curvatures. */
function survey(probe: Probe, functions: PointFunctions, costOutput: number) {
  const { inputCount, outputCount, jacobianEntries, hessianEntries } = functions;
  const input = new Float64Array(inputCount + outputCount);
  input[inputCount + costOutput] = 1;
  const means = {
    values: new Float64Array(outputCount),
    jacobian: new Float64Array(jacobianEntries.length),
    hessian: new Float64Array(hessianEntries.length),
  };
  const output = new Float64Array(Math.max(outputCount, jacobianEntries.length, hessianEntries.length));
  const point = probe.input.subarray(0, inputCount);
  const add = (weight: number) => {
    input.set(point);
    for (const kind of ['values', 'jacobian', 'hessian'] as const) {
      functions[kind](input, 0, output, 0, probe.surfaces);
      for (let i = 0; i < means[kind].length; i++) means[kind][i] += weight * finite(output[i]);
    }
  };
  if (functions === probe.phase.running) {
    probe.forEachPoint(add);
  } else {
    if (functions === probe.phase.ending) probe.moveToEnd();
    else probe.moveTo(0, 0);
    add(1);
  }
  return {
    values: means.values,
    slopes: jacobianEntries.map(({ row, column }, e) => ({ row, column, size: means.jacobian[e] })),
    /** How far an output moves, to first order, when each input moves by its scale. */
    response: (output: number, scales: number[]) =>
      jacobianEntries.reduce(
        (sum, { row, column }, e) => sum + (row === output ? means.jacobian[e] * scales[column] : 0),
        0,
      ),
    curvature: (scales: number[]) =>
      hessianEntries.reduce(
        (sum, { row, column }, e) => sum + means.hessian[e] * scales[row] * scales[column],
        0,
      ),
  };
}

/**
 * A constraint's limit is its natural size, within reach of how far its value can move. Where the limit is zero its
 * value serves instead, but that says nothing of a constraint which the plan rides all the way.
 */
function constraintScale({ min, max }: Constraint, value: number, response: number): number {
  const size = Math.max(finite(min), finite(max)) || (value && Math.max(value, 0.1 * response));
  return (response > 0 ? clamp(size || response, 1e-3 * response, 100 * response) : size) || 1;
}

/** Adds the scales of the constraints and the objective. At a solution, the objective's own value counts too. */
export function withFunctionScales(probes: Probe[], variables: VariableScales, isSolution: boolean): Scales {
  const { states, integrals } = probes[0].problem;
  const n = states.length;
  const phases = probes.map((probe, p) => {
    const { phase } = probe;
    const scales = inputScales(variables, p);
    const running = survey(probe, phase.running, n);
    const [starting, ending] = [survey(probe, phase.starting, 0), survey(probe, phase.ending, 0)];
    const constraints = {
      initial: phase.initial.map((limit, c) => constraintScale(limit, 0, starting.response(c, scales))),
      path: phase.path.map((limit, c) =>
        constraintScale(
          limit,
          running.values[phase.firstPath + c],
          running.response(phase.firstPath + c, scales),
        ),
      ),
      final: phase.final.map((limit, c) =>
        constraintScale(limit, 0, ending.response(phase.firstFinal + c, scales)),
      ),
    };
    return { scales, running, ending, constraints };
  });
  const valueOf = (total: number) =>
    sum(phases.map(({ running, ending }) => running.values[n + total] + ending.values[total]));
  const slopeOf = (total: number) =>
    sum(
      phases.map(
        ({ running, ending, scales }) => running.response(n + total, scales) + ending.response(total, scales),
      ),
    );
  const curvature = sum(
    phases.map(({ running, ending, scales }) => running.curvature(scales) + ending.curvature(scales)),
  );
  return {
    ...variables,
    constraints: phases.map(({ constraints }) => constraints),
    // An integrand such as u² has no slope where the guess is zero, which says nothing against its limit.
    integrals: integrals.map((limit, c) =>
      Math.max(constraintScale(limit, valueOf(1 + c), 0), 1e-3 * slopeOf(1 + c)),
    ),
    objective: slopeOf(0) + (isSolution ? clamp(valueOf(0), 1e-6 * curvature, curvature) : curvature) || 1,
  };
}

/** One radian in the units of a variable whose sine or cosine is taken; else infinite. Turning further gains nothing. */
function radianSizes(problem: ControlProblem): (variable: Variable) => number {
  const sizes = new Map<Node, number>();
  for (const node of reachable(problem.phases.flatMap(runningFormulas))) {
    if (node.kind !== 'primitive' || (node.name !== 'sin' && node.name !== 'cos')) continue;
    const [angle] = node.args;
    const factors = angle.kind === 'primitive' && angle.name === 'mul' ? angle.args : [];
    const unit = factors.find((factor) => factor.kind === 'constant');
    if (unit) sizes.set(factors[1 - factors.indexOf(unit)], 1 / Math.abs(unit.value));
    else sizes.set(angle, 1);
  }
  return ({ node }) => sizes.get(node) ?? Infinity;
}

/**
 * Scales from a guess. A variable that the guess leaves at zero gets its size through the dynamics:
 * from what drives it, or else from what it takes to move a state that it drives.
 */
export function initialScales(probes: Probe[]): Scales {
  const { states, controls, parameters } = probes[0].problem;
  const variables = [...states, ...controls, ...parameters];
  const guessed = sizesAlong(probes);
  const scales = [...guessed.states, ...guessed.controls, ...guessed.parameters].map(
    (size, i) => variables[i].scale ?? size,
  );
  const sizes = (): VariableScales => ({
    states: scales.slice(0, states.length),
    controls: scales.slice(states.length, states.length + controls.length),
    parameters: scales.slice(states.length + controls.length),
    durations: guessed.durations.map((duration) => duration || 1),
  });
  // The rates are per unit fraction of a phase, so their sum over the phases is the whole flight's.
  const surveys = probes.map((probe) => survey(probe, probe.phase.running, states.length));
  const drifts = states.map((_, i) => sum(surveys.map(({ values }) => values[i])));
  const slopes = states.map(() => variables.map(() => 0));
  for (const { row, column, size } of surveys.flatMap((found) => found.slopes)) {
    if (row < states.length && column < variables.length) slopes[row][column] += size;
  }
  // A state that settles quickly follows its inputs rather than accumulate them.
  const settling = (i: number) => 1 + slopes[i][i];
  const response = (i: number) => sum(surveys.map((found, p) => found.response(i, inputScales(sizes(), p))));
  const derive = (i: number) => {
    const reached = i < states.length ? (drifts[i] + response(i)) / settling(i) : 0;
    if (reached > 0) return reached;
    const driven = [...states.keys()].filter((row) => slopes[row][i] * scales[row] > 0);
    return Math.min(...driven.map((row) => (scales[row] * settling(row) + drifts[row]) / slopes[row][i]));
  };
  const radianOf = radianSizes(probes[0].problem);
  const fallback = (i: number) => finite(halfWidth(variables[i])) || 1;
  const unknown = () => [...variables.keys()].filter((i) => scales[i] === 0).reverse();
  for (let open = unknown(); open.length > 0; open = unknown()) {
    const derivable = open.find((i) => finite(derive(i)) > 0);
    if (derivable === undefined) scales[open[0]] = fallback(open[0]);
    else
      scales[derivable] = Math.min(
        derive(derivable),
        halfWidth(variables[derivable]) || Infinity,
        radianOf(variables[derivable]),
      );
  }
  return withFunctionScales(probes, sizes(), false);
}

/** Scales from a solution. Where that is zero but for rounding, the `earlier` scale stays. */
export function solutionScales(probes: Probe[], earlier: Scales): Scales {
  const sizes = sizesAlong(probes);
  const revise = (size: number, before: number) =>
    size > 1e-7 * before ? Math.max(size, 1e-3 * before) : before;
  const [states, controls, parameters, durations] = (
    ['states', 'controls', 'parameters', 'durations'] as const
  ).map((kind) => sizes[kind].map((size, i) => revise(size, earlier[kind][i])));
  return withFunctionScales(probes, { states, controls, parameters, durations }, true);
}

/** Scales for a simulated flight. A guess that is far from flyable can make a state seem much larger than it gets. */
export function flightScales(probes: Probe[]): Scales {
  const { scales } = probes[0];
  const states = sizesAlong(probes).states.map((size, i) =>
    clamp(10 * size, 1e-4 * scales.states[i], scales.states[i]),
  );
  return withFunctionScales(probes, { ...scales, states }, false);
}

/** The scale that the tracking norms use: the study's, or else a round number. A control's is its authority. */
export function reportedScale(variable: Variable, size: number, isControl: boolean): number {
  if (variable.scale !== undefined) return variable.scale;
  const authority = halfWidth(variable);
  const chosen = isControl && authority > 0 && authority <= 1e4 * size ? authority : size;
  return Number(chosen.toPrecision(1));
}
