/** A symmetric matrix that is zero more than `width` places from its diagonal. Holds the lower half. */
export class BandMatrix {
  readonly entries: Float64Array;

  constructor(
    readonly size: number,
    readonly width: number,
  ) {
    this.entries = new Float64Array(size * (width + 1));
  }

  /** Entry (row, column), for column <= row, is at `rowStart(row) + column`. */
  rowStart(row: number): number {
    return (row + 1) * this.width;
  }

  /** Adds w wᵀ, where w is `weights` at the ascending positions `first + offsets`. */
  addOuter(first: number, offsets: Int32Array, weights: Float64Array): void {
    const { entries } = this;
    for (let i = 0; i < offsets.length; i++) {
      const at = this.rowStart(first + offsets[i]) + first;
      const weight = weights[i];
      for (let j = 0; j <= i; j++) entries[at + offsets[j]] += weight * weights[j];
    }
  }

  /** Becomes its Cholesky factor. False if a pivot falls below `tolerance` times its diagonal entry. */
  factor(tolerance: number): boolean {
    const { entries, size, width } = this;
    for (let row = 0; row < size; row++) {
      const at = this.rowStart(row);
      const first = Math.max(0, row - width);
      for (let column = first; column <= row; column++) {
        const other = this.rowStart(column);
        let rest = entries[at + column];
        for (let k = first; k < column; k++) rest -= entries[at + k] * entries[other + k];
        if (column === row && !(rest > tolerance * entries[at + row])) return false;
        entries[at + column] = column < row ? rest / entries[other + column] : Math.sqrt(rest);
      }
    }
    return true;
  }

  /** After `factor`. */
  solve(rightSide: Float64Array): Float64Array {
    const { entries, size, width } = this;
    const x = rightSide.slice();
    for (let row = 0; row < size; row++) {
      const at = this.rowStart(row);
      for (let k = Math.max(0, row - width); k < row; k++) x[row] -= entries[at + k] * x[k];
      x[row] /= entries[at + row];
    }
    for (let row = size - 1; row >= 0; row--) {
      const at = this.rowStart(row);
      x[row] /= entries[at + row];
      for (let k = Math.max(0, row - width); k < row; k++) x[k] -= entries[at + k] * x[row];
    }
    return x;
  }

  /** After `factor`: the band of the inverse, by Takahashi's recurrence. */
  inverseBand(): BandMatrix {
    const { entries, size, width } = this;
    const inverse = new BandMatrix(size, width);
    const z = inverse.entries;
    const [below, product] = [new Float64Array(size), new Float64Array(size)];
    for (let column = size - 1; column >= 0; column--) {
      const end = Math.min(size, column + width + 1);
      const pivot = entries[this.rowStart(column) + column];
      for (let row = column + 1; row < end; row++) below[row] = entries[this.rowStart(row) + column] / pivot;
      inverse.multiplyBlock(column + 1, end, below, product);
      let diagonal = 1 / (pivot * pivot);
      for (let row = column + 1; row < end; row++) {
        z[this.rowStart(row) + column] = -product[row];
        diagonal += below[row] * product[row];
      }
      z[this.rowStart(column) + column] = diagonal;
    }
    return inverse;
  }

  /** out = A x, within the rows and columns from `from` up to `end`. */
  multiplyBlock(from: number, end: number, x: Float64Array, out: Float64Array): void {
    const { entries, width } = this;
    for (let row = from; row < end; row++) {
      const at = this.rowStart(row);
      const xRow = x[row];
      let sum = entries[at + row] * xRow;
      for (let k = Math.max(from, row - width); k < row; k++) {
        sum += entries[at + k] * x[k];
        out[k] += entries[at + k] * xRow;
      }
      out[row] = sum;
    }
  }

  /** The trace of this matrix times another of the same shape. */
  traceWith(other: BandMatrix): number {
    let sum = 0;
    for (let k = 0; k < this.entries.length; k++) {
      sum += (k % (this.width + 1) === this.width ? 1 : 2) * this.entries[k] * other.entries[k];
    }
    return sum;
  }
}
