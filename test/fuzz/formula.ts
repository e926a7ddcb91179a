import { InputError } from '../../src/shared/problems';
import { Random } from '../../src/shared/random';
import { evaluate } from '../../src/solver/expression/compile';
import { hessian } from '../../src/solver/expression/differentiate';
import { Graph } from '../../src/solver/expression/graph';
import { Scope } from '../../src/solver/expression/scope';
import { constraintsOf } from '../../src/solver/model/constraints';

const ATOMS = ['x', 'y', 'constructor', 'pi', '0', '1', '2', '.5', '1e308', '1e999', 'loop'];
const NOISE = [
  '(',
  ')',
  ',',
  '^',
  '-',
  '*',
  '<=',
  '==',
  '>=',
  ' ',
  '\n',
  '"',
  '`',
  '${',
  ';',
  '\\',
  'é',
  '\ud800',
  '.',
  'e',
  'sin',
  '__proto__',
];
const CALLS = [
  'sin(#)',
  'log(#)',
  'sqrt(#)',
  'abs(#)',
  'max(#, #)',
  'atan2(#, #)',
  '-#',
  '(#)',
  '# + #',
  '# * #',
  '# / #',
  '#^#',
];

/** Valid formulas with a few characters changed, through the parser, the differentiator and the compiler. */
export function fuzz(count: number, seed: number): void {
  const random = new Random(seed);
  const pick = (choices: string[]) => choices[random.index(choices.length)];
  const formula = (depth: number): string =>
    depth === 0 ? pick(ATOMS) : pick(CALLS).replaceAll('#', () => formula(random.index(depth)));
  for (let i = 0; i < count; i++) {
    const isRelation = i % 3 === 0;
    let text = isRelation ? `${formula(3)} <= ${formula(2)}` : formula(4);
    for (let edits = random.index(3); edits > 0; edits--) {
      const at = random.index(text.length + 1);
      text =
        text.slice(0, at) +
        pick(NOISE).repeat(random.index(50) === 0 ? 500 : 1) +
        text.slice(at + random.index(2));
    }
    const scope = new Scope(new Graph());
    const variables = ['x', 'y', 'constructor'].map((name) => {
      scope.bind(name, scope.graph.variable());
      return scope.valueOf(name);
    });
    scope.define('loop', { text, path: ['define', 'loop'] });
    try {
      const source = { text, path: [] };
      const node = isRelation
        ? constraintsOf({ name: 'c', key: 'c', ...source }, [{ name: '', scope }])[0].node
        : scope.formula(source);
      const curvatures = hessian(scope.graph, node, variables).map((entry) => entry.node);
      evaluate(new Map(variables.map((variable) => [variable, 0.7])), [node, ...curvatures]);
    } catch (error) {
      if (!(error instanceof InputError))
        throw new Error(`crashed on ${JSON.stringify(text)}`, { cause: error });
    }
  }
}
