import { Factors } from './factors';
import { analyseFronts, packed, rowStart, type Front, type Pattern } from './fronts';

const SMALLEST_PIVOT = 1e-40;
const SPARE_DELAYS = 20;

/**
 * Sparse symmetric indefinite LDLᵀ by the frontal method, with threshold pivoting on blocks of size one
 * and two. A pivot that would be unstable waits for a later front. The pattern is analysed once.
 */
export class FrontalLdl {
  /** No entry of L exceeds the inverse of this. Lower is faster and less accurate. */
  pivotThreshold = 1e-6;
  /** Of the matrix last factored. */
  negativeEigenvalues = 0;

  private readonly fronts: Front[];
  private readonly factors: Factors;
  /** The current front and the next one. Whatever has been eliminated or passed on is left as zero. */
  private block = new Float64Array(0);
  private nextBlock = new Float64Array(0);
  private readonly unknowns: Int32Array;
  /** Ascending places of the front's own unknowns that are passed over so far, ending at `waitingEnd`. */
  private readonly waiting: Int32Array;
  private waitingStart = 0;
  private waitingEnd = 0;
  private readonly delayedUnknowns: Int32Array;
  private readonly isEliminated: Uint8Array;
  /** The non-zeros of the pivot columns. */
  private readonly places: Int32Array;
  private readonly first: Float64Array;
  private readonly second: Float64Array;

  constructor(pattern: Pattern, stages: Int32Array) {
    const size = stages.length;
    this.fronts = analyseFronts(pattern, stages);
    this.factors = new Factors(size, 3 * pattern.rows.length);
    this.unknowns = new Int32Array(size);
    this.waiting = new Int32Array(size);
    this.delayedUnknowns = new Int32Array(size);
    this.isEliminated = new Uint8Array(size);
    this.places = new Int32Array(size);
    this.first = new Float64Array(size);
    this.second = new Float64Array(size);
  }

  /** False if the matrix is singular. */
  factor(values: Float64Array): boolean {
    this.factors.columnCount = 0;
    this.negativeEigenvalues = 0;
    this.waitingStart = this.waitingEnd;
    for (let stage = 0; stage < this.fronts.length; stage++) {
      const front = this.fronts[stage];
      const size = this.inherit(front);
      const { block } = this;
      const { entries, offsets } = front;
      for (let k = 0; k < entries.length; k++) block[offsets[k]] += values[entries[k]];
      this.eliminate(front.borderSize, size);
      if (!this.limitDelays(front)) break;
    }
    if (this.waitingStart === this.waitingEnd) return true;
    this.block.fill(0);
    return false;
  }

  solve(x: Float64Array): void {
    this.factors.solve(x);
  }

  /** Opens `front` with what the last one left: its border, and the pivots that it delayed. */
  private inherit({ unknowns, inherited }: Front): number {
    const { waiting, waitingStart, places, delayedUnknowns } = this;
    const delayed = this.waitingEnd - waitingStart;
    const size = unknowns.length + delayed;
    if (this.nextBlock.length < rowStart(size)) this.nextBlock = new Float64Array(2 * rowStart(size));
    const from = this.block;
    const to = this.nextBlock;
    const border = inherited.length;
    for (let i = 0; i < border + delayed; i++) {
      const oldRow = rowStart(i < border ? i : waiting[waitingStart + i - border]);
      places[i] = i < border ? inherited[i] : unknowns.length + i - border;
      for (let j = 0; j <= i; j++) {
        const offset = oldRow + (j < border ? j : waiting[waitingStart + j - border]);
        to[packed(places[i], places[j])] = from[offset];
        from[offset] = 0;
      }
    }
    for (let i = 0; i < delayed; i++) delayedUnknowns[i] = this.unknowns[waiting[waitingStart + i]];
    for (let i = 0; i < size; i++) {
      this.unknowns[i] = i < unknowns.length ? unknowns[i] : delayedUnknowns[i - unknowns.length];
      this.isEliminated[i] = 0;
    }
    this.block = to;
    this.nextBlock = from;
    return size;
  }

  /**
   * Delays that pile up would make the cost cubic, so beyond a point any pivot will do.
   * False if even that leaves too many, which takes a singular matrix.
   */
  private limitDelays({ borderSize }: Front): boolean {
    const most = 2 * borderSize + SPARE_DELAYS;
    if (this.waitingEnd - this.waitingStart <= most) return true;
    const { pivotThreshold } = this;
    this.pivotThreshold = 1e-30;
    this.retryWaiting(borderSize);
    this.pivotThreshold = pivotThreshold;
    return this.waitingEnd - this.waitingStart <= most;
  }

  private eliminate(borderSize: number, size: number): void {
    const { waiting, isEliminated } = this;
    this.waitingStart = this.waitingEnd = size;
    for (let p = size - 1; p >= borderSize; p--) {
      if (!isEliminated[p] && !this.pivotAt(p, borderSize)) waiting[--this.waitingStart] = p;
    }
    this.retryWaiting(borderSize);
  }

