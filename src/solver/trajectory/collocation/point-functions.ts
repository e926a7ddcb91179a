import { compile, type Kernel } from '../../expression/compile';
import { hessian, jacobian, type Entry } from '../../expression/differentiate';
import { nodesOf, reachable, type Graph, type Node } from '../../expression/graph';
import { isFixed, pointNodes, type ControlProblem } from '../../model/problem';

/** Functions of one point of the flight, compiled with their sparse first and second derivatives. */
export class PointFunctions {
  readonly outputCount: number;
  readonly jacobianEntries: Entry[];
  readonly hessianEntries: Entry[];
  readonly values: Kernel;
  readonly jacobian: Kernel;
  /** Of a weighted sum of the outputs. The weights follow the inputs. */
  readonly hessian: Kernel;

  /** Only the first `varyingCount` inputs are differentiated by. */
  constructor(graph: Graph, inputs: Node[], varyingCount: number, outputs: Node[]) {
    const varying = inputs.slice(0, varyingCount);
    const weights = outputs.map(() => graph.variable());
    const weighted = graph.sum(outputs.map((output, i) => graph.mul(weights[i], output)));
    this.outputCount = outputs.length;
    this.jacobianEntries = jacobian(graph, outputs, varying);
    this.hessianEntries = hessian(graph, weighted, varying);
    this.values = compile(inputs, outputs);
    this.jacobian = compile(inputs, nodesOf(this.jacobianEntries));
    this.hessian = compile([...inputs, ...weights], nodesOf(this.hessianEntries));
  }
}

/**
 * A problem with time as a fraction of the flight. Every function's inputs are the states, the controls,
 * the parameters, the duration and that fraction.
 */
export interface CompiledProblem extends ControlProblem {
  inputCount: number;
  /** The rates and the running cost, both per unit fraction, then the path constraints. */
  running: PointFunctions;
  /** The final cost, then the final constraints. */
  ending: PointFunctions;
  /** The path constraints that involve no control: their places in `path`, and their functions. */
  controlFree: number[];
  starting: PointFunctions;
  /** Whether each control enters everything linearly, which makes its arcs bang-bang or singular. */
  linearControls: boolean[];
}

export function compileProblem(problem: ControlProblem): CompiledProblem {
  const { graph, time, states, controls, path } = problem;
  const [duration, fraction] = [graph.variable(), graph.variable()];
  const inputs = [...pointNodes(problem).slice(0, -1), duration, fraction];
  const varyingCount = inputs.length - (isFixed(problem.duration) ? 2 : 1);
  const functionsOf = (outputs: Node[]) =>
    new PointFunctions(
      graph,
      inputs,
      varyingCount,
      graph.rewrite(outputs, (node) => (node === time ? graph.mul(duration, fraction) : undefined)),
    );
  const perFraction = [...states.map(({ rate }) => rate), problem.runningCost].map((node) =>
    graph.mul(duration, node),
  );
  const controlFree = [...path.keys()].filter((c) => {
    const used = new Set(reachable([path[c].node]));
    return !controls.some(({ node }) => used.has(node));
  });
  const running = functionsOf([...perFraction, ...path.map(({ node }) => node)]);
  const isCurved = (input: number) =>
    running.hessianEntries.some(({ row, column }) => row === input && column === input);
  return {
    ...problem,
    inputCount: inputs.length,
    running,
    linearControls: controls.map((_, i) => !isCurved(states.length + i)),
    ending: functionsOf([problem.finalCost, ...problem.final.map(({ node }) => node)]),
    controlFree,
    starting: functionsOf(controlFree.map((c) => path[c].node)),
  };
}
