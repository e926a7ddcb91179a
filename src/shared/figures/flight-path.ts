import { extent, linspace } from '../numbers';
import type { RunResult, StudySummary } from '../results/run';
import type { Axis, Figure, Layer } from './chart/figure';
import { ticksFor } from './chart/ticks';
import { column, flown, leastSpan, resample, tracks, type Flown, type PlanChoice } from './histories';
import { number } from './words';

/** A state as one direction of a figure. */
interface Direction {
  state: string;
  axis: Axis;
  /** From the state's unit to the axis's. */
  factor: number;
}

const [NORTH, EAST, ALTITUDE] = [0, 1, 2];

function stateDirection(state: string, run: RunResult): Direction {
  const unit = run.study.states.find(({ name }) => name === state)?.unit;
  return { state, axis: { label: state, unit, leastSpan: leastSpan(run, state) }, factor: 1 };
}

function compass(position: string[], run: RunResult, { plan }: Flown): Direction[] {
  const farthest = Math.max(...position.flatMap((state) => extent(column(plan.states, state)).map(Math.abs)));
  return position.map((state, i) => {
    const { unit } = stateDirection(state, run).axis;
    const inKilometres = unit === 'm' && farthest > 5000;
    const label = ['North', 'East', 'Altitude'][i];
    const factor = inKilometres ? 1e-3 : 1;
    return {
      state,
      axis: { label, unit: inKilometres ? 'km' : unit, leastSpan: leastSpan(run, state) * factor },
      factor,
    };
  });
}

export function coordinates(states: Record<string, number[]>, directions: Direction[]) {
  const [x, y, z] = directions.map(({ state, factor }) =>
    column(states, state).map((value) => value * factor),
  );
  return { x, y, z };
}

function timeMarks({ plan }: Flown, directions: Direction[], study: StudySummary): Layer {
  const times = ticksFor({ label: '' }, [0, plan.finalTime], 4.5).map(({ at }) => at);
  const { x, y, z } = coordinates(plan.states, directions);
  const at = (values: number[]) => resample(plan.time, values, times);
  const labels = times.map((time) =>
    study.timeUnit ? `${number(time)} ${study.timeUnit}` : `t = ${number(time)}`,
  );
  const marks = { x: at(x), y: at(y), z: z && at(z), labels, size: 5 };
  return { kind: 'points', name: 'Time mark', role: 'reference', unlisted: true, ...marks };
}

function spaceFigure(title: string, shown: Flown, directions: Direction[], study: StudySummary): Figure {
  const lines = tracks(shown).map(({ history, ...look }): Layer => ({
    kind: 'line',
    ...look,
    ...coordinates(history.states, directions),
    time: history.time,
  }));
  const [x, y, z] = directions.map(({ axis }) => axis);
  return { title, x, y, z, layers: [...lines, timeMarks(shown, directions, study)] };
}

/** The states in which to show a flight at first: over the globe if it has those, and otherwise the first two. */
export function leadingStates({ states }: StudySummary): string[] {
  const names = states.map(({ name }) => name);
  const globe = [/^lon(gitude)?$/i, /^lat(itude)?$/i, /^(h|alt(itude)?)$/i].flatMap(
    (pattern) => names.find((name) => pattern.test(name)) ?? [],
  );
  return globe.length === 3 ? globe : names.slice(0, 2);
}

/** The flight in the plane, or the space, of any two or three states. */
export function phaseFigure(run: RunResult, choice: PlanChoice, states: string[]): Figure {
  const directions = states.map((state) => stateDirection(state, run));
  return spaceFigure(
    states.length > 2 ? 'Phase space' : 'Phase plane',
    flown(run, choice),
    directions,
    run.study,
  );
}

/** The two directions that show most of a flight: its longer way over the ground and its altitude, if it has them. */
export function mainPlane(run: RunResult, shown: Flown): Direction[] {
  const { study } = run;
  if (!study.view)
    return leadingStates(study)
      .slice(0, 2)
      .map((name) => stateDirection(name, run));
  const directions = compass(study.view.position, run, shown);
  return [directions[longerWay(directions, shown)], directions[ALTITUDE]];
}

function longerWay(directions: Direction[], { plan }: Flown): number {
  const [north, east] = directions.map(({ state }) => extent(column(plan.states, state)));
  return north[1] - north[0] >= east[1] - east[0] ? NORTH : EAST;
}

/** For a vehicle: the flight in three dimensions, then from above and from two sides. Otherwise empty. */
export function vehicleViews(run: RunResult, choice: PlanChoice): Figure[] {
  const { study } = run;
  const { view } = study;
  if (!view) return [];
  const shown = flown(run, choice);
  const directions = compass(view.position, run, shown);
  const along = longerWay(directions, shown);
  const across = 1 - along;

  const seen = (title: string, order: number[]): Figure => {
    const chosen = order.map((i) => directions[i]);
    const figure = spaceFigure(title, shown, chosen, study);
    const place = (point: number[]) => order.map((i) => point[i] * directions[i].factor);
    const overGround = order[1] !== ALTITUDE;
    for (const { north, east, radius } of overGround ? view.keepOut : []) {
      const rim = linspace(0, 2 * Math.PI, 73).map((angle) =>
        place([north + radius * Math.cos(angle), east + radius * Math.sin(angle), 0]),
      );
      const outline = { x: rim.map(([x]) => x), y: rim.map(([, y]) => y) };
      figure.layers.push({ kind: 'zone', name: 'Keep-out', role: 'limit', ...outline });
    }
    if (view.recovery) {
      const [x, y, z] = place([view.recovery.north, view.recovery.east, view.recovery.altitude]).map((at) => [
        at,
      ]);
      figure.layers.push({ kind: 'points', name: 'Recovery point', role: 'other', x, y, z, size: 11 });
    }
    if (!overGround) return figure;
    // With north to the right, east points down the page; otherwise the map would be mirrored.
    return { ...figure, y: { ...figure.y, reversed: along === NORTH }, equalScale: true };
  };

  return [
    seen('Flight path', [along, across, ALTITUDE]),
    seen('From above', [along, across]),
    seen('From the side', [along, ALTITUDE]),
    seen('From the end', [across, ALTITUDE]),
  ];
}
