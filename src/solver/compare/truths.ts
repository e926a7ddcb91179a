import { combinations, extent } from '../../shared/numbers';
import { Random } from '../../shared/random';
import { each, total, unrolled } from '../linalg/unrolled';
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

type Series = (held: Float64Array, ranges: Float64Array, amplitudes: Float64Array) => number;

/** Holds the inputs within their ranges, in place, and sums the series there. Each term is its degree in each input. */
function writeSeries(dimension: number, terms: readonly number[][]): string {
  // A cubic soon grows absurd outside its range, so the error keeps the value that it has at the edge.
  const polynomials = (i: number) => `const min${i} = ranges[${2 * i}], max${i} = ranges[${2 * i + 1}];
    if (held[${i}] < min${i}) held[${i}] = min${i}; else if (held[${i}] > max${i}) held[${i}] = max${i};
    const x${i} = (2 * held[${i}] - min${i} - max${i}) / (max${i} - min${i});
    const p${i}_1 = x${i}, p${i}_2 = 1.5 * x${i} * x${i} - 0.5, p${i}_3 = (2.5 * x${i} * x${i} - 1.5) * x${i};`;
  const term = (t: number) =>
    [`amplitudes[${t}]`, ...terms[t].flatMap((degree, i) => (degree > 0 ? `p${i}_${degree}` : []))].join(
      ' * ',
    );
  return `${each(dimension, polynomials)} return ${total(terms.length, term)};`;
}

class RandomTruth implements Surface {
  readonly dimension: number;
  private readonly ranges: Float64Array;
  private readonly amplitudes: Float64Array;
  private readonly series: Series;
  private readonly held: Float64Array;

  constructor(
    private readonly error: StatedError,
    ranges: [min: number, max: number][],
    random: Random,
  ) {
    this.dimension = ranges.length;
    const degrees = ranges.map(([min, max]) => [...Array(max > min ? DEGREE + 1 : 1).keys()]);
    const terms = combinations(degrees).filter(
      (term) => term.reduce((sum, degree) => sum + degree, 0) <= DEGREE,
    );
    this.ranges = new Float64Array(ranges.flat());
    this.amplitudes = Float64Array.from(terms, () => random.normal());
    this.series = unrolled<Series>(`Legendre ${degrees.join(' ')}`, 'held, ranges, amplitudes', () =>
      writeSeries(ranges.length, terms),
    );
    this.held = new Float64Array(ranges.length);
  }

  evaluate(inputs: Float64Array, order: DerivativeOrder, out: Float64Array): void {
    if (order > 0) throw new Error('A random truth can be flown against, but not planned on.');
    const { held } = this;
    for (let axis = 0; axis < held.length; axis++) held[axis] = inputs[axis];
    const field = this.series(held, this.ranges, this.amplitudes);
    this.error.nominal.evaluate(inputs, 0, out);
    out[0] += this.error.deviation(held, out[0]) * field;
  }
}
