import { reachable, type Graph, type Node } from './graph';
import { PRIMITIVES } from './primitives';

/** One structurally non-zero derivative. */
export interface Entry {
  row: number;
  column: number;
  node: Node;
}

/** The derivative of `node` with respect to each of its arguments. */
export function partials(g: Graph, node: Node): Node[] {
  if (node.kind === 'primitive') return PRIMITIVES[node.name].partials(g, node, ...node.args);
  if (node.kind === 'surface')
    return node.args.map((_, i) => g.surface(node.surface, node.args, [...node.by, i]));
  return [];
}

/**
 * Sparse forward differentiation, row by row. An input need not be a variable: for an inner node the
 * result is the response to a small amount added to that node.
 */
export function jacobian(g: Graph, outputs: readonly Node[], inputs: readonly Node[]): Entry[] {
  const gradients = new Map<Node, Map<number, Node>>();
  inputs.forEach((input, column) =>
    gradients.set(input, (gradients.get(input) ?? new Map()).set(column, g.one)),
  );
  for (const node of reachable(outputs)) {
    if (!node.args.some((arg) => gradients.has(arg))) continue;
    const gradient = gradients.get(node) ?? new Map<number, Node>();
    partials(g, node).forEach((partial, i) => {
      for (const [column, slope] of gradients.get(node.args[i]) ?? []) {
        gradient.set(column, g.add(gradient.get(column) ?? g.zero, g.mul(partial, slope)));
      }
    });
    gradients.set(node, gradient);
  }
  return outputs.flatMap((output, row) =>
    [...(gradients.get(output) ?? [])]
      .filter(([, node]) => node !== g.zero)
      .sort(([a], [b]) => a - b)
      .map(([column, node]) => ({ row, column, node })),
  );
}

/** Reverse differentiation: the whole gradient for a small multiple of the cost of the value. */
function gradient(g: Graph, output: Node, inputs: readonly Node[]): Node[] {
  const adjoints = new Map([[output, g.one]]);
  for (const node of reachable([output]).reverse()) {
    const adjoint = adjoints.get(node) ?? g.zero;
    partials(g, node).forEach((partial, i) => {
      const arg = node.args[i];
      if (arg.kind !== 'constant')
        adjoints.set(arg, g.add(adjoints.get(arg) ?? g.zero, g.mul(adjoint, partial)));
    });
  }
  return inputs.map((input) => adjoints.get(input) ?? g.zero);
}

/** The lower triangle of the Hessian, by forward differentiation of the reverse gradient. */
export function hessian(g: Graph, output: Node, inputs: readonly Node[]): Entry[] {
  return jacobian(g, gradient(g, output, inputs), inputs).filter(({ row, column }) => column <= row);
}
