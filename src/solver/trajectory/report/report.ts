import { byName } from '../../../shared/records';
import type { PathHistory, PlanPhase, PlanResult, UnmetConstraint } from '../../../shared/results/plan';
import type { Model } from '../../model/model';
import type { Attempt } from '../adaptive';
import { totalsAlong, type Probe } from '../probe';
import { ControlArcs, isSwitch } from '../refinement/switches';
import { reportedScale } from '../scaling';
import type { Session } from '../session';
import { Trajectory } from '../trajectory';
import { activeConstraints } from './active';
import { describeStatus } from './messages';
import { samplePhase, type Samples } from './samples';

export interface Outcome extends Attempt {
  unmet?: UnmetConstraint[];
  /** The expression at fault, for the status `not-a-number`. */
  cause?: string;
}

const orNull = (value: number) => (Number.isFinite(value) ? value : null);
/** JSON has no NaN. Only a failed plan can hold one, and its message says where. */
const orZero = (value: number) => orNull(value) ?? 0;

function costateHistory(
  { trajectory }: Probe,
  { places }: Samples,
  costates: number[],
  state: number,
): number[] {
  const { schemes, firstPoints, stateCount } = trajectory;
  return places.map(([k, place]) =>
    schemes[k].pointBasis.interpolate(place, costates, firstPoints[k] * stateCount + state, stateCount),
  );
}

function pathHistories({ path, phases }: Model, sampled: Samples[]): Record<string, PathHistory> {
  return byName(path, ({ name, relation, min, max }) => ({
    relation,
    values: sampled.flatMap((samples, p): (number | null)[] => {
      const c = phases[p].path.findIndex((constraint) => constraint.name === name);
      return c < 0 ? samples.time.map(() => null) : samples.path[c].map(orZero);
    }),
    min: orNull(min),
    max: orNull(max),
  }));
}

function switchingTimes(probes: Probe[], sampled: Samples[], control: number): number[] {
  return probes.flatMap(({ trajectory, scales, phase, startTime }, p) => {
    const arcs = new ControlArcs(trajectory, control, scales.controls[control]);
    const history = sampled[p].controls[control];
    const before = sampled
      .slice(0, p)
      .findLast(({ time }) => time.length > 0)
      ?.controls[control].at(-1);
    const jumpsIn = before !== undefined && isSwitch(history[0] - before, scales.controls[control]);
    const inside = arcs.switchingTimes(sampled[p].time, history, phase.linearControls[control]);
    return jumpsIn ? [startTime, ...inside] : inside;
  });
}

function describePhases({ phases }: Model, probes: Probe[]): PlanPhase[] {
  return phases.map(({ name, states, controls }, p) => {
    const { startTime, duration } = probes[p];
    const bounds = byName([...states, ...controls], ({ min, max }) => ({
      min: orNull(min),
      max: orNull(max),
    }));
    return { name, from: startTime, to: startTime + duration, duration, bounds };
  });
}

export function reportPlan(
  session: Session,
  model: Model,
  probes: Probe[],
  { status, converged, unmet = [], cause }: Outcome,
): PlanResult {
  const { problem, data, scales } = probes[0];
  const { states, controls } = problem;
  const { breaks, degrees } = new Trajectory(data);
  const sampled = probes.map(samplePhase);
  const history = (kind: 'states' | 'controls', i: number) =>
    sampled.flatMap((samples) => samples[kind][i].map(orZero));
  // Adding zero keeps a negated zero from showing as −0.
  const asWritten = (cost: number) => model.sense * cost + 0;
  const withObjectiveAsWritten = <Entry extends { objective: number }>(entries: Entry[]) =>
    entries.map((entry) => ({ ...entry, objective: asWritten(entry.objective) }));
  const costates = converged?.costates();
  const [objective, ...integrals] = totalsAlong(probes).map(orZero);
  const errors = converged?.checks.flat().map(({ error, violation }) => Math.max(error, violation)) ?? [];
  const result = {
    status,
    objective: asWritten(objective),
    ...(model.sense < 0 && { maximized: true }),
    finalTime: data.finalTime,
    ...(model.phases[0].name !== '' && { phases: describePhases(model, probes) }),
    time: sampled.flatMap(({ time }) => time),
    states: byName(states, (_, i) => history('states', i)),
    controls: byName(controls, (_, i) => history('controls', i)),
    parameters: byName(problem.parameters, (_, i) => data.parameters[i]),
    costates: costates
      ? byName(states, (_, i) =>
          probes.flatMap((probe, p) => costateHistory(probe, sampled[p], costates[p], i).map(asWritten)),
        )
      : {},
    pathConstraints: pathHistories(model, sampled),
    scales: {
      ...byName(states, (state, i) => reportedScale(state, scales.states[i], false)),
      ...byName(controls, (control, i) => reportedScale(control, scales.controls[i], true)),
    },
    errorEstimate: converged ? orNull(errors.reduce((a, b) => Math.max(a, b))) : null,
    activeConstraints: activeConstraints(probes, sampled, integrals),
    switchingTimes: byName(controls, (_, i) => switchingTimes(probes, sampled, i)),
    unmet,
    mesh: { method: data.phases[0].mesh.method, breaks, degrees, errors: errors.map(orNull) },
    iterations: withObjectiveAsWritten(session.iterations),
    refinements: withObjectiveAsWritten(session.refinements),
  };
  return { ...result, message: describeStatus(result, model, session.settings, cause) };
}
