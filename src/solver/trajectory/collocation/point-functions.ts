import { compile, type Kernel } from '../../expression/compile';
import { hessian, jacobian, type Entry } from '../../expression/differentiate';
import { nodesOf, reachable, type Graph, type Node } from '../../expression/graph';

const CHEAP = ['add', 'sub', 'mul', 'div', 'neg', 'select', 'abs', 'sign', 'sqrt'];
const isDear = (node: Node) =>
  node.kind === 'surface' || (node.kind === 'primitive' && !CHEAP.includes(node.name));

/** Functions of one point of the flight, compiled with their sparse first and second derivatives. */
export class PointFunctions {
  /** Inputs after the last that is used are left off. */
  readonly inputCount: number;
  readonly isUsed: boolean[];
  readonly outputCount: number;
  readonly jacobianEntries: Entry[];
  readonly hessianEntries: Entry[];
  readonly values: Kernel;
  /** Its entries are followed by `sharedCount` values that the Hessian needs too, and that are dear to work out. */
  readonly jacobian: Kernel;
  readonly sharedCount: number;
  /** Of a weighted sum of the outputs. The inputs are followed by the weights, and then by the shared values. */
  readonly hessian: Kernel;

  /** Nothing is differentiated by the inputs that are `held`. */
  constructor(graph: Graph, offered: Node[], held: Node[], outputs: Node[]) {
    const used = new Set(reachable(outputs));
    this.isUsed = offered.map((input) => used.has(input));
    this.inputCount = this.isUsed.lastIndexOf(true) + 1;
    const inputs = offered.slice(0, this.inputCount);
    const varying = inputs.map((input) => (held.includes(input) ? graph.variable() : input));
    const weights = outputs.map(() => graph.variable());
    const weighted = graph.sum(outputs.map((output, i) => graph.mul(weights[i], output)));
    this.outputCount = outputs.length;
    this.jacobianEntries = jacobian(graph, outputs, varying);
    this.hessianEntries = hessian(graph, weighted, varying);
    this.values = compile(inputs, outputs);
    const curvatures = nodesOf(this.hessianEntries);
    const shared = reachable(curvatures, reachable(curvatures).filter(isDear)).filter(isDear);
    this.sharedCount = shared.length;
    this.jacobian = compile(inputs, [...nodesOf(this.jacobianEntries), ...shared]);
    this.hessian = compile([...inputs, ...weights, ...shared], curvatures);
  }
}
