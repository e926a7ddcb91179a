import { slotCount, valueAt } from '../../src/solver/surrogate/surface';

export const grid = (...levels) =>
  levels.reduce((points, list) => points.flatMap((point) => list.map((value) => [...point, value])), [[]]);
export const sample = (points, f) => ({
  name: 'g',
  inputs: points[0].map((_, i) => 'xyzwuv'[i]),
  coordinates: points[0].map((_, i) => points.map((point) => point[i])),
  values: points.map((point) => f(...point)),
});
export const scatter = (random, count, dimension) =>
  Array.from({ length: count }, () => Array.from({ length: dimension }, () => random.uniform()));
export const worstError = (surface, points, f) =>
  Math.max(...points.map((point) => Math.abs(valueAt(surface, point) - f(...point))));

export function derivatives(surface, point, order = 2) {
  const out = new Float64Array(slotCount(surface.dimension));
  surface.evaluate(Float64Array.from(point), order, out);
  return out;
}
