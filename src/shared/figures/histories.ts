import { clamp, findCell } from '../numbers';
import { own } from '../records';
import type { PlanResult } from '../results/plan';
import type { MarginReport } from '../results/requirements';
import type { FlightResult, Flights, PlanPath, RunResult, VariableSummary } from '../results/run';
import type { Axis, Layer, LevelLayer, Role } from './chart/figure';
import { timeAxis } from './words';

/** The model that a plan was made on. */
export type PlanChoice = RunResult['analysedPlan'];

export interface Flown {
  plan: PlanResult;
  path: PlanPath;
  flight?: Flights;
  margins?: MarginReport;
}

export function flown(run: RunResult, choice: PlanChoice): Flown {
  return choice === 'improved' && run.improved ? run.improved : run;
}

/** The plan that the sensitivities and the design belong to. */
export const analysed = (run: RunResult) => flown(run, run.analysedPlan);

interface Track {
  name: string;
  role: Role;
  stray: boolean;
  history: PlanResult | FlightResult;
}

/** The plan and its flights, in the order in which they are drawn. */
export function tracks({ plan, flight }: Flown): Track[] {
  const all: (Track | undefined)[] = [
    { name: 'Reference', role: 'reference', stray: false, history: plan },
    flight && { name: 'Open loop', role: 'openLoop', stray: true, history: flight.openLoop },
    flight && {
      name: 'Closed loop',
      role: 'closedLoop',
      stray: flight.closedLoop.status !== 'completed',
      history: flight.closedLoop,
    },
  ];
  return all.filter((track): track is Track => track !== undefined && track.history.time.length > 0);
}

/** A history by a user's name. A missing value becomes NaN, which charts leave as a gap. */
export function column(histories: Record<string, (number | null)[]> | undefined, name: string): number[] {
  return (own(histories, name) ?? []).map((value) => value ?? NaN);
}

/** Linear between samples, and level beyond them. */
export function interpolate(xs: number[], ys: number[], x: number): number {
  if (xs.length < 2) return ys[0] ?? NaN;
  const cell = findCell(xs, x);
  const share = clamp((x - xs[cell]) / (xs[cell + 1] - xs[cell] || 1), 0, 1);
  return ys[cell] + share * (ys[cell + 1] - ys[cell]);
}

export const resample = (xs: number[], ys: number[], at: number[]) => at.map((x) => interpolate(xs, ys, x));

export function limitLayers(name: string, limits: (number | null)[], inView = false): LevelLayer[] {
  return limits.flatMap((y) => (y === null ? [] : [{ kind: 'level', name, role: 'limit', y, inView }]));
}

/** Those of a variable's or constraint's limits that the plan backs off. */
export const marginsOn = ({ margins }: Flown, subject: string) =>
  Object.values(margins?.limits ?? {}).filter((limit) => limit.subject === subject && limit.margin > 0);

/** Where the plan's limits stand once it is backed off them. */
export function marginLayers(shown: Flown, subject: string): LevelLayer[] {
  const levels = marginsOn(shown, subject).flatMap(({ min, max, margin }) => [
    min === null ? null : min + margin,
    max === null ? null : max - margin,
  ]);
  return limitLayers('Limit less its margin', levels).map((level) => ({ ...level, role: 'faint' }));
}

/** The time axis of a plan, with its phases marked. */
export function planAxis(run: RunResult, { phases = [] }: PlanResult): Axis {
  const stretches = phases.map(({ name, from, to }) => ({ name, from, to }));
  return { ...timeAxis(run.study), ...(stretches.length > 1 && { stretches }) };
}

/** A variable's bounds: a level where all phases share one, and otherwise a line that steps with them. */
export function boundLayers(label: string, variable: VariableSummary, { phases = [] }: PlanResult): Layer[] {
  return (['min', 'max'] as const).flatMap((side): Layer[] => {
    const limits = phases.map(({ bounds }) => own(bounds, variable.name)?.[side] ?? null);
    if (limits.every((limit) => limit === variable[side])) return limitLayers(label, [variable[side]]);
    const x = phases.flatMap(({ from, to }) => [from, to, to]);
    const y = limits.flatMap((limit) => [limit ?? NaN, limit ?? NaN, NaN]);
    return [{ kind: 'line', name: label, role: 'limit', x, y, stray: true }];
  });
}

export const planChoices = (run: RunResult): PlanChoice[] =>
  run.improved ? ['nominal', 'improved'] : ['nominal'];

/** The least change in a state or control that is worth a whole axis. */
export const leastSpan = (run: RunResult, name: string) => (own(run.plan.scales, name) ?? 0) / 500;
