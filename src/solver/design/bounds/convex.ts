import { clamp } from '../../../shared/numbers';
import { costOf, setupsUsed, spendingLimit, type Catalogue } from '../../campaign/prices';
import { dot } from '../../linalg/vectors';
import type { EffortCriterion } from '../criteria/effort';
import type { Deadline } from '../search/deadline';
import { Knapsack } from './knapsack';

/** The bound is left once the relaxation itself lies within this of it. */
const SETTLED = 5e-3;
/** A step need only improve on the worst of this many before it. */
const MEMORY = 8;

/**
 * No affordable design has a lower objective than this. With shares w of the candidates the objective f is convex, so
 * at any w, every design w′ has f(w′) ≥ f(w) + ∇f(w)·(w′ − w), and the least of that is a knapsack problem. Spectral
 * projected gradient steps look for the w that makes it tightest. It holds wherever they stop.
 */
export function convexBound(
  catalogue: Catalogue,
  criterion: EffortCriterion,
  start: readonly number[],
  work: number,
  deadline: Deadline,
): number {
  const { costs, setups, setupCosts, forced, budget } = catalogue;
  if (criterion.surveyWork > work) return 0;
  criterion.tighten();
  const end = criterion.work + work;
  const free = Int32Array.from([...costs.keys()].filter((j) => !forced.includes(j))).sort(
    (a, b) => setups[a] - setups[b],
  );
  const paid = setupsUsed(catalogue, forced);
  const unpaid = setupCosts.map((cost, setup) => (paid.has(setup) ? 0 : cost));
  const knapsack = new Knapsack(catalogue, free, unpaid, spendingLimit(budget) - costOf(catalogue, forced));

  let bound = 0;
  const weigh = (shares: Float64Array) => {
    const gains = new Float64Array(costs.length);
    const value = criterion.relax(shares, gains);
    const held = free.reduce((sum, j) => sum + gains[j] * shares[j], 0);
    bound = Math.max(bound, value + held - knapsack.mostGain(gains) || 0);
    return { shares, gains, value };
  };
  let at = weigh(Float64Array.from(costs, (_, j) => (start.includes(j) ? 1 : 0)));
  let step = 0.1 / at.gains.reduce((top, gain) => Math.max(top, gain), 0);
  const recent = [at.value];
  const goesOn = () =>
    criterion.work < end && !deadline.passed() && bound < (1 - SETTLED) * Math.min(...recent);
  while (goesOn() && Number.isFinite(step)) {
    const target = at.shares.slice();
    for (const j of free) target[j] += step * at.gains[j];
    knapsack.project(target);
    const direction = target.map((share, j) => share - at.shares[j]);
    const slope = dot(direction, at.gains);
    if (!(slope > 0)) break;
    let next = weigh(target);
    for (let part = 1; next.value > Math.max(...recent) - 1e-4 * part * slope && goesOn();) {
      part /= 3;
      next = weigh(at.shares.map((share, j) => share + part * direction[j]));
    }
    const moved = next.shares.map((share, j) => share - at.shares[j]);
    const curvature = dot(moved, at.gains) - dot(moved, next.gains);
    step = curvature > 0 ? clamp(dot(moved, moved) / curvature, step / 1e3, step * 1e3) : 10 * step;
    at = next;
    if (recent.push(at.value) > MEMORY) recent.shift();
  }
  return bound;
}
