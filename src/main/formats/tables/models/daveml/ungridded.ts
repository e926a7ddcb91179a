const TOLERANCE = 1e-10;

/**
 * Linear interpolation on the Delaunay triangulation of scattered points, and the nearest point's value outside
 * their hull. The triangulation is never built: of all the ways to mix points into `target`, its simplex is the
 * one with the least mean squared distance, which the simplex method finds.
 */
export function interpolateScattered(points: readonly number[][], target: readonly number[]): number {
  const rows = target.length + 1;
  const offsets = points.map((point) => target.map((x, i) => point[i] - x));
  const squares = offsets.map((offset) => offset.reduce((sum, x) => sum + x * x, 0));
  const nearest = squares.reduce((best, square, k) => (square < squares[best] ? k : best), 0);
  const farthest = squares.reduce((a, b) => Math.max(a, b));
  if (!(squares[nearest] > 0)) return points[nearest][target.length];

  // Each row says that the weights balance along one input, and the last that they add up to one.
  const tableau = target.map((_, i) => {
    const size = offsets.reduce((most, offset) => Math.max(most, Math.abs(offset[i])), 0) || 1;
    return [...offsets.map((offset) => offset[i] / size), 0];
  });
  tableau.push([...points.map(() => 1), 1]);
  // Artificial variables start in the basis. Driving them out comes first, and the distances break ties.
  const shortfall = tableau[0].map((_, k) => -tableau.reduce((sum, row) => sum + row[k], 0));
  const cost = [...squares.map((square) => square / farthest), 0];
  const basis = tableau.map(() => -1);

  for (let step = 0; step < 200 * rows; step++) {
    const lowest = (row: number[], allowed: (k: number) => boolean) =>
      points.reduce((best, _, k) => (allowed(k) && row[k] < (row[best] ?? -TOLERANCE) ? k : best), -1);
    let entering = lowest(shortfall, () => true);
    if (entering < 0) entering = lowest(cost, (k) => shortfall[k] < TOLERANCE);
    if (entering < 0) break;
    const ratios = tableau.map((row) =>
      row[entering] > TOLERANCE ? row[points.length] / row[entering] : Infinity,
    );
    const leaving = ratios.indexOf(Math.min(...ratios));
    if (!Number.isFinite(ratios[leaving])) break;
    const pivot = (tableau[leaving] = tableau[leaving].map((entry) => entry / tableau[leaving][entering]));
    for (const row of [...tableau, shortfall, cost]) {
      const multiple = row[entering];
      if (row !== pivot) pivot.forEach((entry, k) => (row[k] -= multiple * entry));
    }
    basis[leaving] = entering;
  }
  if (!(Math.abs(shortfall[points.length]) < 1e-8)) return points[nearest][target.length];
  return basis.reduce(
    (sum, k, i) => (k < 0 ? sum : sum + tableau[i][points.length] * points[k][target.length]),
    0,
  );
}
