import { formatNumber } from '../../shared/numbers';
import { Airframe, HEATING_CONSTANT, Polars } from './airframe';
import { airAt, STANDARD_GRAVITY, tabulateAir, type Air, type AtmosphereKeys } from './atmosphere';
import { rounded } from './formulas';
import { groundOf, type Ground, type Place } from './ground';
import { legsOf, type Leg } from './legs';
import { travelsOf, type Travels } from './limits';
import { refuse } from './resolve';
import { DEGREE, type Vehicle } from './vehicle';

const FASTEST_DEFAULT_MACH = 8;
/** Where a table with no range of Mach numbers is flown from. */
const DEFAULT_ALTITUDE = 3000;

/** Angles are in degrees. */
export interface FlightState extends Place {
  h: number;
  v: number;
  gamma: number;
  psi: number;
  mass: number;
}

export interface Zone extends Place {
  name: string;
  radius: number;
}

/** A vehicle's flight, with its gaps filled from the table. */
export interface Mission {
  vehicle: Vehicle;
  airframe: Airframe;
  ground: Ground;
  travels: Travels;
  start: FlightState;
  legs: Leg[];
  zones: Zone[];
  /** What the plan is best at. A leg that comes `nearest` to a point has that as well. */
  objective: NonNullable<Vehicle['objective']>;
}

export const energyHeight = ({ h, v }: { h: number; v: number }) => h + v ** 2 / (2 * STANDARD_GRAVITY);

/** The mass with no fuel left during a leg, or undefined if the fuel is not limited. */
export function dryMass({ vehicle: { mass, engine }, legs }: Mission, leg: number): number | undefined {
  const dropped = legs.slice(0, leg).reduce((sum, { drop = 0 }) => sum + drop, 0);
  return engine?.fuel === undefined ? undefined : rounded(mass - engine.fuel - dropped, 12);
}

export function completeMission(
  vehicle: Vehicle,
  atmosphere: AtmosphereKeys,
  constants: ReadonlyMap<string, number>,
): Mission {
  checkVehicle(vehicle);
  const ground = groundOf(vehicle, constants);
  const legs = legsOf(vehicle, ground);
  const travels = travelsOf(vehicle);
  const polars = new Polars(vehicle, travels.alpha.planned, travels.elevator?.planned);
  const airframe = new Airframe(vehicle, polars, tabulateAir(atmosphere), ground);
  const exactAir = (altitude: number) => airAt(atmosphere, altitude);
  const start = startOf(vehicle, airframe, ground, legs, exactAir);
  checkStart(vehicle, start, exactAir(start.h));
  const zones = [...vehicle.keepOut].map(([name, keys]) => {
    const path = ['keepOut', name];
    const place = ground.place(keys, path) ?? refuse(vehicle, path, `a zone needs ${ground.coordinates}`);
    return { name, ...place, radius: keys.radius };
  });
  const mission = {
    vehicle,
    airframe,
    ground,
    travels,
    start,
    legs,
    zones,
    objective: objectiveOf(vehicle, legs),
  };
  checkPlaces(mission);
  return mission;
}

function checkVehicle(vehicle: Vehicle): void {
  const { start, end, limits, noseRadius, mass, engine, segments, section } = vehicle;
  for (const [key, { mach, speed }] of Object.entries({ start, end })) {
    if (mach !== undefined && speed !== undefined)
      refuse(vehicle, [key, 'speed'], 'give mach or speed, not both');
  }
  if (limits.heating !== undefined && noseRadius === undefined) {
    refuse(
      vehicle,
      ['limits', 'heating'],
      `the heat flux depends on the nose: add ${section}.noseRadius, in m`,
    );
  }
  const shed = segments.reduce((sum, { drop = 0 }) => sum + drop, engine?.fuel ?? 0);
  if (shed >= mass) {
    const message = `this is the mass at the start, so it must exceed the ${formatNumber(shed)} kg burnt or dropped`;
    refuse(vehicle, ['mass'], message);
  }
}

function objectiveOf(vehicle: Vehicle, legs: Leg[]): Mission['objective'] {
  const { objective, engine } = vehicle;
  const last = legs[legs.length - 1];
  if (objective === 'fuel' && !engine?.fuelFlow) {
    refuse(vehicle, ['objective'], 'nothing burns fuel; give engine.isp or engine.fuelFlow');
  }
  if (objective === 'range' && last.place) {
    refuse(
      vehicle,
      ['objective'],
      'the flight ends at a given point, so its range is fixed; remove one of them',
    );
  }
  if (objective) return objective;
  if (last.throttle === 0) return last.place || last.kind !== 'glide' ? 'smooth' : 'range';
  return engine?.fuelFlow ? 'fuel' : 'time';
}

