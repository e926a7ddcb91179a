import { Cholesky } from '../linalg/cholesky';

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
const JITTER = 1e-8;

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

/** The update's equations, (K + smoothing) β = residuals, factored. */
export function kernelSystem(samples: readonly Sample[], lengths: readonly number[]): Cholesky {
  const system = new Cholesky();
  samples.forEach(({ at, smoothing }, i) => {
    const row = Float64Array.from({ length: i + 1 }, (_, j) => correlation(at, samples[j].at, lengths));
    row[i] += JITTER + smoothing;
    system.append(row, JITTER);
  });
  return system;
}
