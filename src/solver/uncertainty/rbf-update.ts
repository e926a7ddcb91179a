import { dotOfLists } from '../linalg/vectors';
import { extent } from '../../shared/numbers';
import { correlation, isRepeat, kernelSystem, type Sample } from './rbf-kernel';
import { hessianSlot, type DerivativeOrder, type Surface } from '../surrogate/surface';

/** What is believed of a coefficient's error before any test: a Gaussian process. */
export interface ErrorField {
  /** One standard deviation. It takes the coefficient's sign where the error is purely relative. */
  deviation(at: readonly number[]): number;
  lengths: readonly number[];
}

export interface Residual extends Sample {
  /** Measured less nominal. */
  residual: number;
}

export interface ResidualFit {
  /** With the smoothing and variance that the data itself called for added in. */
  observations: Residual[];
  /** The β_j. */
  weights: Float64Array;
  /** Noise beyond the declared. */
  scatter: { smoothing: number; variance: number };
}

const EXTRA_SMOOTHINGS = [1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1];
/** The gain in log-likelihood that it takes to stop interpolating points that lie apart. */
const STRONG_EVIDENCE = 5;

function fitWith(given: readonly Residual[], lengths: readonly number[], extra: number) {
  const smoothed = given.map((one) => ({ ...one, smoothing: one.smoothing + extra }));
  const system = kernelSystem(smoothed, lengths);
  const residuals = given.map(({ residual }) => residual);
  const weights = system.solve(residuals);
  const power = Math.max(0, dotOfLists(weights, residuals)) / Math.max(1, given.length);
  const logLikelihood = -(given.length * Math.log(power) + system.logDeterminant) / 2;
  return { smoothed, weights, power, extra, logLikelihood };
}

/**
 * Fits radial basis functions to the residuals. Scatter that the study did not declare would make an
 * interpolant swing wildly between close points, so its likeliest amount is smoothed away too.
 */
export function fitResiduals(given: readonly Residual[], lengths: readonly number[]): ResidualFit {
  let best = fitWith(given, lengths, 0);
  if (given.length > 1 && best.power > 0) {
    const repeated = given.some((a, i) => given.some((b, j) => j < i && isRepeat(a, b, lengths)));
    let toBeat = best.logLikelihood + (repeated ? 0 : STRONG_EVIDENCE);
    const [declared] = extent(given.map(({ smoothing }) => smoothing));
    for (const extra of EXTRA_SMOOTHINGS.filter((amount) => amount > declared / 10)) {
      const trial = fitWith(given, lengths, extra);
      if (trial.logLikelihood < best.logLikelihood - STRONG_EVIDENCE) break;
      if (trial.logLikelihood > toBeat) [best, toBeat] = [trial, trial.logLikelihood];
    }
  }
  const { smoothed, weights, power, extra } = best;
  const scatter = { smoothing: extra, variance: extra * power };
  const observations = smoothed.map((one) => ({ ...one, variance: one.variance + scatter.variance }));
  return { observations, weights, scatter };
}

/** The paper's update: the nominal coefficient plus Σ β_j exp(−Σ ((z − z_j) / length)²). */
export class UpdatedSurface implements Surface {
  readonly dimension: number;
  readonly dataRange: Surface['dataRange'];
  readonly coverage: Surface['coverage'];
  private readonly centres: Float64Array;
  private readonly weights: Float64Array;
  /** 2 / length², for each input. */
  private readonly curvatures: Float64Array;
  private readonly slopes: Float64Array;

  constructor(
    private readonly nominal: Surface,
    { observations, weights }: ResidualFit,
    lengths: readonly number[],
  ) {
    this.dimension = nominal.dimension;
    this.dataRange = nominal.dataRange;
    this.coverage = nominal.coverage;
    this.centres = Float64Array.from(observations.flatMap(({ at }) => at));
    this.weights = weights;
    this.curvatures = Float64Array.from(lengths, (length) => 2 / length ** 2);
    this.slopes = new Float64Array(this.dimension);
  }

  evaluate(inputs: Float64Array, order: DerivativeOrder, out: Float64Array): void {
    const { dimension, centres, weights, curvatures, slopes } = this;
    this.nominal.evaluate(inputs, order, out);
    for (let point = 0; point < weights.length; point++) {
      let exponent = 0;
      for (let i = 0; i < dimension; i++) {
        const offset = inputs[i] - centres[point * dimension + i];
        slopes[i] = -offset * curvatures[i];
        exponent += (offset * slopes[i]) / 2;
      }
      const term = weights[point] * Math.exp(exponent);
      out[0] += term;
      if (order === 0) continue;
      for (let i = 0; i < dimension; i++) {
        out[1 + i] += term * slopes[i];
        if (order === 1) continue;
        for (let j = 0; j <= i; j++) {
          out[hessianSlot(dimension, i, j)] += term * (slopes[i] * slopes[j] - (i === j ? curvatures[i] : 0));
        }
      }
    }
  }
}

/**
 * The covariance, row-major, of the error that the update from `samples` leaves at `points`. The update is
 * not the best estimate of a relative error, so this is more than the Gaussian process's posterior.
 */
export function errorLeft(
  field: ErrorField,
  samples: readonly Sample[],
  points: readonly (readonly number[])[],
): Float64Array {
  const { lengths } = field;
  const system = kernelSystem(samples, lengths);
  const deviations = samples.map(({ at }) => field.deviation(at));
  const kernelRow = (point: readonly number[]) => samples.map(({ at }) => correlation(point, at, lengths));
  const among = samples.map(({ at, variance }, i) =>
    kernelRow(at).map((k, j) => deviations[i] * deviations[j] * k + (i === j ? variance : 0)),
  );
  const terms = points.map((point) => {
    const kernel = kernelRow(point);
    const deviation = field.deviation(point);
    const influence = system.solve(kernel);
    // Twice what this shares with another point's influence is what the update takes off their covariance.
    const gain = kernel.map((k, j) => deviation * deviations[j] * k - dotOfLists(among[j], influence) / 2);
    return { deviation, influence, gain };
  });
  const covariance = new Float64Array(points.length ** 2);
  terms.forEach((a, p) => {
    for (let q = 0; q <= p; q++) {
      const b = terms[q];
      const prior = a.deviation * b.deviation * correlation(points[p], points[q], lengths);
      const left = prior - dotOfLists(a.influence, b.gain) - dotOfLists(b.influence, a.gain);
      covariance[p * points.length + q] = covariance[q * points.length + p] = left;
    }
  });
  return covariance;
}
