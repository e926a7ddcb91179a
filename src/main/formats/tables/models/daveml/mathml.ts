import { InputError } from '../../../../../shared/problems';
import { excerpt } from '../../cells/wording';
import { childOf, childrenOf, textIn, toNumber, type Element } from '../../cells/xml';
import type { Formula } from '../equations';

const truth = (condition: boolean) => (condition ? 1 : 0);
const gcd = (a: number, b: number): number => (b === 0 || Number.isNaN(b) ? Math.abs(a) : gcd(b, a % b));

function factorial(n: number): number {
  let product = Number.isInteger(n) && n >= 0 ? 1 : NaN;
  for (let k = 2; k <= Math.min(n, 171); k++) product *= k;
  return product;
}

const CONSTANTS = new Map(
  Object.entries({
    pi: Math.PI,
    exponentiale: Math.E,
    eulergamma: 0.5772156649015329,
    infinity: Infinity,
    notanumber: NaN,
    true: 1,
    false: 0,
  }),
);

const UNARY = new Map<string, (x: number) => number>([
  ...(['abs', 'exp', 'floor', 'sin', 'cos', 'tan', 'sinh', 'cosh', 'tanh'] as const).map(
    (name) => [name, Math[name]] as const,
  ),
  ['ceiling', Math.ceil],
  ['ln', Math.log],
  ['minus', (x) => -x],
  ['not', (x) => truth(x === 0)],
  ['factorial', factorial],
]);
for (const [name, reciprocal] of [
  ['sin', 'csc'],
  ['cos', 'sec'],
  ['tan', 'cot'],
  ['sinh', 'csch'],
  ['cosh', 'sech'],
  ['tanh', 'coth'],
] as const) {
  const [direct, inverse] = [Math[name], Math[`a${name}`]];
  UNARY.set(`arc${name}`, inverse);
  UNARY.set(reciprocal, (x) => 1 / direct(x));
  UNARY.set(`arc${reciprocal}`, (x) => inverse(1 / x));
}

type Binary = (a: number, b: number) => number;

const BINARY = new Map<string, Binary>([
  ['minus', (a, b) => a - b],
  ['divide', (a, b) => a / b],
  ['power', (a, b) => a ** b],
  ['quotient', (a, b) => Math.trunc(a / b)],
  ['rem', (a, b) => a % b],
  ['atan2', Math.atan2],
  ['implies', (a, b) => truth(a === 0 || b !== 0)],
  ['neq', (a, b) => truth(a !== b)],
]);

/** These take any number of operands, and start from the value given. */
const FOLDS = new Map<string, [start: number, step: Binary]>([
  ['plus', [0, (a, b) => a + b]],
  ['times', [1, (a, b) => a * b]],
  ['min', [Infinity, Math.min]],
  ['max', [-Infinity, Math.max]],
  ['gcd', [0, gcd]],
  ['lcm', [1, (a, b) => Math.abs(a * b) / (gcd(a, b) || 1)]],
  ['and', [1, (a, b) => truth(a !== 0 && b !== 0)]],
  ['or', [0, (a, b) => truth(a !== 0 || b !== 0)]],
  ['xor', [0, (a, b) => truth((a !== 0) !== (b !== 0))]],
]);

/** These hold between each operand and the next. */
const RELATIONS = new Map<string, (a: number, b: number) => boolean>([
  ['eq', (a, b) => a === b],
  ['lt', (a, b) => a < b],
  ['gt', (a, b) => a > b],
  ['leq', (a, b) => a <= b],
  ['geq', (a, b) => a >= b],
  ['equivalent', (a, b) => (a !== 0) === (b !== 0)],
]);

/** Compiles scalar content MathML. `slotOf` gives the place of a variable's value. */
export function compileMath(element: Element | undefined, slotOf: (id: string) => number): Formula {
  if (!element) throw new InputError('a MathML element lacks an operand');
  const compile = (child: Element | undefined) => compileMath(child, slotOf);
  const { name, children } = element;
  if (name === 'math' || name === 'semantics') return compile(children[0]);
  if (name === 'apply') return compileApply(element, compile);
  if (name === 'ci') {
    const slot = slotOf(textIn(element));
    return (values) => values[slot];
  }
  if (name === 'piecewise') {
    const pieces = childrenOf(element, 'piece').map((piece) => [
      compile(piece.children[0]),
      compile(piece.children[1]),
    ]);
    const fallback = childOf(element, 'otherwise');
    const otherwise = fallback ? compile(fallback.children[0]) : () => NaN;
    return (values) => (pieces.find(([, holds]) => holds(values) !== 0)?.[0] ?? otherwise)(values);
  }
  const constant = name === 'cn' ? readNumber(element) : CONSTANTS.get(name);
  if (constant === undefined) throw new InputError(`the MathML element <${name}> is not supported`);
  return () => constant;
}

function readNumber(element: Element): number {
  if (!childOf(element, 'sep')) return toNumber(textIn(element), 'cn');
  const [first = '', second = ''] = element.texts.map((text) => text.trim());
  const type = element.attributes.get('type');
  if (type === 'rational') return toNumber(first, 'cn') / toNumber(second, 'cn');
  if (type === 'e-notation') return toNumber(`${first}e${second}`, 'cn');
  throw new InputError(`a MathML number of type ${excerpt(type ?? '')} is not supported`);
}

function compileApply(apply: Element, compile: (element: Element | undefined) => Formula): Formula {
  const [head, ...rest] = apply.children;
  const operator =
    head?.name === 'csymbol'
      ? (head.attributes.get('definitionURL')?.split('#')[1] ?? textIn(head))
      : (head?.name ?? '');
  // DAVE-ML's own examples wrap a lone value or a piecewise in <apply>.
  if (rest.length === 0 && !FOLDS.has(operator)) return compile(head);
  const qualifier = childOf(apply, 'degree', 'logbase');
  const operands = rest.filter((child) => child !== qualifier).map(compile);
  const [first, second] = operands;

  if ((operator === 'root' || operator === 'log') && operands.length === 1) {
    const given = qualifier ? compile(qualifier.children[0]) : () => (operator === 'root' ? 2 : 10);
    if (operator === 'log') return (values) => Math.log10(first(values)) / Math.log10(given(values));
    return (values) => {
      const [x, degree] = [first(values), given(values)];
      return x < 0 && degree % 2 === 1 ? -((-x) ** (1 / degree)) : x ** (1 / degree);
    };
  }
  const [unary, binary, fold, relation] = [
    UNARY.get(operator),
    BINARY.get(operator),
    FOLDS.get(operator),
    RELATIONS.get(operator),
  ];
  if (unary && operands.length === 1) return (values) => unary(first(values));
  if (binary && operands.length === 2) return (values) => binary(first(values), second(values));
  if (fold)
    return (values) => operands.reduce((result, operand) => fold[1](result, operand(values)), fold[0]);
  if (relation && operands.length > 1) {
    return (values) => {
      const numbers = operands.map((operand) => operand(values));
      return truth(numbers.every((number, i) => i === 0 || relation(numbers[i - 1], number)));
    };
  }
  throw new InputError(
    `the MathML operator ${excerpt(operator)} is not supported with ${operands.length} operands`,
  );
}
