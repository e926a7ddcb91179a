import type { Pattern } from '../../linalg/fronts';

/** A growing list of (target, source, weight), for the sum target += weight × source. */
export class Terms {
  count = 0;
  /** Each has room beyond `count`. */
  targets: Int32Array;
  sources: Int32Array;
  weights: Float64Array;

  constructor(capacity = 256) {
    const buffer = new ArrayBuffer(16 * capacity);
    this.weights = new Float64Array(buffer, 0, capacity);
    this.targets = new Int32Array(buffer, 8 * capacity, capacity);
    this.sources = new Int32Array(buffer, 12 * capacity, capacity);
  }

  add(target: number, source: number, weight: number): void {
    if (this.count === this.weights.length) this.grow();
    this.targets[this.count] = target;
    this.sources[this.count] = source;
    this.weights[this.count++] = weight;
  }

  /** `target` may be `source`: terms apply in the order in which they were added. */
  addTo(target: Float64Array, source: Float64Array): void {
    const { targets, sources, weights, count } = this;
    for (let k = 0; k < count; k++) target[targets[k]] += weights[k] * source[sources[k]];
  }

  addTransposedTo(source: Float64Array, target: Float64Array): void {
    const { targets, sources, weights, count } = this;
    for (let k = 0; k < count; k++) source[sources[k]] += weights[k] * target[targets[k]];
  }

  private grow(): void {
    const { targets, sources, weights } = new Terms(4 * this.count + 1);
    targets.set(this.targets);
    sources.set(this.sources);
    weights.set(this.weights);
    this.targets = targets;
    this.sources = sources;
    this.weights = weights;
  }
}

/** The entries of a sparse matrix, each a fixed multiple of one number in a list. */
export class Entries {
  /** Row, place in the list and multiple. */
  private readonly terms: Terms;
  private columns: Int32Array;

  constructor(capacity: number) {
    this.terms = new Terms(capacity);
    this.columns = new Int32Array(capacity);
  }

  add(row: number, column: number, source: number, weight: number): void {
    const { terms, columns } = this;
    terms.add(row, source, weight);
    if (terms.count > columns.length) (this.columns = new Int32Array(terms.targets.length)).set(columns);
    this.columns[terms.count - 1] = column;
  }

  get pattern(): Pattern {
    const { targets, count } = this.terms;
    return { rows: targets.subarray(0, count), columns: this.columns.subarray(0, count) };
  }

  write(entries: Float64Array, list: Float64Array): void {
    const { sources, weights, count } = this.terms;
    for (let e = 0; e < count; e++) entries[e] = weights[e] * list[sources[e]];
  }
}
