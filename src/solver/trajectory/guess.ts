import { clamp } from '../../shared/numbers';
import { Random } from '../../shared/random';
import { isFixed, jumps, overlap, type ControlProblem, type Phase, type Range } from '../model/problem';
import { Integrator } from '../ode/integrator';
import { controlBoundsOf } from './collocation/compiled-problem';
import { fractionAt, type Mesh } from './collocation/mesh';
import { schemeOf } from './collocation/schemes';
import { PhaseTrajectory, type PhaseData } from './phase-trajectory';
import type { Probe } from './probe';
import { controlArcsOf } from './refinement/switches';
import { phaseTimesOf, type TrajectoryData } from './trajectory';

type Histories = Pick<PhaseData, 'mesh' | 'states' | 'controls'>;

/** `control` also gets a place just inside the point's own interval, which settles the side of a jump. */
function sampleOn(
  mesh: Mesh,
  state: (fraction: number) => ArrayLike<number>,
  control: (fraction: number, inside: number) => ArrayLike<number>,
): Histories {
  const histories: Histories = { mesh, states: Array.from(state(0)), controls: [] };
  const append = (history: number[], values: ArrayLike<number>) => {
    for (let i = 0; i < values.length; i++) history.push(values[i]);
  };
  mesh.degrees.forEach((degree, k) => {
    const { stateBasis, pointBasis } = schemeOf(mesh.method, degree);
    const at = (local: number) => fractionAt(mesh, k, local);
    for (const node of stateBasis.nodes.subarray(1)) append(histories.states, state(at(node)));
    for (const point of pointBasis.nodes)
      append(histories.controls, control(at(point), at(clamp(point, 1e-6, 1 - 1e-6))));
  });
  return histories;
}

const within = (value: number, { min, max }: Range) => clamp(value, min, max);

export function typicalValue(range: Range): number {
  return Number.isFinite(range.max - range.min) ? (range.min + range.max) / 2 : within(0, range);
}

function valueAlong(values: number[], fraction: number): number {
  const position = Math.min(1, fraction) * (values.length - 1);
  const before = Math.floor(position);
  return values[before] + (position - before) * ((values[before + 1] ?? values[before]) - values[before]);
}

/** A state at each of `times`, where the phases meet: on lines between the values that the study gives. */
function defaultKnots(phases: Phase[], i: number, times: number[]): number[] {
  const ranges = times.map((_, p) => {
    const [before, after] = [phases[p - 1]?.states[i], phases[p]?.states[i]];
    if (!before) return after.initial;
    return after && !jumps(before) ? overlap(before.final, after.initial) : before.final;
  });
  const known = ranges.map((range, p) => {
    if (isFixed(range)) return range.min;
    const { node } = phases[0].states[i];
    const conditions =
      phases.length > 1 ? [...(phases[p - 1]?.final ?? []), ...(phases[p]?.initial ?? [])] : [];
    const waypoint = conditions.find((condition) => condition.node === node && isFixed(condition));
    return waypoint?.min ?? phases[p - 1]?.states[i].guess?.at(-1) ?? phases[p]?.states[i].guess?.[0];
  });
  const knots: number[] = [];
  ranges.forEach((range, p) => {
    const next = known.findIndex((value, q) => q >= p && value !== undefined);
    const from = knots[p - 1] ?? known[next] ?? typicalValue(range);
    const share = p > 0 && next >= 0 ? (times[p] - times[p - 1]) / (times[next] - times[p - 1]) : 0;
    knots.push(within(known[p] ?? from + share * ((known[next] ?? from) - from), range));
  });
  return knots;
}

function guessDuration({ min, max, guess }: Phase['duration']): number {
  const fallback = max === Infinity ? Math.max(1, 2 * min) : min > 0 ? Math.sqrt(min * max) : max / 2;
  return clamp(guess ?? fallback, min, max);
}

