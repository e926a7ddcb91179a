import { clamp, combinations, extent } from '../../shared/numbers';
import { Random } from '../../shared/random';
import { axesOf } from '../sensitivity/grid';
import type { StatedError } from '../uncertainty/stated';
import type { Analysis } from '../analysis/analysis';
import type { DerivativeOrder, Surface } from '../surrogate/surface';

const DEGREE = 3;
/** Keeps the truths' random numbers apart from those of the designs and the noise. */
const FIRST_STREAM = 1 << 28;

/**
 * Truth number `index`: each coefficient is ḡ + σ Σ ξ_k P_k, with σ its prior error, ξ_k standard normal and P_k
 * the products of Legendre polynomials, up to total degree 3, over the range of the sensitivity grid.
 */
export function drawTruth(
  { campaign, grid }: Pick<Analysis, 'campaign' | 'grid'>,
  seed: number,
  index: number,
): Surface[] {
  const random = new Random(seed, FIRST_STREAM + index);
  return campaign.coefficients.map((error) => {
    const ranges = axesOf(grid, error.inputs).map(({ values }) => extent(values));
    return new RandomTruth(error, ranges, random);
  });
}

class RandomTruth implements Surface {
  readonly dimension: number;
  /** For each term, where its factor for each input stands in `legendre`. */
  private readonly terms: Int32Array;
  private readonly amplitudes: number[];
  private readonly held: Float64Array;
  private readonly legendre: Float64Array;

  constructor(
    private readonly error: StatedError,
    private readonly ranges: [min: number, max: number][],
    random: Random,
  ) {
    this.dimension = ranges.length;
    const degrees = ranges.map(([min, max]) => [...Array(max > min ? DEGREE + 1 : 1).keys()]);
    const terms = combinations(degrees).filter(
      (term) => term.reduce((sum, degree) => sum + degree, 0) <= DEGREE,
    );
    this.terms = Int32Array.from(terms.flatMap((term) => term.map((degree, axis) => 4 * axis + degree)));
    this.amplitudes = terms.map(() => random.normal());
    this.held = new Float64Array(ranges.length);
    this.legendre = new Float64Array(ranges.length * (DEGREE + 1));
  }

  evaluate(inputs: Float64Array, order: DerivativeOrder, out: Float64Array): void {
    if (order > 0) throw new Error('A random truth can be flown against, but not planned on.');
    const { dimension, ranges, terms, amplitudes, held, legendre } = this;
    for (let axis = 0; axis < dimension; axis++) {
      // A cubic soon grows absurd outside its range, so the error keeps the value that it has at the edge.
      const min = ranges[axis][0];
      const max = ranges[axis][1];
      held[axis] = clamp(inputs[axis], min, max);
      const x = max > min ? (2 * held[axis] - min - max) / (max - min) : 0;
      legendre[4 * axis] = 1;
      legendre[4 * axis + 1] = x;
      legendre[4 * axis + 2] = 1.5 * x * x - 0.5;
      legendre[4 * axis + 3] = (2.5 * x * x - 1.5) * x;
    }
    let field = 0;
    for (let i = 0; i < amplitudes.length; i++) {
      let term = amplitudes[i];
      for (let axis = 0; axis < dimension; axis++) term *= legendre[terms[i * dimension + axis]];
      field += term;
    }
    this.error.nominal.evaluate(inputs, 0, out);
    out[0] += this.error.deviation(held, out[0]) * field;
  }
}
