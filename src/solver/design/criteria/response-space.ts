import { dot } from '../../linalg/vectors';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { PathResponse } from '../../sensitivity/output';
import { correlation } from '../../uncertainty/kernel';
import { errorLeft, type ErrorField } from '../../uncertainty/rbf';

/** Falling thresholds take the most independent shapes first, as pivoting would, and so keep the basis small. */
const THRESHOLDS = [1e-2, 1e-4, 1e-6];

function subtractMultiple(from: Float64Array, times: number, vector: Float64Array): void {
  for (let i = 0; i < from.length; i++) from[i] -= times * vector[i];
}

/** An orthonormal basis that spans `vectors` to the last threshold. They are overwritten. */
function spanOf(vectors: Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  const reduced = new Int32Array(vectors.length);
  for (const threshold of THRESHOLDS) {
    vectors.forEach((vector, v) => {
      for (; reduced[v] < basis.length; reduced[v]++)
        subtractMultiple(vector, dot(vector, basis[reduced[v]]), basis[reduced[v]]);
      if (!(dot(vector, vector) > threshold ** 2 * vector.length)) return;
      for (const unit of basis) subtractMultiple(vector, dot(vector, unit), unit);
      const norm = Math.sqrt(dot(vector, vector));
      basis.push(vector.map((value) => value / norm));
    });
  }
  return basis;
}

/**
 * Coordinates for the feedback that one coefficient's update can cause, in which effort is plain length.
 * Radial basis functions are smooth along the path, so a few dozen coordinates hold them all.
 */
export class ResponseSpace {
  /** The expected squared effort before any update. */
  readonly total: number;
  /** Each turns an error along the path into one coordinate. */
  private readonly axes: Float64Array[] = [];
  private readonly deviations: number[];
  private readonly prior: Float64Array;

  constructor(
    private readonly field: ErrorField,
    private readonly response: PathResponse,
    centres: readonly (readonly number[])[],
  ) {
    const { points, gram } = response;
    const n = points.length;
    this.deviations = points.map((point) => field.deviation(point));
    this.prior = errorLeft(field, [], points);
    this.total = Math.max(0, dot(this.prior, gram));

    const rows = points.map((_, p) => Float64Array.from(gram.slice(p * n, (p + 1) * n)));
    const timesGram = (vector: Float64Array) => Float64Array.from(rows, (row) => dot(row, vector));
    const negligible = 1e-13 * rows.reduce((trace, row, p) => trace + row[p], 0);
    const shapes: Float64Array[] = [];
    for (const shape of spanOf(centres.map((centre) => this.alongPath(centre)))) {
      for (let pass = 0; pass < 2; pass++)
        shapes.forEach((other, s) => subtractMultiple(shape, dot(this.axes[s], shape), other));
      const image = timesGram(shape);
      const square = dot(image, shape);
      if (!(square > negligible * Math.max(1, dot(shape, shape)))) continue;
      shapes.push(shape.map((value) => value / Math.sqrt(square)));
      this.axes.push(image.map((value) => value / Math.sqrt(square)));
    }
  }

  get size(): number {
    return this.axes.length;
  }

  /** The feedback due to a basis function at `centre`, and the true feedback's covariance with the error there. */
  coordinates(centre: readonly number[]): { basis: number[]; covariance: number[] } {
    const kernel = this.alongPath(centre);
    const deviation = this.field.deviation(centre);
    const shared = kernel.map((k, p) => k * deviation * this.deviations[p]);
    return {
      basis: this.axes.map((axis) => dot(axis, kernel)),
      covariance: this.axes.map((axis) => dot(axis, shared)),
    };
  }

  /** No linear update from `count` numbers can remove more than the `count` largest principal components. */
  leastLeft(count: number): number {
    const { axes, prior } = this;
    if (axes.length === 0) return this.total;
    const n = this.deviations.length;
    const images = axes.map((axis) => axis.map((_, p) => dot(prior.subarray(p * n, (p + 1) * n), axis)));
    const covariance = new Matrix(axes.map((axis) => images.map((image) => dot(axis, image))));
    const components = new EigenvalueDecomposition(covariance, { assumeSymmetric: true }).realEigenvalues;
    const removable = components.sort((a, b) => b - a).slice(0, count);
    return Math.max(
      0,
      removable.reduce((left, part) => left - Math.max(0, part), this.total * (1 - 1e-9)),
    );
  }

  private alongPath(centre: readonly number[]): Float64Array {
    const { points } = this.response;
    const kernel = new Float64Array(points.length);
    for (let p = 0; p < points.length; p++) kernel[p] = correlation(points[p], centre, this.field.lengths);
    return kernel;
  }
}
