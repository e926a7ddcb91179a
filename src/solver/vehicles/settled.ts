import type { Settled } from '../../shared/study/aircraft';
import { slopeOf } from './ends';
import type { GuessedLeg } from './guess';
import type { Mission } from './mission';

/** The value in force of each key that the template may work out for itself. */
export function settledKeys(mission: Mission, flight: GuessedLeg[]): Settled {
  const { vehicle, airframe, start, travels, objective } = mission;
  const limits = Object.values(travels).flatMap((travel) =>
    travel ? ['min', 'max'].map((end, i) => [`limits.${travel.name}.${end}`, travel.bounds[i]]) : [],
  );
  const segments = flight.flatMap((flown) => {
    const { path, passing, name } = flown.leg;
    if (path[0] !== 'segments' || passing) return [];
    return [
      [`segments.${path[1]}.name`, name],
      [`segments.${path[1]}.slope`, Math.abs(slopeOf(mission, flown))],
    ];
  });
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
    ...Object.fromEntries([...limits, ...segments]),
  };
}
