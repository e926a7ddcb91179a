import { formatNumber } from '../../shared/numbers';
import type { Glider } from '../../shared/study/aircraft';
import type { Aerodynamics } from './airframe';
import type { Mission } from './mission';

/** Above this the Earth's curvature, which the template leaves out, carries over a tenth of the weight. */
const FLAT_EARTH_SPEED = 2500;
/** Pa. Several times what an airframe is built for, so more likely a slip of units. */
const ABSURD_PRESSURE = 500_000;
/** How far from its Mach number a table of only one is flown without remark. */
const MACH_SLACK = 0.3;

/** What is allowed in a glider section, but probably not meant. */
export function missionWarnings(
  { limits }: Glider,
  { ranges }: Aerodynamics,
  { airframe, start, end }: Mission,
) {
  const warnings: string[] = [];
  const shown = (value: number) => formatNumber(value, 3);
  if (start.v > FLAT_EARTH_SPEED) {
    warnings.push(
      `The glider template flies over a flat Earth, which at ${shown(start.v)} m/s asks for too much lift. ` +
        'The shuttle example has the equations for a round one.',
    );
  }
  const pressure = 0.5 * airframe.air(start.h).density * start.v ** 2;
  if (pressure > ABSURD_PRESSURE) {
    warnings.push(
      `The glider starts at ${shown(pressure / 1000)} kPa. Check that its altitudes are in metres.`,
    );
  }
  if (limits.load !== undefined && limits.load < 1) {
    warnings.push('A steady glide needs about 1 g, and glider.limits.load is below that.');
  }
  if (limits.beta && !ranges.beta) {
    warnings.push(
      'The table has no CY over sideslip, so the glider flies without it and limits.beta is unused.',
    );
  }
  const [lowest, highest] = ranges.mach ?? [NaN, NaN];
  const flown = [start, end].map(({ h, v }) => v / airframe.air(h).soundSpeed);
  if (lowest === highest && flown.some((mach) => Math.abs(mach - lowest) > MACH_SLACK)) {
    warnings.push(
      `The table holds only Mach ${shown(lowest)}, and is used unchanged from Mach ${flown.map(shown).join(' to ')}.`,
    );
  }
  return warnings;
}
