import { dot } from '../linalg/vectors';

/** The radial basis function of the update, and the correlation of the prior error. */
export function correlation(a: ArrayLike<number>, b: ArrayLike<number>, lengths: readonly number[]): number {
  let distance = 0;
  for (let i = 0; i < lengths.length; i++) {
    const step = (a[i] - b[i]) / lengths[i];
    distance += step * step;
  }
  return Math.exp(-distance);
}

/** On the diagonal of every kernel matrix, so that exact repeats leave it positive definite. */
export const JITTER = 1e-8;

/** A place where a coefficient is measured. */
export interface Sample {
  at: readonly number[];
  /** Of the measurement's noise. */
  variance: number;
  /** Added to the kernel's diagonal: 0 interpolates, and more trusts the sample less. */
  smoothing: number;
}

/** Samples within a tenth of a length of each other are one point, run twice. */
export function isRepeat(a: Sample, b: Sample, lengths: readonly number[]): boolean {
  return correlation(a.at, b.at, lengths) > Math.exp(-0.01);
}

/** The update's equations, (K + smoothing) β = residuals, as a Cholesky factor grown one sample at a time. */
export class KernelSystem {
  private readonly rows: Float64Array[] = [];

  constructor(samples: readonly Sample[], lengths: readonly number[]) {
    samples.forEach((sample, i) => {
      const row = new Float64Array(i + 1);
      for (let j = 0; j < i; j++) row[j] = correlation(sample.at, samples[j].at, lengths);
      this.forward(row);
      row[i] = Math.sqrt(Math.max(JITTER, 1 + JITTER + sample.smoothing - dot(row, row, i)));
      this.rows.push(row);
    });
  }

  get logDeterminant(): number {
    return this.rows.reduce((sum, row, i) => sum + 2 * Math.log(row[i]), 0);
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

  private forward(x: Float64Array): Float64Array {
    this.rows.forEach((row, i) => (x[i] = (x[i] - dot(row, x, i)) / row[i]));
    return x;
  }
}
