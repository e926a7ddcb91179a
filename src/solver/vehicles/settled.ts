import type { Settled } from '../../shared/study/aircraft';
import { slopeOf } from './ends';
import { rounded } from './formulas';
import type { GuessedLeg } from './guess';
import type { Mission } from './mission';
import { refuse } from './resolve';
import { lastOf, lengthOf, pointsOf } from './track';

/** How near to its point a flight must end to succeed, as a share of its track. */
const MISS_SHARE = 0.005;

/** Undefined for a flight that ends at no point. */
export function missDistance({ vehicle, ground }: Mission, flight: GuessedLeg[]): number | undefined {
  if (lastOf(flight).leg.place)
    return vehicle.missDistance ?? rounded(MISS_SHARE * lengthOf(ground, pointsOf(flight)), 1);
  if (vehicle.missDistance === undefined) return undefined;
  return refuse(
    vehicle,
    ['missDistance'],
    'the flight ends at no point; give it a recovery point, or leave this out',
  );
}

/** The value in force of each key that the template may work out for itself. */
export function settledKeys(mission: Mission, flight: GuessedLeg[]): Settled {
  const { vehicle, airframe, start, travels, objective } = mission;
  const limits = Object.values(travels).flatMap((travel) =>
    travel ? ['min', 'max'].map((end, i) => [`limits.${travel.name}.${end}`, travel.bounds[i]]) : [],
  );
  const segments = flight.flatMap((flown) => {
    const { path, passing, name, throttle } = flown.leg;
    if (path[0] !== 'segments' || passing) return [];
    return [
      [`segments.${path[1]}.name`, name],
      ...(throttle === undefined ? [] : [[`segments.${path[1]}.throttle`, throttle]]),
      [`segments.${path[1]}.slope`, Math.abs(slopeOf(mission, flown))],
    ];
  });
  const miss = missDistance(mission, flight);
  return {
    mass: vehicle.mass,
    area: vehicle.area,
    ...(vehicle.pitch && { 'pitch.inertia': vehicle.pitch.inertia, 'pitch.chord': vehicle.pitch.chord }),
    'start.altitude': start.h,
    'start.speed': start.v,
    'start.mach': airframe.mach(start.h, start.v),
    'start.flightPathAngle': start.gamma,
    'start.heading': start.psi,
    objective,
    ...(miss !== undefined && { missDistance: miss }),
    ...Object.fromEntries([...limits, ...segments]),
  };
}
