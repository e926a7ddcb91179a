import { reachable, type Graph, type Node } from '../expression/graph';
import { parseRelation } from '../expression/parse';
import type { Scope } from '../expression/scope';
import { mistakeAt, type Comparison, type Source } from '../expression/syntax';
import type { Constraint, Range } from './problem';

/** A relation as the study gives it. */
export interface Stated extends Source {
  name: string;
  key: string;
}

const NOTHING_VARIES = 'this compares constants, so no plan can change it; use a state or a control in it';

/** Reads a relation as limits on one expression: on its varying side where the others are constant. */
function limitsOf(g: Graph, sides: Node[], comparison: Comparison, source: Source): Range & { node: Node } {
  const nodes = comparison === '>=' ? sides.toReversed() : sides;
  const [low, high] = [nodes[0], nodes[nodes.length - 1]];
  if (nodes.length === 3) {
    if (low.kind !== 'constant' || high.kind !== 'constant') {
      throw mistakeAt(source, 0, 'the ends of a range must be constant; write two constraints instead');
    }
    if (low.value > high.value) throw mistakeAt(source, 0, 'the ends of this range are crossed; swap them');
    return { node: nodes[1], min: low.value, max: high.value };
  }
  const isEquality = comparison === '==';
  if (low.kind === 'constant' && high.kind !== 'constant')
    return { node: high, min: low.value, max: isEquality ? low.value : Infinity };
  const [node, max] = high.kind === 'constant' ? [low, high.value] : [g.sub(low, high), 0];
  return { node, min: isEquality ? max : -Infinity, max };
}

/** A relation in each of the phases that keep it. It is left out where that phase's constants alone satisfy it. */
export function constraintsOf(
  stated: Stated,
  phases: { name: string; scope: Scope }[],
): (Constraint | undefined)[] {
  const { sides, comparison } = parseRelation(stated);
  const limits = phases.map(({ scope }) =>
    limitsOf(
      scope.graph,
      sides.map((side) => scope.lower(side, stated)),
      comparison,
      stated,
    ),
  );
  if (limits.every(({ node }) => node.kind === 'constant')) throw mistakeAt(stated, 0, NOTHING_VARIES);
  return limits.map((limit, p) => {
    const { node, min, max } = limit;
    if (node.kind !== 'constant')
      return { name: stated.name, key: stated.key, relation: stated.text, ...limit };
    if (node.value >= min && node.value <= max) return undefined;
    const message = `the constants of the phase "${phases[p].name}" break this whatever the plan; move it to the phases that can keep it`;
    throw mistakeAt(stated, 0, message);
  });
}

/**
 * A relation on integrals, with its integrand in each of `scopes`. A side that holds only constants and `parameters`,
 * and is the same in every phase, is a limit. Any other side is integrated.
 */
export function integralOf(
  stated: Stated,
  scopes: Scope[],
  parameters: Node[],
): { constraint: Constraint; integrands: Node[] } {
  const { graph } = scopes[0];
  const { sides, comparison } = parseRelation(stated);
  const lowered = sides.map((side) => scopes.map((scope) => scope.lower(side, stated)));
  const isSteady = (node: Node) =>
    node.kind === 'variable'
      ? parameters.includes(node)
      : !(node.kind === 'surface' && typeof node.surface === 'number');
  const isLimit = lowered.map(
    (nodes) => nodes.every((node) => node === nodes[0]) && reachable([nodes[0]]).every(isSteady),
  );
  if (!isLimit.includes(false)) {
    throw mistakeAt(
      stated,
      0,
      'nothing here changes along the flight; integrate a state or a control, or limit t at the end',
    );
  }
  const standIns = lowered.map(([node], side) => (isLimit[side] ? node : graph.variable()));
  const { node, ...range } = limitsOf(graph, standIns, comparison, stated);
  const withSides = (valueOf: (side: number) => Node) =>
    graph.rewrite([node], (part) =>
      standIns.includes(part) ? valueOf(standIns.indexOf(part)) : undefined,
    )[0];
  const offset = withSides((side) => (isLimit[side] ? standIns[side] : graph.zero));
  return {
    constraint: { name: stated.name, key: stated.key, relation: stated.text, node: offset, ...range },
    integrands: scopes.map((_, p) => withSides((side) => (isLimit[side] ? graph.zero : lowered[side][p]))),
  };
}
