import { clamp, findCell, linspace } from '../../shared/numbers';
import type { FlownLeg, GuessPoint } from './autopilot';
import type { Ground, Place } from './ground';
import { DEGREE } from './vehicle';

/** Helpers over the points of a guessed flight. */

export const lastOf = <Item>(items: readonly Item[]) => items[items.length - 1];
export const endOf = (flight: FlownLeg[]) => lastOf(lastOf(flight).points);
export const pointsOf = (flight: FlownLeg[]) => flight.flatMap(({ points }) => points);
export const durationOf = (points: GuessPoint[]) => lastOf(points).time - points[0].time;
export const groundSpeed = ({ v, gamma }: GuessPoint) => v * Math.cos(gamma * DEGREE);

export const meanOf = (points: GuessPoint[], key: keyof GuessPoint) =>
  points.reduce((sum, point) => sum + point[key], 0) / points.length;

export function lengthOf(ground: Ground, points: Place[]): number {
  return points.slice(1).reduce((sum, point, i) => sum + ground.towards(points[i], point).distance, 0);
}

/** Evenly spaced in time. */
export function resample(points: GuessPoint[], count: number): GuessPoint[] {
  const times = points.map((point) => point.time);
  return linspace(times[0], lastOf(times), count).map((time) => {
    const i = findCell(times, time);
    const part = clamp((time - times[i]) / (times[i + 1] - times[i]) || 0, 0, 1);
    const point = { ...points[i] };
    for (const key of Object.keys(point) as (keyof GuessPoint)[]) {
      point[key] += (points[i + 1][key] - point[key]) * part;
    }
    return point;
  });
}
