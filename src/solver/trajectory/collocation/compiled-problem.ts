import { nodesOf, reachable, type Node } from '../../expression/graph';
import { isFixed, isLimited, pointNodes, type ControlProblem, type Phase } from '../../model/problem';
import type { PhaseData } from '../phase-trajectory';
import { PointFunctions } from './point-functions';

/** A phase with time as a fraction of it. "Totals" are the objective and then the integral constraints. */
export interface CompiledPhase extends Phase {
  /** The rates and the integrands of the totals, all per unit fraction, then the path constraints. */
  running: PointFunctions;
  firstPath: number;
  /** What the end adds to each total, the final constraints, and then the states after their jumps. */
  ending: PointFunctions;
  firstFinal: number;
  firstJump: number;
  /** The initial constraints, then the path constraints that are `controlFree`. */
  starting: PointFunctions;
  /** The places in `path` of the constraints that involve no control. */
  controlFree: number[];
  /** Whether each control enters everything linearly, which makes its arcs bang-bang or singular. */
  linearControls: boolean[];
  /** Whether each control's rate is limited or priced, so that it must not jump. */
  continuousControls: boolean[];
  usesControlRates: boolean;
}

export interface CompiledProblem extends ControlProblem {
  phases: CompiledPhase[];
  /**
   * Where each kind of input starts. The states, the controls and the parameters come first. The `slopes` of the
   * controls are per unit fraction, and `origin` holds the states and controls at the start of the flight.
   */
  columns: Record<'duration' | 'fraction' | 'startTime' | 'slopes' | 'origin' | 'count', number>;
}

/** Every variable that a formula may hold. */
export function freeNodes(problem: ControlProblem): Node[] {
  return [...pointNodes(problem), ...problem.controlRates, ...problem.origin];
}

export function controlBoundsOf({ controls }: Phase): PhaseData['controlBounds'] {
  return controls.map(({ min, max }) => [min > -Infinity ? min : null, max < Infinity ? max : null]);
}

export function compileProblem(problem: ControlProblem): CompiledProblem {
  const { graph, time, states, controls, controlRates, origin, phases } = problem;
  const [duration, fraction, startTime] = [graph.variable(), graph.variable(), graph.variable()];
  const slopes = controls.map(() => graph.variable());
  const inputs = [...pointNodes(problem).slice(0, -1), duration, fraction, startTime, ...slopes, ...origin];
  const columns = {
    duration: inputs.indexOf(duration),
    fraction: inputs.indexOf(fraction),
    startTime: inputs.indexOf(startTime),
    slopes: inputs.indexOf(startTime) + 1,
    origin: inputs.length - origin.length,
    count: inputs.length,
  };

  function compilePhase(phase: Phase, p: number): CompiledPhase {
    const { path, final } = phase;
    const held = [
      fraction,
      ...(isFixed(phase.duration) ? [duration] : []),
      ...(phases.slice(0, p).every((earlier) => isFixed(earlier.duration)) ? [startTime] : []),
    ];
    const meanings = new Map(controlRates.map((rate, i) => [rate, graph.div(slopes[i], duration)]));
    meanings.set(time, graph.add(p > 0 ? startTime : graph.zero, graph.mul(duration, fraction)));
    const functionsOf = (outputs: Node[]) =>
      new PointFunctions(
        graph,
        inputs,
        held,
        graph.rewrite(outputs, (node) => meanings.get(node)),
      );

    const perFraction = [...phase.states.map(({ rate }) => rate), phase.runningCost, ...phase.integrands].map(
      (node) => graph.mul(duration, node),
    );
    const running = functionsOf([...perFraction, ...nodesOf(path)]);
    const isLast = p === phases.length - 1;
    const endTerms = [problem.finalCost, ...nodesOf(problem.integrals)].map((node) =>
      isLast ? node : graph.zero,
    );
    const afterJumps = isLast ? [] : phase.states.map(({ jump }) => jump);
    const controlFree = [...path.keys()].filter((c) => {
      const used = new Set(reachable([path[c].node]));
      return !controls.some(({ node }) => used.has(node));
    });
    const isCurved = (input: number) =>
      running.hessianEntries.some(({ row, column }) => row === input && column === input);
    const isPriced = controls.map((_, i) => running.isUsed[columns.slopes + i]);
    return {
      ...phase,
      running,
      firstPath: perFraction.length,
      ending: functionsOf([...endTerms, ...nodesOf(final), ...afterJumps]),
      firstFinal: endTerms.length,
      firstJump: endTerms.length + final.length,
      starting: functionsOf(nodesOf([...phase.initial, ...controlFree.map((c) => path[c])])),
      controlFree,
      linearControls: controls.map((_, i) => !isCurved(states.length + i) && !isPriced[i]),
      continuousControls: phase.controls.map(({ rate }, i) => isLimited(rate) || isPriced[i]),
      usesControlRates: isPriced.includes(true),
    };
  }

  return { ...problem, columns, phases: phases.map(compilePhase) };
}
