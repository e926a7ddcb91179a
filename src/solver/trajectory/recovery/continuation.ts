import type { UnmetConstraint } from '../../../shared/results/plan';
import type { Node } from '../../expression/graph';
import type { Constraint, ControlProblem, Range, Variable } from '../../model/problem';
import { AdaptiveSolver, type Attempt } from '../adaptive';
import { compileProblem, type CompiledProblem } from '../collocation/point-functions';
import { Probe } from '../probe';
import { sampleFlight, spansWhere } from '../report/samples';
import { solutionScales, withFunctionScales } from '../scaling';
import type { Session } from '../session';
import type { Scales, TrajectoryData } from '../trajectory';

/**
 * The objective's weight against the slacks, step by step. The middle step gives a plan worth showing.
 * The last proves that it was not the objective that kept the limits from being met.
 */
const OBJECTIVE_WEIGHTS = [1e-1, 1e-4, 0];
/** A smaller slack, relative to its constraint's scale, is the barrier's doing. */
const NO_SLACK = 1e-5;
/**
 * The nearest plan need only show which limits break. Without an objective its controls are barely determined,
 * and refining them further would spend the whole budget. A slack within ten times this may be the mesh's doing.
 */
const RELAXED_TOLERANCE = 1e-3;
/** Keeps the controls determined once the objective no longer does. */
const CONTROL_WEIGHT = 1e-5;
/** A slack prices only the worst breach. This keeps the rest of the flight from breaking the limit for free. */
const LINGERING_WEIGHT = 1;
const FREE = { min: -Infinity, max: Infinity };

/** One side of a limit that the relaxed problem may break, by a slack that it pays for. */
interface Relaxed {
  name: string;
  isFinal: boolean;
  scale: number;
  /** The breach, relative to the scale: positive where the limit is broken. */
  breach: Node;
}

function relaxedLimits(problem: ControlProblem, scales: Scales): Relaxed[] {
  const g = problem.graph;
  const sides = (
    name: string,
    node: Node,
    { min, max }: Range,
    scale: number,
    isFinal: boolean,
  ): Relaxed[] => {
    const breaches = [
      ...(min > -Infinity ? [g.sub(g.constant(min), node)] : []),
      ...(max < Infinity ? [g.sub(node, g.constant(max))] : []),
    ];
    return breaches.map((breach) => ({ name, isFinal, scale, breach: g.div(breach, g.constant(scale)) }));
  };
  return [
    ...problem.path.flatMap((c, i) => sides(`constraints.path.${c.name}`, c.node, c, scales.path[i], false)),
    ...problem.states.flatMap(({ name, node, min, max, final }, i) => [
      ...sides(`states.${name}.min`, node, { ...FREE, min }, scales.states[i], false),
      ...sides(`states.${name}.max`, node, { ...FREE, max }, scales.states[i], false),
      ...sides(
        `states.${name}.final`,
        node,
        {
          min: final.min > min || final.max === min ? final.min : -Infinity,
          max: final.max < max || final.min === max ? final.max : Infinity,
        },
        scales.states[i],
        true,
      ),
    ]),
    ...problem.final.flatMap((c, i) =>
      sides(`constraints.final.${c.name}`, c.node, c, scales.final[i], true),
    ),
  ];
}

