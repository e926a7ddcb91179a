import { hasEnd } from './aims';
import { rounded } from './formulas';
import type { GuessedLeg } from './guess';
import { isFree } from './legs';
import { dryMass, type Mission } from './mission';
import { lastOf, lengthOf } from './track';
import { DEGREE } from './vehicle';

export type Held = number | { min?: number; max?: number } | undefined;

/** What holds at the end of a leg: of each state, and of the Mach number. */
export type LegEnd = Partial<Record<'x' | 'y' | 'h' | 'v' | 'gamma' | 'psi' | 'q' | 'mass' | 'mach', Held>>;

/** Degrees. A body that cannot glide flatter than this is diving anyway. */
const STEEPEST_GLIDE = 30;
/** How much faster and steeper than a steady glide one may arrive at its point. */
const ARRIVAL = { speed: 1.2, slope: 1.5 };

/** The mean angle of a guessed leg's path, in degrees, unless the user gives one. */
export function slopeOf({ ground }: Mission, { leg, points }: GuessedLeg): number {
  const rise = lastOf(points).h - points[0].h;
  if (leg.slope !== undefined) return leg.kind === 'climb' ? leg.slope : -leg.slope;
  return rounded(Math.atan2(rise, lengthOf(ground, points)) / DEGREE, 2);
}

export function endOfLeg(mission: Mission, flight: GuessedLeg[], index: number): LegEnd {
  const { leg, points } = flight[index];
  const { altitude, speed, mach, flightPathAngle, heading } = leg.to;
  const usual = { glide: glideEnd, boost: boostEnd }[leg.kind as string] ?? steadyEnd;
  const defaults = usual(mission, flight, index);
  const holdsSpeed = speed !== undefined || mach !== undefined;
  const isLastBurn = leg.throttle !== 0 && flight.slice(index + 1).every(({ leg }) => leg.throttle === 0);
  const dry = dryMass(mission, index);
  return {
    ...(leg.nearest ? {} : leg.place),
    h: altitude ?? defaults.h,
    v: holdsSpeed ? speed : defaults.v,
    mach: holdsSpeed ? mach : defaults.mach,
    gamma: flightPathAngle ?? defaults.gamma,
    psi: heading === undefined ? undefined : heading + 360 * Math.round((lastOf(points).psi - heading) / 360),
    mass: defaults.mass ?? (isLastBurn && dry !== undefined ? { min: dry } : undefined),
  };
}

function glideEnd({ airframe }: Mission, flight: GuessedLeg[], index: number): LegEnd {
  const { leg, aim, arrivesFast } = flight[index];
  if (index < flight.length - 1) return hasEnd(leg) ? {} : { h: aim.h };
  // Left free, it would trade its last height for range, or spend it, in a dive.
  const slope = airframe.glideSlope(aim.h, aim.v);
  const noDive = (margin: number) =>
    slope < STEEPEST_GLIDE ? { min: -rounded(margin * slope, 2) } : undefined;
  if (!leg.place)
    return leg.duration === undefined
      ? { h: aim.h, v: { min: aim.v }, gamma: noDive(1) }
      : { gamma: noDive(1) };
  const mach = aim.leastMach === undefined ? undefined : { min: aim.leastMach };
  if ((leg.to.altitude ?? leg.nearest?.altitude) === undefined || arrivesFast) return { mach };
  return {
    mach,
    v: { max: rounded(ARRIVAL.speed * aim.v) },
    gamma: (leg.to.speed ?? leg.to.mach) ? undefined : noDive(ARRIVAL.slope),
  };
}

function boostEnd(mission: Mission, flight: GuessedLeg[], index: number): LegEnd {
  return hasEnd(flight[index].leg) ? {} : { mass: dryMass(mission, index) };
}

/** It ends settled: at its altitude and speed, and level or, for an approach, on its slope. */
function steadyEnd(mission: Mission, flight: GuessedLeg[], index: number): LegEnd {
  const { leg, aim } = flight[index];
  if (leg.passing && leg.kind !== 'cruise') return {};
  const next = flight[index + 1]?.leg;
  const goesOn =
    next && leg.kind !== 'cruise' && next.kind !== 'cruise' && (!isFree(next) || leg.kind === 'climb');
  const gamma = goesOn ? undefined : leg.kind === 'approach' ? slopeOf(mission, flight[index]) : 0;
  // With the throttle held, only a climb or a descent can still choose its speed.
  const isDriven = leg.kind === 'cruise' && leg.throttle !== undefined;
  return { h: aim.h, v: isDriven ? undefined : aim.v, gamma };
}

/** `name` held as relations, each under a key of its own. */
export function relationsOf(key: string, name: string, held: Held): Record<string, string> {
  if (held === undefined) return {};
  if (typeof held === 'number') return { [key]: `${name} == ${held}` };
  const { min, max } = held;
  if (min !== undefined && max !== undefined) return { [key]: `${min} <= ${name} <= ${max}` };
  return { [key]: min === undefined ? `${name} <= ${max}` : `${name} >= ${min}` };
}
