import { clamp, extent } from '../../shared/numbers';
import type { Constraint, Variable } from '../model/problem';
import type { PointFunctions } from './collocation/point-functions';
import type { Probe } from './probe';
import type { Scales } from './trajectory';

type VariableScales = Pick<Scales, 'states' | 'controls' | 'parameters' | 'duration'>;

const halfWidth = ({ min, max }: Variable) => (max - min) / 2;
const finite = (value: number) => (Number.isFinite(value) ? Math.abs(value) : 0);
const inputScales = (scales: VariableScales) => [
  ...scales.states,
  ...scales.controls,
  ...scales.parameters,
  scales.duration,
];

/** A history's magnitude, unless it moves by far less than that, as a radius from the Earth's centre does. */
function sizeOfColumn(table: number[], width: number, column: number): number {
  const [min, max] = extent(table.filter((_, i) => i % width === column));
  const magnitude = Math.max(-min, max);
  return min === max ? magnitude : clamp(magnitude, max - min, 10 * Math.max(max - min, 1e-3 * magnitude));
}

function sizesAlong({ trajectory, problem }: Probe): VariableScales {
  const { states, controls, parameters, finalTime } = trajectory.data;
  return {
    states: problem.states.map((_, i) => sizeOfColumn(states, problem.states.length, i)),
    controls: problem.controls.map((_, i) => sizeOfColumn(controls, problem.controls.length, i)),
    parameters: parameters.map(Math.abs),
    duration: finalTime,
  };
}

/** Mean magnitudes along the flight, or at its end, of the outputs, their slopes and one output's curvatures. */
function survey(probe: Probe, functions: PointFunctions, costOutput: number) {
  const input = new Float64Array(probe.input.length + functions.outputCount);
  input[probe.input.length + costOutput] = 1;
  const lengths = {
    values: functions.outputCount,
    jacobian: functions.jacobianEntries.length,
    hessian: functions.hessianEntries.length,
  };
  const means = {
    values: new Float64Array(lengths.values),
    jacobian: new Float64Array(lengths.jacobian),
    hessian: new Float64Array(lengths.hessian),
  };
  const output = new Float64Array(Math.max(...Object.values(lengths)));
  const add = (weight: number) => {
    input.set(probe.input);
    for (const kind of ['values', 'jacobian', 'hessian'] as const) {
      functions[kind](input, 0, output, 0, probe.surfaces);
      for (let i = 0; i < lengths[kind]; i++) means[kind][i] += weight * finite(output[i]);
    }
  };
  if (functions === probe.problem.running) {
    probe.forEachPoint(add);
  } else {
    probe.moveToEnd();
    add(1);
  }
  const { jacobianEntries, hessianEntries } = functions;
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

/** A constraint's limit is its natural size, within reach of how far its value can move. */
function constraintScale({ min, max }: Constraint, value: number, response: number): number {
  const size = Math.max(finite(min), finite(max)) || value;
  return (response > 0 ? clamp(size || response, 1e-3 * response, 100 * response) : size) || 1;
}

/** Adds the scales of the constraints and the objective. At a solution, the objective's own value counts too. */
export function withFunctionScales(probe: Probe, variables: VariableScales, isSolution: boolean): Scales {
  const { problem, firstPathOutput } = probe;
  const scales = inputScales(variables);
  const cost = problem.states.length;
  const running = survey(probe, problem.running, cost);
  const ending = survey(probe, problem.ending, 0);
  const slope = running.response(cost, scales) + ending.response(0, scales);
  const curvature = running.curvature(scales) + ending.curvature(scales);
  const value = running.values[cost] + ending.values[0];
  return {
    ...variables,
    path: problem.path.map((constraint, c) =>
      constraintScale(
        constraint,
        running.values[firstPathOutput + c],
        running.response(firstPathOutput + c, scales),
      ),
    ),
    final: problem.final.map((constraint, c) =>
      constraintScale(constraint, 0, ending.response(1 + c, scales)),
    ),
    objective: slope + (isSolution ? clamp(value, 1e-6 * curvature, curvature) : curvature) || 1,
  };
}

/**
 * Scales from a guess. A variable that the guess leaves at zero gets its size through the dynamics:
 * from what drives it, or else from what it takes to move a state that it drives.
 */
export function initialScales(probe: Probe): Scales {
  const { states, controls, parameters } = probe.problem;
  const variables = [...states, ...controls, ...parameters];
  const scales = inputScales(sizesAlong(probe)).map((size, i) => variables[i]?.scale ?? size);
  const { values: drifts, slopes, response } = survey(probe, probe.problem.running, states.length);
  // A state that settles quickly follows its inputs rather than accumulate them.
  const settling = (i: number) =>
    1 + (slopes.find(({ row, column }) => row === i && column === i)?.size ?? 0);
  const derive = (i: number) => {
    const reached = i < states.length ? (drifts[i] + response(i, scales)) / settling(i) : 0;
    if (reached > 0) return reached;
    const driven = slopes.filter(
      ({ row, column, size }) => column === i && row < states.length && size * scales[row] > 0,
    );
    return Math.min(...driven.map(({ row, size }) => (scales[row] * settling(row) + drifts[row]) / size));
  };
  const fallback = (i: number) => finite(halfWidth(variables[i])) || 1;
  const unknown = () => [...variables.keys()].filter((i) => scales[i] === 0).reverse();
  for (let open = unknown(); open.length > 0; open = unknown()) {
    const derivable = open.find((i) => finite(derive(i)) > 0);
    if (derivable === undefined) scales[open[0]] = fallback(open[0]);
    else scales[derivable] = Math.min(derive(derivable), halfWidth(variables[derivable]) || Infinity);
  }
  const take = (count: number) => scales.splice(0, count);
  const sizes = {
    states: take(states.length),
    controls: take(controls.length),
    parameters: take(parameters.length),
  };
  return withFunctionScales(probe, { ...sizes, duration: scales[0] || 1 }, false);
}

/** Scales from a solution. Where that is zero but for rounding, the `earlier` scale stays. */
export function solutionScales(probe: Probe, earlier: Scales): Scales {
  const sizes = sizesAlong(probe);
  const revise = (size: number, before: number) =>
    size > 1e-7 * before ? Math.max(size, 1e-3 * before) : before;
  const revised = (kind: 'states' | 'controls' | 'parameters') =>
    sizes[kind].map((size, i) => revise(size, earlier[kind][i]));
  const duration = revise(sizes.duration, earlier.duration);
  return withFunctionScales(
    probe,
    { states: revised('states'), controls: revised('controls'), parameters: revised('parameters'), duration },
    true,
  );
}

/** The scale that the tracking norms use: the study's, or else a round number. A control's is its authority. */
export function reportedScale(variable: Variable, size: number, isControl: boolean): number {
  if (variable.scale !== undefined) return variable.scale;
  const authority = halfWidth(variable);
  const chosen = isControl && authority > 0 && authority <= 1e4 * size ? authority : size;
  return Number(chosen.toPrecision(1));
}
