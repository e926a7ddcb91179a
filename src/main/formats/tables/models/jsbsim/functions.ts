import { clamp, findCell } from '../../../../../shared/numbers';
import { InputError } from '../../../../../shared/problems';
import { checkCount } from '../../cells/limits';
import { excerpt } from '../../cells/wording';
import { childrenOf, numbersIn, textIn, toNumber, type Element } from '../../cells/xml';
import { DEGREES_IN_A_RADIAN } from '../../columns/angles';
import type { Formula } from '../equations';

/** What a function needs from the model around it. */
export interface Scope {
  /** The place of a property's value. */
  slotOf(property: string): number;
  noteBreakpoints(property: string, breakpoints: number[]): void;
}

const LOOKUP_ORDER = ['row', 'column', 'table', 'axis4', 'axis5', 'axis6'];
const COMMENTS = ['description', 'documentation', 'limitation'];
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

type Operator = [fewest: number, most: number, apply: (operands: number[]) => number];
const unary = (apply: (x: number) => number): Operator => [1, 1, ([x]) => apply(x)];
const binary = (apply: (a: number, b: number) => number | boolean): Operator => [
  2,
  2,
  ([a, b]) => Number(apply(a, b)),
];
const many = (apply: (operands: number[]) => number | boolean): Operator => [
  1,
  Infinity,
  (all) => Number(apply(all)),
];

const OPERATORS = new Map<string, Operator>([
  ...(
    [
      'sqrt',
      'exp',
      'log2',
      'log10',
      'abs',
      'sin',
      'cos',
      'tan',
      'asin',
      'acos',
      'atan',
      'floor',
      'ceil',
    ] as const
  ).map((name) => [name, unary(Math[name])] as const),
  ['ln', unary(Math.log)],
  ['sign', unary((x) => (x < 0 ? -1 : 1))],
  ['integer', unary(Math.trunc)],
  ['fraction', unary((x) => x % 1)],
  ['toradians', unary((x) => x / DEGREES_IN_A_RADIAN)],
  ['todegrees', unary((x) => x * DEGREES_IN_A_RADIAN)],
  ['not', unary((x) => Number(x === 0))],
  ['pi', [0, 0, () => Math.PI]],
  ['quotient', binary((a, b) => a / b)],
  ['pow', binary(Math.pow)],
  ['atan2', binary(Math.atan2)],
  ['mod', binary((a, b) => Math.trunc(a) % Math.trunc(b))],
  ['fmod', binary((a, b) => a % b)],
  ['lt', binary((a, b) => a < b)],
  ['le', binary((a, b) => a <= b)],
  ['gt', binary((a, b) => a > b)],
  ['ge', binary((a, b) => a >= b)],
  ['eq', binary((a, b) => a === b)],
  ['nq', binary((a, b) => a !== b)],
  ['sum', many(sum)],
  ['avg', many((all) => sum(all) / all.length)],
  ['product', many((all) => all.reduce((a, b) => a * b))],
  ['difference', many((all) => all.reduce((a, b) => a - b))],
  ['min', many((all) => all.reduce((a, b) => Math.min(a, b)))],
  ['max', many((all) => all.reduce((a, b) => Math.max(a, b)))],
  ['and', many((all) => !all.includes(0))],
  ['or', many((all) => all.some((value) => value !== 0))],
  ['roundmultiple', [1, 2, ([x, step = 1]) => Math.sign(x / step) * Math.round(Math.abs(x / step)) * step]],
  ['ifthen', [3, 3, ([condition, yes, no]) => (condition !== 0 ? yes : no)]],
  ['switch', [2, Infinity, ([index, ...cases]) => cases[Math.round(index)] ?? NaN]],
  [
    'interpolate1d',
    [
      5,
      Infinity,
      ([x, ...pairs]) =>
        interpolate(
          pairs.filter((_, i) => i % 2 === 0),
          x,
          (k) => pairs[2 * k + 1],
        ),
    ],
  ],
]);

/** JSBSim's tables are linear, and keep their end values. */
function interpolate(breakpoints: number[], x: number, valueAt: (index: number) => number): number {
  if (breakpoints.length === 1) return valueAt(0);
  const cell = findCell(breakpoints, x);
  const share = clamp((x - breakpoints[cell]) / (breakpoints[cell + 1] - breakpoints[cell]), 0, 1);
  return (1 - share) * valueAt(cell) + share * valueAt(cell + 1);
}

