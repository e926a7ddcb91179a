import { assemble, f64, f64x2, i32, loop, Scratch } from './wasm';

/** Vectors are worked on in chunks of this many entries, which fit in registers. */
const CHUNK = 8;
const PAIRS = Array.from({ length: CHUNK / 2 }, (_, pair) => 16 * pair);
/** The kernel leaves its two sums of squares first in the memory. */
const RESULTS = 2;

/** See `CholeskyStack.reduce`. A row holds its vector, one over its diagonal entry, and its other entries. All are in bytes. */
const reduceKernel = assemble((parameter, local) => {
  const [first, row, source, depth, width] = Array.from({ length: 5 }, () => parameter('i32'));
  const [earlier, own, t, k, chunk] = Array.from({ length: 5 }, () => local('i32'));
  const [entry, squares, weight, total] = [local('f64'), local('f64'), local('v128'), local('v128')];
  const sums = PAIRS.map(() => local('v128'));
  const nextRow = earlier.set(i32.add(i32.add(earlier, width), i32.add(t, i32.of(8))));
  const [theirs, ours] = [i32.add(earlier, k), i32.add(own, k)];
  const wholeChunks = i32.and(t, i32.of(-8 * CHUNK));

  const substitute = [
    sums.map((sum) => sum.set(f64x2.zero)),
    loop(k, i32.of(0), wholeChunks, 8 * CHUNK, [
      sums.map((sum, i) =>
        sum.set(f64x2.add(sum, f64x2.mul(f64x2.load(theirs, 8 + PAIRS[i]), f64x2.load(ours, PAIRS[i])))),
      ),
    ]),
    weight.set(f64x2.add(f64x2.add(sums[0], sums[1]), f64x2.add(sums[2], sums[3]))),
    entry.set(f64.sub(f64.load(i32.add(own, t)), f64x2.total(weight))),
    loop(k, wholeChunks, t, 8, entry.set(f64.sub(entry, f64.mul(f64.load(theirs, 8), f64.load(ours))))),
    entry.set(f64.mul(entry, f64.load(earlier))),
    f64.store(i32.add(own, t), entry),
    squares.set(f64.add(squares, f64.mul(entry, entry))),
    nextRow,
  ];
  const takeAway = [
    sums.map((sum, i) => sum.set(f64x2.load(i32.add(source, chunk), PAIRS[i]))),
    earlier.set(first),
    loop(t, i32.of(0), depth, 8, [
      weight.set(f64x2.mul(f64x2.loadTwice(i32.add(own, t)), f64x2.loadTwice(i32.add(earlier, width)))),
      k.set(chunk),
      sums.map((sum, i) => sum.set(f64x2.sub(sum, f64x2.mul(weight, f64x2.load(theirs, PAIRS[i]))))),
      nextRow,
    ]),
    sums.map((sum, i) => [
      f64x2.store(i32.add(row, chunk), sum, PAIRS[i]),
      total.set(f64x2.add(total, f64x2.mul(sum, sum))),
    ]),
  ];
  return [
    own.set(i32.add(i32.add(row, width), i32.of(8))),
    earlier.set(i32.add(first, width)),
    loop(t, i32.of(0), depth, 8, substitute),
    loop(chunk, i32.of(0), width, 8 * CHUNK, takeAway),
    f64.store(i32.of(0), squares),
    f64.store(i32.of(8), f64x2.total(total)),
    i32.of(0),
  ];
});

/**
 * A Cholesky factor L whose last rows keep being replaced, as they are in a search. Each row takes one of a fixed list
 * of vectors along, and is left with what the rows before it do not predict of that vector.
 */
export class CholeskyStack {
  private readonly scratch = new Scratch();
  private readonly kernel = reduceKernel(this.scratch);
  private readonly width: number;
  private readonly firstRow: number;

  /** There are `count` vectors of this `size`, all zero until they are set. */
  constructor(
    count: number,
    private readonly size: number,
  ) {
    this.width = CHUNK * Math.ceil(size / CHUNK);
    this.firstRow = RESULTS + count * this.width;
    this.scratch.reserve(this.firstRow);
  }

  /** A new array after `open`. */
  get values(): Float64Array {
    return this.scratch.values;
  }

  setVector(index: number, vector: Float64Array): void {
    this.values.set(vector, RESULTS + index * this.width);
  }

  /** Where in `values` to write the matrix's row number `depth`, up to but without its diagonal. */
  open(depth: number): number {
    this.scratch.reserve(this.rowAt(depth + 1));
    return this.rowAt(depth) + this.width + 1;
  }

  /** Turns that row into L's, takes a vector along, and returns the sum of the row's squares. */
  reduce(depth: number, vector: number): number {
    const { width } = this;
    this.kernel(
      8 * this.firstRow,
      8 * this.rowAt(depth),
      8 * (RESULTS + vector * width),
      8 * depth,
      8 * width,
    );
    return this.values[0];
  }

  /** After `reduce`: the squared length of what is left of its vector. */
  get squaresLeft(): number {
    return this.values[1];
  }

  /** What is left of the vector in a row. A view. */
  left(depth: number): Float64Array {
    return this.values.subarray(this.rowAt(depth), this.rowAt(depth) + this.size);
  }

  /** Gives a reduced row its diagonal entry, so that others can follow it. */
  close(depth: number, diagonal: number): void {
    this.values[this.rowAt(depth) + this.width] = 1 / diagonal;
  }

  private rowAt(depth: number): number {
    return this.firstRow + depth * (this.width + 1) + (depth * (depth - 1)) / 2;
  }
}
