import { clamp } from '../../shared/numbers';
import type { Margin } from '../../shared/results/requirements';
import { normalQuantile } from '../../shared/statistics';
import { reachable } from '../expression/graph';
import { hull, isFixed, type ControlProblem, type Range } from '../model/problem';
import type { ErrorCovariances } from '../prediction/band';
import { excessOf, isRequirement, summariseCheck, type Check } from './checks';
import type { LinearFlights } from './linear-flights';

/** Each limit may use this part of the chance of failure. Several are ridden at once, and each for a while. */
const SHARE_OF_FAILURES = 0.1;
/** Of the range between two limits, the most that their margins may take. */
const MOST_OF_RANGE = 0.9;
/** A margin covers its spread if it is within this factor of it. */
export const COVERED = 1.05;

/** For one check. All are zero for a requirement, which the planner does not see. */
export interface Backoff {
  wanted: number;
  /** As much of that as there is room for. */
  margin: number;
  /** Whether the plan comes within the spread of the limit. */
  near: boolean;
}

export const marginDeviations = (probability: number) =>
  normalQuantile(1 - SHARE_OF_FAILURES * (1 - probability));

/** How far to back off each limit: so many `deviations` of its spread, where the plan comes closest to it. */
export function backoffs(
  flights: LinearFlights,
  covariances: ErrorCovariances,
  deviations: number,
): Backoff[] {
  const { gauge, stations, reader, planned } = flights;
  const { checks } = gauge;
  const variances = checks.map(() => new Float64Array(stations.length));
  const above = new Float64Array(checks.length);
  const modes = flights.modesOf(covariances);
  for (let mode = 0; mode < modes.count; mode++) {
    let next = 0;
    const response = flights.respond(flights.errorsOf(modes, () => Number(next++ === mode)));
    reader.dials.forEach((dial, s) => {
      above.set(reader.read(s, response, 1));
      const below = reader.read(s, response, -1);
      dial.checks.forEach((j, i) => (variances[j][s] += ((above[i] - below[i]) / 2) ** 2 || 0));
    });
  }
  const rooms = checks.map(() => stations.map(() => Infinity));
  const still = flights.respond(new Float64Array(flights.errorCount));
  reader.dials.forEach((dial, s) => {
    const values = reader.read(s, still, 0);
    dial.checks.forEach((j, i) => (rooms[j][s] = -excessOf(checks[j], values[i])));
  });

  const all = checks.map((check, j): Backoff => {
    if (isRequirement(check)) return { wanted: 0, margin: 0, near: false };
    const spreads = Array.from(variances[j], (variance) => deviations * Math.sqrt(variance));
    // Every limit gets a margin, since a test's results may move the plan onto one that it now clears.
    const wanted = Math.max(0, ...spreads.filter((spread, s) => rooms[j][s] + planned.excess[j] <= spread));
    const [first, last] = [rooms[j][0], rooms[j][stations.length - 1]];
    const most = Math.min(
      isPinned(gauge.model, check, 'initial') ? first : Infinity,
      isPinned(gauge.model, check, 'final') ? last : Infinity,
    );
    const near = spreads.some((spread, s) => rooms[j][s] + check.slack < COVERED * spread);
    return { wanted, margin: clamp(most - check.slack, 0, wanted), near };
  });
  // Where the spread fills the range between two limits, no margin keeps them, and one would only spoil the plan.
  const isCrowded = (check: Check, j: number) =>
    checks.some(
      (other, i) =>
        i !== j &&
        other.kind === check.kind &&
        other.nodes.some((node, p) => node && node === check.nodes[p]) &&
        all[i].margin + all[j].margin >
          MOST_OF_RANGE * (Math.min(check.max, other.max) - Math.max(check.min, other.min)),
    );
  return all.map((backoff, j) => (isCrowded(checks[j], j) ? { ...backoff, margin: 0 } : backoff));
}

/** Whether the study fixes what a check limits at one end of the flight, so that no plan can back off there. */
function isPinned(
  { phases, controls, parameters }: ControlProblem,
  { nodes }: Check,
  end: 'initial' | 'final',
) {
  const p = end === 'initial' ? 0 : phases.length - 1;
  const used = new Set(reachable(nodes[p] ? [nodes[p]] : []));
  if (phases[p][end].some((constraint) => constraint.node === nodes[p] && isFixed(constraint))) return true;
  return (
    ![...controls, ...parameters].some(({ node }) => used.has(node)) &&
    phases[p].states.every((state) => !used.has(state.node) || isFixed(state[end]))
  );
}

export function describeMargins(checks: readonly Check[], all: readonly Backoff[]): Record<string, Margin> {
  return Object.fromEntries(
    all.flatMap(({ near, margin, wanted }, j) =>
      near ? [[checks[j].name, { ...summariseCheck(checks[j]), margin, wanted }]] : [],
    ),
  );
}

/** The problem with each check's limit moved inwards by its margin, unless the problem's own is tighter already. */
export function backedOff(
  problem: ControlProblem,
  checks: readonly Check[],
  margins: readonly number[],
): ControlProblem {
  const within = (range: Range, outer: Range) => ({
    min: clamp(range.min, outer.min, outer.max),
    max: clamp(range.max, outer.min, outer.max),
  });
  const phases = problem.phases.map((phase, p) => {
    const tightened = <Limit extends Range & { name: string }>(kind: Check['kind'], limit: Limit): Limit =>
      checks.reduce((inner, { min, max, subject, ...check }, j) => {
        if (check.kind !== kind || subject !== limit.name || !check.nodes[p]) return inner;
        return { ...inner, ...within({ min: min + margins[j], max: max - margins[j] }, inner) };
      }, limit);
    return {
      ...phase,
      controls: phase.controls.map((control) => tightened('control', control)),
      path: phase.path.map((constraint) => tightened('constraint', constraint)),
      states: phase.states.map((given) => {
        const state = tightened('state', given);
        // What the study asks of an end comes before a margin.
        const [initial, final] = [within(state, given.initial), within(state, given.final)];
        return { ...state, ...hull([state, initial, final]), initial, final };
      }),
    };
  });
  return {
    ...problem,
    phases,
    states: problem.states.map((state, i) => ({ ...state, ...hull(phases.map(({ states }) => states[i])) })),
    controls: problem.controls.map((one, c) => ({
      ...one,
      ...hull(phases.map(({ controls }) => controls[c])),
    })),
  };
}