function checkPlaces({ vehicle, ground, start, legs, zones }: Mission): void {
  const [{ place, nearest, to }] = legs;
  const height = nearest?.altitude ?? to.altitude ?? start.h;
  if (place && nearest && height === start.h && ground.towards(start, place).distance === 0) {
    const message =
      'this is where the flight starts, so it would end at once; move it, or give it a lower altitude';
    refuse(vehicle, ['recovery'], message);
  }
  const points = legs.flatMap(({ place, name }, i) => {
    const label = vehicle.recovery && i === legs.length - 1 ? 'recovery point' : `end of "${name}"`;
    return place ? [{ label, ...place }] : [];
  });
  for (const zone of zones) {
    const inside = [{ label: 'start', ...start }, ...points].find(
      (point) => ground.towards(point, zone).distance < zone.radius,
    );
    if (!inside) continue;
    const message = `the ${inside.label} lies inside this zone; move one of them, or shrink the radius`;
    refuse(vehicle, ['keepOut', zone.name], message);
  }
}

function startOf(
  vehicle: Vehicle,
  airframe: Airframe,
  ground: Ground,
  legs: Leg[],
  exactAir: (altitude: number) => Air,
): FlightState {
  const { start, aero, mass } = vehicle;
  const machs = aero.ranges.mach;
  let { mach, speed, altitude } = start;
  if (altitude === undefined && legs[0].kind !== 'glide') {
    refuse(
      vehicle,
      ['start', 'altitude'],
      `this key is missing; a ${legs[0].kind} needs to know where it starts, in m`,
    );
  }
  if (mach === undefined && speed === undefined) {
    if (altitude === undefined && machs && machs[0] < machs[1]) {
      mach = rounded(Math.min(0.95 * machs[1], Math.max(FASTEST_DEFAULT_MACH, 2 * machs[0])));
    } else {
      altitude ??= DEFAULT_ALTITUDE;
      speed = rounded(airframe.glideSpeed(altitude));
    }
  }
  const speedIn = (air: Air) => speed ?? Number(mach) * air.soundSpeed;
  altitude ??= rounded(airframe.glideAltitude((h) => speedIn(airframe.air(h))));
  const v = rounded(speedIn(exactAir(altitude)), 7);
  if (altitude === 0 && start.altitude === undefined) {
    const message = `at ${formatNumber(v, 3)} m/s the lift cannot carry the weight, even at sea level`;
    refuse(
      vehicle,
      ['mass'],
      `${message}; check mass (kg), area (m²) and limits.alpha, or give start.altitude`,
    );
  }
  // On a round Earth the start's latitude and longitude are the origin.
  if (vehicle.earth === 'flat' || start.north !== undefined || start.east !== undefined) {
    ground.place({ north: 0, east: 0, ...start }, ['start']);
  }
  const place = { x: start.north ?? 0, y: start.east ?? 0 };
  const goal = legs.find((leg) => leg.place)?.place;
  const bearing = goal ? ground.towards(place, goal).bearing : 0;
  const [gamma, psi] = [start.flightPathAngle ?? 0, start.heading ?? rounded(bearing / DEGREE, 4)];
  return { ...place, h: altitude, v, gamma, psi, mass };
}

/** No plan can cure a limit that is broken at the first instant. */
function checkStart(vehicle: Vehicle, { v }: FlightState, { density }: Air): void {
  const { limits, noseRadius = 1 } = vehicle;
  const loads = [
    ['dynamicPressure', 0.5 * density * v ** 2, 'Pa'],
    ['heating', HEATING_CONSTANT * Math.sqrt(density / noseRadius) * v ** 3, 'W/m²'],
  ] as const;
  for (const [key, value, unit] of loads) {
    if (value <= (limits[key] ?? Infinity)) continue;
    const message = `the start is already at ${formatNumber(value)} ${unit}`;
    refuse(
      vehicle,
      ['limits', key],
      `${message}; raise this limit (it is in ${unit}), or start higher or slower`,
    );
  }
}
