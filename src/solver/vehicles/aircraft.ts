import { clamp, extent } from '../../shared/numbers';
import { byName } from '../../shared/records';
import { STANDARD_GRAVITY, type AtmosphereKeys } from './atmosphere';
import { endOfLeg, relationsOf } from './ends';
import { equationsOf } from './equations';
import { rounded, valueOf } from './formulas';
import { guessFlight, type GuessedLeg } from './guess';
import { isFree } from './legs';
import { controlsOf } from './limits';
import { completeMission, type Mission } from './mission';
import { finalCost, manoeuvreCost } from './objective';
import { merge } from './overrides';
import { refuse } from './resolve';
import { missDistance, settledKeys } from './settled';
import { durationOf, endOf, lastOf, pointsOf } from './track';
import { controlKeys, guessOf, stateKeys } from './variables';
import { changesMass, type Vehicle } from './vehicle';
import { missionWarnings } from './warnings';

/** The error of a side-force table at zero sideslip, as a share of its value at the sideslip limit. */
const SIDE_FORCE_ERROR = 0.02;
/** The planner's usual one would spend most of its nodes on millionths of a degree per second. */
const PITCH_TOLERANCE = 1e-4;
/** Degrees beyond the guessed headings. */
const HEADING_ROOM = 150;
/** Degrees, and the most cells along each angle. */
const GRID_STEPS = [0.25, 0.5, 1, 2, 2.5, 5, 10, 20, 45];
const GRID_CELLS = { alpha: 15, beta: 5, elevator: 6 };

/** The plain data of the ordinary study that a template stands for. */
export function expandAircraft(
  vehicle: Vehicle,
  atmosphere: AtmosphereKeys,
  constants: ReadonlyMap<string, number>,
) {
  const mission = completeMission(vehicle, atmosphere, constants);
  const flight = guessFlight(mission);
  if (!pointsOf(flight).every((point) => Object.values(point).every(Number.isFinite))) {
    refuse(vehicle, [], 'these numbers give no flight; check that they are in kg, m², m, m/s and N');
  }
  const { mass, area, noseRadius, engine, pitch, smoothness } = vehicle;
  const { define, rates } = equationsOf(vehicle);
  const end = endOfLeg(mission, flight, flight.length - 1);
  const states = stateKeys(mission, flight, rates, end);
  const phases = flight.map((_, index) => phaseKeys(mission, flight, index, Object.keys(states)));
  const costs = flight.map((flown) => manoeuvreCost(mission, flown));
  const perSecond = `${smoothness === 1 ? '' : ` * ${smoothness}`} / ${rounded(durationOf(pointsOf(flight)), 2)}`;
  const isPhased = phases.length > 1;

  const keys = {
    view: viewKeys(mission, flight),
    constants: {
      mass: changesMass(vehicle) ? undefined : mass,
      area,
      noseRadius,
      chord: pitch?.chord,
      inertia: pitch?.inertia,
      g0: STANDARD_GRAVITY,
      ...mission.ground.constants,
      ...atmosphere.constants,
    },
    time: { final: isPhased ? undefined : phases[0].duration, unit: 's' },
    states,
    controls: controlKeys(mission),
    define: {
      ...atmosphere.define,
      ...engine?.define,
      ...define,
      manoeuvring: isPhased ? 0 : undefined,
      acceleration: mission.legs.every(isFree) ? undefined : `(${rates.v}) / g0`,
    },
    coefficients: coefficientKeys(mission),
    minimize: {
      final: finalCost(mission, flight),
      integral: `${isPhased ? 'manoeuvring' : `(${costs[0]})`}${perSecond}`,
    },
    constraints: {
      initial: wingsLevel(mission, !isLoneGlide(mission)),
      path: pathKeys(mission),
      final: {
        ...relationsOf(typeof end.mach === 'number' ? 'endMach' : 'insideTable', 'mach', end.mach),
        ...wingsLevel(mission, lastOf(flight).leg.kind === 'approach'),
      },
    },
    phases: isPhased
      ? phases.map((phase, i) => merge(phase, { define: { manoeuvring: costs[i] } }))
      : undefined,
    requirements: requirementKeys(mission, flight),
    outputs: outputKeys(mission, flight),
    trim: pitch && {
      moment: 'staticMoment',
      force: 'normalCoefficient',
      incidence: 'alpha',
      control: 'elevator',
    },
    plan: { controlReserve: vehicle.controlReserve, tolerance: pitch && PITCH_TOLERANCE },
    sensitivity: sensitivityKeys(mission),
  };
  const only = isPhased
    ? {}
    : { states: phases[0].states, controls: phases[0].controls, define: phases[0].define };
  return {
    keys: merge(keys, only) as Record<string, unknown>,
    warnings: missionWarnings(mission, flight),
    settled: settledKeys(mission, flight),
  };
}

/** Such a flight may be released in any attitude, and take any way round. */
const isLoneGlide = ({ legs }: Mission) => legs.length === 1 && legs[0].kind === 'glide';

function wingsLevel({ travels }: Mission, isWanted: boolean) {
  const [left, right] = travels.bank.planned;
  return isWanted && left < 0 && right > 0 ? { wingsLevel: 'bank == 0' } : undefined;
}

const END_NAMES = {
  x: 'north',
  y: 'east',
  h: 'altitude',
  v: 'speed',
  mach: 'mach',
  gamma: 'flightPathAngle',
  psi: 'heading',
  mass: 'fuel',
} as const;

