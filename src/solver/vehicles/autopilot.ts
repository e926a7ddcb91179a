import { clamp, findCell, linspace } from '../../shared/numbers';
import { aimOf, hasEnd, type Aim } from './aims';
import { bisect, type Airframe } from './airframe';
import { STANDARD_GRAVITY as GRAVITY } from './atmosphere';
import { isFree, type Leg } from './legs';
import { dryMass, energyHeight, type FlightState, type Mission } from './mission';
import { refuse } from './resolve';
import { DEGREE } from './vehicle';

export interface GuessPoint extends FlightState {
  time: number;
  alpha: number;
  bank: number;
  elevator: number;
  throttle: number;
}

export interface FlownLeg {
  leg: Leg;
  aim: Aim;
  points: GuessPoint[];
}

export interface Piloting {
  /** The heading, in degrees, to have `ahead` seconds from now. */
  heading(at: FlightState & { time: number }, ahead: number): number;
  /** From 0 for the best glide to 1 for one at the stall. */
  brake: number;
  /** Seconds to add to one leg. */
  delay?: { leg: Leg; seconds: number };
  /** Whether a glide ends on reaching its point, whatever energy it has left. */
  stopsOverPoint?: boolean;
}

type Entry = FlightState & { time: number };

const MOST_STEPS = 20_000;
const STEEPEST = 45 * DEGREE;
/** Degrees. */
const USUAL_SLOPE = { climb: 12, descent: 3 };
/** The share of the engine's margin, and the m/s² along the path, that a steady leg is expected to use. */
const [POWER_SHARE, USUAL_ACCELERATION] = [0.8, 1];
const SHORTEST_LEG = 10;

/** A rough flight of one leg, by a simple autopilot. */
export function flyLeg(mission: Mission, index: number, entry: Entry, piloting: Piloting): FlownLeg {
  const leg = mission.legs[index];
  const aim = aimOf(mission, index, entry);
  const fly = isFree(leg) ? flyFreely : flySteadily;
  return { leg, aim, points: fly(mission, index, entry, aim, piloting) };
}

/** A fraction of the phugoid's period, so that the autopilot is as quick as the vehicle can be. */
const responseTime = (speed: number) => clamp(speed / GRAVITY / 3, 0.5, 15);

/** The bank and the pull that turn towards the wanted heading while giving the acceleration `upward`. */
function manoeuvre(
  mission: Mission,
  airframe: Airframe,
  at: Entry,
  upward: number,
  piloting: Piloting,
  ahead: number,
) {
  const turn = (piloting.heading(at, ahead) - at.psi) * DEGREE;
  const wanted = Math.atan2((at.v * turn) / ahead, Math.max(upward, GRAVITY / 2)) / DEGREE;
  const bank = clamp(clamp(wanted, -60, 60), ...mission.travels.bank.planned);
  const mostLift = 0.85 * GRAVITY * (mission.vehicle.limits.load ?? 4);
  return { bank, ...airframe.pulling(at.h, at.v, Math.min(upward / Math.cos(bank * DEGREE), mostLift)) };
}

/** Turns by the acceleration `sideways`, and moves over the ground. */
function advance({ ground }: Mission, at: Entry, sideways: number, step: number): void {
  const speed = at.v * Math.cos(at.gamma * DEGREE);
  at.time += step;
  at.psi += (step * sideways) / speed / DEGREE;
  const [north, east, drift] = ground.slopes(at, at.h, at.psi * DEGREE);
  at.x += step * speed * north;
  at.y += step * speed * east;
  at.psi += (step * speed * drift) / DEGREE;
}

