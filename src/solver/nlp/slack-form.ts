import type { Pattern } from '../linalg/fronts';
import type { Nlp } from './nlp';

function joined<T extends Int32Array | Float64Array>(
  make: new (length: number) => T,
  head: ArrayLike<number>,
  tail: ArrayLike<number>,
): T {
  const whole = new make(head.length + tail.length);
  whole.set(head);
  whole.set(tail, head.length);
  return whole;
}

/**
 * A problem restated with equalities and simple bounds only: each inequality gets a slack variable.
 * Slacks come first among the unknowns, and last among the Jacobian's entries.
 */
export class SlackForm {
  readonly size: number;
  readonly constraintCount: number;
  readonly slackCount: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly barrierWeights: Float64Array;
  /** Of the unknowns, then of the constraints. */
  readonly stages: Int32Array;
  readonly jacobianPattern: Pattern;
  readonly hessianPattern: Pattern;
  private readonly slackRows: Int32Array;
  private readonly targets: Float64Array;
  private readonly x: Float64Array;
  private readonly gradient: Float64Array;

  constructor(private readonly nlp: Nlp) {
    const { variables, constraints, jacobianPattern, hessianPattern } = nlp;
    const rows = [...constraints.lower.keys()].filter(
      (row) => constraints.lower[row] < constraints.upper[row],
    );
    const ofSlacks = (values: ArrayLike<number>) => rows.map((row) => values[row]);
    const shifted = (indices: Int32Array) => {
      const moved = indices.slice();
      for (let i = 0; i < moved.length; i++) moved[i] += rows.length;
      return moved;
    };
    this.slackRows = new Int32Array(rows);
    this.slackCount = rows.length;
    this.size = rows.length + variables.lower.length;
    this.constraintCount = constraints.lower.length;
    this.lower = joined(Float64Array, ofSlacks(constraints.lower), variables.lower);
    this.upper = joined(Float64Array, ofSlacks(constraints.upper), variables.upper);
    this.barrierWeights = joined(
      Float64Array,
      ofSlacks(constraints.barrierWeights),
      variables.barrierWeights,
    );
    this.stages = joined(
      Int32Array,
      joined(Int32Array, ofSlacks(constraints.stages), variables.stages),
      constraints.stages,
    );
    this.targets = constraints.lower.map((lower, row) => (lower < constraints.upper[row] ? 0 : lower));
    this.jacobianPattern = {
      rows: joined(Int32Array, jacobianPattern.rows, rows),
      columns: joined(Int32Array, shifted(jacobianPattern.columns), [...rows.keys()]),
    };
    this.hessianPattern = { rows: shifted(hessianPattern.rows), columns: shifted(hessianPattern.columns) };
    this.x = new Float64Array(variables.lower.length);
    this.gradient = new Float64Array(variables.lower.length);
  }

  /** Sets each slack to the value of its constraint. `residuals` is scratch space. */
  fitSlacks(point: Float64Array, residuals: Float64Array): void {
    this.nlp.values(this.withoutSlacks(point), residuals);
    this.slackRows.forEach((row, slack) => (point[slack] = residuals[row]));
  }

  /** Writes the constraints' residuals and returns the objective. */
  values(point: Float64Array, residuals: Float64Array): number {
    const { slackRows, targets } = this;
    const objective = this.nlp.values(this.withoutSlacks(point), residuals);
    for (let row = 0; row < targets.length; row++) residuals[row] -= targets[row];
    for (let slack = 0; slack < slackRows.length; slack++) residuals[slackRows[slack]] -= point[slack];
    return objective;
  }

  derivatives(point: Float64Array, gradient: Float64Array, jacobian: Float64Array): void {
    this.nlp.derivatives(this.withoutSlacks(point), this.gradient, jacobian);
    gradient.fill(0, 0, this.slackCount).set(this.gradient, this.slackCount);
    jacobian.fill(-1, jacobian.length - this.slackCount);
  }

  hessian(point: Float64Array, multipliers: Float64Array, hessian: Float64Array): void {
    this.nlp.hessian(this.withoutSlacks(point), 1, multipliers, hessian);
  }

  private withoutSlacks(point: Float64Array): Float64Array {
    const { x, slackCount } = this;
    for (let i = 0; i < x.length; i++) x[i] = point[slackCount + i];
    return x;
  }
}
