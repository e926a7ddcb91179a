import { parseRelation } from '../expression/parse';
import type { Scope } from '../expression/scope';
import { mistakeAt, type Source } from '../expression/syntax';
import type { Constraint } from './problem';

/** Reads a relation as limits on one expression: on its varying side where the others are constant. */
export function constraintOf(name: string, source: Source, scope: Scope): Constraint {
  const { sides, comparison } = parseRelation(source);
  const nodes = sides.map((side) => scope.lower(side, source));
  if (nodes.every((node) => node.kind === 'constant')) {
    throw mistakeAt(
      source,
      0,
      'this compares constants, so no plan can change it; use a state or a control in it',
    );
  }
  if (comparison === '>=') nodes.reverse();
  const labels = { name, relation: source.text };
  const [low, high] = [nodes[0], nodes[nodes.length - 1]];
  if (nodes.length === 3) {
    if (low.kind !== 'constant' || high.kind !== 'constant') {
      throw mistakeAt(source, 0, 'the ends of a range must be constant; write two constraints instead');
    }
    if (low.value > high.value) throw mistakeAt(source, 0, 'the ends of this range are crossed; swap them');
    return { ...labels, node: nodes[1], min: low.value, max: high.value };
  }
  const isEquality = comparison === '==';
  if (low.kind === 'constant')
    return { ...labels, node: high, min: low.value, max: isEquality ? low.value : Infinity };
  const [node, max] = high.kind === 'constant' ? [low, high.value] : [scope.graph.sub(low, high), 0];
  return { ...labels, node, min: isEquality ? max : -Infinity, max };
}
