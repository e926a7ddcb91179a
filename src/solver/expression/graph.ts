import type { Surface } from '../surrogate/surface';
import { PRIMITIVES, type PrimitiveName } from './primitives';

type Definition =
  | { kind: 'constant'; value: number }
  | { kind: 'variable' }
  | { kind: 'primitive'; name: PrimitiveName }
  /** A known table, or the coefficient of that number, at `args`, differentiated by the inputs listed in `by`. */
  | { kind: 'surface'; surface: Surface | number; by: readonly number[] };

/** A node's `id` exceeds those of its arguments, so ascending ids are an order of evaluation. */
export type Node = Readonly<Definition & { id: number; args: readonly Node[] }>;

const LARGEST_EXPANDED_POWER = 8;

/** Expressions as one acyclic graph, in which equal subexpressions are the same node. It holds no user text. */
export class Graph {
  private readonly nodes = new Map<string, Node>();
  private readonly tables: Surface[] = [];
  readonly zero = this.constant(0);
  readonly one = this.constant(1);

  get size(): number {
    return this.nodes.size;
  }

  constant(value: number): Node {
    return this.intern(String(value), { kind: 'constant', value: value === 0 ? 0 : value }, []);
  }

  variable(): Node {
    return this.intern(`v${this.size}`, { kind: 'variable' }, []);
  }

  surface(surface: Surface | number, args: readonly Node[], by: readonly number[] = []): Node {
    const sorted = by.toSorted();
    if (typeof surface !== 'number' && !this.tables.includes(surface)) this.tables.push(surface);
    const label = typeof surface === 'number' ? `s${surface}` : `k${this.tables.indexOf(surface)}`;
    return this.intern(`${label}/${sorted}`, { kind: 'surface', surface, by: sorted }, args);
  }

  add(a: Node, b: Node): Node {
    if (a === this.zero) return b;
    if (b === this.zero) return a;
    if (isNegation(b)) return this.sub(a, b.args[0]);
    if (isNegation(a)) return this.sub(b, a.args[0]);
    return a.id < b.id ? this.apply('add', a, b) : this.apply('add', b, a);
  }

  sub(a: Node, b: Node): Node {
    if (b === this.zero) return a;
    if (a === this.zero) return this.neg(b);
    return isNegation(b) ? this.add(a, b.args[0]) : this.apply('sub', a, b);
  }

  mul(a: Node, b: Node): Node {
    if (b.kind === 'constant' && a.kind !== 'constant') return this.mul(b, a);
    if (a === this.zero) return a;
    if (a === this.one) return b;
    if (a.kind === 'constant' && a.value === -1) return this.neg(b);
    if (isNegation(a)) return this.neg(this.mul(a.args[0], b));
    if (isNegation(b)) return this.neg(this.mul(a, b.args[0]));
    return a.id < b.id ? this.apply('mul', a, b) : this.apply('mul', b, a);
  }

  div(a: Node, b: Node): Node {
    return b === this.one ? a : this.apply('div', a, b);
  }

  neg(a: Node): Node {
    return isNegation(a) ? a.args[0] : this.apply('neg', a);
  }

  /** Small whole powers become products, which are much faster and smooth at zero. */
  pow(base: Node, exponent: Node): Node {
    if (exponent.kind !== 'constant' || base.kind === 'constant') return this.apply('pow', base, exponent);
    const power = exponent.value;
    if (power === 0.5) return this.apply('sqrt', base);
    if (!Number.isInteger(power) || Math.abs(power) > LARGEST_EXPANDED_POWER)
      return this.apply('pow', base, exponent);
    if (power < 0) return this.div(this.one, this.pow(base, this.constant(-power)));
    if (power === 0) return this.one;
    const half = this.pow(base, this.constant(power >> 1));
    return this.mul(this.mul(half, half), power % 2 ? base : this.one);
  }

  sum(terms: readonly Node[]): Node {
    return terms.reduce((total, term) => this.add(total, term), this.zero);
  }

  apply(name: PrimitiveName, ...args: Node[]): Node {
    const values = args.flatMap((arg) => (arg.kind === 'constant' ? [arg.value] : []));
    if (values.length === args.length) return this.constant(PRIMITIVES[name].evaluate(...values));
    return this.intern(name, { kind: 'primitive', name }, args);
  }

  /** `roots` with each node for which `replace` gives another replaced by it. `args` are already rewritten. */
  rewrite(roots: readonly Node[], replace: (node: Node, args: Node[]) => Node | undefined): Node[] {
    const changed = new Map<Node, Node>();
    const current = (node: Node) => changed.get(node) ?? node;
    for (const node of reachable(roots)) {
      const args = node.args.map(current);
      const replacement = replace(node, args);
      if (replacement) changed.set(node, replacement);
      else if (node.kind === 'primitive') changed.set(node, this.apply(node.name, ...args));
      else if (node.kind === 'surface') changed.set(node, this.surface(node.surface, args, node.by));
    }
    return roots.map(current);
  }

  private intern(label: string, definition: Definition, args: readonly Node[]): Node {
    let key = label;
    for (const arg of args) key += ` ${arg.id}`;
    let node = this.nodes.get(key);
    if (!node) this.nodes.set(key, (node = { ...definition, id: this.size, args }));
    return node;
  }
}

function isNegation(node: Node): boolean {
  return node.kind === 'primitive' && node.name === 'neg';
}

export const nodesOf = (items: readonly { node: Node }[]) => items.map(({ node }) => node);

/** Every node that `roots` depend on, themselves included, in an order of evaluation. Those `given` depend on none. */
export function reachable(roots: readonly Node[], given: readonly Node[] = []): Node[] {
  const [found, leaves] = [new Set(roots), new Set(given)];
  for (const node of found) if (!leaves.has(node)) for (const arg of node.args) found.add(arg);
  return [...found].sort((a, b) => a.id - b.id);
}

/** The uses of abs, sign, min and max. Each has its corner where its first argument is zero. */
export function kinksIn(roots: Node[]): Node[] {
  return reachable(roots).filter(
    (node) => node.kind === 'primitive' && ['abs', 'sign', 'select'].includes(node.name),
  );
}
