import type { EffortRange } from '../../shared/results/prediction';
import { products } from '../linalg/products';
import { addScaled, dot } from '../linalg/vectors';
import type { ErrorModel } from '../uncertainty/error-model';
import type { Place } from '../uncertainty/reading';
import { placesOf, type Samples } from './band';

/** A plan that a test may lead to. */
export interface LikelyPlan {
  /** Of the error that led to it, against the expected size. */
  size: number;
  /** For each coefficient, its inputs at the same fractions of the flight as the present plan's samples. */
  points: Samples['points'][];
}

/** Plain JSON. */
export interface OutlookData {
  samples: Samples[];
  /** For each group of coefficients, row-major: with δ its errors at its places, the squared effort is δᵀ gram δ. */
  grams: number[][];
  plans: LikelyPlan[];
  /** As how many of those the present plan counts in choosing a design. */
  presentWeight?: number;
  /** Whether a design is also to serve the plans for errors larger than expected. */
  isInsured?: boolean;
}

/** For each group of coefficients, the places that a plan passes. */
export type Path = Place[][];

/** How one group's errors turn into squared effort, on each of some equally likely paths. */
export interface EffortForm {
  gram: Float64Array;
  paths: readonly Place[][];
}

/** Of a normal variable: one draw in ten lies beyond it, on each side. */
const TENTH = 1.2816;
/** Real errors are not quite those of the model, so a range is this much wider at each end. */
const MODEL_DOUBT = 1.5;

/** The feedback effort that an error model implies, on the present plan and on those that a test may lead to. */
export class Outlook {
  readonly present: Path;
  readonly grams: Float64Array[];
  private readonly moved: { size: number; path: Path }[];

  constructor(
    readonly data: OutlookData,
    groups: readonly (readonly number[])[],
  ) {
    const pathOf = (points: Samples['points'][]) => groups.map((group) => placesOf(group, points));
    this.present = pathOf(data.samples.map(({ points }) => points));
    this.grams = data.grams.map((gram) => new Float64Array(gram));
    this.moved = data.plans.map(({ size, points }) => ({ size, path: pathOf(points) }));
  }

  /** Where the plan may go if the error is `size` times the expected, or the most below that for which there are plans. */
  paths(size = 1): Path[] {
    const nearest = Math.max(...this.moved.map((plan) => plan.size).filter((other) => other <= size));
    const paths = this.moved.filter((plan) => plan.size === nearest).map(({ path }) => path);
    return paths.length > 0 ? paths : [this.present];
  }

  /** Those that a design is chosen for, each as often as it counts. More is at stake where the error is larger. */
  pathsToServe(isInsured = this.data.isInsured ?? true): Path[] {
    const times = (count: number, path: Path) => new Array<Path>(count).fill(path);
    return [
      ...times(this.data.presentWeight ?? 1, this.present),
      ...this.moved.flatMap(({ path, size }) =>
        times(size === 1 || isInsured ? Math.ceil(size / 2) : 0, path),
      ),
    ];
  }

  forms(paths: readonly Path[]): EffortForm[] {
    return this.grams.map((gram, g) => ({ gram, paths: paths.map((path) => path[g]) }));
  }

  /** For each group, the mean over the paths. */
  covariances(errors: ErrorModel, paths: readonly Path[]): Float64Array[] {
    return this.grams.map((gram, g) => {
      const mean = new Float64Array(gram.length);
      for (const path of paths) addScaled(mean, mean, 1 / paths.length, errors.covariance(path[g]));
      return mean;
    });
  }

  /** The root mean square. */
  effort(errors: ErrorModel, paths: readonly Path[]): number {
    const squares = this.covariances(errors, paths).map((covariance, g) => dot(covariance, this.grams[g]));
    return Math.sqrt(squares.reduce((sum, square) => sum + Math.max(0, square), 0));
  }

  /**
   * On one path the squared effort has mean tr(G Σ) and variance 2 tr((G Σ)²). Over all of them it is taken to be the
   * gamma variable of the same two moments, whose cube root is nearly normal (Wilson and Hilferty).
   */
  range(errors: ErrorModel, paths: readonly Path[]): EffortRange {
    let [mean, meanSquare] = [0, 0];
    for (const path of paths) {
      let [square, variance] = [0, 0];
      this.grams.forEach((gram, g) => {
        const covariance = errors.covariance(path[g]);
        square += Math.max(0, dot(covariance, gram));
        variance += 2 * traceOfSquaredProduct(gram, covariance);
      });
      mean += square / paths.length;
      meanSquare += (square ** 2 + variance) / paths.length;
    }
    const expected = Math.sqrt(mean);
    // One degree of freedom is the most skewed that the approximation bears.
    const spread = Math.min(2, Math.max(0, meanSquare / mean ** 2 - 1) || 0) / 9;
    const quantile = (normal: number) => expected * (1 - spread + normal * Math.sqrt(spread)) ** 1.5;
    return { expected, low: quantile(-TENTH) / MODEL_DOUBT, high: quantile(TENTH) * MODEL_DOUBT };
  }
}

/** tr((A B)²), for symmetric A and B. */
function traceOfSquaredProduct(a: Float64Array, b: Float64Array): number {
  const size = Math.sqrt(a.length);
  const product = products(a, b, size);
  let trace = 0;
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++) trace += product[i * size + j] * product[j * size + i];
  return trace;
}
