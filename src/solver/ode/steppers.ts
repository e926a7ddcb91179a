import { LuDecomposition, Matrix } from 'ml-matrix';

export type Rates = (t: number, y: Float64Array, out: Float64Array) => void;

/** One step of a method of order five, with an estimate of its error. */
export interface Stepper {
  /** `rate` is the rate at (t, y). Writes the new state, the rate there, and the error. */
  attempt(t: number, y: Float64Array, rate: Float64Array, step: number, result: Step): void;
}

export interface Step {
  y: Float64Array;
  rate: Float64Array;
  error: Float64Array;
}

/** The explicit Dormand-Prince 5(4) pair. It does not allocate. */
export class DormandPrince implements Stepper {
  private readonly stages: Float64Array[];

  constructor(
    private readonly rates: Rates,
    size: number,
  ) {
    this.stages = Array.from({ length: 5 }, () => new Float64Array(size));
  }

  // prettier-ignore
  attempt(t: number, y: Float64Array, k1: Float64Array, h: number, { y: trial, rate: k7, error }: Step): void {
    const { stages, rates } = this;
    const k2 = stages[0], k3 = stages[1], k4 = stages[2], k5 = stages[3], k6 = stages[4];
    const size = trial.length;
    for (let i = 0; i < size; i++) trial[i] = y[i] + h * (1 / 5 * k1[i]);
    rates(t + h / 5, trial, k2);
    for (let i = 0; i < size; i++) trial[i] = y[i] + h * (3 / 40 * k1[i] + 9 / 40 * k2[i]);
    rates(t + 3 / 10 * h, trial, k3);
    for (let i = 0; i < size; i++) trial[i] = y[i] + h * (44 / 45 * k1[i] - 56 / 15 * k2[i] + 32 / 9 * k3[i]);
    rates(t + 4 / 5 * h, trial, k4);
    for (let i = 0; i < size; i++)
      trial[i] = y[i] + h * (19372 / 6561 * k1[i] - 25360 / 2187 * k2[i] + 64448 / 6561 * k3[i] - 212 / 729 * k4[i]);
    rates(t + 8 / 9 * h, trial, k5);
    for (let i = 0; i < size; i++)
      trial[i] = y[i] + h * (9017 / 3168 * k1[i] - 355 / 33 * k2[i] + 46732 / 5247 * k3[i] + 49 / 176 * k4[i] - 5103 / 18656 * k5[i]);
    rates(t + h, trial, k6);
    for (let i = 0; i < size; i++)
      trial[i] = y[i] + h * (35 / 384 * k1[i] + 500 / 1113 * k3[i] + 125 / 192 * k4[i] - 2187 / 6784 * k5[i] + 11 / 84 * k6[i]);
    rates(t + h, trial, k7);
    // The second stage has no weight, but a NaN there must still fail the step.
    for (let i = 0; i < size; i++)
      error[i] = h * (71 / 57600 * k1[i] + 0 * k2[i] - 71 / 16695 * k3[i] + 71 / 1920 * k4[i] - 17253 / 339200 * k5[i] + 22 / 525 * k6[i] - 1 / 40 * k7[i]);
  }
}

const EXTRAPOLATIONS = 5;

/** The linearly implicit Euler method, extrapolated. A step costs far more, but stiffness does not limit it. */
export class ImplicitExtrapolation implements Stepper {
  constructor(
    private readonly rates: Rates,
    private readonly scale: Float64Array,
  ) {}

  attempt(t: number, y: Float64Array, rate: Float64Array, step: number, result: Step): void {
    const jacobian = this.jacobianAt(t, y, rate);
    let row: Float64Array[] = [];
    for (let parts = 1; parts <= EXTRAPOLATIONS; parts++) {
      const next = [this.euler(t, y, step, parts, jacobian)];
      row.forEach((coarser, k) =>
        next.push(next[k].map((finer, i) => finer + (finer - coarser[i]) / (parts / (parts - k - 1) - 1))),
      );
      row = next;
    }
    const [rougher, best] = row.slice(-2);
    result.y.set(best);
    result.error.set(best.map((value, i) => value - rougher[i]));
    this.rates(t + step, result.y, result.rate);
  }

  private euler(t: number, start: Float64Array, step: number, parts: number, jacobian: Matrix): Float64Array {
    const length = step / parts;
    const factors = new LuDecomposition(Matrix.eye(jacobian.rows).sub(Matrix.mul(jacobian, length)));
    const y = start.slice(0, jacobian.rows);
    const rate = new Float64Array(y.length);
    if (factors.isSingular()) return y.fill(NaN);
    for (let part = 1; part <= parts; part++) {
      this.rates(t + part * length, y, rate);
      const change = factors.solve(Matrix.columnVector(rate));
      for (let i = 0; i < y.length; i++) y[i] += length * change.get(i, 0);
    }
    return y;
  }

  private jacobianAt(t: number, y: Float64Array, rate: Float64Array): Matrix {
    const jacobian = new Matrix(rate.length, rate.length);
    const shiftedRate = new Float64Array(rate.length);
    this.scale.forEach((scale, j) => {
      const shift = 1e-8 * Math.max(Math.abs(y[j]), 1e-3 * scale);
      if (!Number.isFinite(shift)) return;
      this.rates(t, y.with(j, y[j] + shift), shiftedRate);
      jacobian.setColumn(
        j,
        shiftedRate.map((value, i) => (value - rate[i]) / shift),
      );
    });
    return jacobian;
  }
}
