/** What a derivative is built with, from expressions of type N. */
interface Algebra<N> extends Record<'add' | 'sub' | 'mul' | 'div' | 'pow', (a: N, b: N) => N> {
  zero: N;
  one: N;
  constant(value: number): N;
  neg(a: N): N;
  apply(name: PrimitiveName, ...args: N[]): N;
}

interface Primitive {
  evaluate(...args: number[]): number;
  /** JavaScript for the same value. The arguments are temporaries or number literals. */
  code(...args: string[]): string;
  /** The derivative of `self` with respect to each argument. */
  partials<N>(g: Algebra<N>, self: N, ...args: N[]): N[];
}

type MathFunction = { [K in keyof Math]: Math[K] extends (x: number) => number ? K : never }[keyof Math];

function unary(name: MathFunction, slope: <N>(g: Algebra<N>, x: N, self: N) => N): Primitive {
  return {
    evaluate: Math[name],
    code: (x) => `Math.${name}(${x})`,
    partials: (g, self, x) => [slope(g, x, self)],
  };
}

const inverse = <N>(g: Algebra<N>, x: N) => g.div(g.one, x);
const inverseRoot = <N>(g: Algebra<N>, x: N) => inverse(g, g.apply('sqrt', x));
const square = <N>(g: Algebra<N>, x: N) => g.mul(x, x);

export type PrimitiveName =
  | ('add' | 'sub' | 'mul' | 'div' | 'neg' | 'pow' | 'select' | 'atan2' | 'softplus' | 'sigmoid')
  | (
      | 'sin'
      | 'cos'
      | 'tan'
      | 'asin'
      | 'acos'
      | 'atan'
      | 'sinh'
      | 'cosh'
      | 'tanh'
      | 'asinh'
      | 'acosh'
      | 'atanh'
    )
  | ('exp' | 'log' | 'sqrt' | 'cbrt' | 'abs' | 'sign');

export const PRIMITIVES: Record<PrimitiveName, Primitive> = {
  add: { evaluate: (a, b) => a + b, code: (a, b) => `${a} + ${b}`, partials: (g) => [g.one, g.one] },
  sub: { evaluate: (a, b) => a - b, code: (a, b) => `${a} - ${b}`, partials: (g) => [g.one, g.constant(-1)] },
  mul: { evaluate: (a, b) => a * b, code: (a, b) => `${a} * ${b}`, partials: (_g, _self, a, b) => [b, a] },
  div: {
    evaluate: (a, b) => a / b,
    code: (a, b) => `${a} / ${b}`,
    partials: (g, self, _a, b) => [inverse(g, b), g.neg(g.mul(self, inverse(g, b)))],
  },
  neg: { evaluate: (a) => -a, code: (a) => `-${a}`, partials: (g) => [g.constant(-1)] },
  pow: {
    evaluate: Math.pow,
    code: (a, b) => `Math.pow(${a}, ${b})`,
    partials: (g, self, a, b) => [g.mul(b, g.pow(a, g.sub(b, g.one))), g.mul(self, g.apply('log', a))],
  },
  // The last branch keeps a NaN test from passing as a number.
  select: {
    evaluate: (test, a, b) => (test >= 0 ? a : test < 0 ? b : NaN),
    code: (test, a, b) => `${test} >= 0 ? ${a} : ${test} < 0 ? ${b} : NaN`,
    partials: (g, _self, test) => [
      g.zero,
      g.apply('select', test, g.one, g.zero),
      g.apply('select', test, g.zero, g.one),
    ],
  },
  atan2: {
    evaluate: Math.atan2,
    code: (y, x) => `Math.atan2(${y}, ${x})`,
    partials(g, _self, y, x) {
      const radiusSquared = g.add(square(g, x), square(g, y));
      return [g.div(x, radiusSquared), g.neg(g.div(y, radiusSquared))];
    },
  },
  softplus: {
    evaluate: (x) => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x))),
    code: (x) => `Math.max(${x}, 0) + Math.log1p(Math.exp(-Math.abs(${x})))`,
    partials: (g, _self, x) => [g.apply('sigmoid', x)],
  },
  sigmoid: {
    evaluate: (x) => 1 / (1 + Math.exp(-x)),
    code: (x) => `1 / (1 + Math.exp(-${x}))`,
    partials: (g, self) => [g.mul(self, g.sub(g.one, self))],
  },
  sin: unary('sin', (g, x) => g.apply('cos', x)),
  cos: unary('cos', (g, x) => g.neg(g.apply('sin', x))),
  tan: unary('tan', (g, _x, self) => g.add(g.one, square(g, self))),
  asin: unary('asin', (g, x) => inverseRoot(g, g.sub(g.one, square(g, x)))),
  acos: unary('acos', (g, x) => g.neg(inverseRoot(g, g.sub(g.one, square(g, x))))),
  atan: unary('atan', (g, x) => inverse(g, g.add(g.one, square(g, x)))),
  sinh: unary('sinh', (g, x) => g.apply('cosh', x)),
  cosh: unary('cosh', (g, x) => g.apply('sinh', x)),
  tanh: unary('tanh', (g, _x, self) => g.sub(g.one, square(g, self))),
  asinh: unary('asinh', (g, x) => inverseRoot(g, g.add(square(g, x), g.one))),
  acosh: unary('acosh', (g, x) => inverseRoot(g, g.sub(square(g, x), g.one))),
  atanh: unary('atanh', (g, x) => inverse(g, g.sub(g.one, square(g, x)))),
  exp: unary('exp', (_g, _x, self) => self),
  log: unary('log', inverse),
  sqrt: unary('sqrt', (g, _x, self) => g.div(g.constant(0.5), self)),
  cbrt: unary('cbrt', (g, _x, self) => g.div(g.constant(1 / 3), square(g, self))),
  abs: unary('abs', (g, x) => g.apply('sign', x)),
  sign: unary('sign', (g) => g.zero),
};
