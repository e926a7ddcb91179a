import { BandMatrix } from './band-matrix';
import { continueOutside } from './continuation';
import type { Points } from './points';
import { slotsUpTo, valueAt, type DerivativeOrder, type Surface } from './surface';

const HIGHEST_DEGREE_TRIED = 4;

/** Chebyshev polynomials over the range of one input, which keep the normal equations well conditioned. */
class PolynomialAxis {
  /** After `locate`: `count` values, then their slopes, then their curvatures. */
  readonly weights: Float64Array;

  constructor(
    private readonly min: number,
    private readonly max: number,
    readonly count: number,
  ) {
    this.weights = new Float64Array(3 * count);
  }

  locate(inputs: ArrayLike<number>, index: number): void {
    const { min, max, count, weights: w } = this;
    const x = inputs[index];
    const inside = x < min ? min : x > max ? max : x;
    const rate = 2 / (max - min);
    const s = (inside - min) * rate - 1;
    const slopes = count;
    const curvatures = 2 * count;
    w[0] = 1;
    w[slopes] = w[curvatures] = 0;
    if (count === 1) return;
    w[1] = s;
    w[slopes + 1] = rate;
    w[curvatures + 1] = 0;
    for (let k = 2; k < count; k++) {
      w[k] = 2 * s * w[k - 1] - w[k - 2];
      w[slopes + k] = 2 * rate * w[k - 1] + 2 * s * w[slopes + k - 1] - w[slopes + k - 2];
      w[curvatures + k] =
        4 * rate * w[slopes + k - 1] + 2 * s * w[curvatures + k - 1] - w[curvatures + k - 2];
    }
    if (x !== inside) continueOutside(w, count, x - inside, (max - min) / 10);
  }
}

class Polynomial implements Surface {
  readonly dimension: number;
  /** For each slot of the output and each input, where that input's factor starts in its axis's weights. */
  private readonly starts: Int32Array;

  constructor(
    private readonly axes: PolynomialAxis[],
    /** For each term, its degree in each input. */
    private readonly degrees: Int32Array,
    readonly coefficients: Float64Array,
  ) {
    this.dimension = axes.length;
    const inputs = axes.map((_, i) => i);
    const pairs = inputs.flatMap((i) => inputs.slice(0, i + 1).map((j) => [i, j]));
    const derivatives = [[], ...inputs.map((i) => [i]), ...pairs];
    this.starts = Int32Array.from(
      derivatives.flatMap((by) => axes.map((axis, i) => axis.count * by.filter((j) => j === i).length)),
    );
  }

  evaluate(inputs: Float64Array, order: DerivativeOrder, out: Float64Array): void {
    const { axes, dimension, degrees, coefficients, starts } = this;
    for (let i = 0; i < dimension; i++) axes[i].locate(inputs, i);
    const slots = slotsUpTo(dimension, order);
    for (let slot = 0; slot < slots; slot++) {
      let sum = 0;
      for (let term = 0; term < coefficients.length; term++) {
        let product = coefficients[term];
        for (let i = 0; i < dimension; i++) {
          product *= axes[i].weights[starts[slot * dimension + i] + degrees[term * dimension + i]];
        }
        sum += product;
      }
      out[slot] = sum;
    }
  }
}

/**
 * The least-squares polynomial of this total degree, or nothing if the points do not determine it. An input
 * with n levels enters up to degree n - 1.
 */
export function fitPolynomial(
  { coordinates, values, levels }: Points,
  degree: number,
): Polynomial | undefined {
  const axes = levels.map(
    (sites) => new PolynomialAxis(sites[0], sites[sites.length - 1], Math.min(sites.length, degree + 1)),
  );
  let terms: number[][] = [[]];
  for (const { count } of axes) {
    terms = terms.flatMap((term) => {
      const left = term.reduce((rest, used) => rest - used, degree);
      return Array.from({ length: Math.min(count, left + 1) }, (_, k) => [...term, k]);
    });
  }
  if (terms.length > values.length) return undefined;

  const normal = new BandMatrix(terms.length, terms.length - 1);
  const [rightSide, weights] = [new Float64Array(terms.length), new Float64Array(terms.length)];
  const everyTerm = Int32Array.from(terms.keys());
  values.forEach((value, point) => {
    axes.forEach((axis, i) => axis.locate(coordinates[i], point));
    terms.forEach((term, k) => {
      weights[k] = 1;
      for (let i = 0; i < axes.length; i++) weights[k] *= axes[i].weights[term[i]];
      rightSide[k] += weights[k] * value;
    });
    normal.addOuter(0, everyTerm, weights);
  });
  if (!normal.factor(1e-11)) return undefined;
  return new Polynomial(axes, Int32Array.from(terms.flat()), normal.solve(rightSide));
}

/** The polynomial whose degree generalised cross-validation prefers. */
export function bestPolynomial(points: Points): { surface: Surface; degree: number } {
  const { coordinates, values } = points;
  const tried = Array.from({ length: HIGHEST_DEGREE_TRIED + 1 }, (_, degree) => {
    const surface = fitPolynomial(points, degree);
    const freedom = values.length - (surface?.coefficients.length ?? Infinity);
    if (!surface || freedom < 1) return [];
    const misfit = (point: number) =>
      values[point] -
      valueAt(
        surface,
        coordinates.map((list) => list[point]),
      );
    const squares = values.reduce((sum, _, point) => sum + misfit(point) ** 2, 0);
    return { surface, degree, score: squares / freedom ** 2 };
  });
  return tried.flat().reduce((best, one) => (one.score < best.score ? one : best));
}
