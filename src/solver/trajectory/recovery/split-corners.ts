import { clamp } from '../../../shared/numbers';
import { compile, type Kernel } from '../../expression/compile';
import { jacobian } from '../../expression/differentiate';
import { kinksIn, nodesOf, reachable, type Node } from '../../expression/graph';
import {
  FREE,
  runningFormulas,
  type Constraint,
  type Control,
  type Phase,
  type Range,
} from '../../model/problem';
import { AdaptiveSolver, type Attempt } from '../adaptive';
import {
  compileProblem,
  controlBoundsOf,
  freeNodes,
  type CompiledProblem,
} from '../collocation/compiled-problem';
import { objectiveAlong, probesOf, totalsAlong, type Probe } from '../probe';
import { withFunctionScales } from '../scaling';
import type { Session } from '../session';
import type { TrajectoryData } from '../trajectory';
import { argumentSizes, withMagnitude } from './kinks';

/** Formulas in which each corner's argument x is split as x = above − below, and |x| is above + below. */
interface Split {
  formulas: Map<Node, Node>;
  kinks: Node[];
  /** Two for each kink. */
  parts: Control[];
  /** One for each kink. */
  links: Constraint[];
  /** The arguments of the kinks. */
  values: Kernel;
}

/** Relative to their scales: a split that changes a rate or the cost by more than this is not exact. */
const INEXACT = 1e-4;

const magnitudesIn = (formulas: Node[]) =>
  kinksIn(formulas).filter((kink) => kink.kind === 'primitive' && kink.name !== 'sign');
const dependsOn = (formulas: Node[], variables: Node[]) =>
  reachable(formulas).some((node) => variables.includes(node));

