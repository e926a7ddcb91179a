import { dot, zeros } from './vectors';

/** The Cholesky factor L of a covariance, grown one row at a time. */
export class Cholesky {
  constructor(private readonly rows: Float64Array[] = []) {}

  /** A factor that starts as this one, and grows apart from it. */
  fork(): Cholesky {
    return new Cholesky([...this.rows]);
  }

  /** `row` is the matrix's next row, up to its diagonal, and is kept. Rounding cannot take its pivot below `least`. */
  append(row: Float64Array, least: number): void {
    const last = this.rows.length;
    this.forward(row);
    const pivot = row[last] - dot(row, row, last);
    row[last] = Math.sqrt(Math.max(least, pivot));
    this.rows.push(row);
  }

  get logDeterminant(): number {
    return this.rows.reduce((sum, row, i) => sum + 2 * Math.log(row[i]), 0);
  }

  /** Overwrites `x` with L⁻¹ x. Its entries before `from` are done already. */
  forward(x: Float64Array, from = 0): Float64Array {
    const { rows } = this;
    for (let i = from; i < rows.length; i++) x[i] = (x[i] - dot(rows[i], x, i)) / rows[i][i];
    return x;
  }

  solve(right: ArrayLike<number>): Float64Array {
    const x = this.forward(Float64Array.from(right));
    for (let i = this.rows.length - 1; i >= 0; i--) {
      const row = this.rows[i];
      x[i] /= row[i];
      for (let j = 0; j < i; j++) x[j] -= row[j] * x[i];
    }
    return x;
  }

  inverseDiagonal(): number[] {
    return this.rows.map((_, i) => {
      const column = new Float64Array(this.rows.length);
      column[i] = 1;
      return dot(this.forward(column), column);
    });
  }
}

/** The factor's entries so far, by the row of the matrix, so that its dot products read them in order. */
let byRow = new Float64Array(0);

/**
 * The Cholesky factor of a covariance, largest pivot first, with its columns as the rows of `modes`. It stops where the
 * pivots are `negligible` beside the first.
 */
export function pivotedCholesky(covariance: Float64Array, size: number, negligible = 1e-9, most = size) {
  const width = Math.min(most, size);
  if (byRow.length < size * width) byRow = new Float64Array(size * width);
  const [rows, modes, left] = [byRow, new Float64Array(width * size), zeros(size)];
  const open: number[] = [];
  for (let i = 0; i < size; i++) left[(open[i] = i)] = covariance[i * size + i];
  const least = Math.max(0, negligible * Math.max(...left));
  const pivots: number[] = [];
  for (let k = 0; k < width; k++) {
    let place = 0;
    for (let i = 1; i < open.length; i++) if (left[open[i]] > left[open[place]]) place = i;
    const pivot = open[place];
    if (!(left[pivot] > least)) break;
    pivots.push(pivot);
    open.splice(place, 1);
    const deviation = (modes[k * size + pivot] = Math.sqrt(left[pivot]));
    for (const i of open) {
      let even = covariance[pivot * size + i];
      let odd = k % 2 ? rows[i * width + k - 1] * rows[pivot * width + k - 1] : 0;
      for (let a = i * width, b = pivot * width, end = a + k - 1; a < end; a += 2, b += 2) {
        even -= rows[a] * rows[b];
        odd += rows[a + 1] * rows[b + 1];
      }
      const entry = (even - odd) / deviation;
      modes[k * size + i] = rows[i * width + k] = entry;
      left[i] -= entry * entry;
    }
  }
  return { modes: modes.subarray(0, pivots.length * size), pivots };
}

/** Vectors whose outer products add up to a covariance, as many as its rank. */
export function independentModes(covariance: Float64Array, size: number): Float64Array[] {
  const { modes, pivots } = pivotedCholesky(covariance, size);
  return pivots.map((_, k) => modes.subarray(k * size, (k + 1) * size));
}
