import type { Graph, Node } from './graph';

interface UserFunction {
  /** `many` is two or more. */
  arity: 1 | 2 | 'many';
  build(g: Graph, args: Node[]): Node;
}

const DIRECT = [
  ...([
    'sin',
    'cos',
    'tan',
    'asin',
    'acos',
    'atan',
    'sinh',
    'cosh',
    'tanh',
    'asinh',
    'acosh',
    'atanh',
  ] as const),
  ...(['exp', 'log', 'sqrt', 'cbrt', 'abs', 'sign', 'softplus', 'sigmoid'] as const),
];

function logarithm(base: number): UserFunction {
  return { arity: 1, build: (g, [x]) => g.div(g.apply('log', x), g.constant(Math.log(base))) };
}

function folded(combine: (g: Graph, a: Node, b: Node) => Node): UserFunction {
  return { arity: 'many', build: (g, args) => args.reduce((a, b) => combine(g, a, b)) };
}

/** The functions that formulas may call. */
export const FUNCTIONS: ReadonlyMap<string, UserFunction> = new Map<string, UserFunction>([
  ...DIRECT.map((name): [string, UserFunction] => [name, { arity: 1, build: (g, [x]) => g.apply(name, x) }]),
  ['ln', logarithm(Math.E)],
  ['log2', logarithm(2)],
  ['log10', logarithm(10)],
  ['atan2', { arity: 2, build: (g, [y, x]) => g.apply('atan2', y, x) }],
  ['pow', { arity: 2, build: (g, [base, exponent]) => g.pow(base, exponent) }],
  ['min', folded((g, a, b) => g.apply('select', g.sub(b, a), a, b))],
  ['max', folded((g, a, b) => g.apply('select', g.sub(a, b), a, b))],
  ['hypot', { arity: 'many', build: (g, args) => g.apply('sqrt', g.sum(args.map((x) => g.mul(x, x)))) }],
]);
