import { own } from '../records';
import type { PlanResult } from '../results/plan';
import type { FlightResult, Improvement, RunResult, StudySummary } from '../results/run';
import { column } from './histories';
import { inSentence, isKeepOut, variableTitle } from './vocabulary';
import { listed, measure, number } from './words';

/** Of a quantity's size: a smaller change is not worth a word. */
const NOTABLE = 2e-3;

/** "enters the keep-out zone shipping by 3.82 km", if the flight does. */
export function keepOutEntry(flight: FlightResult | undefined, study: StudySummary): string | undefined {
  const entries = (flight?.violations ?? [])
    .filter(({ kind, name }) => kind === 'path' && isKeepOut(name, study))
    .map(
      ({ name, limit, worst }) => `${name.slice(name.indexOf('_') + 1)} by ${measure(limit - worst, 'm')}`,
    );
  return entries.length > 0
    ? `enters the keep-out zone${entries.length > 1 ? 's' : ''} ${listed(entries)}`
    : undefined;
}

/** Sentences for a headline, on each closed-loop flight against the truth that enters a keep-out zone. */
export function keepOutSentences({ flight, improved, study }: RunResult): string {
  const [before, after] = [flight, improved?.flight].map((one) => keepOutEntry(one?.closedLoop, study));
  return [before && ` The untested flight ${before}.`, after && ` The flight after the tests ${after}.`]
    .filter(Boolean)
    .join('');
}

function groundChange(
  before: PlanResult,
  after: PlanResult,
  { view, states }: StudySummary,
  basis: string,
): string | undefined {
  if (!view) return undefined;
  const { position, recovery } = view;
  const unit = states.find(({ name }) => name === position[0])?.unit;
  const endFrom = (plan: PlanResult, place?: { north: number; east: number }) => {
    const [north, east] = position.map((state) => column(plan.states, state));
    return Math.hypot(
      north[north.length - 1] - (place?.north ?? north[0]),
      east[east.length - 1] - (place?.east ?? east[0]),
    );
  };
  const [was, is] = [before, after].map((plan) => endFrom(plan, recovery));
  if (!(Math.abs(is - was) > NOTABLE * endFrom(before))) return undefined;
  return recovery
    ? `the plan ends ${measure(is, unit)} from the recovery point, not ${measure(Math.round(was), unit)}`
    : `the range is ${measure(Math.abs(is - was), unit)} ${is < was ? 'shorter' : 'longer'} than ${basis}`;
}

/** What the measurements did to the mission itself. */
export function missionChange(run: RunResult, { plan: after, margins }: Improvement): string {
  const { plan: before, study } = run;
  // Margins shrink with the tests, so some of the change is theirs.
  const basis = margins ? 'the untested plan’s' : 'the table promised';
  const ground = groundChange(before, after, study, basis);
  const [moved] = study.states
    .filter(({ name }) => !study.view?.position.slice(0, 2).includes(name))
    .map((state) => {
      const [was, is] = [before, after].map((plan) => column(plan.states, state.name).at(-1) ?? NaN);
      return { ...state, change: is - was, size: Math.abs(is - was) / (own(before.scales, state.name) ?? 1) };
    })
    .filter(({ size }) => size > NOTABLE)
    .sort((a, b) => b.size - a.size);
  const longer = after.finalTime - before.finalTime;
  const changes = [
    ground,
    Math.abs(longer) > NOTABLE * before.finalTime &&
      `the flight is ${measure(Math.abs(longer), study.timeUnit)} ${longer > 0 ? 'longer' : 'shorter'}`,
    !ground &&
      moved &&
      `the final ${inSentence(variableTitle(moved.name, study), moved.name)} is ${measure(Math.abs(moved.change), moved.unit)} ${moved.change > 0 ? 'higher' : 'lower'}`,
    !study.view &&
      number(before.objective, 4) !== number(after.objective, 4) &&
      `the objective is ${number(after.objective, 4)}, not ${number(before.objective, 4)}`,
  ].filter((change) => typeof change === 'string');
  return changes.length > 0
    ? `On the updated model, ${listed(changes)}.`
    : 'The updated model leaves the mission as it was.';
}
