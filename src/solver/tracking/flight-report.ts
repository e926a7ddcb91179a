import { extent, formatNumber } from '../../shared/numbers';
import { byName } from '../../shared/records';
import type { PathHistory } from '../../shared/results/plan';
import type { FlightResult, Flights, Violation } from '../../shared/results/run';
import { spansWhere } from '../../shared/spans';
import type { Surface } from '../surrogate/surface';
import { DIVERGENCE, Flight } from './flight';
import type { GainPiece } from './lqr';
import { splitPiece, type Piece, type Reference } from './reference';

const [SAMPLES, QUICK_SAMPLES] = [400, 100];
/** A limit is broken only by more than this part of the variable's scale: plans ride their limits. */
export const LIMIT_SLACK = 1e-4;

export const NO_GAINS =
  'The feedback gains could not be computed: the Riccati equation blows up or is too stiff. ' +
  'Raise tracking.controlWeight, or check that the controls can steer every unstable state.';

export interface FlightSettings {
  /** Undefined where no LQR holds the plan. */
  gains: GainPiece[] | undefined;
  clip: boolean;
  /** The plan's, for their names and limits. */
  pathConstraints: Record<string, PathHistory>;
}

/** Flies a plan against the truth, without feedback and with it. */
export function flyPlan(reference: Reference, truth: readonly Surface[], settings: FlightSettings): Flights {
  const fly = (pieces: Piece[]) =>
    recordFlight(new Flight(reference, truth, settings.clip), pieces, settings);
  const { gains } = settings;
  return {
    openLoop: fly(reference.pieces(1)),
    closedLoop: gains ? fly(gains) : { ...fly([]), status: 'failed', message: NO_GAINS, withinBounds: false },
  };
}

interface Sample {
  time: number;
  phase: number;
  state: number[];
  control: number[];
  command: number[];
  path: number[];
}

/** Flies the pieces, and calls `visit` at a few hundred instants, with the flight observed. False if it diverged. */
export function flySampled(flight: Flight, pieces: readonly Piece[], visit: () => void): boolean {
  const { finalTime } = flight.reference.trajectory;
  const samples = flight.pace ? QUICK_SAMPLES : SAMPLES;
  let visited = -1;
  const record = () => {
    if (flight.time <= visited) return;
    visited = flight.time;
    flight.observe();
    visit();
  };
  const completed = pieces.every((piece, p) => {
    const parts = splitPiece(piece, Math.ceil((samples * (piece.to - piece.from)) / finalTime));
    const times = parts.map(({ to }) => to);
    // A control may jump where an interval starts, and a state where a phase does, so both sides are sampled.
    if (p === 0) times.unshift(0);
    else if (pieces[p - 1].interval !== piece.interval)
      times.unshift(piece.from + 1e-4 * (times[0] - piece.from));
    return times.every((time) => {
      const reached = flight.advance(piece, time);
      record();
      return reached;
    });
  });
  record();
  return completed;
}

function sampleFlight(flight: Flight, pieces: Piece[]): { samples: Sample[]; completed: boolean } {
  const samples: Sample[] = [];
  const completed = flySampled(flight, pieces, () => {
    const { time, phase, state, control, command } = flight;
    const { path } = flight.dynamics.observe(time, state, control);
    samples.push({
      time,
      phase,
      state: [...state],
      control: [...control],
      command: [...command],
      path: [...path],
    });
  });
  return { samples, completed };
}

function recordFlight(flight: Flight, pieces: Piece[], settings: FlightSettings): FlightResult {
  const { model, stateScale, controlScale } = flight.reference;
  const { samples, completed } = sampleFlight(flight, pieces);
  const time = samples.map((sample) => sample.time);
  const history = (kind: Exclude<keyof Sample, 'time' | 'phase'>, i: number) =>
    samples.map((sample) => sample[kind][i]);
  const constraints = Object.entries(settings.pathConstraints).map(([name, keys]) => ({ name, ...keys }));
  /** Each bound is judged in the phases that have it. */
  const boundViolations = (kind: 'state' | 'control', i: number, scale: number, values: number[]) => {
    const bounds = model.phases.map((phase) => phase[`${kind}s`][i]);
    return (['min', 'max'] as const).flatMap((side) =>
      [...new Set(bounds.map((bound) => bound[side]))].flatMap((limit) => {
        const kept = values.map((value, j) => (bounds[samples[j].phase][side] === limit ? value : NaN));
        return findViolations(
          kind,
          { name: bounds[0].name, min: null, max: null, [side]: limit },
          scale,
          time,
          kept,
        );
      }),
    );
  };
  const controlViolations = (kind: 'control' | 'command', c: number) =>
    boundViolations('control', c, controlScale[c], history(kind, c));

  const violations = [
    ...model.controls.flatMap((_, c) => controlViolations('control', c)),
    ...model.states.flatMap((_, i) => boundViolations('state', i, stateScale[i], history('state', i))),
    ...constraints.flatMap((constraint, c) => {
      const size = Math.max(...extent(constraint.values.filter((value) => value !== null)).map(Math.abs));
      return findViolations('path', constraint, size, time, history('path', c));
    }),
  ];
  return {
    status: completed ? 'completed' : 'diverged',
    ...(completed ? {} : { message: describeDivergence(flight) }),
    endTime: flight.time,
    finalState: byName(model.states, (_, i) => samples[samples.length - 1].state[i]),
    effort: flight.effort,
    trackingError: flight.trackingError,
    withinBounds: completed && !violations.some(({ kind }) => kind === 'control'),
    violations,
    clipped: byName(model.controls, (_, c) =>
      (settings.clip ? controlViolations('command', c) : [])
        .flatMap(({ spans }) => spans)
        .sort((a, b) => a.from - b.from),
    ),
    time,
    states: byName(model.states, (_, i) => history('state', i)),
    controls: byName(model.controls, (_, c) => history('control', c)),
    pathConstraints: byName(constraints, (_, c) =>
      history('path', c).map((value) => (Number.isFinite(value) ? value : null)),
    ),
  };
}

function findViolations(
  kind: Violation['kind'],
  limited: { name: string; min: number | null; max: number | null },
  scale: number,
  time: number[],
  values: number[],
): Violation[] {
  const [least, greatest] = extent(values.filter(Number.isFinite));
  return (['min', 'max'] as const).flatMap((side) => {
    const limit = limited[side];
    if (limit === null) return [];
    const [sign, worst] = side === 'min' ? [-1, least] : [1, greatest];
    if (!(sign * (worst - limit) > LIMIT_SLACK * scale)) return [];
    const excess = values.map((value) => sign * (value - limit) - LIMIT_SLACK * scale);
    return [{ name: limited.name, kind, side, limit, worst, spans: spansWhere(time, excess) }];
  });
}

function describeDivergence({ time, strayedState, reference }: Flight): string {
  const cause =
    strayedState < 0
      ? 'the true dynamics have no value there, or change too fast to integrate'
      : `${reference.model.states[strayedState].name} is off its plan by ${DIVERGENCE} times its size`;
  return `The flight diverged at t = ${formatNumber(time)}: ${cause}.`;
}
