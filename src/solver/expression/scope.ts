import { unknownName } from '../../shared/suggest';
import { FUNCTIONS } from './functions';
import type { Graph, Node } from './graph';
import { parseFormula } from './parse';
import { mistakeAt, namesIn, type Source, type Term } from './syntax';

/** The piece of a formula that a node was first made from. */
export interface Origin extends Source {
  names: Map<string, Node>;
}

interface Definition {
  uses(): { name: string; source: Source; offset: number }[];
  build(): Node;
}

const METHOD_OF = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div', '^': 'pow' } as const;
const ARGUMENTS = { 1: 'one argument', 2: 'two arguments', many: 'two or more arguments' };
const MAX_OPERATIONS = 50_000;

/** Gives names their meaning, in any order of definition, and turns formulas into graph nodes. */
export class Scope {
  private readonly values = new Map<string, Node>();
  private readonly definitions = new Map<string, Definition>();
  private readonly provided = new Map<string, (argument: Term, source: Source) => Node>();
  private readonly refusals = new Map<string, string>();
  private readonly origins = new Map<Node, { term: Term; source: Source }>();

  constructor(readonly graph: Graph) {
    this.bind('pi', graph.constant(Math.PI));
    this.bind('deg', graph.constant(Math.PI / 180));
  }

  bind(name: string, node: Node): void {
    this.values.set(name, node);
  }

  /** Makes `name` known but unusable here. */
  refuse(name: string, reason: string): void {
    this.refusals.set(name, reason);
  }

  /** Adds a function of one argument, which it gets unread. */
  provide(name: string, build: (argument: Term, source: Source) => Node): void {
    this.provided.set(name, build);
  }

  define(name: string, source: Source): void {
    this.defineFrom(name, [source], ([node]) => node);
  }

  /** Defines `name` as a function of the formulas in `sources`. Nothing is built until it is used. */
  defineFrom(name: string, sources: Source[], combine: (nodes: Node[]) => Node): void {
    this.values.delete(name);
    this.definitions.set(name, {
      uses: () =>
        sources.flatMap((source) =>
          namesIn(parseFormula(source)).map((term) => ({ name: term.name, source, offset: term.from })),
        ),
      build: () => combine(sources.map((source) => this.formula(source))),
    });
  }

  formula(source: Source): Node {
    return this.lower(parseFormula(source), source);
  }

  lower(term: Term, source: Source): Node {
    return this.record(this.build(term, source), term, source);
  }

  /** The node of a name that is bound or defined. */
  valueOf(name: string): Node {
    return this.lookUp(name, { text: name, path: [] }, 0);
  }

  originOf(node: Node): Origin | undefined {
    const origin = this.origins.get(node);
    if (!origin) return undefined;
    const { term, source } = origin;
    const known = namesIn(term).filter(({ name }) => this.values.has(name));
    const names = new Map(known.map(({ name }) => [name, this.valueOf(name)]));
    return { text: textOf(term, source), path: source.path, names };
  }

  private build(term: Term, source: Source): Node {
    const g = this.graph;
    switch (term.kind) {
      case 'number':
        return g.constant(term.value);
      case 'name':
        return this.lookUp(term.name, source, term.from);
      case 'negate':
        return g.neg(this.lower(term.operand, source));
      case 'call':
        return this.call(term, source);
      case 'chain':
        return term.rest.reduce(
          (left, { operator, operand }) => {
            const right = this.lower(operand, source);
            if (operator === '/' && right === g.zero) {
              throw mistakeAt(
                source,
                operand.from,
                `this divides by "${textOf(operand, source)}", which is zero`,
              );
            }
            return this.record(g[METHOD_OF[operator]](left, right), term, source);
          },
          this.lower(term.first, source),
        );
    }
  }

  private call({ name, args, from }: Extract<Term, { kind: 'call' }>, source: Source): Node {
    const provided = this.provided.get(name);
    if (provided && args.length === 1) return provided(args[0], source);
    if (provided) throw mistakeAt(source, from, `${name} takes ${ARGUMENTS[1]}, not ${args.length}`);
    const called = FUNCTIONS.get(name);
    if (!called) {
      const isValue = this.values.has(name) || this.definitions.has(name);
      const cure = `"${name}" is a value, not a function; write it alone, or with * to multiply`;
      throw mistakeAt(
        source,
        from,
        isValue ? cure : unknownName('function', name, [...FUNCTIONS.keys(), ...this.provided.keys()]),
      );
    }
    if (called.arity === 'many' ? args.length < 2 : args.length !== called.arity) {
      throw mistakeAt(source, from, `${name} takes ${ARGUMENTS[called.arity]}, not ${args.length}`);
    }
    return called.build(
      this.graph,
      args.map((arg) => this.lower(arg, source)),
    );
  }

  private record(node: Node, term: Term, source: Source): Node {
    if (node.kind === 'constant' && !Number.isFinite(node.value)) {
      throw mistakeAt(
        source,
        term.from,
        `"${textOf(term, source)}" is ${node.value}; it must be a finite number`,
      );
    }
    if (this.graph.size > MAX_OPERATIONS) {
      throw mistakeAt(source, term.from, `a study's formulas may hold ${MAX_OPERATIONS} operations in all`);
    }
    if (!this.origins.has(node)) this.origins.set(node, { term, source });
    return node;
  }

  private lookUp(name: string, source: Source, offset: number): Node {
    if (this.isPending(name)) this.buildDefinitions(name);
    const node = this.values.get(name);
    if (node) return node;
    const known = [...this.values.keys(), ...this.definitions.keys()];
    const misuse = FUNCTIONS.has(name) ? `"${name}" is a function; write ${name}(…)` : undefined;
    throw mistakeAt(
      source,
      offset,
      this.refusals.get(name) ?? misuse ?? unknownName('name', name, new Set(known)),
    );
  }

  private isPending(name: string): boolean {
    return this.definitions.has(name) && !this.values.has(name);
  }

  /** Builds what `root` needs, deepest first. The stack is explicit because definitions may chain without limit. */
  private buildDefinitions(root: string): void {
    const open = (name: string) => {
      const definition = this.definitions.get(name) as Definition;
      return { name, definition, uses: definition.uses() };
    };
    const stack = [open(root)];
    const started = new Set([root]);
    while (stack.length > 0) {
      const { name, definition, uses } = stack[stack.length - 1];
      const use = uses.pop();
      if (!use) {
        this.bind(name, definition.build());
        stack.pop();
      } else if (this.isPending(use.name)) {
        if (started.has(use.name)) {
          const names = stack.map((frame) => frame.name);
          const circle = [...names.slice(names.indexOf(use.name)), use.name].join(' → ');
          throw mistakeAt(
            use.source,
            use.offset,
            `"${use.name}" is defined by itself (${circle}); break the circle`,
          );
        }
        started.add(use.name);
        stack.push(open(use.name));
      }
    }
  }
}

function textOf(term: Term, source: Source): string {
  return source.text.slice(term.from, term.to);
}
