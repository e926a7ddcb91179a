import type { Pattern } from '../linalg/fronts';
import type { Limits, Nlp } from './nlp';

/** A problem that minimises ½ ‖x − anchor‖² under the limits of another. */
export class Anchored implements Nlp {
  readonly variables: Limits;
  readonly constraints: Limits;
  readonly jacobianPattern: Pattern;
  readonly hessianPattern: Pattern;

  constructor(
    private readonly inner: Nlp,
    private readonly anchor: Float64Array,
  ) {
    const { rows, columns } = inner.hessianPattern;
    const withDiagonal = (indices: Int32Array) => Int32Array.from([...indices, ...anchor.keys()]);
    this.variables = inner.variables;
    this.constraints = inner.constraints;
    this.jacobianPattern = inner.jacobianPattern;
    this.hessianPattern = { rows: withDiagonal(rows), columns: withDiagonal(columns) };
  }

  values(x: Float64Array, constraints: Float64Array): number {
    this.inner.values(x, constraints);
    return x.reduce((sum, value, i) => sum + (value - this.anchor[i]) ** 2, 0) / 2;
  }

  derivatives(x: Float64Array, gradient: Float64Array, jacobian: Float64Array): void {
    this.inner.derivatives(x, gradient, jacobian);
    for (let i = 0; i < x.length; i++) gradient[i] = x[i] - this.anchor[i];
  }

  hessian(x: Float64Array, objectiveWeight: number, multipliers: Float64Array, hessian: Float64Array): void {
    this.inner.hessian(x, 0, multipliers, hessian);
    hessian.fill(objectiveWeight, hessian.length - x.length);
  }
}
