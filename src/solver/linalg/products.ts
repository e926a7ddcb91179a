import { assemble, f64, f64x2, i32, loop, Scratch } from './wasm';

/** Rows of each matrix in one block of sums, which fits in registers. */
const BLOCK = 3;
/** Rows are copied in stretches of at most this length, which stay in the cache. It is even. */
const STRETCH = 256;

const SIDES = Array.from({ length: BLOCK }, (_, i) => i);

/** Adds to a band of `BLOCK` rows of sums the products of that many rows at `left` with all from `right` to `end`. */
const bandKernel = assemble((parameter, local) => {
  const [out, outStride, left, right, end, length] = Array.from({ length: 6 }, () => parameter('i32'));
  const [block, k, at] = [local('i32'), local('i32'), local('i32')];
  const [others, own] = [SIDES.map(() => local('v128')), local('v128')];
  const sums = SIDES.map(() => SIDES.map(() => local('v128')));
  const multiply = [
    at.set(i32.add(block, k)),
    others.map((other, j) => other.set(f64x2.load(at, 8 * STRETCH * j))),
    at.set(i32.add(left, k)),
    sums.map((row, i) => [
      own.set(f64x2.load(at, 8 * STRETCH * i)),
      row.map((sum, j) => sum.set(f64x2.add(sum, f64x2.mul(own, others[j])))),
    ]),
  ];
  const store = sums.map((row, i) => [
    at.set(i32.add(out, i32.mul(outStride, i32.of(i)))),
    row.map((sum, j) => f64.store(at, f64.add(f64.load(at, 8 * j), f64x2.total(sum)), 8 * j)),
  ]);
  return [
    loop(block, right, end, 8 * STRETCH * BLOCK, [
      sums.flat().map((sum) => sum.set(f64x2.zero)),
      loop(k, i32.of(0), length, 16, multiply),
      store,
      out.set(i32.add(out, i32.of(8 * BLOCK))),
    ]),
    i32.of(0),
  ];
});

let shared: { scratch: Scratch; addBand: (...bytes: number[]) => number } | undefined;

function workspace() {
  const scratch = new Scratch();
  return { scratch, addBand: bandKernel(scratch) };
}

/** A Bᵀ, for row-major matrices whose rows have this `length`. With one matrix for both, it takes half the time. */
export function products(a: Float64Array, b: Float64Array, length: number): Float64Array {
  const [rows, columns] = [a.length / length || 0, b.length / length || 0];
  const result = new Float64Array(rows * columns);
  const { scratch, addBand } = (shared ??= workspace());
  const width = BLOCK * Math.ceil(columns / BLOCK);
  const [right, left] = [0, width * STRETCH];
  const out = left + BLOCK * STRETCH;
  const values = scratch.reserve(out + BLOCK * width);

  for (let from = 0; from < length; from += STRETCH) {
    const count = Math.min(STRETCH, length - from);
    const copy = (matrix: Float64Array, row: number, to: number) => {
      values.set(matrix.subarray(row * length + from, row * length + from + count), to);
      if (count % 2) values[to + count] = 0;
    };
    for (let j = 0; j < columns; j++) copy(b, j, right + j * STRETCH);
    for (let first = 0; first < rows; first += BLOCK) {
      const height = Math.min(BLOCK, rows - first);
      const wanted = a === b ? first + height : columns;
      if (a !== b) for (let i = 0; i < height; i++) copy(a, first + i, left + i * STRETCH);
      values.fill(0, out, out + BLOCK * width);
      addBand(
        8 * out,
        8 * width,
        8 * (a === b ? first * STRETCH : left),
        8 * right,
        8 * wanted * STRETCH,
        8 * count,
      );
      for (let i = 0; i < height; i++)
        for (let j = 0; j < wanted; j++) result[(first + i) * columns + j] += values[out + i * width + j];
    }
  }
  if (a === b)
    for (let i = 0; i < rows; i++) for (let j = 0; j < i; j++) result[j * rows + i] = result[i * rows + j];
  return result;
}
