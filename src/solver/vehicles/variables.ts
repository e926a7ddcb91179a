import { extent } from '../../shared/numbers';
import { byName } from '../../shared/records';
import type { GuessPoint } from './autopilot';
import type { LegEnd } from './ends';
import { rounded } from './formulas';
import type { GuessedLeg } from './guess';
import { controlsOf, type Travel } from './limits';
import type { Mission } from './mission';
import { lastOf, lengthOf, pointsOf } from './track';
import { DEGREE } from './vehicle';

/** Degrees. North and east lose their meaning at the poles. */
const HIGHEST_LATITUDE = 89;

/** Undefined for what the autopilot leaves at zero. */
export function guessOf(points: GuessPoint[], name: string): number | number[] | undefined {
  if (!Object.hasOwn(points[0], name)) return undefined;
  const digits = name === 'mass' ? 7 : 5;
  const values = points.map((point) => rounded(Number(point[name as keyof GuessPoint].toFixed(2)), digits));
  return values.every((value) => value === values[0]) ? values[0] : values;
}

/** Every key of each state but its guess. */
export function stateKeys(
  { vehicle, ground, travels, start }: Mission,
  flight: GuessedLeg[],
  rates: Record<string, string | undefined>,
  end: LegEnd,
) {
  const points = pointsOf(flight);
  const state = (name: keyof typeof start, unit: string, scale: number, more = {}) => ({
    rate: rates[name],
    initial: start[name],
    final: end[name],
    ...more,
    scale: rounded(scale, 1),
    unit,
  });
  const distance = lengthOf(ground, points);
  const [lowest, highest] = extent(points.map(({ h }) => h));
  const aims = [start, ...flight.map(({ aim }) => aim)];
  const fastest = Math.max(
    start.v,
    ...flight.map(({ leg, points }) => (leg.throttle === 0 ? 0 : lastOf(points).v)),
  );
  const { earthRadius, latitude0 } = ground.constants;
  const northOf = (latitude: number) => rounded(earthRadius * (latitude - latitude0) * DEGREE, 4);
  const poles =
    vehicle.earth === 'flat' ? {} : { min: northOf(-HIGHEST_LATITUDE), max: northOf(HIGHEST_LATITUDE) };
  const [min, max] = travels.alpha.bounds;
  return {
    x: state('x', 'm', distance / 10, poles),
    y: state('y', 'm', distance / 10),
    h: state('h', 'm', Math.max(highest - lowest, highest / 3, 1), {
      min: Math.min(0, ...aims.map(({ h }) => h)),
    }),
    v: state('v', 'm/s', fastest / 2, { min: rounded(Math.min(...aims.map(({ v }) => v)) / 10, 1) }),
    gamma: state('gamma', 'deg', 10, { min: -85, max: 85 }),
    psi: state('psi', 'deg', 30),
    ...(vehicle.pitch && {
      alpha: { rate: rates.alpha, min, max, scale: rounded((max - min) / 2, 1), unit: 'deg' },
      q: { rate: rates.q, initial: 0, final: 0, scale: 10, unit: 'deg/s' },
    }),
    ...(rates.mass && { mass: state('mass', 'kg', start.mass) }),
  };
}

/** Every key of each control but its guess. */
export function controlKeys({ travels }: Mission) {
  return byName(controlsOf(travels), ({ name, bounds: [min, max], rate }: Travel) => ({
    min,
    max,
    rate: min < max ? rate : undefined,
    scale: rounded((max - min) / 2, 2) || 1,
    unit: name === 'throttle' ? undefined : 'deg',
  }));
}
