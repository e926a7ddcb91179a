import { clamp, linspace } from '../../../shared/numbers';
import { calmingDegrees, SINGULAR_DEGREE } from './chatter';
import type { Mesh } from '../collocation/mesh';
import { usableDegree } from '../collocation/schemes';
import { controlArcsOf, type ControlArcs } from './switches';
import type { PhaseTrajectory } from '../phase-trajectory';
import type { Probe } from '../probe';
import { cornerLoss } from './rate-corners';
import { excessOf, type IntervalCheck } from './verify';

/** Beyond this, two intervals factor faster than one. */
const HIGHEST_DEGREE = 7;
const MOST_PIECES = 5;
/** A switch this close to a break moves the break rather than add a sliver. */
const NEAR_BREAK = 0.1;
/** As a share of the phase. Cutting finer than this is runaway, and the plan stops at its limit instead. */
const SHORTEST_INTERVAL = 1e-9;

/** Short enough that a control of straight pieces loses nothing. */
const CALMED_LENGTH = 1 / 25;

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
  controlDegrees?: (number | null)[];
  isSwitch?: boolean;
}

const evenCuts = (pieces: number) => linspace(0, 1, pieces + 1).slice(1, -1);

/** Smooth error falls fastest with the degree, and after that with the length. */
function smoothRemedy(degree: number, excess: number): Remedy {
  const raised = degree + Math.ceil(Math.log(2 * excess) / Math.log(degree + 3));
  if (raised <= HIGHEST_DEGREE) return { cuts: [], degree: raised };
  const pieces = clamp(Math.ceil((2 * excess) ** (1 / (degree + 1))), 2, MOST_PIECES);
  return { cuts: evenCuts(pieces), degree };
}

/** An interval that flies may still cost optimality, where a jump of a control cannot move to its best place. */
function cutsAroundJumps(
  trajectory: PhaseTrajectory,
  arcs: ControlArcs[],
  k: number,
  tolerance: number,
): number[] {
  const { breaks, controlDegrees } = trajectory.data.mesh;
  const length = breaks[k + 1] - breaks[k];
  // The objective errs by about the square of the stretch in which the jump may lie.
  const isWide = (share: number) => (share * length) ** 2 > tolerance;
  const isCalmedNearJump = arcs.some(
    (arc) => controlDegrees[k][arc.control] === SINGULAR_DEGREE && (arc.jumpsInto(k) || arc.jumpsInto(k + 1)),
  );
  const hidesSwitch = arcs.some((arc) => controlDegrees[k][arc.control] === 0 && arc.isAloneOffBounds(k));
  if ((isCalmedNearJump && isWide(0.2)) || (hidesSwitch && isWide(1))) return evenCuts(3);
  const { stateBasis, controlDegree, weights } = trajectory.schemes[k];
  const gap = stateBasis.nodes[1];
  // A control that is free at the interval's right end can already move a jump to the left.
  const ends = controlDegree === weights.length - 1 ? [0] : [0, 1];
  const isFree = (control: number, end: number) =>
    controlDegrees[k][control] !== 0 && controlDegrees[k + 2 * end - 1]?.[control] !== 0;
  return isWide(gap)
    ? ends
        .filter((end) => arcs.some((arc) => isFree(arc.control, end) && arc.jumpsInto(k + end)))
        .map((end) => Math.abs(end - gap))
    : [];
}

function remedyFor(
  { trajectory, phase }: Probe,
  arcs: ControlArcs[],
  k: number,
  check: IntervalCheck,
  policy: RefinementPolicy,
): Remedy {
  const { mesh } = trajectory.data;
  const length = mesh.breaks[k + 1] - mesh.breaks[k];
  const excess = excessOf(check, policy.tolerance);
  const degree = mesh.degrees[k];
  const rough = Math.min(degree, policy.baseDegree);
  const loss = Math.max(0, ...arcs.map((arc, i) => cornerLoss(trajectory, arc, k, phase.controls[i].rate)));
  if (loss > policy.tolerance * Math.max(1, excess / 100))
    return {
      cuts: evenCuts(clamp(Math.ceil(Math.sqrt(loss / policy.tolerance)), 2, MOST_PIECES)),
      degree: rough,
    };

  const jumping = arcs.filter((_, i) => !phase.continuousControls[i]);
  // A smeared switch may fly exactly. It still costs the objective about its impulse times the distance that it is moved.
  const bangs = jumping
    .flatMap((arc) => arc.bangInside(k) ?? [])
    .filter((place) => excess > 1 || Math.min(place, 1 - place) * length ** 2 > policy.tolerance / 10);
  if (bangs.length > 0 && policy.mayMoveBreaks) return { cuts: bangs, degree, isSwitch: true };
  if (excess <= 1) return { cuts: cutsAroundJumps(trajectory, jumping, k, policy.tolerance), degree };

  const leaps = jumping.flatMap((arc) => arc.leapInside(k) ?? []);
  if (leaps.length > 0) return { cuts: leaps, degree };

  // At a corner a higher degree buys nothing, and the error falls only with a low power of the length.
  const hasCorner =
    (check.violation > check.error && !check.ridesLimit) || arcs.some((arc) => arc.meetsBoundIn(k));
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
  lowered: (number | undefined)[],
): Remedy | undefined {
  if (lowered.every((degree) => degree === undefined)) return undefined;
  const cuts = evenCuts(Math.ceil((breaks[k + 1] - breaks[k]) / CALMED_LENGTH));
  return {
    cuts,
    degree: degrees[k],
    controlDegrees: lowered.map((degree, i) => degree ?? controlDegrees[k][i] ?? null),
  };
}

/** The phase's next mesh, or the same one if that cannot be improved or needs no improvement. */
export function refine(probe: Probe, checks: IntervalCheck[], policy: RefinementPolicy): Mesh {
  const { trajectory, phase, scales } = probe;
  const old = trajectory.mesh;
  const arcs = controlArcsOf(trajectory, scales.controls);
  const mesh: Mesh = { method: old.method, breaks: [], degrees: [], controlDegrees: [] };
  const lowered = calmingDegrees(old, arcs, checks, phase, policy.tolerance);
  const last = checks.length - 1;
  let start = 0;
  checks.forEach((check, k) => {
    const {
      cuts,
      degree,
      isSwitch,
      controlDegrees = old.controlDegrees[k],
    } = calmingRemedy(old, k, lowered[k]) ?? remedyFor(probe, arcs, k, check, policy);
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
  return isSame ? old : mesh;
}
