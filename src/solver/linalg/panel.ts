import { CHUNK, divideKernel, keepKernel, sumKernel, TERM_BYTES } from './panel-kernels';
import { Scratch } from './wasm';

/** The most entries of a column that `keepSparse` takes. */
export const MOST_SPARSE = 16;
const roundedUp = (count: number) => (count + CHUNK - 1) & -CHUNK;

/**
 * The dense workspace of one front, in WebAssembly's memory. It holds, in order:
 * - for each place, its unknown and the end of its terms;
 * - a mask, which is all ones at the places that are still open;
 * - the pivot columns W = L D and the sums of sparse updates, with room for two more;
 * - the non-zeros of L, as values and as unknowns;
 * - for each place, its terms: the pivot columns that change its own column, and by how much.
 * Positions count 64-bit words, as `values` does.
 */
export class Panel {
  private readonly scratch = new Scratch();
  private readonly sum = sumKernel(this.scratch);
  private readonly divideOne = divideKernel(1)(this.scratch);
  private readonly divideTwo = divideKernel(2)(this.scratch);
  private readonly keepEntries = keepKernel(this.scratch);

  values = this.scratch.values;
  private integers = new Int32Array(this.values.buffer);
  /** Where the next pivot column goes, and the distance from there to the one after. */
  next = 0;
  stride = 0;
  /** One more than the highest open place. */
  top = 0;
  private entryValues = 0;
  private entryRows = 0;
  private entryCount = 0;
  private terms = 0;
  /** For each place, the column that sums what sparse pivots take from its own; zero while there is none. */
  private readonly sparseSums: number[] = [];

  /** Starts a front of `size` places, all closed. `values` may be a new array afterwards. */
  reset(size: number): void {
    const stride = (this.stride = roundedUp(size));
    const mostEntries = (stride * (stride + 2)) / 2 + MOST_SPARSE * size;
    this.top = this.entryCount = 0;
    this.next = 2 * stride;
    this.entryValues = this.next + (2 * size + 2) * stride;
    this.entryRows = this.entryValues + mostEntries;
    this.terms = this.entryRows + mostEntries / 2;
    if (this.scratch.reserve(this.firstTermOf(size) / 8) !== this.values) {
      this.values = this.scratch.values;
      this.integers = new Int32Array(this.values.buffer);
    }
    this.values.fill(0, stride, 2 * stride);
  }

  /** Gives an unknown the place on top, and returns it. */
  open(unknown: number): number {
    const { integers, stride } = this;
    const place = this.top++;
    integers[2 * place] = unknown;
    integers[2 * place + 1] = this.firstTermOf(place);
    integers[2 * (stride + place)] = integers[2 * (stride + place) + 1] = -1;
    this.sparseSums[place] = 0;
    return place;
  }

  close(place: number): void {
    this.values[this.stride + place] = 0;
    while (this.top > 0 && !this.isOpen(this.top - 1)) this.top--;
  }

  isOpen(place: number): boolean {
    return this.integers[2 * (this.stride + place)] !== 0;
  }

  unknownAt(place: number): number {
    return this.integers[2 * place];
  }

  /** Writes at `out` what the pivots so far add to the column at `place`. */
  sumTerms(out: number, place: number): void {
    this.sum(8 * out, 8 * this.top, 8 * this.stride, this.firstTermOf(place), this.integers[2 * place + 1]);
  }

  /** Lists a × the next column as a column of L. Returns its count of non-zeros, or -1 if one exceeds `limit`. */
  divide(a: number, limit: number): number {
    return this.divideOne(this.valueAt(0), this.rowAt(0), 8 * this.top, limit, 8 * this.next, a) - 1;
  }

  /** The same for a × the next column + b × the one after, listed behind `listed` entries that are not yet kept. */
  dividePair(a: number, b: number, limit: number, listed: number): number {
    const first = 8 * this.next;
    const second = first + 8 * this.stride;
    return (
      this.divideTwo(this.valueAt(listed), this.rowAt(listed), 8 * this.top, limit, first, a, second, b) - 1
    );
  }

  /** Makes the next column a pivot column, with the first `count` entries listed. */
  keep(count: number): void {
    this.keepEntries(this.valueAt(0), this.rowAt(0), this.rowAt(count), 8 * this.next);
    this.entryCount += count;
    this.next += this.stride;
  }

  /** Whether no pivot of this front has changed the column at `place`. */
  isUntouched(place: number): boolean {
    return this.integers[2 * place + 1] === this.firstTermOf(place);
  }

  /**
   * Takes a pivot whose column has only `count` entries, at `places`. All such pivots share one term in each column that
   * they change, where `keep` would give each a term of its own, as long as the whole front.
   */
  keepSparse(places: Int32Array, entries: Float64Array, count: number, inversePivot: number): void {
    const { values, integers } = this;
    for (let a = 0; a < count; a++) {
      const sums = this.sparseSums[places[a]] || this.startSparseSum(places[a]);
      const multiple = entries[a] * inversePivot;
      for (let b = 0; b < count; b++) values[sums + places[b]] += multiple * entries[b];
      values[this.entryValues + this.entryCount] = multiple;
      integers[2 * this.entryRows + this.entryCount++] = integers[2 * places[a]];
    }
  }

  private startSparseSum(place: number): number {
    const { values, integers, next } = this;
    const term = integers[2 * place + 1];
    values.fill(0, next, next + roundedUp(this.top));
    values[term >> 3] = 1;
    integers[(term >> 2) + 2] = 8 * next;
    integers[2 * place + 1] = term + TERM_BYTES;
    this.next += this.stride;
    return (this.sparseSums[place] = next);
  }

  /** The non-zeros of L that this front has given. */
  entries(): [rows: Int32Array, values: Float64Array] {
    const { entryRows, entryValues, entryCount } = this;
    return [
      this.integers.subarray(2 * entryRows, 2 * entryRows + entryCount),
      this.values.subarray(entryValues, entryValues + entryCount),
    ];
  }

  private valueAt(entry: number): number {
    return 8 * (this.entryValues + this.entryCount + entry);
  }

  private rowAt(entry: number): number {
    return 8 * this.entryRows + 4 * (this.entryCount + entry);
  }

  /** The odd spacing spreads the lists over the cache. */
  private firstTermOf(place: number): number {
    return 8 * this.terms + place * (this.stride + 1) * TERM_BYTES;
  }
}
