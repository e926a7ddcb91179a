import { nodesOf, type Graph, type Node } from '../expression/graph';

/** An absent limit is infinite. Equal limits fix a value. */
export interface Range {
  min: number;
  max: number;
}

export interface Variable extends Range {
  name: string;
  node: Node;
  unit?: string;
  scale?: number;
  /** Values spread evenly over the flight or, in a phase's own variables, over that phase. */
  guess?: number[];
}

/** A state in one phase. */
export interface State extends Variable {
  rate: Node;
  /** At the ends of the phase. Both lie within the state's range there. */
  initial: Range;
  final: Range;
  /** Its value as the next phase starts: its own node, unless it jumps. */
  jump: Node;
}

/** A control in one phase. */
export interface Control extends Variable {
  rate: Range;
}

export interface Constraint extends Range {
  name: string;
  /** Where the study holds it, such as `constraints.path.heating`. */
  key: string;
  relation: string;
  node: Node;
}

/** A stretch of the flight with one set of equations and limits. */
export interface Phase {
  /** Empty in a study without phases. */
  name: string;
  duration: Range & { guess?: number };
  states: State[];
  controls: Control[];
  initial: Constraint[];
  path: Constraint[];
  final: Constraint[];
  /** What flights are judged by. The planner ignores these. */
  requirements: Record<'path' | 'final', Constraint[]>;
  runningCost: Node;
  /** Of each of the problem's `integrals`. */
  integrands: Node[];
}

/** An optimal control problem, as nodes of one expression graph. */
export interface ControlProblem {
  graph: Graph;
  time: Node;
  /** The range of each of these spans its ranges in all phases. */
  states: Variable[];
  controls: Variable[];
  parameters: Variable[];
  /** What stands for each state, and then each control, at the start of the flight. */
  origin: Node[];
  /** What stands for each control's rate of change. */
  controlRates: Node[];
  phases: Phase[];
  /** Each limits the integral of its integrands plus its `node`, which holds only parameters. */
  integrals: Constraint[];
  finalCost: Node;
}

export const FREE: Range = { min: -Infinity, max: Infinity };

export const isFixed = ({ min, max }: Range) => min === max;
export const isLimited = ({ min, max }: Range) => min > -Infinity || max < Infinity;
export const jumps = (state: State) => state.jump !== state.node;

/** Crossed where the two do not meet. */
export const overlap = (a: Range, b: Range): Range => ({
  min: Math.max(a.min, b.min),
  max: Math.min(a.max, b.max),
});

/** The least range that holds them all. */
export const hull = (ranges: readonly Range[]): Range => ({
  min: Math.min(...ranges.map(({ min }) => min)),
  max: Math.max(...ranges.map(({ max }) => max)),
});

/** States, controls, parameters and then time: the layout of a point wherever one is evaluated. */
export function pointNodes({ states, controls, parameters, time }: ControlProblem): Node[] {
  return [...nodesOf([...states, ...controls, ...parameters]), time];
}

/** What is evaluated all along a phase. */
export function runningFormulas({ states, runningCost, integrands, path }: Phase): Node[] {
  return [...states.map(({ rate }) => rate), runningCost, ...integrands, ...nodesOf(path)];
}

/** What is evaluated only at the ends of a phase. */
export function boundaryFormulas({ states, initial, final }: Phase): Node[] {
  return [...nodesOf([...initial, ...final]), ...states.map(({ jump }) => jump)];
}

export function formulasOf({ phases, integrals, finalCost }: ControlProblem): Node[] {
  const ofPhases = phases.flatMap((phase) => [...runningFormulas(phase), ...boundaryFormulas(phase)]);
  return [...ofPhases, ...nodesOf(integrals), finalCost];
}

/** The problem with every formula rewritten, as `Graph.rewrite` does it. */
export function rewritten(problem: ControlProblem, replace: Parameters<Graph['rewrite']>[1]): ControlProblem {
  const before = formulasOf(problem);
  const after = new Map(problem.graph.rewrite(before, replace).map((node, i) => [before[i], node]));
  const change = (node: Node) => after.get(node) as Node;
  const changeAll = (constraints: Constraint[]) => constraints.map((c) => ({ ...c, node: change(c.node) }));
  return {
    ...problem,
    phases: problem.phases.map((phase) => ({
      ...phase,
      states: phase.states.map((state) => ({ ...state, rate: change(state.rate), jump: change(state.jump) })),
      initial: changeAll(phase.initial),
      path: changeAll(phase.path),
      final: changeAll(phase.final),
      runningCost: change(phase.runningCost),
      integrands: phase.integrands.map(change),
    })),
    integrals: changeAll(problem.integrals),
    finalCost: change(problem.finalCost),
  };
}
