import { reachable, type Node } from '../expression/graph';
import type { Model } from '../model/model';

/** A unit to a power. */
type Dimension = [unit: string, power: number];

/** The unit of a formula that only adds and compares variables or outputs of one unit, as a distance does. */
export function unitOf({ states, controls, parameters, phases }: Model, formula: Node): string | undefined {
  const outputs = phases.flatMap(({ readings }) =>
    readings.outputs.map((node, i) => ({ node, unit: readings.units[i] })),
  );
  const known = new Map<Node, Dimension | undefined>(
    [...outputs, ...states, ...controls, ...parameters].map(({ node, unit }) => [
      node,
      unit ? [unit, 1] : undefined,
    ]),
  );
  const dimensionOf = (name: string, args: readonly Node[]): Dimension | undefined => {
    const [first, ...rest] = args.filter(({ kind }) => kind !== 'constant').map((arg) => known.get(arg));
    if (!first || rest.some((other) => other?.join() !== first.join())) return undefined;
    if (name === 'sqrt') return [first[0], first[1] / 2];
    if (name === 'mul') return rest.length > 0 ? [first[0], 2 * first[1]] : undefined;
    return ['add', 'sub', 'neg', 'abs', 'select'].includes(name) ? first : undefined;
  };
  for (const node of reachable([formula]))
    if (node.kind === 'primitive' && !known.get(node)) known.set(node, dimensionOf(node.name, node.args));
  const [unit, power] = known.get(formula) ?? [];
  return power === 1 ? unit : undefined;
}
