import { addScaled, maxNorm } from '../linalg/vectors';
import { eliminationOrder } from './elimination-order';
import type { SlackForm } from './slack-form';
import { SlackLdl } from './slack-ldl';

/** Relative residuals: refinement stops at the first, and a solution above the second is not used. */
const ACCURATE = 1e-8;
const USABLE = 1e-6;
const MAX_REFINEMENTS = 6;
const LAX_PIVOTING = 1e-6;
const STRICT_PIVOTING = 0.1;

export type Inertia = 'correct' | 'indefinite' | 'singular';

/** The Newton system [H + diagonal + primalShift, Jᵀ; J, -dualShift]. Callers write its parts in place. */
export class KktSystem {
  readonly hessian: Float64Array;
  readonly jacobian: Float64Array;
  readonly diagonal: Float64Array;
  /** The last solution: its part for the unknowns, and its part for the constraints. */
  readonly primal: Float64Array;
  readonly dual: Float64Array;

  private readonly rows: Int32Array;
  private readonly columns: Int32Array;
  private readonly values: Float64Array;
  private readonly ldl: SlackLdl;
  private readonly rightSide: Float64Array;
  private readonly solution: Float64Array;
  private readonly residual: Float64Array;

  constructor(form: SlackForm) {
    const { size, stages, hessianPattern, jacobianPattern } = form;
    const order = stages.length;
    const jacobianStart = order + hessianPattern.rows.length;
    const entryCount = jacobianStart + jacobianPattern.rows.length;
    this.rows = new Int32Array(entryCount);
    this.columns = new Int32Array(entryCount);
    for (let i = 0; i < order; i++) this.rows[i] = this.columns[i] = i;
    this.rows.set(hessianPattern.rows, order);
    this.columns.set(hessianPattern.columns, order);
    for (let e = jacobianStart; e < entryCount; e++)
      this.rows[e] = size + jacobianPattern.rows[e - jacobianStart];
    this.columns.set(jacobianPattern.columns, jacobianStart);

    this.values = new Float64Array(entryCount);
    const pattern = { rows: this.rows, columns: this.columns };
    this.ldl = new SlackLdl(this.values, pattern, form.slackCount, stages, eliminationOrder(form));
    this.hessian = this.values.subarray(order, jacobianStart);
    this.jacobian = this.values.subarray(jacobianStart);
    this.diagonal = new Float64Array(size);
    this.rightSide = new Float64Array(order);
    this.residual = new Float64Array(order);
    this.solution = new Float64Array(order);
    this.primal = this.solution.subarray(0, size);
    this.dual = this.solution.subarray(size);
  }

  reset(): void {
    this.ldl.fronts.pivotThreshold = LAX_PIVOTING;
  }

  /** False once pivoting is as strict as it gets. */
  tightenPivoting(): boolean {
    if (this.ldl.fronts.pivotThreshold >= STRICT_PIVOTING) return false;
    this.ldl.fronts.pivotThreshold = Math.min(STRICT_PIVOTING, 100 * this.ldl.fronts.pivotThreshold);
    return true;
  }

  /** The inertia is correct when the Hessian is positive definite along the constraints. */
  factor(primalShift: number, dualShift: number): Inertia {
    const { values, diagonal, ldl } = this;
    for (let i = 0; i < diagonal.length; i++) values[i] = diagonal[i] + primalShift;
    values.fill(-dualShift, diagonal.length, this.solution.length);
    if (!ldl.factor() || ldl.fronts.negativeEigenvalues < this.dual.length) return 'singular';
    return ldl.fronts.negativeEigenvalues === this.dual.length ? 'correct' : 'indefinite';
  }

  /** Solves for the step that cancels `gradient` and `residuals`. False if it is too inaccurate to use. */
  solve(gradient: Float64Array, residuals: Float64Array): boolean {
    const { rightSide, solution, residual, ldl } = this;
    for (let i = 0; i < gradient.length; i++) rightSide[i] = -gradient[i];
    for (let i = 0; i < residuals.length; i++) rightSide[gradient.length + i] = -residuals[i];
    const rightSize = maxNorm(rightSide);
    solution.set(rightSide);
    ldl.solve(solution);
    for (let round = 0, previous = Infinity; rightSize > 0; round++) {
      this.findResidual();
      const error = maxNorm(residual) / (rightSize + Math.min(maxNorm(solution), 1e6 * rightSize));
      if (!(error > ACCURATE && error < previous / 2 && round < MAX_REFINEMENTS)) return error <= USABLE;
      previous = error;
      ldl.solve(residual);
      addScaled(solution, solution, 1, residual);
    }
    return true;
  }

  private findResidual(): void {
    const { rows, columns, values, solution, residual, rightSide } = this;
    for (let i = 0; i < solution.length; i++) residual[i] = rightSide[i] - values[i] * solution[i];
    for (let e = solution.length; e < values.length; e++) {
      const row = rows[e];
      const column = columns[e];
      residual[row] -= values[e] * solution[column];
      if (row !== column) residual[column] -= values[e] * solution[row];
    }
  }
}
