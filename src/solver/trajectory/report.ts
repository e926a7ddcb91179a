import { byName } from '../../shared/records';
import type { PlanResult, UnmetConstraint } from '../../shared/results/plan';
import { activeConstraints } from './active';
import type { Attempt } from './adaptive';
import { describeStatus } from './messages';
import type { Probe } from './probe';
import { sampleFlight, type Samples } from './samples';
import { reportedScale } from './scaling';
import type { Session } from './session';
import type { Trajectory } from './trajectory';

export interface Outcome extends Attempt {
  unmet?: UnmetConstraint[];
  /** The expression at fault, for the status `not-a-number`. */
  cause?: string;
}

/** Jumps closer together than this share of the flight are one switch, resolved in steps. */
const SAME_SWITCH = 2e-3;

const orNull = (value: number) => (Number.isFinite(value) ? value : null);
/** JSON has no NaN. Only a failed plan can hold one, and its message says where. */
const orZero = (value: number) => orNull(value) ?? 0;

function costateHistory(
  trajectory: Trajectory,
  { places }: Samples,
  costates: number[],
  width: number,
  state: number,
): number[] {
  return places.map(([k, place]) =>
    trajectory.schemes[k].pointBasis
      .values(place)
      .reduce(
        (sum, weight, q) => sum + weight * costates[(trajectory.firstPoints[k] + q) * width + state],
        0,
      ),
  );
}

/** Where a control moves by a large share of its range in next to no time. */
function switchingTimes({ time }: Samples, values: number[], scale: number, finalTime: number): number[] {
  const switches: { time: number; step: number }[] = [];
  for (let i = 1; i < time.length; i++) {
    const step = Math.abs(values[i] - values[i - 1]) / scale;
    if (step < 0.1 || time[i] - time[i - 1] > 1e-4 * finalTime) continue;
    const last = switches.at(-1);
    if (!last || time[i - 1] - last.time > SAME_SWITCH * finalTime)
      switches.push({ time: time[i - 1], step });
    else if (step > last.step) Object.assign(last, { time: time[i - 1], step });
  }
  return switches.map((found) => found.time);
}

export function reportPlan(
  session: Session,
  probe: Probe,
  { status, converged, unmet = [], cause }: Outcome,
): PlanResult {
  const { problem, trajectory } = probe;
  const { states, controls } = problem;
  const { mesh, scales, finalTime, parameters } = trajectory.data;
  const samples = sampleFlight(probe);
  const costates = converged?.costates();
  const errors = converged?.checks.map(({ error, violation }) => Math.max(error, violation)) ?? [];
  const result = {
    status,
    objective: orZero(probe.objective()),
    finalTime,
    time: samples.time,
    states: byName(states, (_, i) => samples.states[i].map(orZero)),
    controls: byName(controls, (_, i) => samples.controls[i].map(orZero)),
    parameters: byName(problem.parameters, (_, i) => parameters[i]),
    costates: costates
      ? byName(states, (_, i) => costateHistory(trajectory, samples, costates, states.length, i))
      : {},
    pathConstraints: byName(problem.path, ({ relation, min, max }, c) => ({
      relation,
      values: samples.path[c].map(orZero),
      min: orNull(min),
      max: orNull(max),
    })),
    scales: {
      ...byName(states, (state, i) => reportedScale(state, scales.states[i], false)),
      ...byName(controls, (control, i) => reportedScale(control, scales.controls[i], true)),
    },
    errorEstimate: converged ? orNull(errors.reduce((a, b) => Math.max(a, b))) : null,
    activeConstraints: activeConstraints(probe, samples),
    switchingTimes: byName(controls, (_, i) =>
      switchingTimes(samples, samples.controls[i], scales.controls[i], finalTime),
    ),
    unmet,
    mesh: {
      method: mesh.method,
      breaks: trajectory.breaks,
      degrees: mesh.degrees,
      errors: errors.map(orNull),
    },
    iterations: session.iterations,
    refinements: session.refinements,
  };
  return { ...result, message: describeStatus(result, session.settings, cause) };
}
