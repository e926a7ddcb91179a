import type { UnmetConstraint } from '../../../shared/results/plan';
import { spansWhere } from '../../../shared/spans';
import { nodesOf, type Node } from '../../expression/graph';
import { FREE, type Constraint, type ControlProblem, type Range, type Variable } from '../../model/problem';
import { AdaptiveSolver, type Attempt } from '../adaptive';
import { compileProblem, type CompiledProblem } from '../collocation/compiled-problem';
import { probesOf, type Probe } from '../probe';
import { joinSpans, samplePhase } from '../report/samples';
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

type Place = 'initial' | 'path' | 'final';

/** One side of a limit in one phase, or of an integral, that the relaxed problem may break. */
interface Breach {
  place: Place | 'integral';
  /** The number of the phase, or of the integral. */
  index: number;
  /** Relative to the slack's scale, and positive where the limit is broken. */
  node: Node;
  /** What the limited value is multiplied by in `node`. */
  factor: number;
}

/** What a limit may be broken by, at a price. All phases that keep the limit share it. */
interface Slack extends Variable {
  scale: number;
  breaches: Breach[];
}

function slacksOf({ graph: g, phases, integrals }: ControlProblem, scales: Scales): Slack[] {
  const slacks = new Map<string, Slack>();
  const relax = (
    name: string,
    node: Node,
    range: Range,
    scale: number,
    place: Breach['place'],
    index: number,
  ) => {
    for (const [sign, limit] of [
      [-1, range.min],
      [1, range.max],
    ]) {
      if (!Number.isFinite(limit)) continue;
      const fresh = { name, node: g.variable(), min: 0, max: Infinity, scale, breaches: [] };
      const slack: Slack = slacks.get(`${name} ${sign}`) ?? fresh;
      const factor = sign / slack.scale;
      slack.breaches.push({
        place,
        index,
        factor,
        node: g.mul(g.constant(factor), g.sub(node, g.constant(limit))),
      });
      slacks.set(`${name} ${sign}`, slack);
    }
  };
  phases.forEach((phase, p) => {
    const relaxAll = (place: Place) =>
      phase[place].forEach((c, i) => relax(c.key, c.node, c, scales.constraints[p][place][i], place, p));
    relaxAll('path');
    phase.states.forEach((state, i) => {
      const { name, node, min, max, final } = state;
      for (const side of ['min', 'max'] as const) {
        const isShared = phases.every(({ states }) => states[i][side] === state[side]);
        const key = `${isShared ? '' : `phases.${phase.name}.`}states.${name}.${side}`;
        relax(key, node, { ...FREE, [side]: state[side] }, scales.states[i], 'path', p);
      }
      const beyondBounds = {
        min: final.min > min || (final.max === min && min < max) ? final.min : -Infinity,
        max: final.max < max || (final.min === max && min < max) ? final.max : Infinity,
      };
      relax(`states.${name}.final`, node, beyondBounds, scales.states[i], 'final', p);
    });
    relaxAll('final');
    relaxAll('initial');
  });
  integrals.forEach((c, i) => relax(c.key, c.node, c, scales.integrals[i], 'integral', i));
  return [...slacks.values()];
}

