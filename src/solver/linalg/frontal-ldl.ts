import { Factors } from './factors';
import { bordersOf, groupBy, neighboursOf, type Lists, type Neighbours, type Pattern } from './fronts';
import { MOST_SPARSE, Panel } from './panel';

const SMALLEST_PIVOT = 1e-40;
const SPARE_DELAYS = 20;
/** The place of every unknown that has been eliminated. It is never open. */
const GONE = 0;

/** Nothing in a panel outlives one call of `factor`, so one serves all. */
let sharedPanel: Panel | undefined;
const sparse = { places: new Int32Array(MOST_SPARSE), entries: new Float64Array(MOST_SPARSE) };

/**
 * Sparse symmetric indefinite LDLᵀ by the frontal method, with threshold pivoting on blocks of size one and two.
 * A pivot that would be unstable waits for a later front. The pattern is analysed once. A column is formed only when
 * its turn comes, as one dense sum of the front's earlier pivot columns, which suits SIMD instructions.
 */
export class FrontalLdl {
  /** No entry of L exceeds the inverse of this. Lower is faster and less accurate. */
  pivotThreshold = 1e-6;
  /** Of the matrix last factored. */
  negativeEigenvalues = 0;

  private readonly neighbours: Neighbours;
  private readonly own: Lists;
  private readonly borders: Lists;
  private readonly factors: Factors;
  private readonly panel = (sharedPanel ??= new Panel());
  /** Of each unknown in the front: the border lies lowest, then the delayed pivots, and the first to go is on top. */
  private readonly places: Int32Array;
  private borderEnd = 0;
  /** What the last front left to this one: its border and its delayed pivots, and the updates to their block. */
  private carried: number[] = [];
  private carriedBlock = new Float64Array(0);
  private spareBlock = new Float64Array(0);
  /** Of each unknown, its row in that block, or -1. */
  private readonly carriedRows: Int32Array;

  /** Unknowns are eliminated stage by stage, and within a stage in `order`. */
  constructor(pattern: Pattern, stages: Int32Array, order?: Int32Array) {
    const size = stages.length;
    this.neighbours = neighboursOf(pattern, size);
    this.own = groupBy(stages, order);
    this.borders = bordersOf(this.neighbours, this.own, stages);
    this.factors = new Factors(size, 2 * pattern.rows.length);
    this.places = new Int32Array(size);
    this.carriedRows = new Int32Array(size);
  }

  /** False if the matrix is singular. */
  factor(values: Float64Array): boolean {
    this.factors.clear();
    this.negativeEigenvalues = 0;
    this.carriedRows.fill(-1);
    this.carried = [];
    let waiting = 0;
    for (let stage = 0; stage + 1 < this.own.starts.length; stage++) {
      this.openFront(stage, waiting);
      waiting = this.eliminate(values, 1 / this.pivotThreshold);
      // Delays that pile up would make the cost cubic, so beyond a point any pivot will do.
      const most = 2 * this.borderEnd + SPARE_DELAYS;
      if (waiting > most) waiting = this.eliminate(values, 1e30);
      if (waiting > most) return false;
      this.factors.addEntries(...this.panel.entries());
      this.carryOver();
    }
    return waiting === 0;
  }

  solve(x: Float64Array): void {
    this.factors.solve(x);
  }

  private openFront(stage: number, delayed: number): void {
    const { own, borders, carried, places, panel } = this;
    this.borderEnd = GONE + 1 + borders.starts[stage + 1] - borders.starts[stage];
    panel.reset(this.borderEnd + delayed + own.starts[stage + 1] - own.starts[stage]);
    panel.top = GONE + 1;
    for (let k = borders.starts[stage]; k < borders.starts[stage + 1]; k++)
      places[borders.items[k]] = panel.open(borders.items[k]);
    for (let k = carried.length - delayed; k < carried.length; k++)
      places[carried[k]] = panel.open(carried[k]);
    for (let k = own.starts[stage + 1] - 1; k >= own.starts[stage]; k--)
      places[own.items[k]] = panel.open(own.items[k]);
  }

  /** Takes pivots until no more are stable, and returns how many must wait. */
  private eliminate(values: Float64Array, limit: number): number {
    const { panel, borderEnd } = this;
    for (;;) {
      let waiting = 0;
      let taken = 0;
      for (let p = panel.top - 1; p >= borderEnd; p--) {
        if (!panel.isOpen(p)) continue;
        if (this.pivotSparsely(p, values, limit) || this.pivotAt(p, values, limit)) taken++;
        else waiting++;
      }
      if (waiting === 0 || taken === 0) return waiting;
    }
  }

  private carryOver(): void {
    const { places, panel } = this;
    const { values: dense, next, top } = panel;
    const left: number[] = [];
    for (let place = GONE + 1; place < top; place++)
      if (panel.isOpen(place)) left.push(panel.unknownAt(place));
    const count = left.length;
    const block =
      this.spareBlock.length < count * count ? new Float64Array(2 * count * count) : this.spareBlock;
    for (let i = 0; i < count; i++) {
      this.formUpdates(next, places[left[i]]);
      for (let j = 0; j < count; j++) block[i * count + j] = dense[next + places[left[j]]];
    }
    for (let i = 0; i < count; i++) this.carriedRows[left[i]] = i;
    this.carried = left;
    this.spareBlock = this.carriedBlock;
    this.carriedBlock = block;
  }

