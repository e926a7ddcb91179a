import { byName } from '../../../shared/records';
import type { PlanResult, UnmetConstraint } from '../../../shared/results/plan';
import { activeConstraints } from './active';
import type { Attempt } from '../adaptive';
import { describeStatus } from './messages';
import type { Probe } from '../probe';
import { sampleFlight, type Samples } from './samples';
import { reportedScale } from '../scaling';
import type { Session } from '../session';
import { ControlArcs } from '../refinement/switches';
import type { Trajectory } from '../trajectory';

export interface Outcome extends Attempt {
  unmet?: UnmetConstraint[];
  /** The expression at fault, for the status `not-a-number`. */
  cause?: string;
}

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

export function reportPlan(
  session: Session,
  probe: Probe,
  { status, converged, unmet = [], cause }: Outcome,
  sense: 1 | -1,
): PlanResult {
  const { problem, trajectory } = probe;
  const { states, controls } = problem;
  const { mesh, scales, finalTime, parameters } = trajectory.data;
  const samples = sampleFlight(probe);
  // Adding zero keeps a negated zero from showing as −0.
  const asWritten = (cost: number) => sense * cost + 0;
  const withObjectiveAsWritten = <Entry extends { objective: number }>(entries: Entry[]) =>
    entries.map((entry) => ({ ...entry, objective: asWritten(entry.objective) }));
  const costates = converged?.costates().map(asWritten);
  const errors = converged?.checks.map(({ error, violation }) => Math.max(error, violation)) ?? [];
  const result = {
    status,
    objective: asWritten(orZero(probe.objective())),
    ...(sense < 0 && { maximized: true }),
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
      new ControlArcs(trajectory, i).switchingTimes(
        samples.time,
        samples.controls[i],
        problem.linearControls[i],
      ),
    ),
    unmet,
    mesh: {
      method: mesh.method,
      breaks: trajectory.breaks,
      degrees: mesh.degrees,
      errors: errors.map(orNull),
    },
    iterations: withObjectiveAsWritten(session.iterations),
    refinements: withObjectiveAsWritten(session.refinements),
  };
  return { ...result, message: describeStatus(result, session.settings, cause) };
}
