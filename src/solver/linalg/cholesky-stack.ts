import { assemble, f64, f64x2, i32, loop, type Scratch } from './wasm';

/** Vectors are worked on in chunks of this many entries, which fit in registers. */
const CHUNK = 8;
const PAIRS = Array.from({ length: CHUNK / 2 }, (_, pair) => 16 * pair);

/** See `CholeskyStack.reduce`. A row holds its vector, one over its diagonal entry, and its other entries. All are in bytes. */
const reduceKernel = assemble((parameter, local) => {
  const [first, row, source, depth, width, results] = Array.from({ length: 6 }, () => parameter('i32'));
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
    f64.store(results, squares),
    f64.store(results, f64x2.total(total), 8),
    i32.of(0),
  ];
});

/**
 * A Cholesky factor L whose last rows keep being replaced, as they are in a search. Each row takes one of a fixed list
 * of vectors along, and is left with what the rows before it do not predict of that vector.
 */
export class CholeskyStack {
  private readonly kernel;
  private readonly width: number;
  /** Places in the scratch. The kernel leaves two sums of squares at `results`. */
  private readonly results: number;
  private readonly vectors: number;
  private firstRow = 0;
  private capacity = 0;

  /** There are `count` vectors of this `size`, all zero until they are set. Many stacks may share a scratch. */
  constructor(
    private readonly scratch: Scratch,
    count: number,
    private readonly size: number,
  ) {
    this.kernel = reduceKernel(scratch);
    this.width = CHUNK * Math.ceil(size / CHUNK);
    this.results = scratch.allot(2);
    this.vectors = scratch.allot(count * this.width);
  }

  /** It may be a new array after any stack's `open`. */
  get values(): Float64Array {
    return this.scratch.values;
  }

  setVector(index: number, vector: Float64Array): void {
    this.values.set(vector, this.vectors + index * this.width);
  }

  /** Where in `values` to write the matrix's row number `depth`, up to but without its diagonal. */
  open(depth: number): number {
    if (depth >= this.capacity) this.moveTo(Math.ceil(1.5 * depth) + CHUNK);
    return this.rowAt(depth) + this.width + 1;
  }

  /** Turns that row into L's, takes a vector along, and returns the sum of the row's squares. */
  reduce(depth: number, vector: number): number {
    const { width, results } = this;
    const source = this.vectors + vector * width;
    this.kernel(8 * this.firstRow, 8 * this.rowAt(depth), 8 * source, 8 * depth, 8 * width, 8 * results);
    return this.values[results];
  }

  /** After `reduce`: the squared length of what is left of its vector. */
  get squaresLeft(): number {
    return this.values[this.results + 1];
  }

  /** What is left of the vector in a row. A view. */
  left(depth: number): Float64Array {
    return this.values.subarray(this.rowAt(depth), this.rowAt(depth) + this.size);
  }

  /** Gives a reduced row its diagonal entry, so that others can follow it. */
  close(depth: number, diagonal: number): void {
    this.values[this.rowAt(depth) + this.width] = 1 / diagonal;
  }

  private moveTo(capacity: number): void {
    const place = this.scratch.allot(this.rowAt(capacity) - this.firstRow);
    this.values.copyWithin(place, this.firstRow, this.rowAt(this.capacity));
    [this.firstRow, this.capacity] = [place, capacity];
  }

  private rowAt(depth: number): number {
    return this.firstRow + depth * (this.width + 1) + (depth * (depth - 1)) / 2;
  }
}