/** The study's guess, on a mesh for each phase. Its scales are all one until `initialScales` has seen it. */
export function studyGuess(problem: ControlProblem, meshes: Mesh[]): TrajectoryData {
  const { states, controls, parameters, phases } = problem;
  const durations = phases.map((phase) => ({ duration: guessDuration(phase.duration) }));
  const times = phaseTimesOf(durations);
  const finalTime = times[phases.length];
  const knots = states.map((_, i) => defaultKnots(phases, i, times));

  function guessPhase(phase: Phase, p: number): PhaseData {
    const { duration } = durations[p];
    const guessed = (own: number[] | undefined, overall: number[] | undefined, fraction: number) => {
      if (own) return valueAlong(own, fraction);
      return overall && valueAlong(overall, times[p] / finalTime + fraction * (duration / finalTime));
    };
    const stateAt = (fraction: number) =>
      phase.states.map((state, i) => {
        const range = fraction === 0 ? state.initial : fraction === 1 ? state.final : state;
        const value = guessed(state.guess, states[i].guess, fraction);
        return within(value ?? valueAlong(knots[i].slice(p, p + 2), fraction), range);
      });
    const controlAt = (fraction: number) =>
      phase.controls.map((control, i) =>
        within(guessed(control.guess, controls[i].guess, fraction) ?? typicalValue(control), control),
      );
    return { ...sampleOn(meshes[p], stateAt, controlAt), duration, controlBounds: controlBoundsOf(phase) };
  }

  const ones = (items: unknown[]) => items.map(() => 1);
  return {
    phases: phases.map(guessPhase),
    parameters: parameters.map((parameter) =>
      within(parameter.guess?.[0] ?? typicalValue(parameter), parameter),
    ),
    finalTime,
    scales: {
      states: ones(states),
      controls: ones(controls),
      parameters: ones(parameters),
      durations: ones(phases),
      constraints: phases.map(({ initial, path, final }) => ({
        initial: ones(initial),
        path: ones(path),
        final: ones(final),
      })),
      integrals: ones(problem.integrals),
      objective: 1,
    },
  };
}

function resamplePhase(data: PhaseData, mesh: Mesh, controlScales: number[]): PhaseData {
  if (mesh === data.mesh) return data;
  const trajectory = new PhaseTrajectory(data);
  const arcs = controlArcsOf(trajectory, controlScales);
  const leaping = data.mesh.degrees.map((_, k) => arcs.map((arc) => arc.leapInside(k) !== undefined));
  const state = new Float64Array(trajectory.stateCount);
  const control = new Float64Array(arcs.length);
  const stateAt = (fraction: number) => {
    const k = trajectory.intervalAt(fraction);
    trajectory.stateIn(k, trajectory.placeOf(k, fraction), state);
    return state;
  };
  const controlAt = (fraction: number, inside: number) => {
    const k = trajectory.intervalAt(inside);
    const place = trajectory.placeOf(k, fraction);
    trajectory.controlIn(k, place, control);
    // A polynomial through a leap rings, and the ringing would seed new leaps.
    return control.map((value, i) => (leaping[k][i] ? arcs[i].nearestValue(k, place) : value));
  };
  return { ...data, ...sampleOn(mesh, stateAt, controlAt) };
}

export function resample(data: TrajectoryData, meshes: Mesh[]): TrajectoryData {
  return {
    ...data,
    phases: data.phases.map((phase, p) => resamplePhase(phase, meshes[p], data.scales.controls)),
  };
}

/** Replaces the states by those that the controls really give. Where the flight breaks down, they hold still. */
export function simulate(probes: Probe[]): TrajectoryData {
  const { data, scales } = probes[0];
  let reached = probes[0]
    .moveTo(0, 0)
    .state.map((value, i) => within(value, probes[0].phase.states[i].initial));
  let isFlying = true;

  function fly(probe: Probe): PhaseData {
    const { trajectory, phase } = probe;
    const rates = (fraction: number, y: Float64Array, out: Float64Array) => {
      probe.steer(trajectory.intervalAt(fraction), fraction);
      probe.state.set(y);
      out.set(probe.running().subarray(0, y.length));
    };
    const integrator = new Integrator(rates, Float64Array.from(scales.states), 1e-5, 5000);
    const stateAt = (fraction: number) => {
      const next = reached.slice();
      isFlying &&= integrator.advance(integrator.time, fraction, next);
      isFlying &&= next.every((value, i) => Math.abs(value) < 1e6 * scales.states[i]);
      if (isFlying) reached = next.map((value, i) => within(value, phase.states[i]));
      return reached;
    };
    const { states } = sampleOn(trajectory.mesh, stateAt, () => []);
    probe.moveToEnd().state.set(reached);
    const afterJump = probe.evaluate(phase.ending).subarray(phase.firstJump);
    reached = reached.map((value, i) => (Number.isFinite(afterJump[i]) ? afterJump[i] : value));
    return { ...trajectory.data, states };
  }

  return { ...data, phases: probes.map(fly) };
}

/**
 * Shifts each history by a seeded share of its scale. A guess often sits exactly on a symmetry,
 * such as a straight line through an obstacle, and Newton's method would never leave it.
 */
export function nudge(data: TrajectoryData, size: number, seed: number): TrajectoryData {
  const random = new Random(seed);
  const [states, controls, parameters] = (['states', 'controls', 'parameters'] as const).map((kind) => {
    const shifts = data.scales[kind].map(
      (scale) => size * scale * (seed === 0 ? 0.5 + random.uniform() / 2 : 2 * random.uniform() - 1),
    );
    return (values: number[]) => values.map((value, i) => value + shifts[i % shifts.length]);
  });
  return {
    ...data,
    phases: data.phases.map((phase) => ({
      ...phase,
      states: states(phase.states),
      controls: controls(phase.controls),
    })),
    parameters: parameters(data.parameters),
  };
}
