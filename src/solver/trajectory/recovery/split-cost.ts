import { compile, type Kernel } from '../../expression/compile';
import { jacobian } from '../../expression/differentiate';
import { nodesOf, reachable, type Node } from '../../expression/graph';
import { FREE, type Constraint, type Control, type Phase, type Range } from '../../model/problem';
import { AdaptiveSolver, type Attempt } from '../adaptive';
import {
  compileProblem,
  controlBoundsOf,
  freeNodes,
  type CompiledProblem,
} from '../collocation/compiled-problem';
import { objectiveAlong, probesOf, type Probe } from '../probe';
import { withFunctionScales } from '../scaling';
import type { Session } from '../session';
import type { TrajectoryData } from '../trajectory';
import { argumentSizes, kinksIn, withMagnitude } from './kinks';

/** Costs in which each corner's argument x is split as x = above − below, and |x| is above + below. */
interface Split {
  costs: Node[];
  kinks: Node[];
  /** Two for each kink. */
  parts: Control[];
  /** One for each kink. */
  links: Constraint[];
  /** The arguments of the kinks. */
  values: Kernel;
}

function split(problem: CompiledProblem, given: Node[]): Split {
  const g = problem.graph;
  const kinks = kinksIn(given).filter((kink) => kink.kind === 'primitive' && kink.name !== 'sign');
  const parts = [...kinks, ...kinks].map(() => ({
    name: '',
    node: g.variable(),
    min: 0,
    max: Infinity,
    rate: FREE,
  }));
  const links: Constraint[] = [];
  const costs = g.rewrite(given, (node, args) => {
    const k = kinks.indexOf(node);
    if (k < 0) return undefined;
    const [above, below] = nodesOf(parts.slice(2 * k));
    links[k] = { name: '', key: '', relation: '', node: g.sub(args[0], g.sub(above, below)), min: 0, max: 0 };
    return withMagnitude(g, node, args, g.add(above, below));
  });
  return {
    costs,
    kinks,
    parts,
    links,
    values: compile(
      freeNodes(problem),
      kinks.map(({ args }) => args[0]),
    ),
  };
}

function partsAt({ kinks, values }: Split, probe: Probe): number[] {
  const output = new Float64Array(kinks.length);
  values(probe.point(), 0, output, 0, probe.surfaces);
  return [...output].flatMap((value) => [Math.max(0, value) || 0, Math.max(0, -value) || 0]);
}

/**
 * A cost such as ∫|u| rests on its corner for whole arcs, where Newton's method cannot. With each argument split
 * into its parts above and below zero, the corner becomes their bounds, and refinement finds its switches as it
 * finds any others. This is exact wherever a smaller magnitude is better.
 */
export class SplitCost {
  /** Whether the cost is linear in the magnitudes, which leaves its corners sharp. */
  readonly isSharp: boolean;
  private readonly running: Split;
  private readonly final: Split;
  private solver?: AdaptiveSolver;

  constructor(
    private readonly problem: CompiledProblem,
    private readonly tolerance: number,
  ) {
    this.running = split(
      problem,
      problem.phases.map(({ runningCost }) => runningCost),
    );
    this.final = split(problem, [problem.finalCost]);
    const parts = nodesOf([...this.running.parts, ...this.final.parts]);
    const slopes = nodesOf(jacobian(problem.graph, [...this.running.costs, ...this.final.costs], parts));
    this.isSharp = parts.length > 0 && !reachable(slopes).some((node) => parts.includes(node));
  }

  /** Undefined where the cost has no corner, or the split is not exact. */
  solve(session: Session, start: TrajectoryData, isWarm: boolean): Attempt | undefined {
    if (this.running.kinks.length + this.final.kinks.length === 0) return undefined;
    session.announce('splitting the corners of the objective into their two sides');
    const asWritten = (data: TrajectoryData) => probesOf(this.problem, session.surfaces, this.lowered(data));
    this.solver ??= new AdaptiveSolver(this.splitProblem(), this.tolerance);
    const { problem } = this.solver;
    const attempt = this.solver.solve(
      session,
      this.lifted(session, problem, start, isWarm),
      isWarm,
      asWritten,
    );
    const { trajectory } = attempt;
    const gap =
      objectiveAlong(asWritten(trajectory)) - objectiveAlong(probesOf(problem, session.surfaces, trajectory));
    const isExact = attempt.converged && Math.abs(gap) <= this.tolerance * trajectory.scales.objective;
    return isExact ? { ...attempt, trajectory: this.lowered(trajectory) } : undefined;
  }

  private splitProblem(): CompiledProblem {
    const { problem, running, final } = this;
    const fresh = () => running.parts.map(() => problem.graph.variable());
    const splitPhase = (phase: Phase, p: number): Phase => {
      const used = new Set(reachable([phase.runningCost]));
      const rangeOf = (kink: Node): Range =>
        used.has(kink)
          ? (phase.controls.find(({ node }) => node === kink.args[0]) ?? FREE)
          : { min: 0, max: 0 };
      const reaches = running.kinks.map(rangeOf).flatMap(({ min, max }) => [max, -min]);
      return {
        ...phase,
        controls: [
          ...phase.controls,
          ...running.parts.map((part, j) => ({ ...part, max: Math.max(0, reaches[j]) })),
        ],
        path: [...phase.path, ...running.links.filter((_, k) => used.has(running.kinks[k]))],
        final: [...phase.final, ...(p === problem.phases.length - 1 ? final.links : [])],
        runningCost: running.costs[p],
      };
    };
    return compileProblem({
      ...problem,
      controls: [...problem.controls, ...running.parts],
      controlRates: [...problem.controlRates, ...fresh()],
      origin: [...problem.origin, ...fresh()],
      parameters: [...problem.parameters, ...final.parts],
      phases: problem.phases.map(splitPhase),
      finalCost: final.costs[0],
    });
  }

  private lifted(
    { surfaces }: Session,
    larger: CompiledProblem,
    start: TrajectoryData,
    isSolution: boolean,
  ): TrajectoryData {
    const { running, final } = this;
    const probes = probesOf(this.problem, surfaces, start);
    const sizesOf = ({ kinks }: Split) => argumentSizes(kinks, probes).flatMap((size) => [size, size]);
    const phases = probes.map((probe, p) => {
      const controls: number[] = [];
      probe.forEachPoint(() => controls.push(...probe.control, ...partsAt(running, probe)));
      return { ...start.phases[p], controls, controlBounds: controlBoundsOf(larger.phases[p]) };
    });
    const parameters = [...start.parameters, ...partsAt(final, probes[probes.length - 1].moveToEnd())];
    const scales = {
      ...start.scales,
      controls: [...start.scales.controls, ...sizesOf(running)],
      parameters: [...start.scales.parameters, ...sizesOf(final)],
    };
    const data = { ...start, phases, parameters };
    return { ...data, scales: withFunctionScales(probesOf(larger, surfaces, data), scales, isSolution) };
  }

  private lowered(data: TrajectoryData): TrajectoryData {
    const { controls, parameters } = this.problem;
    const width = controls.length + this.running.parts.length;
    const { scales } = data;
    return {
      ...data,
      phases: data.phases.map((phase) => ({
        ...phase,
        controls: phase.controls.filter((_, i) => i % width < controls.length),
        controlBounds: phase.controlBounds.slice(0, controls.length),
      })),
      parameters: data.parameters.slice(0, parameters.length),
      scales: {
        ...scales,
        controls: scales.controls.slice(0, controls.length),
        parameters: scales.parameters.slice(0, parameters.length),
      },
    };
  }
}
