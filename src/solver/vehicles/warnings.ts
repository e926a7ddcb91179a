import { extent, formatNumber } from '../../shared/numbers';
import { throttleRange } from './autopilot';
import type { GuessedLeg } from './guess';
import { isFree } from './legs';
import type { Mission } from './mission';
import { lastOf, pointsOf } from './track';

/** Above this the Earth's curvature carries over a tenth of the weight. */
const FLAT_EARTH_SPEED = 2500;
/** Pa. Several times what an airframe is built for, so more likely a slip of units. */
const ABSURD_PRESSURE = 500_000;
/** How far from its Mach number a table of only one is flown without remark. */
const MACH_SLACK = 0.3;

const shown = (value: number) => formatNumber(value, 3);

/** What is allowed in a template, but probably not meant. */
export function missionWarnings(mission: Mission, flight: GuessedLeg[]): string[] {
  const { vehicle, airframe, start, travels } = mission;
  const { section, limits, aero, earth } = vehicle;
  const warnings: string[] = [];
  const fastest = Math.max(start.v, ...flight.map(({ points }) => lastOf(points).v));
  if (earth === 'flat' && fastest > FLAT_EARTH_SPEED) {
    warnings.push(
      `The ${section} flies over a flat Earth, which at ${shown(fastest)} m/s asks for too much lift. ` +
        `Set ${section}.earth to round or rotating.`,
    );
  }
  const pressure = 0.5 * airframe.air(start.h).density * start.v ** 2;
  if (pressure > ABSURD_PRESSURE) {
    warnings.push(
      `The ${section} starts at ${shown(pressure / 1000)} kPa. Check that its altitudes are in metres.`,
    );
  }
  if (limits.load !== undefined && limits.load < 1) {
    warnings.push(`A steady glide needs about 1 g, and ${section}.limits.load is below that.`);
  }
  const absent = {
    beta: vehicle.pitch ? 'With pitch there is no sideslip' : 'The table has no CY over sideslip',
    elevator: `There is no ${section}.pitch`,
    throttle: 'There is no engine',
  };
  for (const name of ['beta', 'elevator', 'throttle'] as const) {
    if (limits[name] && !travels[name]) warnings.push(`${absent[name]}, so limits.${name} is unused.`);
  }
  const [lowest, highest] = aero.ranges.mach ?? [NaN, NaN];
  const flown = extent(pointsOf(flight).map(({ h, v }) => airframe.mach(h, v)));
  if (lowest === highest && flown.some((mach) => Math.abs(mach - lowest) > MACH_SLACK)) {
    warnings.push(
      `The table holds only Mach ${shown(lowest)}, and is used unchanged from about Mach ${flown.map((mach) => formatNumber(mach, 2)).join(' to ')}.`,
    );
  }
  return [...warnings, ...flight.flatMap((leg) => shortfalls(mission, leg))];
}

/** Why the planner may find no way to end a leg as it should. */
function shortfalls(mission: Mission, { leg, aim, points, fallsShort }: GuessedLeg): string[] {
  if (fallsShort) {
    const [reach, distance] = [fallsShort.reach, fallsShort.distance].map((metres) =>
      formatNumber(metres / 1000, 2),
    );
    return [
      `The end of "${leg.name}" is ${distance} km away, and the flight there covers only about ${reach} km. Move the point, or add a cruise.`,
    ];
  }
  if (isFree(leg) || leg.passing) return [];
  const { mass } = lastOf(points);
  const airframe = mission.airframe.weighing(mass);
  const { alpha, lift, drag } = airframe.pulling(aim.h, aim.v);
  const where = `At the end of "${leg.name}", at ${shown(aim.h)} m and ${shown(aim.v)} m/s,`;
  const share = lift / mission.ground.weight(aim.h, aim.v);
  if (share < 0.95) {
    return [
      `${where} the wing lifts only about ${Math.round(100 * share)}% of the weight. Fly faster or lower there.`,
    ];
  }
  const { thrust } = airframe.engine(aim.h, aim.v, throttleRange(mission, leg)[1], alpha);
  if ((leg.kind !== 'climb' && leg.kind !== 'cruise') || thrust > drag) return [];
  // A table's thrust may run on below zero beyond its last altitude.
  const [has, needs] = [Math.max(0, thrust), drag].map((acceleration) => shown(acceleration * mass));
  return [`${where} level flight needs about ${needs} N of thrust, and the plan may use ${has} N.`];
}
