import { derivativeSlot, slotCount, type Surface } from '../surrogate/surface';
import { reachable, type Node } from './graph';
import { PRIMITIVES } from './primitives';

/** Reads its inputs from `input[from…]` and writes its outputs to `output[to…]`. It never allocates. */
export type Kernel = (
  input: Float64Array,
  from: number,
  output: Float64Array,
  to: number,
  surfaces: readonly Surface[],
) => void;

type SurfaceNode = Extract<Node, { kind: 'surface' }>;

const reference = (node: Node) => (node.kind === 'constant' ? `(${node.value})` : `n${node.id}`);

function knownTablesIn(nodes: readonly Node[]): Surface[] {
  const surfaces = nodes.flatMap((node) => (node.kind === 'surface' ? [node.surface] : []));
  return [...new Set(surfaces.filter((surface) => typeof surface !== 'number'))];
}

/** Straight-line code, made only of numbers, numbered temporaries and the primitives' own text. Any node may be an input. */
export function generateCode(
  inputs: readonly Node[],
  outputs: readonly Node[],
  nodes = reachable(outputs, inputs),
): string {
  const [given, tables] = [new Set(inputs), knownTablesIn(nodes)];
  const holderOf = ({ surface }: SurfaceNode) =>
    typeof surface === 'number' ? ['surfaces', surface] : ['tables', tables.indexOf(surface)];
  const siteKey = (node: SurfaceNode) => [...holderOf(node), ...node.args.map((arg) => arg.id)].join('_');
  // One evaluation of a surface serves all its derivatives at the same arguments.
  const pendingOrder = new Map<string, number>();
  for (const node of nodes) {
    if (node.kind !== 'surface' || given.has(node)) continue;
    pendingOrder.set(siteKey(node), Math.max(pendingOrder.get(siteKey(node)) ?? 0, node.by.length));
  }
  const buffers: string[] = [];
  const lines: string[] = [];

  function surfaceSlot(node: SurfaceNode): string {
    const site = siteKey(node);
    if (pendingOrder.has(site)) {
      const dimension = node.args.length;
      buffers.push(
        `const z${site} = new Float64Array(${dimension}), s${site} = new Float64Array(${slotCount(dimension)});`,
      );
      node.args.forEach((arg, i) => lines.push(`z${site}[${i}] = ${reference(arg)};`));
      const [list, place] = holderOf(node);
      lines.push(`${list}[${place}].evaluate(z${site}, ${pendingOrder.get(site)}, s${site});`);
      pendingOrder.delete(site);
    }
    return `s${site}[${derivativeSlot(node.args.length, node.by)}]`;
  }

  function inputSlot(node: Node): string {
    if (!inputs.includes(node)) throw new Error('An output depends on a variable that is not an input.');
    return `input[from + ${inputs.indexOf(node)}]`;
  }

  for (const node of nodes) {
    if (node.kind === 'constant') continue;
    const value =
      node.kind === 'variable' || given.has(node)
        ? inputSlot(node)
        : node.kind === 'surface'
          ? surfaceSlot(node)
          : PRIMITIVES[node.name].code(...node.args.map(reference));
    lines.push(`const ${reference(node)} = ${value};`);
  }
  outputs.forEach((node, i) => lines.push(`output[to + ${i}] = ${reference(node)};`));
  const header = 'return function kernel(input, from, output, to, surfaces) {';
  return ['"use strict";', ...buffers, header, ...lines, '};'].join('\n');
}

export function compile(inputs: readonly Node[], outputs: readonly Node[]): Kernel {
  const nodes = reachable(outputs, inputs);
  return new Function('tables', generateCode(inputs, outputs, nodes))(knownTablesIn(nodes)) as Kernel;
}

/** Compiles and runs once. For set-up and diagnosis. */
export function evaluate(
  values: ReadonlyMap<Node, number>,
  outputs: readonly Node[],
  surfaces: readonly Surface[] = [],
): Float64Array {
  const result = new Float64Array(outputs.length);
  compile([...values.keys()], outputs)(Float64Array.from(values.values()), 0, result, 0, surfaces);
  return result;
}
