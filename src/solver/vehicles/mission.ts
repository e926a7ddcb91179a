import { clamp, formatNumber } from '../../shared/numbers';
import { InputError, type KeyPath } from '../../shared/problems';
import type { Glider } from '../../shared/study/aircraft';
import { Airframe, DEGREE, HEATING_CONSTANT, type Aerodynamics, type Range } from './airframe';
import { airAt, STANDARD_GRAVITY, tabulateAir, type Air, type AtmosphereKeys } from './atmosphere';

const FASTEST_DEFAULT_MACH = 8;
/** Where a table with no range of Mach numbers is flown from. */
const DEFAULT_ALTITUDE = 3000;
const DEFAULT_BANK: Range = [-60, 60];
const DEFAULT_SIDESLIP = 5;

export interface FlightState {
  x: number;
  y: number;
  h: number;
  v: number;
  gamma: number;
  psi: number;
}

export interface ControlLimits {
  name: 'alpha' | 'beta' | 'bank';
  bounds: Range;
  /** What is left to the plan once the feedback's reserve is set aside. */
  planned: Range;
}

/** A glider section with its gaps filled from the table. */
export interface Mission {
  airframe: Airframe;
  controls: ControlLimits[];
  start: FlightState;
  /** Where the glide is expected to end. The study holds it to these only where it must. */
  end: { h: number; v: number };
  /** The Mach number below which the flight may not end, if the table sets one. */
  leastMach?: number;
}

export const rounded = (value: number, digits = 3) => Number(value.toPrecision(digits));
export const energyHeight = (h: number, v: number) => h + v ** 2 / (2 * STANDARD_GRAVITY);

function refuse(path: KeyPath, message: string): never {
  throw new InputError({ path: ['glider', ...path], message });
}

export function completeMission(glider: Glider, aero: Aerodynamics, atmosphere: AtmosphereKeys): Mission {
  checkSection(glider);
  const exactAir = (altitude: number) => airAt(atmosphere, altitude);
  const controls = controlLimits(glider, aero);
  const airframe = new Airframe(glider, aero, tabulateAir(atmosphere), controls[0].planned);
  const machs = aero.ranges.mach;
  const start = startOf(glider, airframe, machs, exactAir);
  checkStart(glider, start, exactAir(start.h));

  const startMach = start.v / exactAir(start.h).soundSpeed;
  const spansMach = machs !== undefined && machs[0] > 0 && machs[0] * 1.1 < startMach;
  const leastMach = spansMach ? rounded(machs[0] * 1.05) : undefined;
  const end = endOf(glider, airframe, start, leastMach);
  if (energyHeight(end.h, end.v) >= energyHeight(start.h, start.v)) {
    const at = ({ h, v }: typeof end) => `${formatNumber(h, 3)} m and ${formatNumber(v, 3)} m/s`;
    refuse(
      ['end'],
      `a glide from ${at(start)} cannot end at ${at(end)}; start higher or faster, or end lower or slower`,
    );
  }

  return { airframe, controls, start, end, leastMach };
}

function checkSection({ start, end, recovery, keepOut, limits, noseRadius }: Glider): void {
  for (const [key, { mach, speed }] of Object.entries({ start, end })) {
    if (mach !== undefined && speed !== undefined) refuse([key, 'speed'], 'give mach or speed, not both');
  }
  if (limits.heating !== undefined && noseRadius === undefined) {
    refuse(['limits', 'heating'], 'the heat flux depends on the nose: add glider.noseRadius, in m');
  }
  if (recovery?.north === start.north && recovery.east === start.east) {
    refuse(['recovery'], 'this is where the flight starts, so it would end at once; move it');
  }
  const { altitude } = recovery ?? {};
  if (altitude !== undefined && end.altitude !== undefined && altitude !== end.altitude) {
    refuse(['end', 'altitude'], 'this differs from recovery.altitude; give only one of them');
  }
  for (const [name, zone] of keepOut) {
    for (const [label, point] of Object.entries({ start, 'recovery point': recovery })) {
      if (!point || Math.hypot(point.north - zone.north, point.east - zone.east) >= zone.radius) continue;
      refuse(['keepOut', name], `the ${label} lies inside this zone; move one of them, or shrink the radius`);
    }
  }
}

function controlLimits({ limits, controlReserve }: Glider, { ranges }: Aerodynamics): ControlLimits[] {
  const within = ([min, max]: Range, outer: Range): Range => [clamp(min, ...outer), clamp(max, ...outer)];
  // Sideslip is often tabled on one side only, and the plan should still be able to fly straight.

  const sideslip = ranges.beta && Math.min(DEFAULT_SIDESLIP, Math.max(...ranges.beta.map(Math.abs)));
  const defaults = [
    ['alpha', within(ranges.alpha, [-90, 90])],
    ...(sideslip ? [['beta', [-sideslip, sideslip]] as const] : []),
    ['bank', DEFAULT_BANK],
  ] as const;
  return defaults.map(([name, [lowest, highest]]) => {
    const { min = rounded(lowest, 6), max = rounded(highest, 6) } = limits[name] ?? {};
    if (min > max || (min === max && name === 'alpha')) {
      refuse(['limits', name], `min (${min}) must be below max (${max})`);
    }
    const reserve = controlReserve * (max - min);
    return { name, bounds: [min, max], planned: [rounded(min + reserve, 6), rounded(max - reserve, 6)] };
  });
}

function startOf(
  { start, recovery }: Glider,
  airframe: Airframe,
  machs: Range | undefined,
  exactAir: (altitude: number) => Air,
): FlightState {
  let { mach, speed, altitude } = start;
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
    refuse(['mass'], `${message}; check mass (kg), area (m²) and limits.alpha, or give start.altitude`);
  }
  const bearing = recovery ? Math.atan2(recovery.east - start.east, recovery.north - start.north) : 0;
  return {
    x: start.north,
    y: start.east,
    h: altitude,
    v,
    gamma: start.flightPathAngle ?? 0,
    psi: start.heading ?? rounded(bearing / DEGREE, 4),
  };
}

/** No plan can cure a limit that is broken at the first instant. */
function checkStart({ limits, noseRadius = 1 }: Glider, { v }: FlightState, { density }: Air): void {
  const loads = [
    ['dynamicPressure', 0.5 * density * v ** 2, 'Pa'],
    ['heating', HEATING_CONSTANT * Math.sqrt(density / noseRadius) * v ** 3, 'W/m²'],
  ] as const;
  for (const [key, value, unit] of loads) {
    if (value <= (limits[key] ?? Infinity)) continue;
    const message = `the start is already at ${formatNumber(value)} ${unit}`;
    refuse(['limits', key], `${message}; raise this limit (it is in ${unit}), or start higher or slower`);
  }
}

function endOf({ end, recovery }: Glider, airframe: Airframe, start: FlightState, leastMach?: number) {
  const speedAt = (h: number) => end.speed ?? (end.mach ?? leastMach ?? 0) * airframe.air(h).soundSpeed;
  const h = end.altitude ?? recovery?.altitude ?? rounded(Math.min(airframe.glideAltitude(speedAt), start.h));
  if (end.speed !== undefined || end.mach !== undefined) return { h, v: speedAt(h) };
  return { h, v: rounded(Math.max(speedAt(h), airframe.glideSpeed(h))) };
}
