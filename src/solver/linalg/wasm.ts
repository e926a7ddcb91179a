/** Just enough of WebAssembly's binary format to write numeric loops. Operands come before their instruction. */
export type Code = number | readonly Code[];

const TYPES = { i32: 0x7f, f64: 0x7c, v128: 0x7b };
const [LOOP, IF, END, BRANCH_IF, NO_VALUE] = [0x03, 0x04, 0x0b, 0x0d, 0x40];

/** Signed LEB128, which for a positive number is also a valid unsigned one. */
function integer(value: number): number[] {
  const low = value & 0x7f;
  return value >> 6 === 0 || value >> 6 === -1 ? [low] : [low | 0x80, ...integer(value >> 7)];
}

const bytesOf = (code: Code) => ([code] as unknown[]).flat(Infinity) as number[];
const list = (items: readonly Code[]): Code => [integer(items.length), items];
const sized = (code: Code) => list(bytesOf(code));
const name = (text: string) => list([...text].map((letter) => letter.charCodeAt(0)));
const simd = (opcode: number): Code => [0xfd, integer(opcode)];

const unary = (opcode: Code) => (a: Code) => [a, opcode];
const binary = (opcode: Code) => (a: Code, b: Code) => [a, b, opcode];
/** Addresses and their offsets are in bytes. */
const access = (load: Code, store: Code) => ({
  load: (address: Code, offset = 0) => [address, load, 0, integer(offset)],
  store: (address: Code, value: Code, offset = 0) => [address, value, store, 0, integer(offset)],
});

export const i32 = {
  ...access(0x28, 0x36),
  of: (value: number) => [0x41, integer(value)],
  add: binary(0x6a),
  mul: binary(0x6c),
  and: binary(0x71),
  less: binary(0x49),
};
export const f64 = {
  ...access(0x2b, 0x39),
  zero: [0x44, new Array<number>(8).fill(0)],
  abs: unary(0x99),
  add: binary(0xa0),
  sub: binary(0xa1),
  mul: binary(0xa2),
  differs: binary(0x62),
  isAtMost: binary(0x65),
};
export const f64x2 = {
  ...access(simd(0), simd(11)),
  zero: [simd(12), new Array<number>(16).fill(0)],
  loadTwice: (address: Code) => [address, simd(10), 0, 0],
  /** The sum of a variable's two lanes. */
  total: (pair: Code) => f64.add([pair, simd(33), 0], [pair, simd(33), 1]),
  add: binary(simd(240)),
  sub: binary(simd(241)),
  mul: binary(simd(242)),
  and: binary(simd(78)),
  or: binary(simd(80)),
  hasAnyBit: unary(simd(83)),
};

/** A parameter or a local. As code, it gives its value. */
export type Variable = readonly Code[] & { set(value: Code): Code };
export type Declare = (type: keyof typeof TYPES) => Variable;

export const when = (condition: Code, ...body: Code[]): Code => [condition, IF, NO_VALUE, body, END];

/** for (counter = from; counter < to; counter += step) */
export function loop(counter: Variable, from: Code, to: Code, step: number, body: Code): Code {
  const goesOn = i32.less(counter, to);
  const advance = counter.set(i32.add(counter, i32.of(step)));
  return [counter.set(from), when(goesOn, LOOP, NO_VALUE, body, advance, goesOn, BRANCH_IF, 0, END)];
}

const PAGE = 65536;

/**
 * Memory for kernels to work on. It only grows, and is zero until it is written. Each takes gigabytes of addresses, of
 * which Electron has room for about a hundred.
 */
export class Scratch {
  readonly memory = new WebAssembly.Memory({ initial: 1 });
  values = new Float64Array(this.memory.buffer);
  private used = 0;

  /** Where a stretch of so many values starts that no one else has been given. */
  allot(count: number): number {
    this.reserve((this.used += count));
    return this.used - count;
  }

  /** Makes room for so many values, which may then be a new array. */
  reserve(count: number): Float64Array {
    if (count <= this.values.length) return this.values;
    this.memory.grow(Math.ceil((8 * (1.25 * count - this.values.length)) / PAGE));
    return (this.values = new Float64Array(this.memory.buffer));
  }
}

/** Declares a function's parameters and then its locals, and gives its code, which ends with a whole number. */
type Writer = (parameter: Declare, local: Declare) => Code;

/** Returns a way to put that function to work on any memory. It is compiled once, when first asked for. */
export function assemble(write: Writer): (scratch: Scratch) => (...args: number[]) => number {
  let module: WebAssembly.Module | undefined;
  return ({ memory }) =>
    new WebAssembly.Instance((module ??= moduleOf(write)), { host: { memory } }).exports.run as () => number;
}

function moduleOf(write: Writer): WebAssembly.Module {
  const [parameters, locals]: number[][] = [[], []];
  const declareIn =
    (types: number[]): Declare =>
    (type) => {
      const index = integer(parameters.length + locals.length);
      types.push(TYPES[type]);
      return Object.assign([0x20, index], { set: (value: Code) => [value, 0x21, index] });
    };
  const body = write(declareIn(parameters), declareIn(locals));
  const section = (id: number, item: Code) => [id, sized(list([item]))];
  const [TYPE, IMPORT, FUNCTION, EXPORT, CODE] = [1, 2, 3, 7, 10];
  const bytes = bytesOf([
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(TYPE, [0x60, list(parameters), list([TYPES.i32])]),
    section(IMPORT, [name('host'), name('memory'), 0x02, 0, 0]),
    section(FUNCTION, 0),
    section(EXPORT, [name('run'), 0x00, 0]),
    section(CODE, sized([list(locals.map((type) => [1, type])), body, END])),
  ]);
  return new WebAssembly.Module(new Uint8Array(bytes));
}