/** The dynamics, the start and the bounds of controls, parameters and time stay hard. */
function relaxedProblem(
  problem: ControlProblem,
  scales: Scales,
  limits: Relaxed[],
  objectiveWeight: number,
): CompiledProblem {
  const g = problem.graph;
  const times = (factor: number, node: Node) => g.mul(g.constant(factor), node);
  const slacks: Variable[] = limits.map(({ name }) => ({ name, node: g.variable(), min: 0, max: Infinity }));
  const constraints = (isFinal: boolean): Constraint[] =>
    limits.flatMap(({ name, breach }, i) =>
      limits[i].isFinal === isFinal
        ? [{ name, relation: name, node: g.sub(breach, slacks[i].node), min: -Infinity, max: 0 }]
        : [],
    );
  const effort = g.sum(
    problem.controls.map(({ node }, i) => times(scales.controls[i] ** -2, g.mul(node, node))),
  );
  const breaches = limits.flatMap(({ breach, isFinal }) =>
    isFinal ? [] : [g.apply('select', breach, g.mul(breach, breach), g.zero)],
  );
  const shaping = g.add(
    times(Math.min(CONTROL_WEIGHT, objectiveWeight), effort),
    times(LINGERING_WEIGHT, g.sum(breaches)),
  );
  const weight = objectiveWeight / scales.objective;
  return compileProblem({
    ...problem,
    states: problem.states.map((state) => ({ ...state, ...FREE, final: FREE })),
    parameters: [...problem.parameters, ...slacks],
    path: constraints(false),
    final: constraints(true),
    runningCost: g.add(times(weight, problem.runningCost), times(1 / scales.duration, shaping)),
    finalCost: g.add(times(weight, problem.finalCost), g.sum(slacks.map(({ node }) => node))),
  });
}

function unmetAlong(probe: Probe, limits: Relaxed[], slacks: number[]): UnmetConstraint[] {
  const { finalTime } = probe.trajectory;
  const samples = sampleFlight(probe);
  const pathLimits = limits.filter(({ isFinal }) => !isFinal);
  return limits.flatMap((limit, i) => {
    if (slacks[i] <= NO_SLACK) return [];
    const isBroken = (excess: number) => excess + slacks[i] > 0.05 * slacks[i];
    const spans = limit.isFinal
      ? [{ from: finalTime, to: finalTime }]
      : spansWhere(samples.time, samples.path[pathLimits.indexOf(limit)].map(isBroken));
    return [{ name: limit.name, shortfall: slacks[i] * limit.scale, spans }];
  });
}

/**
 * Penalty continuation: lets the limits be broken at a price, and raises the price. It ends either at a
 * start from which the real problem solves, or at the plan that comes nearest, with what that plan breaks.
 */
export function solveByContinuation(
  session: Session,
  solver: AdaptiveSolver,
  start: TrajectoryData,
): (Attempt & { unmet?: UnmetConstraint[] }) | undefined {
  const { problem } = solver;
  const { scales } = start;
  const limits = relaxedLimits(problem, scales);
  const count = problem.parameters.length;
  const ones = limits.map(() => 1);
  const variableScales = { ...scales, parameters: [...scales.parameters, ...ones] };
  const first = { ...start, parameters: [...start.parameters, ...ones] };
  let guess = first;
  let outcome;

  for (const objectiveWeight of OBJECTIVE_WEIGHTS) {
    if (objectiveWeight === 0 && guess === first) break;
    const relaxed = relaxedProblem(problem, scales, limits, objectiveWeight);
    const relaxedScales = withFunctionScales(
      new Probe(relaxed, session.surfaces, guess),
      variableScales,
      false,
    );
    const attempt = new AdaptiveSolver(
      relaxed,
      objectiveWeight > 0 ? RELAXED_TOLERANCE : 100 * RELAXED_TOLERANCE,
    ).solve(session, { ...guess, scales: relaxedScales }, false);
    if (session.spent) break;
    if (!attempt.converged) continue;
    guess = attempt.trajectory;
    const trajectory = { ...guess, scales, parameters: guess.parameters.slice(0, count) };
    const unmet = unmetAlong(
      new Probe(relaxed, session.surfaces, guess),
      limits,
      guess.parameters.slice(count),
    );
    if (guess.parameters.slice(count).every((slack) => slack <= 10 * RELAXED_TOLERANCE)) {
      const sized = solutionScales(new Probe(problem, session.surfaces, trajectory), scales);
      const real = solver.solve(session, { ...trajectory, scales: sized }, false);
      if (real.status === 'solved') return real;
      if (unmet.length === 0) outcome = real;
    }
    if (unmet.length > 0 && objectiveWeight < OBJECTIVE_WEIGHTS[0])
      outcome ??= { status: 'infeasible' as const, trajectory, unmet };
  }
  return outcome;
}
