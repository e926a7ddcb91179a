import type { Glider } from '../../shared/study/aircraft';
import type { GuessPoint } from './guess';
import { rounded, type Mission } from './mission';

/** The angle, in degrees, that costs 1 when it is held for the whole flight. */
const COSTLY_ANGLE = { alpha: 100, beta: 10, bank: 100 };

/** `name - value`, written as a person would. */
export function offset(name: string, value: number): string {
  return value === 0 ? name : `(${name} ${value < 0 ? '+' : '-'} ${Math.abs(value)})`;
}

/**
 * The squared miss or the range, in hundredths of the glide's `distance` so that the same weights suit any
 * vehicle. The small integral makes the plan unique. Its `pullUp` term damps the phugoid, and stops the plan
 * from shedding spare energy by pumping the angle of attack.
 */
export function objectiveKeys({ recovery }: Glider, mission: Mission, guess: GuessPoint[], distance: number) {
  const { start, controls } = mission;
  const unit = rounded(distance / 100, 1);
  const usualAlpha = rounded(guess.reduce((sum, { alpha }) => sum + alpha, 0) / guess.length, 2);
  const squares = controls.map(
    ({ name }) => `(${offset(name, name === 'alpha' ? usualAlpha : 0)} / ${COSTLY_ANGLE[name]})^2`,
  );
  const integral = `(pullUp^2 + ${squares.join(' + ')}) / ${rounded(guess[guess.length - 1].time, 2)}`;
  if (recovery) {
    const misses = [offset('x', recovery.north), offset('y', recovery.east)];
    if (recovery.altitude !== undefined) misses.push(offset('h', recovery.altitude));
    return { final: `(${misses.map((miss) => `${miss}^2`).join(' + ')}) / ${unit}^2`, integral };
  }
  const [north, east] = [offset('x', start.x), offset('y', start.y)];
  const downrange =
    start.psi === 0 ? north : `(${north} * cos(${start.psi} * deg) + ${east} * sin(${start.psi} * deg))`;
  return { final: `-${downrange} / ${unit}`, integral };
}