/** Compiles a <function>, or any operation inside one. */
export function compileFunction(element: Element, scope: Scope): Formula {
  const { name } = element;
  if (name === 'property' || name === 'p') {
    if (element.attributes.has('apply'))
      throw new InputError('template functions (apply="…") are not supported; write the function in place');
    return readProperty(textIn(element), scope);
  }
  if (name === 'value' || name === 'v') {
    const value = toNumber(textIn(element), name);
    return () => value;
  }
  if (name === 'table' || name === 't') return compileTable(element, scope);
  const children = element.children.filter((child) => !COMMENTS.includes(child.name));
  const operator = name === 'function' ? unary((x) => x) : OPERATORS.get(name);
  if (!operator)
    throw new InputError(`the operation <${name}> is not supported; replace it with a <value> or a <table>`);
  const [fewest, most, apply] = operator;
  if (children.length < fewest || children.length > most)
    throw new InputError(`<${name}> cannot take ${children.length} operands`);
  const operands = children.map((child) => compileFunction(child, scope));
  return (values) => apply(operands.map((operand) => operand(values)));
}

function readProperty(text: string, scope: Scope): Formula {
  const [sign, slot] = [text.startsWith('-') ? -1 : 1, scope.slotOf(text.replace(/^-/, ''))];
  return (values) => sign * values[slot];
}

function compileTable(table: Element, scope: Scope): Formula {
  const given = childrenOf(table, 'independentVar');
  checkCount('inputs to one table', given.length, LOOKUP_ORDER.length);
  const properties = LOOKUP_ORDER.slice(0, Math.max(1, given.length)).map((place) => {
    const input = given.find(({ attributes }) => (attributes.get('lookup') ?? 'row') === place);
    if (!input) throw new InputError(`a <table> has no <independentVar lookup="${place}">`);
    return textIn(input);
  });
  const readers = properties.map((property) => readProperty(property, scope));
  const along = (axis: number, breakpoints: number[], slices: Formula[]): Formula => {
    const property = properties[axis];
    if (breakpoints.length === 0 || breakpoints.some((point, k) => point <= breakpoints[k - 1]))
      throw new InputError(`the breakpoints of ${excerpt(property)} in a <table> do not ascend`);
    const sign = property.startsWith('-') ? -1 : 1;
    scope.noteBreakpoints(
      property.replace(/^-/, ''),
      breakpoints.map((point) => sign * point),
    );
    return (values) => interpolate(breakpoints, readers[axis](values), (k) => slices[k](values));
  };

  // Beyond two inputs, each <tableData> is a slice at its own breakPoint.
  const compileSlices = (holder: Element, inputCount: number): Formula => {
    const slices = childrenOf(holder, 'tableData');
    const breakpoints = slices.map(({ attributes }) =>
      toNumber(attributes.get('breakPoint') ?? '', 'tableData breakPoint'),
    );
    const compile = (slice: Element) =>
      inputCount > 3 ? compileSlices(slice, inputCount - 1) : compileMatrix(slice);
    return along(inputCount - 1, breakpoints, slices.map(compile));
  };
  const compileMatrix = (data: Element | undefined): Formula => {
    const numbers = numbersIn(data);
    // A comment parts the text, and ends the line that it follows.
    const firstLine = (data?.texts.find((text) => text.trim() !== '') ?? '')
      .trim()
      .split(/[\r\n]/, 1)[0]
      .trim();
    const across = properties.length === 1 ? [] : numbers.splice(0, firstLine.split(/[\s,]+/).length);
    const width = 1 + Math.max(1, across.length);
    if (numbers.length === 0 || numbers.length % width !== 0)
      throw new InputError(
        `the <tableData> over ${excerpt(properties[0])} does not make whole rows of ${width} numbers`,
      );
    const rows = Array.from({ length: numbers.length / width }, (_, k) =>
      numbers.slice(k * width, (k + 1) * width),
    );
    const constants = (row: number[]) => row.slice(1).map((value) => () => value);
    return along(
      0,
      rows.map(([breakpoint]) => breakpoint),
      rows.map((row) => (across.length > 0 ? along(1, across, constants(row)) : constants(row)[0])),
    );
  };
  return properties.length > 2
    ? compileSlices(table, properties.length)
    : compileMatrix(childrenOf(table, 'tableData')[0]);
}
