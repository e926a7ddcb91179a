import type { KeyPath } from '../../shared/problems';
import type { TableSource } from '../../shared/table';
import { reachable } from '../expression/graph';
import type { Source } from '../expression/syntax';
import { constantScope } from '../model/constants';
import { FormulaSurface } from '../model/formula-surface';
import type { Surface } from '../surrogate/surface';

/** A formula or a table, with what a study needs to state it and what a guess needs to evaluate it. */
export interface Fitted<Given = string | TableSource> {
  source: Given;
  inputs: string[];
  surface: Surface;
}

export type Definition = Source | Fitted<TableSource>;

/** A study's constants and definitions, for evaluating a template's formulas before there is a model. */
export class Formulas {
  constructor(
    readonly constants: ReadonlyMap<string, number>,
    private readonly definitions: ReadonlyMap<string, Definition>,
  ) {}

  /** The study's own definitions win, as they do in the expansion. */
  including(more: Record<string, Definition | string | number>, path: KeyPath): Formulas {
    const added = Object.entries(more).map(
      ([name, given]) => [name, typeof given === 'object' ? given : { text: String(given), path }] as const,
    );
    return new Formulas(this.constants, new Map([...added, ...this.definitions]));
  }

  /** `formula` as a function of those `variables` that it depends on, and of those that it must `keep`. */
  fit(formula: Source, variables: string[], keep: string[] = []): Fitted<string> {
    const scope = constantScope(this.constants);
    const { graph } = scope;
    for (const [name, given] of this.definitions) {
      if (this.constants.has(name)) continue;
      if ('text' in given) scope.define(name, given);
      else {
        const inputs = given.inputs.map((text) => ({ text, path: formula.path }));
        scope.defineFrom(name, inputs, (args) => graph.surface(given.surface, args));
      }
    }
    for (const name of variables) scope.bind(name, graph.variable());
    const node = scope.formula(formula);
    const used = new Set(reachable([node]));
    const inputs = variables.filter((name) => keep.includes(name) || used.has(scope.valueOf(name)));
    const nodes = inputs.map((name) => scope.valueOf(name));
    return { source: formula.text, inputs, surface: new FormulaSurface(graph, nodes, node, []) };
  }
}

const [point, result] = [new Float64Array(8), new Float64Array(1)];

/** An input that `at` lacks is 0. */
export function valueOf({ inputs, surface }: Fitted, at: Partial<Record<string, number>>): number {
  inputs.forEach((name, i) => (point[i] = at[name] ?? 0));
  surface.evaluate(point, 0, result);
  return result[0];
}

export const rounded = (value: number, digits = 3) => Number(value.toPrecision(digits));

/** `name - value`, written as a person would. */
export function offset(name: string, value: number): string {
  return value === 0 ? name : `(${name} ${value < 0 ? '+' : '-'} ${Math.abs(value)})`;
}
