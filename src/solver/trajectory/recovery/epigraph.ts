import type { Node } from '../../expression/graph';
import { FREE, type Constraint, type Control } from '../../model/problem';
import { AdaptiveSolver, type Attempt } from '../adaptive';
import { argumentSizes, kinksIn, withMagnitude } from './kinks';
import { compileProblem, controlBoundsOf } from '../collocation/compiled-problem';
import { objectiveAlong, probesOf } from '../probe';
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
  const { graph: g, controls, parameters, phases } = problem;
  const probesAlong = (trajectory: TrajectoryData) => probesOf(problem, session.surfaces, trajectory);
  const lift = (costs: Node[]) => {
    const kinks = kinksIn(costs).filter((kink) => kink.kind === 'primitive' && kink.name !== 'sign');
    const sizes = argumentSizes(kinks, probesAlong(start));
    const unknowns: Control[] = kinks.map(() => ({ name: '', node: g.variable(), ...FREE, rate: FREE }));
    const limits: Constraint[] = [];
    const lifted = g.rewrite(costs, (node, args) => {
      const magnitude = unknowns[kinks.indexOf(node)]?.node;
      if (!magnitude) return undefined;
      for (const margin of [g.sub(magnitude, args[0]), g.add(magnitude, args[0])])
        limits.push({ name: '', key: '', relation: '', node: margin, min: 0, max: Infinity });
      return withMagnitude(g, node, args, magnitude);
    });
    return { lifted, unknowns, limits, sizes };
  };
  const [running, final] = [lift(phases.map(({ runningCost }) => runningCost)), lift([problem.finalCost])];
  if (running.unknowns.length + final.unknowns.length === 0 || controls.length === 0) return undefined;
  session.announce('replacing the corners in the objective by constraints');

  const fresh = () => running.unknowns.map(() => g.variable());
  const lifted = compileProblem({
    ...problem,
    controls: [...controls, ...running.unknowns],
    controlRates: [...problem.controlRates, ...fresh()],
    origin: [...problem.origin, ...fresh()],
    parameters: [...parameters, ...final.unknowns],
    phases: phases.map((phase, p) => ({
      ...phase,
      controls: [...phase.controls, ...running.unknowns],
      path: [...phase.path, ...running.limits],
      final: [...phase.final, ...(p === phases.length - 1 ? final.limits : [])],
      runningCost: running.lifted[p],
    })),
    finalCost: final.lifted[0],
  });
  const guess: TrajectoryData = {
    ...start,
    phases: start.phases.map((phase, p) => ({
      ...phase,
      controls: mapRows(phase.controls, controls.length, (row) => [...row, ...running.sizes]),
      controlBounds: controlBoundsOf(lifted.phases[p]),
    })),
    parameters: [...start.parameters, ...final.sizes],
  };
  const variables = {
    ...start.scales,
    controls: [...start.scales.controls, ...running.sizes],
    parameters: [...start.scales.parameters, ...final.sizes],
  };
  guess.scales = withFunctionScales(probesOf(lifted, session.surfaces, guess), variables, false);
  const attempt = new AdaptiveSolver(lifted, session.settings.tolerance).solve(session, guess, false);
  if (attempt.status !== 'solved') return undefined;

  const solution = attempt.trajectory;
  const { scales } = solution;
  const trajectory = {
    ...solution,
    phases: solution.phases.map((phase, p) => ({
      ...phase,
      controls: mapRows(phase.controls, lifted.controls.length, (row) => row.slice(0, controls.length)),
      controlBounds: start.phases[p].controlBounds,
    })),
    parameters: solution.parameters.slice(0, parameters.length),
    scales: {
      ...scales,
      controls: scales.controls.slice(0, controls.length),
      parameters: scales.parameters.slice(0, parameters.length),
    },
  };
  const gap = Math.abs(
    objectiveAlong(probesAlong(trajectory)) - objectiveAlong(probesOf(lifted, session.surfaces, solution)),
  );
  return gap <= session.settings.tolerance * scales.objective ? { ...attempt, trajectory } : undefined;
}