  /** Writes at `out` in the panel what all pivots so far add to the column at `place`. */
  private formUpdates(out: number, place: number): void {
    const { panel } = this;
    panel.sumTerms(out, place);
    const row = this.carriedRows[panel.unknownAt(place)];
    if (row < 0) return;
    const { carried, carriedBlock, places } = this;
    const dense = panel.values;
    for (let j = 0; j < carried.length; j++)
      dense[out + places[carried[j]]] += carriedBlock[row * carried.length + j];
  }

  private formColumn(out: number, place: number, values: Float64Array): void {
    this.formUpdates(out, place);
    const { places, panel } = this;
    const { starts, items, entries } = this.neighbours;
    const unknown = panel.unknownAt(place);
    const dense = panel.values;
    for (let k = starts[unknown], end = starts[unknown + 1]; k < end; k++)
      dense[out + places[items[k]]] += values[entries[k]];
    dense[out + GONE] = 0;
  }

  /** Eliminates the unknown at place `p` straight from the matrix, if its column is short and as yet unchanged. */
  private pivotSparsely(p: number, values: Float64Array, limit: number): boolean {
    const { panel, places } = this;
    const { starts, items, entries } = this.neighbours;
    const unknown = panel.unknownAt(p);
    const isShort = starts[unknown + 1] - starts[unknown] <= MOST_SPARSE;
    if (!isShort || !panel.isUntouched(p) || this.carriedRows[unknown] >= 0) return false;
    let pivot = 0;
    let size = 0;
    let count = 0;
    for (let k = starts[unknown], end = starts[unknown + 1]; k < end; k++) {
      const place = places[items[k]];
      if (place === p) pivot += values[entries[k]];
      else if (place !== GONE) {
        sparse.places[count] = place;
        size += Math.abs((sparse.entries[count++] = values[entries[k]]));
      }
    }
    if (!(Math.abs(pivot) > SMALLEST_PIVOT && size <= limit * Math.abs(pivot))) return false;
    if (pivot < 0) this.negativeEigenvalues++;
    panel.keepSparse(sparse.places, sparse.entries, count, 1 / pivot);
    this.factors.closeColumn(unknown, count, 1 / pivot, 0);
    places[unknown] = GONE;
    panel.close(p);
    return true;
  }

  /** Eliminates the unknown at place `p`, alone or with a partner, if that is stable. */
  private pivotAt(p: number, values: Float64Array, limit: number): boolean {
    const { panel } = this;
    const { values: dense, next: column } = panel;
    this.formColumn(column, p, values);
    const pivot = dense[column + p];
    dense[column + p] = 0;
    const count = Math.abs(pivot) > SMALLEST_PIVOT ? panel.divide(1 / pivot, limit) : -1;
    if (count < 0) return this.pivotInPair(p, pivot, values, limit);
    if (pivot < 0) this.negativeEigenvalues++;
    this.closeColumn(p, count, 1 / pivot, 0);
    return true;
  }

  /** The partner is the front's own unknown with the largest entry in the column of `p`, which is already formed. */
  private pivotInPair(p: number, pp: number, values: Float64Array, limit: number): boolean {
    const { panel } = this;
    const { values: dense, next: first, top } = panel;
    let q = GONE;
    for (let place = this.borderEnd, largest = 0; place < top; place++) {
      if (!(Math.abs(dense[first + place]) > largest)) continue;
      largest = Math.abs(dense[first + place]);
      q = place;
    }
    if (q === GONE) return false;
    const second = first + panel.stride;
    this.formColumn(second, q, values);
    const pq = dense[first + q];
    const qq = dense[second + q];
    const determinant = pp * qq - pq * pq;
    // A determinant lost to cancellation has no trustworthy sign.
    if (!(Math.abs(determinant) > 1e-4 * pq * pq + SMALLEST_PIVOT)) return false;
    const inversePp = qq / determinant;
    const inversePq = -pq / determinant;
    const inverseQq = pp / determinant;
    dense[first + q] = dense[second + p] = dense[second + q] = 0;
    const countP = panel.dividePair(inversePp, inversePq, limit, 0);
    const countQ = countP < 0 ? -1 : panel.dividePair(inversePq, inverseQq, limit, countP);
    if (countQ < 0) return false;
    this.negativeEigenvalues += determinant < 0 ? 1 : pp < 0 ? 2 : 0;
    this.closeColumn(p, countP, inversePp, inversePq);
    this.closeColumn(q, countQ, inverseQq, 0);
    return true;
  }

  private closeColumn(place: number, count: number, inverseDiagonal: number, inverseCoupling: number): void {
    const { panel } = this;
    const unknown = panel.unknownAt(place);
    this.factors.closeColumn(unknown, count, inverseDiagonal, inverseCoupling);
    this.places[unknown] = GONE;
    panel.keep(count);
    panel.close(place);
  }
}
