/** L and D⁻¹ of A = L D Lᵀ, column by column in the order of elimination. D has blocks of size one and two. */
export class Factors {
  /** The rows and values of L below its diagonal. */
  private rows: Int32Array;
  private values: Float64Array;
  private columnCount = 0;
  private readonly starts: Int32Array;
  private readonly pivots: Int32Array;
  private readonly inverseDiagonal: Float64Array;
  /** Links a column to the next one; zero except at the first of a pair. */
  private readonly inverseCoupling: Float64Array;

  constructor(size: number, capacity: number) {
    this.rows = new Int32Array(capacity);
    this.values = new Float64Array(capacity);
    this.starts = new Int32Array(size + 1);
    this.pivots = new Int32Array(size);
    this.inverseDiagonal = new Float64Array(size);
    this.inverseCoupling = new Float64Array(size);
  }

  clear(): void {
    this.columnCount = 0;
  }

  /** The entries of the columns closed since the last call. */
  addEntries(rows: Int32Array, values: Float64Array): void {
    const end = this.starts[this.columnCount];
    if (end > this.rows.length) {
      const [oldRows, oldValues] = [this.rows, this.values];
      this.rows = new Int32Array(Math.ceil(1.5 * end));
      this.values = new Float64Array(this.rows.length);
      this.rows.set(oldRows);
      this.values.set(oldValues);
    }
    this.rows.set(rows, end - rows.length);
    this.values.set(values, end - rows.length);
  }

  closeColumn(pivot: number, count: number, inverseDiagonal: number, inverseCoupling: number): void {
    const column = this.columnCount++;
    this.pivots[column] = pivot;
    this.inverseDiagonal[column] = inverseDiagonal;
    this.inverseCoupling[column] = inverseCoupling;
    this.starts[column + 1] = this.starts[column] + count;
  }

  /** Replaces `x` by A⁻¹ x. */
  solve(x: Float64Array): void {
    const { rows, values, starts, pivots, inverseDiagonal, inverseCoupling, columnCount } = this;
    for (let column = 0; column < columnCount; column++) {
      const known = x[pivots[column]];
      if (known === 0) continue;
      for (let k = starts[column], end = starts[column + 1]; k < end; k++) x[rows[k]] -= values[k] * known;
    }
    for (let column = 0; column < columnCount; column++) {
      const p = pivots[column];
      const first = x[p];
      x[p] = first * inverseDiagonal[column];
      const coupling = inverseCoupling[column];
      if (coupling === 0) continue;
      const q = pivots[++column];
      x[p] += coupling * x[q];
      x[q] = coupling * first + inverseDiagonal[column] * x[q];
    }
    for (let column = columnCount - 1; column >= 0; column--) {
      let sum = 0;
      for (let k = starts[column], end = starts[column + 1]; k < end; k++) sum += values[k] * x[rows[k]];
      x[pivots[column]] -= sum;
    }
  }
}
