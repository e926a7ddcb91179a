import { addScaled, maxNorm, sumNorm } from '../linalg/vectors';
import { Bounds } from './bounds';
import { KktSystem } from './kkt-system';
import type { SlackForm } from './slack-form';

/** A primal point and the values there. */
export class Point {
  readonly unknowns: Float64Array;
  readonly residuals: Float64Array;
  objective = 0;
  /** The barrier term for a barrier parameter of one. */
  penalty = 0;
  /** The sum of the residuals' magnitudes. */
  infeasibility = 0;

  constructor({ size, constraintCount }: SlackForm) {
    this.unknowns = new Float64Array(size);
    this.residuals = new Float64Array(constraintCount);
  }

  merit(barrier: number): number {
    return this.objective + barrier * this.penalty;
  }
}

/** Everything that a solve reads and writes. It is allocated once and serves any number of solves. */
export class Workspace {
  readonly bounds: Bounds;
  readonly kkt: KktSystem;
  current: Point;
  trial: Point;
  readonly multipliers: Float64Array;
  /** Of the objective. */
  readonly gradient: Float64Array;
  /** Of the objective and the barrier. */
  readonly meritGradient: Float64Array;
  /** Of the Lagrangian. */
  readonly stationarity: Float64Array;

  /** The last point tried at which a value was not finite, and how many steps have been taken since. */
  readonly undefinedAt: Float64Array;
  stepsSinceUndefined = Infinity;
  isHasty = false;

  constructor(readonly form: SlackForm) {
    this.bounds = new Bounds(form);
    this.kkt = new KktSystem(form);
    this.current = new Point(form);
    this.trial = new Point(form);
    this.multipliers = new Float64Array(form.constraintCount);
    this.undefinedAt = new Float64Array(form.size);
    this.gradient = new Float64Array(form.size);
    this.meritGradient = new Float64Array(form.size);
    this.stationarity = new Float64Array(form.size);
  }

  /** False where a value is not finite. */
  evaluate(point: Point): boolean {
    point.objective = this.form.values(point.unknowns, point.residuals);
    point.penalty = this.bounds.penalty(point.unknowns);
    point.infeasibility = sumNorm(point.residuals);
    if (Number.isFinite(point.objective + point.infeasibility)) return Number.isFinite(point.penalty);
    this.undefinedAt.set(point.unknowns);
    this.stepsSinceUndefined = 0;
    return false;
  }

  tryStep(step: number, direction: Float64Array): boolean {
    addScaled(this.trial.unknowns, this.current.unknowns, step, direction);
    return this.evaluate(this.trial);
  }

  /** Makes the trial point, reached along `direction`, the current one. */
  acceptTrial(direction: Float64Array, barrier: number): void {
    const { current, trial } = this;
    this.stepsSinceUndefined++;
    this.current = trial;
    this.trial = current;
    this.bounds.advance(trial.unknowns, direction, barrier, this.boundaryFraction(barrier));
  }

  /** How much of the distance to a bound one step may use. Far from the central path, using nearly all jams the next. */
  boundaryFraction(barrier: number): number {
    return Math.max(0.99, 1 - (this.isHasty ? 100 : 1) * barrier);
  }

  /** False where a derivative is not finite. */
  differentiate(): boolean {
    this.form.derivatives(this.current.unknowns, this.gradient, this.kkt.jacobian);
    return Number.isFinite(maxNorm(this.gradient) + sumNorm(this.kkt.jacobian));
  }

  /** out = base + Jᵀ weights. */
  addConstraintGradients(out: Float64Array, base: Float64Array, weights: Float64Array): void {
    const { rows, columns } = this.form.jacobianPattern;
    const { jacobian } = this.kkt;
    out.set(base);
    for (let e = 0; e < rows.length; e++) out[columns[e]] += jacobian[e] * weights[rows[e]];
  }
}
