import { clamp, linspace } from '../../shared/numbers';
import type { Mesh } from './mesh';
import { usableDegree } from './schemes';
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

/** A control that is not linear chatters if it swings in so many intervals this short. A boundary layer has fewer. */
const CHATTER_LENGTH = 1 / 100;
const CHATTER_INTERVALS = 8;
const CALMED_DEGREE = 1;
/** Short enough that a control of straight pieces loses nothing. */
const CALMED_LENGTH = 1 / 25;

export interface RefinementPolicy {
  tolerance: number;
  /** Of new intervals where the plan is not smooth. */
  baseDegree: number;
  linearControls: boolean[];
  /** Moving breaks saves nodes but need not end, so it stops after some passes. */
  mayMoveBreaks: boolean;
}

/** What becomes of one interval. Places run from 0 to 1 within it. */
interface Remedy {
  cuts: number[];
  degree: number;
  controlDegrees?: (number | null)[];
  isSwitch?: boolean;
}

export const excessOf = ({ error, violation }: IntervalCheck, tolerance: number) =>
  Math.max(error, violation) / tolerance;

const evenCuts = (pieces: number) => linspace(0, 1, pieces + 1).slice(1, -1);

/** Smooth error falls fastest with the degree, and after that with the length. */
function smoothRemedy(degree: number, excess: number): Remedy {
  const raised = degree + Math.ceil(Math.log(2 * excess) / Math.log(degree + 3));
  if (raised <= HIGHEST_DEGREE) return { cuts: [], degree: raised };
  const pieces = clamp(Math.ceil((2 * excess) ** (1 / (degree + 1))), 2, MOST_PIECES);
  return { cuts: evenCuts(pieces), degree };
}

/**
 * On a singular arc, or where no smooth optimum exists, a free control feeds on the discretisation error
 * and finer meshes only make it chatter faster. A lower control degree leaves it nothing to feed on.
 */
function chatterByInterval(
  { breaks }: Mesh,
  arcs: ControlArcs[],
  checks: IntervalCheck[],
  policy: RefinementPolicy,
): boolean[][] {
  const swings = arcs.map((arc, i) => {
    const isLinear = policy.linearControls[i];
    const found = checks.map(
      (check, k) =>
        excessOf(check, policy.tolerance) > 1 &&
        (isLinear || breaks[k + 1] - breaks[k] < CHATTER_LENGTH) &&
        arc.chattersIn(k),
    );
    return isLinear || found.filter(Boolean).length >= CHATTER_INTERVALS ? found : [];
  });
  return checks.map((_, k) => swings.map((found) => found[k] ?? false));
}

/** An interval that flies may still cost optimality, where a jump of a control cannot move to its best place. */
function cutsAroundJumps(
  trajectory: Trajectory,
  arcs: ControlArcs[],
  k: number,
  tolerance: number,
): number[] {
  const { breaks, controlDegrees } = trajectory.data.mesh;
  const length = breaks[k + 1] - breaks[k];
  // The objective errs by about the square of the stretch in which the jump may lie.
  const isWide = (share: number) => (share * length) ** 2 > tolerance;
  const isCalmedNearJump = arcs.some(
    (arc, i) => controlDegrees[k][i] === CALMED_DEGREE && (arc.jumpsInto(k) || arc.jumpsInto(k + 1)),
  );
  if (isCalmedNearJump && isWide(0.2)) return evenCuts(3);
  const { stateBasis, controlDegree, weights } = trajectory.schemes[k];
  const gap = stateBasis.nodes[1];
  // A control that is free at the interval's right end can already move a jump to the left.
  const ends = controlDegree === weights.length - 1 ? [0] : [0, 1];
  return isWide(gap)
    ? ends.filter((end) => arcs.some((arc) => arc.jumpsInto(k + end))).map((end) => Math.abs(end - gap))
    : [];
}

function remedyFor(
  trajectory: Trajectory,
  arcs: ControlArcs[],
  k: number,
  check: IntervalCheck,
  policy: RefinementPolicy,
): Remedy {
  const { mesh } = trajectory.data;
  const length = mesh.breaks[k + 1] - mesh.breaks[k];
  const excess = excessOf(check, policy.tolerance);
  const degree = mesh.degrees[k];
  if (excess <= 1) return { cuts: cutsAroundJumps(trajectory, arcs, k, policy.tolerance), degree };
  const bangs = arcs.flatMap((arc) => arc.bangInside(k) ?? []);
  if (bangs.length > 0 && policy.mayMoveBreaks) return { cuts: bangs, degree, isSwitch: true };

  // At a corner a higher degree buys nothing, and the error falls only with a low power of the length.
  const rough = Math.min(degree, policy.baseDegree);
  const hasCorner = check.violation > check.error || arcs.some((arc) => arc.meetsBoundIn(k));
  if (!hasCorner) return smoothRemedy(degree, excess);
  const pieces = clamp(Math.ceil(excess ** (1 / 3)), 2, MOST_PIECES);
  const isTouch = pieces === 2 && check.violation > check.error;
  return {
    cuts: isTouch ? [clamp((check.violationAt - mesh.breaks[k]) / length, 0.3, 0.7)] : evenCuts(pieces),
    degree: rough,
  };
}

function calmingRemedy(
  { breaks, degrees, controlDegrees }: Mesh,
  k: number,
  chatters: boolean[],
): Remedy | undefined {
  const calmed = chatters.map((isChattering, i) =>
    isChattering ? CALMED_DEGREE : (controlDegrees[k][i] ?? null),
  );
  if (!chatters.includes(true)) return undefined;
  return {
    cuts: evenCuts(Math.ceil((breaks[k + 1] - breaks[k]) / CALMED_LENGTH)),
    degree: degrees[k],
    controlDegrees: calmed,
  };
}

/** The next mesh, or undefined if this one cannot be improved or needs no improvement. */
export function refine(
  trajectory: Trajectory,
  checks: IntervalCheck[],
  policy: RefinementPolicy,
): Mesh | undefined {
  const old = trajectory.data.mesh;
  const arcs = controlArcsOf(trajectory);
  const mesh: Mesh = { method: old.method, breaks: [], degrees: [], controlDegrees: [] };
  const chatter = chatterByInterval(old, arcs, checks, policy);
  const last = checks.length - 1;
  let start = 0;
  checks.forEach((check, k) => {
    const {
      cuts,
      degree,
      isSwitch,
      controlDegrees = old.controlDegrees[k],
    } = calmingRemedy(old, k, chatter[k]) ?? remedyFor(trajectory, arcs, k, check, policy);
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
    mesh.degrees.push(...starts.map(() => usableDegree(old.method, degree)));
    mesh.controlDegrees.push(...starts.map(() => controlDegrees));
    start = end;
  });
  mesh.breaks.push(1);
  const isSame = (['breaks', 'degrees', 'controlDegrees'] as const).every(
    (key) => String(mesh[key]) === String(old[key]),
  );
  return isSame ? undefined : mesh;
}
