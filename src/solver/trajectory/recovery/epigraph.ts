import type { Node } from '../../expression/graph';
import type { Constraint, Variable } from '../../model/problem';
import { AdaptiveSolver, type Attempt } from '../adaptive';
import { argumentSizes, kinksIn, withMagnitude } from './kinks';
import { compileProblem } from '../collocation/point-functions';
import { Probe } from '../probe';
import { withFunctionScales } from '../scaling';
import type { Session } from '../session';
import type { TrajectoryData } from '../trajectory';

/** Rewrites a table of `width` columns row by row. */
function mapRows(table: number[], width: number, change: (row: number[]) => number[]): number[] {
  return Array.from({ length: table.length / width }, (_, i) =>
    change(table.slice(i * width, (i + 1) * width)),
  ).flat();
}

/**
 * A cost such as ∫|u| rests on its corner for whole arcs. This replaces each magnitude in the cost by a new
 * unknown that is at least the argument and at least its negative, which is exact wherever smaller is better.
 */
export function solveByEpigraph(
  session: Session,
  { problem }: AdaptiveSolver,
  start: TrajectoryData,
): Attempt | undefined {
  const { graph: g, controls, parameters } = problem;
  const probeOf = (trajectory: TrajectoryData) => new Probe(problem, session.surfaces, trajectory);
  const lift = (cost: Node) => {
    const kinks = kinksIn([cost]).filter((kink) => kink.kind === 'primitive' && kink.name !== 'sign');
    const sizes = argumentSizes(kinks, probeOf(start));
    const unknowns: Variable[] = kinks.map(() => ({
      name: '',
      node: g.variable(),
      min: -Infinity,
      max: Infinity,
    }));
    const limits: Constraint[] = [];
    const [lifted] = g.rewrite([cost], (node, args) => {
      const magnitude = unknowns[kinks.indexOf(node)]?.node;
      if (!magnitude) return undefined;
      for (const margin of [g.sub(magnitude, args[0]), g.add(magnitude, args[0])])
        limits.push({ name: '', relation: '', node: margin, min: 0, max: Infinity });
      return withMagnitude(g, node, args, magnitude);
    });
    return { lifted, unknowns, limits, sizes };
  };
  const [running, final] = [lift(problem.runningCost), lift(problem.finalCost)];
  if (running.unknowns.length + final.unknowns.length === 0 || controls.length === 0) return undefined;
  session.announce('replacing the corners in the objective by constraints');

  const lifted = compileProblem({
    ...problem,
    controls: [...controls, ...running.unknowns],
    parameters: [...parameters, ...final.unknowns],
    path: [...problem.path, ...running.limits],
    final: [...problem.final, ...final.limits],
    runningCost: running.lifted,
    finalCost: final.lifted,
  });
  const guess: TrajectoryData = {
    ...start,
    controls: mapRows(start.controls, controls.length, (row) => [...row, ...running.sizes]),
    parameters: [...start.parameters, ...final.sizes],
    controlBounds: [...start.controlBounds, ...running.sizes.map((): [null, null] => [null, null])],
  };
  const variables = {
    ...start.scales,
    controls: [...start.scales.controls, ...running.sizes],
    parameters: [...start.scales.parameters, ...final.sizes],
  };
  guess.scales = withFunctionScales(new Probe(lifted, session.surfaces, guess), variables, false);
  const attempt = new AdaptiveSolver(lifted, session.settings.tolerance).solve(session, guess, false);
  if (attempt.status !== 'solved') return undefined;

  const solution = attempt.trajectory;
  const { scales } = solution;
  const trajectory = {
    ...solution,
    controls: mapRows(solution.controls, lifted.controls.length, (row) => row.slice(0, controls.length)),
    parameters: solution.parameters.slice(0, parameters.length),
    controlBounds: start.controlBounds,
    scales: {
      ...scales,
      controls: scales.controls.slice(0, controls.length),
      parameters: scales.parameters.slice(0, parameters.length),
    },
  };
  const gap = Math.abs(
    probeOf(trajectory).objective() - new Probe(lifted, session.surfaces, solution).objective(),
  );
  return gap <= session.settings.tolerance * scales.objective ? { ...attempt, trajectory } : undefined;
}