/** A glide or a boost: the forces move it, and the autopilot follows the altitude of a steady glide. */
function flyFreely(
  mission: Mission,
  index: number,
  entry: Entry,
  aim: Aim,
  piloting: Piloting,
): GuessPoint[] {
  const { ground } = mission;
  const leg = mission.legs[index];
  const throttle = leg.throttle ?? 0;
  const slopeAt = (leg.kind === 'glide' ? glideSlopes : boostSlopes)(
    mission,
    leg,
    entry,
    aim,
    piloting.brake,
  );
  const dry = dryMass(mission, index);
  if (leg.kind === 'boost' && dry === undefined && !hasEnd(leg)) {
    const cure = 'give it a duration, a speed or an altitude, or give engine.fuel to burn it all';
    refuse(mission.vehicle, leg.path, `nothing ends this boost; ${cure}`);
  }
  const at = { ...entry };
  const points: GuessPoint[] = [];

  while (points.length < MOST_STEPS) {
    const airframe = mission.airframe.weighing(at.mass);
    const response = responseTime(at.v);
    const gamma = at.gamma * DEGREE;
    const weight = ground.weight(at.h, at.v) * Math.cos(gamma);
    const wantedGamma = clamp(slopeAt(at, 3 * response), -STEEPEST, STEEPEST);
    const upward = weight + (at.v * (wantedGamma - gamma)) / response;
    const { alpha, bank, elevator, lift, drag } = manoeuvre(
      mission,
      airframe,
      at,
      upward,
      piloting,
      3 * response,
    );
    points.push({ ...at, alpha, bank, elevator, throttle });

    const { thrust, flow } = airframe.engine(at.h, at.v, throttle, alpha);
    const fuelLasts = flow > 0 ? (at.mass - (dry ?? entry.mass / 10)) / flow : Infinity;
    const timeLeft = Math.min(entry.time + (leg.duration ?? Infinity) - at.time, fuelLasts);
    const usualStep = Math.min(response / 2, (0.05 * at.v) / Math.max(drag, thrust));
    const step = clamp(timeLeft, usualStep / 100, usualStep);
    const isOver =
      leg.place && piloting.stopsOverPoint && ground.towards(at, leg.place).distance < at.v * step;
    if (points.length > 1 && (timeLeft < step || isOver || hasArrived(leg, at, aim))) break;

    const normal = lift + thrust * Math.sin(alpha * DEGREE);
    at.gamma = clamp(
      at.gamma + (step * (normal * Math.cos(bank * DEGREE) - weight)) / at.v / DEGREE,
      -80,
      80,
    );
    advance(mission, at, normal * Math.sin(bank * DEGREE), step);
    const rise = Math.sin(at.gamma * DEGREE);
    at.h += step * at.v * rise;
    at.v = Math.max(1, at.v + step * (thrust * Math.cos(alpha * DEGREE) - drag - GRAVITY * rise));
    at.mass -= step * flow;
  }
  return points;
}

function hasArrived({ kind, to, duration }: Leg, at: FlightState, aim: Aim): boolean {
  if (at.h <= Math.min(0, aim.h) && at.gamma < 0) return true;
  if (kind === 'glide') return energyHeight(at) <= energyHeight(aim);
  if (duration !== undefined) return false;
  if (to.speed !== undefined || to.mach !== undefined) {
    return to.altitude === undefined ? at.v >= aim.v : energyHeight(at) >= energyHeight(aim);
  }
  return to.altitude !== undefined && at.h >= aim.h;
}

/** The flight-path angle, in radians, to fly for the next `ahead` seconds. */
type Slopes = (at: FlightState, ahead: number) => number;

/** Towards the altitude of a steady glide, which `brake` raises, bent towards the aim near the end. */
function glideSlopes(mission: Mission, _leg: Leg, entry: Entry, aim: Aim, brake: number): Slopes {
  const airframe = mission.airframe.weighing(entry.mass);
  const energies = linspace(energyHeight(aim), Math.max(energyHeight(entry), energyHeight(aim) + 1), 21);
  const steady = energies.map((energy) =>
    airframe.glideAltitude((h) => Math.sqrt(2 * GRAVITY * Math.max(0, energy - h)), brake),
  );
  const altitudes = steady.map((h, i) => h + (aim.h - steady[0]) * (1 - i / (steady.length - 1)) ** 4);
  return (at, ahead) => {
    const ratio = airframe.polars.glideRatio(airframe.mach(at.h, at.v), brake);
    const energy = energyHeight(at) - (at.v * ahead) / ratio;
    const i = findCell(energies, energy);
    const part = (energy - energies[i]) / (energies[i + 1] - energies[i]);
    return (altitudes[i] + (altitudes[i + 1] - altitudes[i]) * part - at.h) / (at.v * ahead);
  };
}