function split(problem: CompiledProblem, given: Node[], kinks: Node[]): Split {
  const g = problem.graph;
  const parts = [...kinks, ...kinks].map(() => ({
    name: '',
    node: g.variable(),
    min: 0,
    max: Infinity,
    rate: FREE,
  }));
  const links: Constraint[] = [];
  const rewritten = g.rewrite(given, (node, args) => {
    const k = kinks.indexOf(node);
    if (k < 0) return undefined;
    const [above, below] = nodesOf(parts.slice(2 * k));
    links[k] = { name: '', key: '', relation: '', node: g.sub(args[0], g.sub(above, below)), min: 0, max: 0 };
    return withMagnitude(g, node, args, g.add(above, below));
  });
  const formulas = new Map(given.map((formula, i) => [formula, rewritten[i]]));
  return {
    formulas,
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

/** Whether the split leaves the rates and the running cost as they are written, at every point. */
function agrees(written: Probe[], larger: Probe[]): boolean {
  const { states, objective } = larger[0].scales;
  return written.every((probe, p) => {
    const gaps = new Float64Array(states.length + 1);
    probe.forEachPoint((weight, k) => {
      const outputs = larger[p].moveTo(k, probe.input[probe.problem.columns.fraction]).running();
      probe
        .running()
        .subarray(0, gaps.length)
        .forEach((value, i) => (gaps[i] += weight * Math.abs(value - outputs[i])));
    });
    return gaps.every((gap, i) => gap <= INEXACT * (states[i] ?? objective));
  });
}

/**
 * A plan that spends ∫|u| rests on the corner for whole arcs, where Newton's method cannot. With each argument split
 * into its parts above and below zero, the corner becomes their bounds, and refinement finds its switches as it
 * finds any others. This is exact wherever a smaller magnitude is better.
 */
export class SplitCorners {
  /** Whether the plan is likely to rest on these corners: all is linear in their magnitudes. */
  readonly isSharp: boolean;
  /** Whether this splits anything that a narrower reach does not. */
  readonly isNeeded: boolean;
  private readonly running: Split;
  private readonly final: Split;
  private solver?: AdaptiveSolver;

  /** `reach` is the objective alone, or also the controls' corners in the rates and the constraints. */
  constructor(
    private readonly problem: CompiledProblem,
    private readonly tolerance: number,
    readonly reach: NonNullable<TrajectoryData['split']>,
  ) {
    const { phases, finalCost } = problem;
    const costs = phases.map(({ runningCost }) => runningCost);
    const others = phases
      .flatMap((phase) => this.formulasOf(phase))
      .filter((formula) => !costs.includes(formula));
    const steered = magnitudesIn(others).filter(({ args }) =>
      dependsOn([args[0]], nodesOf(problem.controls)),
    );
    this.running = split(problem, [...costs, ...others], [...new Set([...magnitudesIn(costs), ...steered])]);
    this.final = split(problem, [finalCost], magnitudesIn([finalCost]));
    const parts = nodesOf([...this.running.parts, ...this.final.parts]);
    const formulas = [...this.running.formulas.values(), ...this.final.formulas.values()];
    this.isNeeded = (reach === 'objective' ? parts : steered).length > 0;
    this.isSharp =
      this.isNeeded &&
      !dependsOn(nodesOf(jacobian(problem.graph, formulas, parts)), parts) &&
      !dependsOn(
        steered.map(({ args }) => args[0]),
        nodesOf(problem.states),
      );
  }

  /** Undefined where the split is not exact. */
  solve(session: Session, start: TrajectoryData, isWarm: boolean): Attempt | undefined {
    session.announce('splitting the corners of abs, min and max into their two sides');
    this.solver ??= new AdaptiveSolver(this.splitProblem(), this.tolerance);
    const { problem } = this.solver;
    const asSplit = (data: TrajectoryData) => probesOf(problem, session.surfaces, data);
    const asWritten = (data: TrajectoryData) => probesOf(this.problem, session.surfaces, this.lowered(data));
    const attempt = this.solver.solve(
      session,
      this.lifted(session, problem, start, isWarm),
      isWarm,
      (data) => {
        const written = asWritten(data);
        return agrees(written, asSplit(data)) ? written : undefined;
      },
    );
    const { trajectory, converged } = attempt;
    const { scales } = trajectory;
    const [objective, ...integrals] = totalsAlong(asWritten(trajectory));
    const gaps = [
      (objective - objectiveAlong(asSplit(trajectory))) / scales.objective,
      ...problem.integrals.map(
        ({ min, max }, c) => (integrals[c] - clamp(integrals[c], min, max)) / scales.integrals[c],
      ),
    ];
    const isExact = converged && gaps.every((gap) => Math.abs(gap) <= this.tolerance);
    return isExact ? { ...attempt, trajectory: this.lowered(trajectory) } : undefined;
  }

  private formulasOf(phase: Phase): Node[] {
    return this.reach === 'objective' ? [phase.runningCost] : runningFormulas(phase);
  }

  private splitProblem(): CompiledProblem {
    const { problem, running, final } = this;
    const fresh = () => running.parts.map(() => problem.graph.variable());
    const splitPhase = (phase: Phase, p: number): Phase => {
      const used = new Set(reachable(this.formulasOf(phase)));
      const change = (formula: Node) => running.formulas.get(formula) ?? formula;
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
        states: phase.states.map((state) => ({ ...state, rate: change(state.rate) })),
        integrands: phase.integrands.map(change),
        path: [
          ...phase.path.map((limit) => ({ ...limit, node: change(limit.node) })),
          ...running.links.filter((_, k) => used.has(running.kinks[k])),
        ],
        final: [...phase.final, ...(p === problem.phases.length - 1 ? final.links : [])],
        runningCost: change(phase.runningCost),
      };
    };
    return compileProblem({
      ...problem,
      controls: [...problem.controls, ...running.parts],
      controlRates: [...problem.controlRates, ...fresh()],
      origin: [...problem.origin, ...fresh()],
      parameters: [...problem.parameters, ...final.parts],
      phases: problem.phases.map(splitPhase),
      finalCost: final.formulas.get(problem.finalCost) as Node,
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
      split: this.reach,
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
