import { kinksIn, type Node } from '../../expression/graph';
import { formulasOf, rewritten, type ControlProblem } from '../../model/problem';
import { AdaptiveSolver, type Attempt } from '../adaptive';
import { argumentSizes, withMagnitude } from './kinks';
import { compileProblem } from '../collocation/compiled-problem';
import { objectiveAlong, probesOf } from '../probe';
import type { Session } from '../session';
import type { TrajectoryData } from '../trajectory';
import { excessOf, verify } from '../refinement/verify';

/** Relative to the size of a corner's argument. */
const ROUNDINGS = [1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6];

function rounded(problem: ControlProblem, kinks: Node[], radii: number[]): ControlProblem {
  const g = problem.graph;
  return rewritten(problem, (node, args) => {
    if (!kinks.includes(node)) return undefined;
    const squared = g.add(g.mul(args[0], args[0]), g.constant(radii[kinks.indexOf(node)] ** 2));
    return withMagnitude(g, node, args, g.apply('sqrt', squared));
  });
}

/**
 * Newton's method cannot rest on the corner of abs, sign, min or max. This rounds the corners and sharpens
 * them step by step, until the plan holds for the problem as written. Failing that, it gives the closest plan.
 */
export function solveBySmoothing(
  session: Session,
  { problem }: AdaptiveSolver,
  start: TrajectoryData,
): Attempt | undefined {
  const { surfaces } = session;
  const { tolerance } = session.settings;
  const kinks = kinksIn(formulasOf(problem));
  if (kinks.length === 0) return undefined;
  session.announce('rounding the corners of abs, sign, min and max, then sharpening them');
  const sizes = argumentSizes(kinks, probesOf(problem, surfaces, start));

  let attempt: Attempt | undefined;
  let closest: Attempt | undefined;
  for (const rounding of ROUNDINGS) {
    const smooth = compileProblem(
      rounded(
        problem,
        kinks,
        sizes.map((size) => rounding * size),
      ),
    );
    const solver = new AdaptiveSolver(smooth, Math.max(tolerance / 2, rounding ** 2));
    attempt = solver.solve(session, attempt?.trajectory ?? start, attempt !== undefined);
    if (attempt.status !== 'solved' || !attempt.converged) break;
    const { trajectory } = attempt;
    const probes = probesOf(problem, surfaces, trajectory);
    const gap = Math.abs(objectiveAlong(probes) - objectiveAlong(probesOf(smooth, surfaces, trajectory)));
    const checks = probes.map((probe) => verify(probe, tolerance));
    const holds =
      gap <= 10 * tolerance * trajectory.scales.objective &&
      checks.flat().every((check) => excessOf(check, tolerance) <= 1);
    closest = {
      trajectory,
      status: holds ? 'solved' : 'not-converged',
      converged: { ...attempt.converged, checks },
    };
    if (holds) break;
  }
  return closest;
}
