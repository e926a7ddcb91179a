import { compile, type Kernel } from '../expression/compile';
import { hessian, jacobian } from '../expression/differentiate';
import type { Graph, Node } from '../expression/graph';
import { hessianSlot, slotCount, type DerivativeOrder, type Surface } from '../surrogate/surface';

/** A coefficient given by a formula, with exact derivatives. */
export class FormulaSurface implements Surface {
  readonly dimension: number;
  private readonly kernels: Kernel[];

  /** `used` are the surfaces that the formula itself refers to. */
  constructor(
    graph: Graph,
    inputs: Node[],
    formula: Node,
    private readonly used: readonly Surface[],
  ) {
    const dimension = (this.dimension = inputs.length);
    const slots = new Array<Node>(slotCount(dimension)).fill(graph.zero).with(0, formula);
    for (const { column, node } of jacobian(graph, [formula], inputs)) slots[1 + column] = node;
    for (const { row, column, node } of hessian(graph, formula, inputs))
      slots[hessianSlot(dimension, row, column)] = node;
    this.kernels = [1, 1 + dimension, slots.length].map((count) => compile(inputs, slots.slice(0, count)));
  }

  evaluate(inputs: Float64Array, order: DerivativeOrder, out: Float64Array): void {
    this.kernels[order](inputs, 0, out, 0, this.used);
  }
}
