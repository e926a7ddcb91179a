import { dot } from '../linalg/vectors';
import { BandMatrix } from './band-matrix';

const MOST_STEPS = 100;

/**
 * The point nearest the origin in the convex hull of `points`, or the first found within `enough` of it, by Wolfe's
 * method: add the point that lies furthest beyond the answer so far, and drop those that then get no weight.
 */
export function nearestInHull(points: Float64Array[], enough: number): Float64Array {
  let [corners, weights] = [[points[0]], [1]];
  let nearest = points[0];
  for (let step = 0; step < MOST_STEPS; step++) {
    const square = dot(nearest, nearest);
    const depths = points.map((point) => dot(point, nearest));
    const next = depths.reduce((best, depth, k) => (depth < depths[best] ? k : best), 0);
    if (square <= enough ** 2 || depths[next] >= square * (1 - 1e-9)) break;
    [corners, weights] = [[...corners, points[next]], [...weights, 0]]; // prettier-ignore
    for (;;) {
      const wanted = affineWeights(corners);
      if (!wanted) return nearest;
      const shares = weights.map((weight, k) => (wanted[k] < 0 ? weight / (weight - wanted[k]) : 1));
      const share = Math.min(...shares);
      weights = weights.map((weight, k) => weight + share * (wanted[k] - weight));
      if (share === 1) break;
      const dropped = shares.indexOf(share);
      [corners, weights] = [corners.toSpliced(dropped, 1), weights.toSpliced(dropped, 1)];
    }
    nearest = nearest.map((_, i) => corners.reduce((sum, corner, k) => sum + weights[k] * corner[i], 0));
  }
  return nearest;
}

/** The weights, adding up to 1, of the point nearest the origin in the plane of the corners. */
function affineWeights(corners: Float64Array[]): Float64Array | undefined {
  const gram = new BandMatrix(corners.length, corners.length - 1);
  const lift = Math.max(...corners.map((corner) => dot(corner, corner)));
  corners.forEach((corner, row) => {
    for (let k = 0; k <= row; k++) gram.entries[gram.rowStart(row) + k] = lift + dot(corner, corners[k]);
  });
  if (!gram.factor(1e-14)) return undefined;
  const weights = gram.solve(new Float64Array(corners.length).fill(1));
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}
