import { clamp, linspace } from '../../shared/numbers';
import type { Mesh } from './mesh';
import { controlArcsOf, type ControlArcs } from './switches';
import type { Trajectory } from './trajectory';
import type { IntervalCheck } from './verify';

/** Beyond this, two intervals factor faster than one. */
const HIGHEST_DEGREE = 7;
const MOST_PIECES = 5;
/** A switch this close to a break moves the break rather than add a sliver. */
const NEAR_BREAK = 0.1;
/** As a share of the flight. Cutting finer than this is runaway, and the plan stops at its limit instead. */
const SHORTEST_INTERVAL = 1e-9;

export interface RefinementPolicy {
  tolerance: number;
  /** Of new intervals where the plan is not smooth. */
  baseDegree: number;
  /** Moving breaks saves nodes but need not end, so it stops after some passes. */
  mayMoveBreaks: boolean;
}

/** What becomes of one interval. Places run from 0 to 1 within it. */
interface Remedy {
  cuts: number[];
  degree: number;
  isSwitch?: boolean;
}

export const excessOf = ({ error, violation }: IntervalCheck, tolerance: number) =>
  Math.max(error, violation) / tolerance;

/** Smooth error falls fastest with the degree, and after that with the length. */
function smoothRemedy(degree: number, excess: number): Remedy {
  const raised = degree + Math.ceil(Math.log(2 * excess) / Math.log(degree + 3));
  if (raised <= HIGHEST_DEGREE) return { cuts: [], degree: raised };
  const pieces = clamp(Math.ceil((2 * excess) ** (1 / (degree + 1))), 2, MOST_PIECES);
  return { cuts: linspace(0, 1, pieces + 1).slice(1, -1), degree };
}

function remedyFor(
  trajectory: Trajectory,
  arcs: ControlArcs[],
  k: number,
  check: IntervalCheck,
  policy: RefinementPolicy,
): Remedy {
  const { breaks, degrees } = trajectory.data.mesh;
  const length = breaks[k + 1] - breaks[k];
  const excess = excessOf(check, policy.tolerance);
  const degree = degrees[k];
  if (excess <= 1) {
    // A jump at the break may belong anywhere before the first point. The objective errs by the square of that gap.
    const gap = trajectory.schemes[k].pointBasis.nodes[0];
    const isUnsure = (gap * length) ** 2 > policy.tolerance && arcs.some((arc) => arc.jumpsInto(k));
    return { cuts: isUnsure ? [gap] : [], degree };
  }
  const rough = Math.min(degree, policy.baseDegree);
  const bangs = arcs.flatMap((arc) => arc.bangInside(k) ?? []);
  if (bangs.length > 0 && policy.mayMoveBreaks) return { cuts: bangs, degree, isSwitch: true };
  const junctions = arcs.flatMap((arc) => arc.junctionsInside(k));
  if (junctions.length > 0)
    return {
      cuts:
        junctions.length > 2
          ? [1 / 3, 2 / 3]
          : junctions.flatMap((at) => [at, at < 0.5 ? (1 + at) / 2 : at / 2]),
      degree: rough,
    };
  if (check.violation <= check.error) return smoothRemedy(degree, excess);
  return { cuts: [clamp((check.violationAt - breaks[k]) / length, 0.2, 0.8)], degree: rough };
}

/** The next mesh, or undefined if this one cannot be improved or needs no improvement. */
export function refine(
  trajectory: Trajectory,
  checks: IntervalCheck[],
  policy: RefinementPolicy,
): Mesh | undefined {
  const old = trajectory.data.mesh;
  const arcs = controlArcsOf(trajectory);
  const mesh: Mesh = { method: old.method, breaks: [], degrees: [] };
  const last = checks.length - 1;
  let start = 0;
  checks.forEach((check, k) => {
    const { cuts, degree, isSwitch } = remedyFor(trajectory, arcs, k, check, policy);
    const at = (place: number) => old.breaks[k] + place * (old.breaks[k + 1] - old.breaks[k]);
    const places = cuts.toSorted((a, b) => a - b);
    let end = old.breaks[k + 1];
    if (isSwitch && k > 0 && places[0] < NEAR_BREAK) start = at(places.shift() ?? 0);
    if (isSwitch && k < last && places[places.length - 1] > 1 - NEAR_BREAK) end = at(places.pop() ?? 1);
    const starts = [start];
    for (const cut of places.map(at)) {
      const spacing = Math.max(SHORTEST_INTERVAL, 1e-3 * (end - start));
      if (cut - starts[starts.length - 1] > spacing && end - cut > SHORTEST_INTERVAL) starts.push(cut);
    }
    mesh.breaks.push(...starts);
    mesh.degrees.push(...starts.map(() => degree));
    start = end;
  });
  mesh.breaks.push(1);
  const isSame = mesh.breaks.every(
    (value, i) => value === old.breaks[i] && mesh.degrees[i] === old.degrees[i],
  );
  return isSame ? undefined : mesh;
}
