/**
 * Carries basis functions a signed `distance` past the edge of the data. They keep their value, slope and
 * curvature at the edge, and the curvature dies away over `reach`, so far out they are straight lines.
 * `weights` holds `count` values at the edge, then their slopes, then their curvatures.
 */
export function continueOutside(weights: Float64Array, count: number, distance: number, reach: number): void {
  const lengths = Math.abs(distance) / reach;
  const lost = -Math.expm1(-lengths);
  const intoSlope = Math.sign(distance) * reach * lost;
  const intoValue = reach * reach * (lengths - lost);
  for (let k = 0; k < count; k++) {
    const curvature = weights[2 * count + k];
    weights[k] += distance * weights[count + k] + intoValue * curvature;
    weights[count + k] += intoSlope * curvature;
    weights[2 * count + k] = (1 - lost) * curvature;
  }
}