/** The dynamics, the jumps, the states' starts and the limits of controls, parameters and durations stay hard. */
function relaxedProblem(
  problem: ControlProblem,
  scales: Scales,
  slacks: Slack[],
  objectiveWeight: number,
): CompiledProblem {
  const g = problem.graph;
  const times = (factor: number, node: Node) => g.mul(g.constant(factor), node);
  const breachesAt = (place: Breach['place'], index?: number) =>
    slacks.flatMap(({ name, node: slack, breaches }) =>
      breaches
        .filter((breach) => breach.place === place && breach.index === (index ?? breach.index))
        .map((breach) => {
          const limit = {
            name,
            key: name,
            relation: name,
            node: g.sub(breach.node, slack),
            min: -Infinity,
            max: 0,
          };
          return { ...breach, limit };
        }),
    );
  const limitsAt = (place: Place, p: number): Constraint[] => breachesAt(place, p).map(({ limit }) => limit);
  const effort = g.sum(
    problem.controls.map(({ node }, i) => times(scales.controls[i] ** -2, g.mul(node, node))),
  );
  const weight = objectiveWeight / scales.objective;
  const flightTime = scales.durations.reduce((sum, duration) => sum + duration);
  const integrals = breachesAt('integral');
  const phases = problem.phases.map((phase, p) => {
    const lingering = breachesAt('path', p).map(({ node }) =>
      g.apply('select', node, g.mul(node, node), g.zero),
    );
    const shaping = g.add(
      times(Math.min(CONTROL_WEIGHT, objectiveWeight), effort),
      times(LINGERING_WEIGHT, g.sum(lingering)),
    );
    return {
      ...phase,
      states: phase.states.map((state) => ({
        ...state,
        ...FREE,
        initial: p > 0 ? FREE : state.initial,
        final: FREE,
      })),
      initial: limitsAt('initial', p),
      path: limitsAt('path', p),
      final: limitsAt('final', p),
      runningCost: g.add(times(weight, phase.runningCost), times(1 / flightTime, shaping)),
      integrands: integrals.map(({ index, factor }) => times(factor, phase.integrands[index])),
    };
  });
  return compileProblem({
    ...problem,
    phases,
    parameters: [...problem.parameters, ...slacks],
    integrals: integrals.map(({ limit }) => limit),
    finalCost: g.add(times(weight, problem.finalCost), g.sum(nodesOf(slacks))),
  });
}

/** `probes` follow a solution of the relaxed problem, and `sizes` are its slacks. */
function unmetAlong(probes: Probe[], slacks: Slack[], sizes: number[]): UnmetConstraint[] {
  const samples = probes.map(samplePhase);
  return slacks.flatMap(({ name, scale, breaches }, i) => {
    if (sizes[i] <= NO_SLACK) return [];
    const spans = breaches.flatMap(({ place, index, node }) => {
      if (place === 'integral') return [{ from: 0, to: probes[0].data.finalTime }];
      const { startTime, duration, phase, problem } = probes[index];
      const time = startTime + (place === 'final' ? duration : 0);
      if (place !== 'path') return [{ from: time, to: time }];
      const c = nodesOf(phase.path).indexOf(problem.graph.sub(node, slacks[i].node));
      const isBroken = (excess: number) => excess + sizes[i] > 0.05 * sizes[i];
      return spansWhere(samples[index].time, samples[index].path[c].map(isBroken));
    });
    return [{ name, shortfall: sizes[i] * scale, spans: joinSpans(spans) }];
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
  const slacks = slacksOf(problem, scales);
  const count = problem.parameters.length;
  const ones = slacks.map(() => 1);
  const variableScales = { ...scales, parameters: [...scales.parameters, ...ones] };
  const first = { ...start, parameters: [...start.parameters, ...ones] };
  let guess = first;
  let outcome;

  for (const objectiveWeight of OBJECTIVE_WEIGHTS) {
    if (objectiveWeight === 0 && guess === first) break;
    const relaxed = relaxedProblem(problem, scales, slacks, objectiveWeight);
    const relaxedScales = withFunctionScales(
      probesOf(relaxed, session.surfaces, guess),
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
      probesOf(relaxed, session.surfaces, guess),
      slacks,
      guess.parameters.slice(count),
    );
    if (guess.parameters.slice(count).every((slack) => slack <= 10 * RELAXED_TOLERANCE)) {
      const sized = solutionScales(probesOf(problem, session.surfaces, trajectory), scales);
      const real = solver.solve(session, { ...trajectory, scales: sized }, false);
      if (real.status === 'solved') return real;
      if (unmet.length === 0) outcome = real;
    }
    if (unmet.length > 0 && objectiveWeight < OBJECTIVE_WEIGHTS[0])
      outcome ??= { status: 'infeasible' as const, trajectory, unmet };
  }
  return outcome;
}
