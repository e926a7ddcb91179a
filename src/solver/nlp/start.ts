import { clamp } from '../../shared/numbers';
import { maxNorm, sumNorm } from '../linalg/vectors';
import type { Workspace } from './workspace';

const COLD_BARRIER = 0.1;
/** More bounds than this share the first barrier among them, or it would swamp the objective and the guess. */
const COLD_BOUNDS = 100;
const COLD_GAP = 1e-2;
/** A larger estimate means nearly dependent constraints, and is worse than none. */
const LARGEST_COLD_MULTIPLIER = 1e3;
/** Within about this distance, a warm start counts a bound as active. */
const ACTIVE_GAP = 1e-3;
/** How much of the scaled objective a warm start may give up for room to move. */
const WARM_DISTURBANCE = 1e-2;
/** A start this far off its constraints needs more room, or its steps jam against the bounds. */
const [FAR, FAR_DISTURBANCE] = [0.1, 0.1];

/**
 * Least-squares multipliers of the constraints. Unknowns at a bound are left out of the fit,
 * since that bound's multiplier absorbs their share.
 */
export function estimateMultipliers(work: Workspace, isWarm: boolean): void {
  const { kkt, bounds, multipliers, stationarity } = work;
  kkt.hessian.fill(0);
  kkt.diagonal.fill(1);
  stationarity.set(work.gradient);
  if (isWarm) bounds.gaps.forEach((gap, k) => (kkt.diagonal[bounds.unknowns[k]] += (ACTIVE_GAP / gap) ** 2));
  else bounds.subtractMultipliers(stationarity);
  multipliers.fill(0);
  const isSolved = kkt.factor(0, 1e-11) === 'correct' && kkt.solve(stationarity, multipliers);
  if (isSolved && (isWarm || maxNorm(kkt.dual) <= LARGEST_COLD_MULTIPLIER)) multipliers.set(kkt.dual);
}

/** Moves the current point inside its bounds and evaluates it. */
function enter(work: Workspace, gapFor: (bound: number) => number): boolean {
  const { bounds, current } = work;
  for (let k = 0; k < bounds.count; k++) bounds.keepAway(current.unknowns, k, gapFor(k));
  bounds.measure(current.unknowns);
  return work.evaluate(current) && work.differentiate();
}

function load(work: Workspace, x: Float64Array, gap: number): boolean {
  const { form, bounds, current } = work;
  const gapFor = (k: number) => gap * Math.min(1, bounds.widths[k]);
  current.unknowns.set(x, form.slackCount);
  for (let k = 0; k < bounds.count; k++) bounds.keepAway(current.unknowns, k, gapFor(k));
  form.fitSlacks(current.unknowns, current.residuals);
  return enter(work, gapFor);
}

/** Starts from a rough guess. Returns the first barrier parameter, or NaN where the problem is not finite. */
export function startCold(work: Workspace, x: Float64Array): number {
  if (!load(work, x, COLD_GAP)) return NaN;
  const { multipliers, weights } = work.bounds;
  const share = Math.min(1, COLD_BOUNDS / sumNorm(weights));
  multipliers.set(weights.map((weight) => share * weight));
  estimateMultipliers(work, false);
  return share * COLD_BARRIER;
}

/** Starts near a solution: recovers its multipliers, and centres them on a barrier as small as its error allows. */
export function startWarm(work: Workspace, x: Float64Array): number {
  if (!load(work, x, 1e-9)) return NaN;
  const { bounds, stationarity } = work;
  estimateMultipliers(work, true);
  work.addConstraintGradients(stationarity, work.gradient, work.multipliers);
  // The barrier moves the objective by about its parameter for every bound.
  const distance = maxNorm(work.current.residuals);
  const disturbance = distance > FAR ? FAR_DISTURBANCE : WARM_DISTURBANCE;
  const barrier = clamp(1e-2 * distance, 1e-7, disturbance / Math.max(10, bounds.count));
  const pressure = (k: number) =>
    bounds.gaps[k] < ACTIVE_GAP ? bounds.signs[k] * stationarity[bounds.unknowns[k]] : 0;
  for (let k = 0; k < bounds.count; k++) bounds.multipliers[k] = pressure(k);
  const centralGap = (k: number) =>
    barrier / Math.max(bounds.multipliers[k] / bounds.weights[k], Math.sqrt(barrier));
  if (!enter(work, (k) => Math.min(centralGap(k), COLD_GAP * Math.min(1, bounds.widths[k])))) return NaN;
  for (let k = 0; k < bounds.count; k++)
    bounds.multipliers[k] = Math.max(bounds.multipliers[k], (barrier * bounds.weights[k]) / bounds.gaps[k]);
  return barrier;
}
