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

const STAGES = 7;
const NODES = Float64Array.of(0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1);
const WEIGHTS = [
  [],
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
].map((row) => Float64Array.from(row));
const ERROR_WEIGHTS = Float64Array.of(
  71 / 57600,
  0,
  -71 / 16695,
  71 / 1920,
  -17253 / 339200,
  22 / 525,
  -1 / 40,
);

/** The explicit Dormand-Prince 5(4) pair. It does not allocate. */
export class DormandPrince implements Stepper {
  private readonly stages: Float64Array[];

  constructor(
    private readonly rates: Rates,
    size: number,
  ) {
    this.stages = Array.from({ length: STAGES }, () => new Float64Array(size));
  }

  attempt(t: number, y: Float64Array, rate: Float64Array, step: number, result: Step): void {
    const { stages } = this;
    const { y: trial, error } = result;
    const size = trial.length;
    stages[0] = rate;
    stages[STAGES - 1] = result.rate;
    for (let stage = 1; stage < STAGES; stage++) {
      const weights = WEIGHTS[stage];
      for (let i = 0; i < size; i++) trial[i] = y[i];
      for (let earlier = 0; earlier < stage; earlier++) {
        const slope = stages[earlier];
        const weight = step * weights[earlier];
        for (let i = 0; i < size; i++) trial[i] += weight * slope[i];
      }
      this.rates(t + NODES[stage] * step, trial, stages[stage]);
    }
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let stage = 0; stage < STAGES; stage++) sum += ERROR_WEIGHTS[stage] * stages[stage][i];
      error[i] = step * sum;
    }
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
