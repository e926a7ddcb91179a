import { Graph, type Node } from '../expression/graph';
import { Scope } from '../expression/scope';

function numberOf(node: Node): number {
  if (node.kind !== 'constant')
    throw new Error('A scope without variables gave something other than a number.');
  return node.value;
}

/** The values of named constant expressions, which may use each other in any order. */
export function evaluateConstants(constants: ReadonlyMap<string, string>): Map<string, number> {
  const scope = new Scope(new Graph());
  for (const [name, text] of constants) scope.define(name, { text, path: ['constants', name] });
  return new Map([...constants.keys()].map((name) => [name, numberOf(scope.valueOf(name))]));
}

export function constantScope(constants: ReadonlyMap<string, number>): Scope {
  const scope = new Scope(new Graph());
  for (const [name, value] of constants) scope.bind(name, scope.graph.constant(value));
  return scope;
}
