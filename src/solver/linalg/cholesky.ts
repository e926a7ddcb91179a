import { addScaled, dot } from './vectors';

/** The Cholesky factor L of a covariance, grown one row at a time. */
export class Cholesky {
  constructor(private readonly rows: Float64Array[] = []) {}

  /** A factor that starts as this one, and grows apart from it. */
  fork(): Cholesky {
    return new Cholesky([...this.rows]);
  }

  /** `row` is the matrix's next row, up to its diagonal, and is kept. Rounding cannot take its pivot below `least`; false if it would. */
  append(row: Float64Array, least: number): boolean {
    const last = this.rows.length;
    this.forward(row);
    const pivot = row[last] - dot(row, row, last);
    row[last] = Math.sqrt(Math.max(least, pivot));
    this.rows.push(row);
    return pivot > least;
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

/** Vectors whose outer products add up to a covariance: its pivoted Cholesky factor, which stops at its rank. */
export function independentModes(covariance: Float64Array, size: number): Float64Array[] {
  const left = Float64Array.from({ length: size }, (_, i) => covariance[i * size + i]);
  const negligible = 1e-9 * Math.max(...left);
  const modes: Float64Array[] = [];
  for (;;) {
    let pivot = 0;
    for (let i = 1; i < size; i++) if (left[i] > left[pivot]) pivot = i;
    const variance = left[pivot];
    if (!(variance > Math.max(negligible, 0))) return modes;
    const mode = covariance.slice(pivot * size, (pivot + 1) * size);
    for (const earlier of modes) addScaled(mode, mode, -earlier[pivot], earlier);
    const deviation = Math.sqrt(variance);
    for (let i = 0; i < size; i++) left[i] -= (mode[i] /= deviation) * mode[i];
    left[pivot] = 0;
    modes.push(mode);
  }
}
