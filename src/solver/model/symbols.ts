import type { Study } from '../../shared/study/schema';
import { Graph, reachable, type Node } from '../expression/graph';
import type { Scope } from '../expression/scope';
import { mistakeAt, type Source } from '../expression/syntax';

/** Where a formula stands: in what a flight evaluates, in a jump, under an integral, or at an end. */
export type Use = 'flown' | 'jump' | 'integral' | 'end';

/** The variables that all phases share, with `initial(…)` and `rate(…)`, and the rules on where those may stand. */
export class Symbols {
  readonly graph = new Graph();
  readonly time = this.graph.variable();
  readonly parameters: Node[];
  readonly origin: Node[];
  readonly controlRates: Node[];
  private readonly named = new Map([['t', this.time]]);
  private readonly controls: Node[];
  private readonly atStart = new Map([[this.time, this.graph.zero]]);

  constructor(study: Study) {
    const { graph, named, atStart } = this;
    const [states, controls, parameters] = [study.states, study.controls, study.parameters].map((section) =>
      [...section.keys()].map((name) => named.set(name, graph.variable()).get(name) as Node),
    );
    this.controls = controls;
    this.parameters = parameters;
    this.origin = [...states, ...controls].map(
      (node) => atStart.set(node, graph.variable()).get(node) as Node,
    );
    this.controlRates = controls.map(() => graph.variable());
  }

  /** `first` is the scope of the first phase, in which `initial(…)` reads its argument. */
  declareIn(scope: Scope, first: Scope): void {
    for (const [name, node] of this.named) scope.bind(name, node);
    scope.provide('initial', (argument, source) => {
      const node = first.lower(argument, source);
      return this.graph.rewrite([node], (part) => this.atStart.get(part))[0];
    });
    scope.provide('rate', (argument, source) => {
      const rate = this.controlRates[this.controls.indexOf(scope.lower(argument, source))];
      if (rate) return rate;
      throw mistakeAt(
        source,
        argument.from,
        'rate(…) takes the name of a control; for a state, write out its rate',
      );
    });
  }

  formula(scope: Scope, source: Source, use: Use): Node {
    return this.check(scope.formula(source), source, use);
  }

  check(formula: Node, source: Source, use: Use): Node {
    for (const node of reachable([formula])) {
      const mistake = this.misuseOf(node, use);
      if (mistake) throw mistakeAt(source, 0, mistake);
    }
    return formula;
  }

  private misuseOf(node: Node, use: Use): string | undefined {
    if (node.kind === 'surface' && typeof node.surface === 'number' && use === 'jump')
      return 'a jump cannot use an uncertain coefficient; use a constant or a known table';
    if (node.kind !== 'variable') return undefined;
    if (use !== 'end' && this.origin.includes(node))
      return 'initial(…) belongs in final constraints and the final objective; here, use a parameter, and tie it under constraints.initial';
    if (use !== 'integral' && this.controlRates.includes(node))
      return 'rate(…) belongs in the objective\'s integral and in constraints.integral; to limit a rate, give the control a "rate"';
    return undefined;
  }
}
