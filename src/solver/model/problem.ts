import type { Graph, Node } from '../expression/graph';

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
  /** Values spread evenly over the flight. */
  guess?: number[];
}

export interface State extends Variable {
  rate: Node;
  /** Both lie within the state's own range. */
  initial: Range;
  final: Range;
}

export interface Constraint extends Range {
  name: string;
  relation: string;
  node: Node;
}

/** An optimal control problem, as nodes of one expression graph. */
export interface ControlProblem {
  graph: Graph;
  time: Node;
  duration: Range & { guess?: number };
  states: State[];
  controls: Variable[];
  parameters: Variable[];
  path: Constraint[];
  final: Constraint[];
  runningCost: Node;
  finalCost: Node;
}

export const isFixed = ({ min, max }: Range) => min === max;

/** States, controls, parameters and then time: the layout of a point wherever one is evaluated. */
export function pointNodes({ states, controls, parameters, time }: ControlProblem): Node[] {
  return [...[...states, ...controls, ...parameters].map(({ node }) => node), time];
}
