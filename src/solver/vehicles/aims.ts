import { formatNumber } from '../../shared/numbers';
import type { Airframe } from './airframe';
import { rounded } from './formulas';
import type { Leg } from './legs';
import { energyHeight, type FlightState, type Mission } from './mission';
import { refuse } from './resolve';
import { DEGREE } from './vehicle';

/** Where a leg is expected to end. The study holds it to these only where it must. */
export interface Aim {
  h: number;
  v: number;
  /** The Mach number below which a glide may not end, if the table sets one. */
  leastMach?: number;
}

/** Seconds of a steady glide that are left to an approach, unless the glide before it says where it ends. */
const APPROACH_TIME = 45;

/** Whether a leg says for itself when it is over. */
export const hasEnd = ({ to, duration, place }: Leg) =>
  [to.altitude, to.mach, to.speed, duration, place].some((given) => given !== undefined);

export function aimOf(mission: Mission, index: number, entry: FlightState): Aim {
  const leg = mission.legs[index];
  const airframe = mission.airframe.weighing(entry.mass);
  if (leg.kind === 'boost') {
    const h = leg.to.altitude ?? entry.h;
    return { h, v: statedSpeed(leg, airframe, h) ?? entry.v };
  }
  const aim =
    leg.kind === 'glide'
      ? glideAim(mission, airframe, index, entry)
      : steadyAim(mission, airframe, index, entry);
  // After a boost or a glide the entry is only a guess, and no ground for a refusal.
  const before = mission.legs[index - 1];
  const isKnown = !before || (before.kind !== 'boost' && before.kind !== 'glide' && !before.passing);
  if (isKnown) checkAim(mission, leg, entry, aim);
  return aim;
}

function statedSpeed({ to }: Leg, airframe: Airframe, altitude: number): number | undefined {
  return to.speed ?? (to.mach && to.mach * airframe.air(altitude).soundSpeed);
}

function glideAim(mission: Mission, airframe: Airframe, index: number, entry: FlightState): Aim {
  const [leg, next] = mission.legs.slice(index);
  if (leg.passing && leg.to.altitude === undefined) return glideAim(mission, airframe, index + 1, entry);
  const machs = mission.vehicle.aero.ranges.mach;
  const spansMach = machs !== undefined && machs[0] > 0 && machs[0] * 1.1 < airframe.mach(entry.h, entry.v);
  const leastMach = spansMach ? rounded(machs[0] * 1.05) : undefined;
  const speedAt = (h: number) =>
    statedSpeed(leg, airframe, h) ?? (leastMach ?? 0) * airframe.air(h).soundSpeed;
  const h =
    leg.to.altitude ??
    leg.nearest?.altitude ??
    (next && !hasEnd(leg) ? gateOf(mission, airframe, leg, next, entry) : undefined) ??
    rounded(Math.min(airframe.glideAltitude(speedAt), Math.max(entry.h, energyHeight(entry) / 2)));
  const v = statedSpeed(leg, airframe, h) ?? rounded(Math.max(speedAt(h), airframe.glideSpeed(h)));
  return { h, v, leastMach };
}

/** The altitude at which a glide hands over to an approach. */
function gateOf({ vehicle }: Mission, airframe: Airframe, leg: Leg, next: Leg, entry: FlightState): number {
  if (next.kind !== 'approach')
    refuse(vehicle, leg.path, 'say where this glide ends: an altitude, a speed or a point');
  const ground = next.to.altitude ?? 0;
  const speed = airframe.glideSpeed(ground);
  const sink = speed * Math.sin(airframe.glideSlope(ground, speed) * DEGREE);
  return ground + rounded(Math.min(APPROACH_TIME * sink, Math.abs(energyHeight(entry) - ground) / 3), 2);
}

function steadyAim({ legs }: Mission, airframe: Airframe, index: number, entry: FlightState): Aim {
  const leg = legs[index];
  const toGo = legs.slice(index).findIndex(({ passing }) => !passing);
  const [last, next] = legs.slice(index + toGo);
  // A climb or a descent leads into the cruise that follows it.
  const cruise = leg.kind !== 'cruise' && next?.kind === 'cruise' ? next : undefined;
  const h = last.to.altitude ?? cruise?.to.altitude ?? (leg.kind === 'approach' ? 0 : rounded(entry.h, 6));
  const samePressure = entry.v * Math.sqrt(airframe.air(entry.h).density / airframe.air(h).density);
  const usual = {
    climb: () => Math.max(entry.v, rounded(airframe.glideSpeed(h))),
    descent: () => rounded(samePressure),
    approach: () => rounded(airframe.glideSpeed(h)),
  }[leg.kind as string];
  const v =
    statedSpeed(last, airframe, h) ?? (cruise && statedSpeed(cruise, airframe, h)) ?? usual?.() ?? entry.v;
  if (toGo === 0 || leg.kind === 'cruise') return { h: leg.to.altitude ?? h, v: rounded(v, 7) };
  const share = 1 / (toGo + 1);
  return { h: leg.to.altitude ?? entry.h + share * (h - entry.h), v: entry.v + share * (v - entry.v) };
}

function checkAim({ vehicle }: Mission, leg: Leg, entry: FlightState, aim: Aim): void {
  const at = ({ h, v }: Aim) => `${formatNumber(h, 3)} m and ${formatNumber(v, 3)} m/s`;
  const cannot = (cure: string) =>
    refuse(
      vehicle,
      leg.path,
      `${leg.kind === 'approach' ? 'an' : 'a'} ${leg.kind} from ${at(entry)} cannot end at ${at(aim)}; ${cure}`,
    );
  if (leg.throttle === 0 && energyHeight(aim) >= energyHeight(entry)) {
    cannot('start higher or faster, or end lower or slower');
  }
  if (leg.passing) return;
  if (leg.kind === 'climb' && aim.h <= entry.h) cannot('give it a higher altitude, or make it a cruise');
  if ((leg.kind === 'descent' || leg.kind === 'approach') && aim.h >= entry.h)
    cannot('give it a lower altitude');
}
