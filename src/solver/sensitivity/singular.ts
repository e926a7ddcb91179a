import { EigenvalueDecomposition } from 'ml-matrix';
import { Random } from '../../shared/random';
import { addScaled, dot } from '../linalg/vectors';
import { addForcing, type PathBasis } from './basis';
import type { TrackingProblem } from './tracking-problem';

const LEADING = 12;
/** Up to this many columns, D is decomposed whole. */
const MOST_EXACT = 48;
const SKETCH = 24;
const MOST_ITERATIONS = 10;
/** Of the largest singular value. */
const SETTLED = 1e-4;

/** For each of a block of vectors, a history for each coefficient. */
type Histories = Float64Array[][];

/** Products with D and its transpose, for blocks of vectors, without ever forming D. */
export class SensitivityOperator {
  readonly columns: number;

  constructor(
    private readonly problem: TrackingProblem,
    private readonly bases: readonly PathBasis[],
  ) {
    this.columns = bases.reduce((sum, { count }) => sum + count, 0);
  }

  /** D θ for each θ of `block`, as `TrackingProblem.feedback` holds it. */
  apply(block: Float64Array[]): Float64Array[] {
    const { problem } = this;
    const errors = this.histories(block.length);
    this.forEachBasisFunction((row, { coefficient, perturbation }, first, end) => {
      errors.forEach((histories, j) => {
        const error = histories[coefficient];
        const weight = block[j][row];
        for (let k = first; k < end; k++) error[k] += weight * perturbation[k];
      });
    });
    return errors.map((histories) => {
      problem.forcing.fill(0);
      histories.forEach((error, coefficient) => addForcing(problem, coefficient, error));
      problem.solve();
      return problem.feedback.slice();
    });
  }

  /** Dᵀ y. The map from forcing to costate is symmetric, so this is one more solve, forced by −B y / α. */
  applyTransposed(feedbacks: Float64Array[]): Float64Array[] {
    const { steps, forcing, controlWeight, stateCount: n, controlCount: m } = this.problem;
    const l = this.bases.length;
    const influences = this.histories(feedbacks.length);
    feedbacks.forEach((feedback, j) => {
      steps.forEach(({ b, duration }, k) => {
        for (let i = 0; i < n; i++) {
          let sum = 0;
          for (let c = 0; c < m; c++) sum += b[i * m + c] * feedback[k * m + c];
          forcing[k * n + i] = -sum / (controlWeight * Math.sqrt(duration));
        }
      });
      this.problem.solve();
      const costate = this.problem.costates();
      influences[j].forEach((influence, coefficient) => {
        steps.forEach(({ byCoefficient, duration }, k) => {
          for (let i = 0; i < n; i++)
            influence[k] += duration * byCoefficient[i * l + coefficient] * costate[k * n + i];
        });
      });
    });
    const product = feedbacks.map(() => new Float64Array(this.columns));
    this.forEachBasisFunction((row, { coefficient, perturbation }, first, end) => {
      influences.forEach((histories, j) => {
        const influence = histories[coefficient];
        let sum = 0;
        for (let k = first; k < end; k++) sum += influence[k] * perturbation[k];
        product[j][row] = sum;
      });
    });
    return product;
  }

  private histories(count: number): Histories {
    return Array.from({ length: count }, () =>
      this.bases.map(() => new Float64Array(this.problem.steps.length)),
    );
  }

  private forEachBasisFunction(
    visit: (row: number, basis: PathBasis, first: number, end: number) => void,
  ): void {
    let row = 0;
    for (const basis of this.bases) {
      for (let index = 0; index < basis.count; index++, row++) {
        const { first, end } = basis.select(index);
        if (end > 0) visit(row, basis, first, end);
      }
    }
  }
}

/**
 * The leading singular values of D, and its right singular vectors. A large D gets a randomised SVD:
 * subspace iteration on DᵀD from a seeded Gaussian sketch, until the values settle.
 */
export function leadingSingularVectors(operator: SensitivityOperator): {
  values: number[];
  vectors: Float64Array[];
} {
  const { columns } = operator;
  const exact = columns <= MOST_EXACT;
  const random = new Random(1);
  let sketch: Float64Array[] = Array.from({ length: exact ? columns : SKETCH }, (_, j) =>
    new Float64Array(columns).map((_, i) => (exact ? Number(i === j) : random.normal())),
  );
  let previous: number[] = [];
  for (let iteration = 1; ; iteration++) {
    const subspace = orthonormalised(sketch);
    const feedbacks = operator.apply(subspace);
    const projected = feedbacks.map((a) => feedbacks.map((b) => dot(a, b)));
    const eigen = new EigenvalueDecomposition(projected, { assumeSymmetric: true });
    const order = eigen.realEigenvalues.map((_, i) => projected.length - 1 - i).slice(0, LEADING);
    const values = order.map((i) => Math.sqrt(Math.max(0, eigen.realEigenvalues[i])));
    const settled = values.every((value, i) => Math.abs(value - previous[i]) <= SETTLED * values[0]);
    if (exact || settled || iteration === MOST_ITERATIONS) {
      const vectors = order.map((i) => {
        const vector = new Float64Array(columns);
        subspace.forEach((part, j) => addScaled(vector, vector, eigen.eigenvectorMatrix.get(j, i), part));
        return withLargestEntryPositive(vector);
      });
      return { values, vectors };
    }
    sketch = operator.applyTransposed(feedbacks);
    previous = values;
  }
}

/** In place, by Gram-Schmidt taken twice. A vector that the earlier ones span becomes zero. */
function orthonormalised(vectors: Float64Array[]): Float64Array[] {
  vectors.forEach((vector, j) => {
    const [once, twice] = [0, 1].map(() => {
      for (let i = 0; i < j; i++) addScaled(vector, vector, -dot(vector, vectors[i]), vectors[i]);
      return Math.sqrt(dot(vector, vector));
    });
    const factor = twice > once / 2 ? 1 / twice : 0;
    for (let i = 0; i < vector.length; i++) vector[i] *= factor;
  });
  return vectors;
}

/** A singular vector's sign is arbitrary; this fixes it so that runs can be compared. */
function withLargestEntryPositive(vector: Float64Array): Float64Array {
  const largest = vector.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most), 0);
  return largest < 0 ? vector.map((value) => -value) : vector;
}
