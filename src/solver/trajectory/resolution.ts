import { fractionAt } from './collocation/mesh';
import type { Probe } from './probe';

/** An interval misses a rate if its polynomial errs by this share of the rate's size. */
const MISSED = 0.02;
/** Fewer intervals than this share hold a corner or a peak, which refinement finds, and not an oscillation. */
const WIDESPREAD = 0.3;

/**
 * Whether the rates along a guess swing too fast for its mesh, as they do over many revolutions of an orbit.
 * A solve on such a mesh finds an artefact of it, and refinement would then keep to that route.
 */
export function isUnderResolved(probe: Probe): boolean {
  const { mesh, schemes } = probe.trajectory;
  const n = probe.state.length;
  const ratesAt = (k: number, place: number) =>
    probe
      .moveTo(k, fractionAt(mesh, k, place))
      .running()
      .slice(0, n);
  const sizes = new Float64Array(n);
  const misses = schemes.map(({ pointBasis }, k) => {
    const atPoints = Array.from(pointBasis.nodes, (place) => ratesAt(k, place));
    for (const rates of atPoints) rates.forEach((rate, i) => (sizes[i] = Math.max(sizes[i], Math.abs(rate))));
    const between = (pointBasis.nodes[0] + pointBasis.nodes[1]) / 2;
    const weights = pointBasis.values(between);
    return ratesAt(k, between).map((rate, i) =>
      Math.abs(weights.reduce((miss, weight, q) => miss - weight * atPoints[q][i], rate)),
    );
  });
  const isMissed = (miss: number, i: number) =>
    miss > MISSED * sizes[i] && miss > 1e-6 * probe.scales.states[i];
  return misses.filter((miss) => miss.some(isMissed)).length > WIDESPREAD * misses.length;
}
