import { clamp } from '../../shared/numbers';
import { Random } from '../../shared/random';
import { isFixed, type ControlProblem, type Range, type State, type Variable } from '../model/problem';
import { Integrator } from '../ode/integrator';
import { fractionAt, type Mesh } from './collocation/mesh';
import type { Probe } from './probe';
import { schemeOf } from './collocation/schemes';
import { controlArcsOf } from './refinement/switches';
import { Trajectory, type Scales, type TrajectoryData } from './trajectory';

type Histories = Pick<TrajectoryData, 'mesh' | 'states' | 'controls'>;

/** `control` also gets a place just inside the point's own interval, which settles the side of a jump. */
function sampleOn(
  mesh: Mesh,
  state: (fraction: number) => Iterable<number>,
  control: (fraction: number, inside: number) => Iterable<number>,
): Histories {
  const histories: Histories = { mesh, states: [...state(0)], controls: [] };
  mesh.degrees.forEach((degree, k) => {
    const { stateBasis, pointBasis } = schemeOf(mesh.method, degree);
    const at = (local: number) => fractionAt(mesh, k, local);
    for (const node of stateBasis.nodes.subarray(1)) histories.states.push(...state(at(node)));
    for (const point of pointBasis.nodes)
      histories.controls.push(...control(at(point), at(clamp(point, 1e-6, 1 - 1e-6))));
  });
  return histories;
}

const within = (value: number, { min, max }: Range) => clamp(value, min, max);

function typicalValue(range: Range): number {
  return Number.isFinite(range.max - range.min) ? (range.min + range.max) / 2 : within(0, range);
}

function valueAlong(values: number[], fraction: number): number {
  const position = fraction * (values.length - 1);
  const before = Math.floor(position);
  return values[before] + (position - before) * ((values[before + 1] ?? values[before]) - values[before]);
}

/** A line between the known ends. */
function defaultLine({ initial, final }: State): number[] {
  const first = isFixed(final) ? within(final.min, initial) : typicalValue(initial);
  return [first, within(first, final)];
}

function guessDuration({ min, max, guess }: ControlProblem['duration']): number {
  const fallback = max === Infinity ? Math.max(1, 2 * min) : min > 0 ? Math.sqrt(min * max) : max / 2;
  return clamp(guess ?? fallback, min, max);
}

export function controlBoundsOf({ controls }: ControlProblem): TrajectoryData['controlBounds'] {
  return controls.map(({ min, max }) => [min > -Infinity ? min : null, max < Infinity ? max : null]);
}

/** The study's guess. Its scales are all one until `initialScales` has seen it. */
export function studyGuess(problem: ControlProblem, mesh: Mesh): TrajectoryData {
  const { states, controls, parameters } = problem;
  const plain = (variable: Variable, fraction: number) =>
    within(valueAlong(variable.guess ?? [typicalValue(variable)], fraction), variable);
  const stateAt = (fraction: number) =>
    states.map((state) => {
      const range = fraction === 0 ? state.initial : fraction === 1 ? state.final : state;
      return within(valueAlong(state.guess ?? defaultLine(state), fraction), range);
    });
  const ones = (items: unknown[]) => items.map(() => 1);
  return {
    ...sampleOn(mesh, stateAt, (fraction) => controls.map((control) => plain(control, fraction))),
    parameters: parameters.map((parameter) => plain(parameter, 0)),
    finalTime: guessDuration(problem.duration),
    controlBounds: controlBoundsOf(problem),
    scales: {
      states: ones(states),
      controls: ones(controls),
      parameters: ones(parameters),
      duration: 1,
      path: ones(problem.path),
      final: ones(problem.final),
      objective: 1,
    },
  };
}

export function resample(data: TrajectoryData, mesh: Mesh): TrajectoryData {
  const trajectory = new Trajectory({ ...data, finalTime: 1 });
  const { breaks, degrees } = trajectory;
  const arcs = controlArcsOf(trajectory);
  const leaping = degrees.map((_, k) => arcs.map((arc) => arc.leapInside(k) !== undefined));
  const state = new Float64Array(data.scales.states.length);
  const control = new Float64Array(arcs.length);
  const stateAt = (fraction: number) => {
    trajectory.stateAt(fraction, state);
    return state;
  };
  const controlAt = (fraction: number, inside: number) => {
    const k = trajectory.intervalAt(inside);
    trajectory.controlAt(fraction, control, k);
    // A polynomial through a leap rings, and the ringing would seed new leaps.
    const place = (fraction - breaks[k]) / (breaks[k + 1] - breaks[k]);
    return control.map((value, i) => (leaping[k][i] ? arcs[i].nearestValue(k, place) : value));
  };
  return { ...data, ...sampleOn(mesh, stateAt, controlAt) };
}

/** Replaces the states by those that the controls really give. Where the flight breaks down, they hold still. */
export function simulate(probe: Probe): TrajectoryData {
  const { trajectory, problem } = probe;
  const { mesh, scales } = trajectory.data;
  const rates = (fraction: number, y: Float64Array, out: Float64Array) => {
    probe.steer(trajectory.intervalAt(fraction * trajectory.finalTime), fraction);
    probe.state.set(y);
    out.set(probe.running().subarray(0, y.length));
  };
  const integrator = new Integrator(rates, Float64Array.from(scales.states), 1e-5, 5000);
  let reached = probe.moveTo(0, 0).state.slice();
  let isFlying = true;
  const stateAt = (fraction: number) => {
    const next = reached.slice();
    isFlying &&= integrator.advance(integrator.time, fraction, next);
    isFlying &&= next.every((value, i) => Math.abs(value) < 1e6 * scales.states[i]);
    if (isFlying) reached = next.map((value, i) => within(value, problem.states[i]));
    return reached;
  };
  return { ...trajectory.data, states: sampleOn(mesh, stateAt, () => []).states };
}

/**
 * Shifts each history by a seeded share of its scale. A guess often sits exactly on a symmetry,
 * such as a straight line through an obstacle, and Newton's method would never leave it.
 */
export function nudge(data: TrajectoryData, size: number, seed: number): TrajectoryData {
  const random = new Random(seed);
  const shifted = (kind: keyof Scales & keyof TrajectoryData) => {
    const shifts = data.scales[kind].map(
      (scale) => size * scale * (seed === 0 ? 0.5 + random.uniform() / 2 : 2 * random.uniform() - 1),
    );
    return data[kind].map((value, i) => value + shifts[i % shifts.length]);
  };
  return {
    ...data,
    states: shifted('states'),
    controls: shifted('controls'),
    parameters: shifted('parameters'),
  };
}