  private retryWaiting(borderSize: number): void {
    const { waiting, isEliminated } = this;
    for (let before = -1; this.waitingEnd !== before;) {
      before = this.waitingEnd;
      for (let k = before - 1; k >= this.waitingStart; k--) {
        if (!isEliminated[waiting[k]]) this.pivotAt(waiting[k], borderSize);
      }
      this.waitingEnd = this.waitingStart;
      for (let k = this.waitingStart; k < before; k++) {
        if (!isEliminated[waiting[k]]) waiting[this.waitingEnd++] = waiting[k];
      }
    }
  }

  /** Eliminates the unknown at place `p`, alone or with a partner, if that is stable. */
  private pivotAt(p: number, borderSize: number): boolean {
    const { block, places, first, waiting } = this;
    const row = rowStart(p);
    let count = 0;
    for (let place = 0; place < p; place++) {
      const value = block[row + place];
      if (value === 0) continue;
      places[count] = place;
      first[count++] = value;
    }
    for (let k = this.waitingStart; k < this.waitingEnd; k++) {
      const place = waiting[k];
      if (place <= p || block[rowStart(place) + p] === 0) continue;
      places[count] = place;
      first[count++] = block[rowStart(place) + p];
    }
    const pivot = Math.abs(block[row + p]);
    const limit = pivot / this.pivotThreshold;
    let stable = 0;
    while (stable < count && Math.abs(first[stable]) <= limit) stable++;
    if (stable === count && pivot > SMALLEST_PIVOT) {
      this.eliminateSingle(p, count);
      return true;
    }
    let partner = -1;
    for (let k = 0; k < count; k++) {
      if (places[k] >= borderSize && (partner < 0 || Math.abs(first[k]) > Math.abs(first[partner])))
        partner = k;
    }
    return partner >= 0 && this.eliminatePair(p, places[partner]);
  }

  private eliminateSingle(p: number, count: number): void {
    const { block, places, first, unknowns, factors } = this;
    const inverse = 1 / block[rowStart(p) + p];
    const at = factors.reserve(count);
    const { rows, values } = factors;
    for (let a = 0; a < count; a++) {
      rows[at + a] = unknowns[places[a]];
      values[at + a] = first[a] * inverse;
      block[packed(p, places[a])] = 0;
    }
    // Two rows at a time share the loads of the pivot column. This loop is most of a solve.
    let a = count - 1;
    for (; a > 0; a -= 2) {
      const upperRow = rowStart(places[a - 1]);
      const lowerRow = rowStart(places[a]);
      const upper = values[at + a - 1];
      const lower = values[at + a];
      for (let b = 0; b < a; b++) {
        const place = places[b];
        const value = first[b];
        block[upperRow + place] -= upper * value;
        block[lowerRow + place] -= lower * value;
      }
      block[lowerRow + places[a]] -= lower * first[a];
    }
    if (a === 0) block[rowStart(places[0]) + places[0]] -= values[at] * first[0];
    block[rowStart(p) + p] = 0;
    this.isEliminated[p] = 1;
    if (inverse < 0) this.negativeEigenvalues++;
    factors.closeColumn(unknowns[p], count, inverse, 0);
  }

  private eliminatePair(p: number, q: number): boolean {
    const { block, places, first, second, unknowns, factors } = this;
    const pp = block[packed(p, p)];
    const pq = block[packed(p, q)];
    const qq = block[packed(q, q)];
    const determinant = pp * qq - pq * pq;
    // A determinant lost to cancellation has no trustworthy sign.
    if (!(Math.abs(determinant) > 1e-4 * pq * pq + SMALLEST_PIVOT)) return false;
    const inversePp = qq / determinant;
    const inversePq = -pq / determinant;
    const inverseQq = pp / determinant;
    const limit = 1 / this.pivotThreshold;
    const end = this.waitingStart < this.waitingEnd ? Math.max(p, this.waiting[this.waitingEnd - 1]) : p;
    let count = 0;
    for (let place = 0; place <= end; place++) {
      const u = block[packed(p, place)];
      const v = block[packed(q, place)];
      if ((u === 0 && v === 0) || place === p || place === q) continue;
      if (Math.abs(u * inversePp) + Math.abs(v * inversePq) > limit) return false;
      if (Math.abs(u * inversePq) + Math.abs(v * inverseQq) > limit) return false;
      places[count] = place;
      first[count] = u;
      second[count++] = v;
    }
    const at = factors.reserve(2 * count);
    const { rows, values } = factors;
    for (let a = 0; a < count; a++) {
      const place = places[a];
      const row = rowStart(place);
      const byP = first[a] * inversePp + second[a] * inversePq;
      const byQ = first[a] * inversePq + second[a] * inverseQq;
      rows[at + a] = rows[at + count + a] = unknowns[place];
      values[at + a] = byP;
      values[at + count + a] = byQ;
      for (let b = 0; b <= a; b++) block[row + places[b]] -= byP * first[b] + byQ * second[b];
      block[packed(p, place)] = block[packed(q, place)] = 0;
    }
    block[packed(p, p)] = block[packed(p, q)] = block[packed(q, q)] = 0;
    this.isEliminated[p] = this.isEliminated[q] = 1;
    this.negativeEigenvalues += determinant < 0 ? 1 : pp < 0 ? 2 : 0;
    factors.closeColumn(unknowns[p], count, inversePp, inversePq);
    factors.closeColumn(unknowns[q], count, inverseQq, 0);
    return true;
  }
}