/** What a leg adds to the whole flight's keys. The last one's end is the states' own `final`. */
function phaseKeys(mission: Mission, flight: GuessedLeg[], index: number, states: string[]) {
  const { leg, points } = flight[index];
  const duration = durationOf(points);
  const end = index < flight.length - 1 ? endOfLeg(mission, flight, index) : {};
  const relations = Object.entries(END_NAMES).flatMap(([name, key]) =>
    Object.entries(relationsOf(key, name, end[name as keyof typeof END_NAMES])),
  );
  const { engine } = mission.vehicle;
  // On its first, coarse mesh the planner could otherwise gain a whole turn, and never lose it again.
  const held = [index - 1, index].flatMap((i) => (i < 0 ? [] : (endOfLeg(mission, flight, i).psi ?? [])));
  const [left, right] = extent(
    [...points.map(({ psi }) => psi), ...held].map((psi) => Math.round(Number(psi))),
  );
  const headings = isLoneGlide(mission) ? {} : { min: left - HEADING_ROOM, max: right + HEADING_ROOM };
  const isShutDown = engine !== undefined && leg.throttle === 0;
  return {
    name: leg.name,
    duration: leg.duration ?? {
      min: rounded(duration / 10),
      max: rounded(duration * 10),
      guess: rounded(duration),
    },
    states: Object.fromEntries(
      states.map((name) => [name, { ...(name === 'psi' && headings), guess: guessOf(points, name) ?? 0 }]),
    ),
    controls: byName(controlsOf(mission.travels), ({ name, bounds: [min, max] }) =>
      name === 'throttle' && leg.throttle !== undefined
        ? { min: leg.throttle, max: leg.throttle, guess: leg.throttle }
        : { guess: guessOf(points, name) ?? (min + max) / 2 },
    ),
    define: isShutDown ? { thrust: 0, fuelFlow: engine.fuelFlow && 0 } : undefined,
    constraints: relations.length > 0 ? { final: Object.fromEntries(relations) } : undefined,
    jump: leg.drop && { mass: `mass - ${leg.drop}` },
  };
}

function viewKeys({ zones }: Mission, flight: GuessedLeg[]) {
  const last = lastOf(flight);
  const { place, nearest, to } = last.leg;
  return {
    position: ['x', 'y', 'h'],
    keepOut: byName(zones, ({ x, y, radius }) => ({ north: x, east: y, radius })),
    recovery: place && {
      north: place.x,
      east: place.y,
      altitude: nearest?.altitude ?? to.altitude ?? rounded(endOf(flight).h),
      speed:
        (nearest?.altitude ?? to.altitude) === undefined || last.leg.kind !== 'glide'
          ? undefined
          : rounded(last.aim.v),
    },
  };
}

function requirementKeys(mission: Mission, flight: GuessedLeg[]) {
  const { place } = lastOf(flight).leg;
  const radius = missDistance(mission, flight);
  return place && { final: { miss: `${mission.ground.distanceFormula(place)} <= ${radius}` } };
}

function outputKeys({ vehicle: { engine, earth }, ground }: Mission, flight: GuessedLeg[]) {
  const { place } = lastOf(flight).leg;
  const onGlobe = {
    latitude: { value: 'latitude', unit: 'deg' },
    longitude: { value: 'longitude', unit: 'deg' },
    distanceToGo: place && { value: ground.distanceFormula(place), unit: 'm' },
  };
  return { mach: 'mach', thrust: engine && { value: 'thrust', unit: 'N' }, ...(earth !== 'flat' && onGlobe) };
}

function coefficientKeys({ vehicle, airframe, start, travels }: Mission) {
  return byName(vehicle.aero.coefficients, (coefficient) => {
    const keys = { inputs: coefficient.inputs, nominal: coefficient.source };
    if (coefficient.name !== 'CY' || !travels.beta) return keys;
    // A relative error would vanish with CY itself, just where the plan flies.
    const mach = airframe.mach(start.h, start.v);
    const beta = Math.max(...travels.beta.bounds.map(Math.abs));
    const size = Math.abs(valueOf(coefficient, { mach, beta, alpha: airframe.polars.glideAlpha(mach) }));
    return { ...keys, error: { absolute: rounded(SIDE_FORCE_ERROR * size, 1) } };
  });
}

function pathKeys({ vehicle: { limits }, zones, ground }: Mission) {
  return {
    heating: limits.heating && `heatFlux <= ${limits.heating}`,
    dynamicPressure: limits.dynamicPressure && `qbar <= ${limits.dynamicPressure}`,
    load: limits.load && `loadFactor <= ${limits.load}`,
    ...Object.fromEntries(
      zones.map((zone) => [`keepOut_${zone.name}`, `${ground.distanceFormula(zone)} >= ${zone.radius}`]),
    ),
  };
}

/** The feedback may use any angle within the limits, so the grid spans them, not only what the plan uses. */
function sensitivityKeys({ vehicle, travels }: Mission) {
  const axes = (['alpha', 'beta', 'elevator'] as const).flatMap((name) => {
    const [travel, tabled] = [travels[name], vehicle.aero.ranges[name]];
    if (!travel || !tabled) return [];
    const [min, max] = travel.bounds.map((bound) => clamp(bound, ...tabled));
    const width = GRID_STEPS.find((step) => (max - min) / step <= GRID_CELLS[name]);
    if (width === undefined || max - min < 2 * width) return [];
    const [first, last] = [Math.ceil(min / width), Math.floor(max / width)];
    // Adding 0 turns -0 into 0.
    return [[name, { from: first * width + 0, to: last * width, count: last - first + 1 }]];
  });
  return { grid: Object.fromEntries(axes) };
}