/** Upwards, as fast as the growing speed asks for thinner air. */
function boostSlopes({ airframe }: Mission, { to }: Leg): Slopes {
  return (at, ahead) => {
    const steady = airframe.weighing(at.mass).glideAltitude(() => at.v);
    const climb = ((to.altitude ?? steady) - at.h) / (at.v * ahead);
    return clamp(
      climb,
      to.altitude === undefined ? 0 : -STEEPEST,
      Math.max(30, to.flightPathAngle ?? 0) * DEGREE,
    );
  };
}

/** Altitude and speed change evenly in time, and the controls are whatever that takes. */
function flySteadily(
  mission: Mission,
  index: number,
  entry: Entry,
  aim: Aim,
  piloting: Piloting,
): GuessPoint[] {
  const leg = mission.legs[index];
  const delay = piloting.delay?.leg === leg ? piloting.delay.seconds : 0;
  const duration = leg.duration ?? steadyDuration(mission, leg, entry, aim) + delay;
  const count = Math.ceil(clamp((2 * duration) / responseTime(entry.v), 16, 400));
  const step = duration / count;
  const [climb, acceleration] = [(aim.h - entry.h) / duration, (aim.v - entry.v) / duration];
  const at = { ...entry };
  return Array.from({ length: count + 1 }, (_, i) => {
    const airframe = mission.airframe.weighing(at.mass);
    Object.assign(at, { h: entry.h + climb * i * step, v: entry.v + acceleration * i * step });
    const rise = clamp(climb / at.v, -0.9, 0.9);
    at.gamma = Math.asin(rise) / DEGREE;
    const upward = mission.ground.weight(at.h, at.v) * Math.sqrt(1 - rise ** 2);
    const ahead = 3 * Math.max(responseTime(at.v), step);
    const { alpha, bank, elevator, drag } = manoeuvre(mission, airframe, at, upward, piloting, ahead);
    const excess = (setting: number) =>
      airframe.engine(at.h, at.v, setting, alpha).thrust - drag - GRAVITY * rise - acceleration;
    const throttle = leg.throttle ?? bisect(excess, ...throttleRange(mission, leg));
    const point = { ...at, alpha, bank, elevator, throttle };
    advance(mission, at, upward * Math.tan(bank * DEGREE), step);
    at.mass = Math.max(entry.mass / 10, at.mass - step * airframe.engine(at.h, at.v, throttle, alpha).flow);
    return point;
  });
}

export function throttleRange({ travels }: Mission, { throttle }: Leg): readonly [number, number] {
  return throttle === undefined && travels.throttle
    ? travels.throttle.planned
    : [throttle ?? 0, throttle ?? 0];
}

/** Long enough for the engine or the drag to change the energy, at a usual slope and acceleration. */
function steadyDuration(mission: Mission, leg: Leg, entry: FlightState, aim: Aim): number {
  const airframe = mission.airframe.weighing(entry.mass);
  const [idle, full] = throttleRange(mission, leg);
  const parts = 10;
  const [rise, gain] = [(aim.h - entry.h) / parts, (aim.v - entry.v) / parts];
  const slope = leg.slope ?? (idle < full ? USUAL_SLOPE[rise > 0 ? 'climb' : 'descent'] : 60);
  let duration = 0;
  for (let i = 0.5; i < parts; i++) {
    const [h, v] = [entry.h + rise * i, entry.v + gain * i];
    const work = GRAVITY * rise + v * gain;
    const { alpha, drag } = airframe.pulling(h, v);
    const net = airframe.engine(h, v, work > 0 ? full : idle, alpha).thrust - drag;
    const spare = Math.sign(work) * net * (idle < full ? POWER_SHARE : 1);
    // Where steady flight has nothing to spare, the plan must zoom or dive through, which is quick.
    const margin = spare > GRAVITY / 200 ? spare : GRAVITY / 10;
    duration += Math.max(
      Math.abs(work) / (v * margin),
      Math.abs(rise) / (v * Math.sin(slope * DEGREE)),
      idle < full ? Math.abs(gain) / USUAL_ACCELERATION : 0,
    );
  }
  return Math.max(duration, idle < full ? SHORTEST_LEG : 1);
}
