import { DormandPrince, ImplicitExtrapolation, type Rates, type Step, type Stepper } from './steppers';

export type { Rates };

const SMALLEST_RELATIVE_STEP = 1e-14;
/** A call that needs this many explicit steps, with as many again to go, is taken to be stiff. */
const STEPS_BEFORE_STIFF = 300;
/** An implicit step costs about this many explicit ones, and has this many steps to prove itself. */
const IMPLICIT_COST = 20;
const IMPLICIT_TRIAL = 20;

/** An adaptive integrator, forwards or backwards, that remembers its step from one call to the next. */
export class Integrator {
  /** Where the last call stopped. */
  time = 0;
  private step = Infinity;
  private readonly rate: Float64Array;
  private readonly trial: Step;
  private readonly explicit: Stepper;
  private readonly implicit: Stepper;

  /** Each step's error in `y[i]` is held under `tolerance * scale[i]`. One call takes about `maxSteps` at most. */
  constructor(
    private readonly rates: Rates,
    private readonly scale: Float64Array,
    private readonly tolerance: number,
    private readonly maxSteps = 200_000,
  ) {
    const vector = () => new Float64Array(scale.length);
    this.rate = vector();
    this.trial = { y: vector(), rate: vector(), error: vector() };
    this.explicit = new DormandPrince(rates, scale.length);
    this.implicit = new ImplicitExtrapolation(rates, scale);
  }

  /** Advances `y` in place. False on NaN, blow-up or too many steps, with `y` the last good state. */
  advance(from: number, to: number, y: Float64Array): boolean {
    this.time = from;
    this.rates(from, y, this.rate);
    for (let round = STEPS_BEFORE_STIFF; round < this.maxSteps; round *= 2) {
      if (!this.march(this.explicit, to, y, round)) break;
      if (this.time === to) return true;
      const worthwhile = IMPLICIT_COST * this.step;
      if (Math.abs(to - this.time) < STEPS_BEFORE_STIFF * this.step) continue;
      for (let trials = 0; trials < round && this.march(this.implicit, to, y, IMPLICIT_TRIAL); trials++) {
        if (this.time === to) return true;
        if (this.step < worthwhile) break;
      }
    }
    this.step = Infinity;
    return false;
  }

  /** Takes up to `steps` steps. False if they shrink to nothing. */
  private march(stepper: Stepper, to: number, y: Float64Array, steps: number): boolean {
    const { rate, trial } = this;
    const smallest = SMALLEST_RELATIVE_STEP * Math.max(Math.abs(this.time), Math.abs(to));
    for (; steps > 0 && this.time !== to; steps--) {
      const left = Math.abs(to - this.time);
      const isLast = this.step * 1.01 >= left;
      const size = isLast ? left : this.step;
      const signed = to > this.time ? size : -size;
      stepper.attempt(this.time, y, rate, signed, trial);
      const error = this.relativeError();
      const proposal = size * (error >= 0 ? Math.min(5, Math.max(0.2, 0.9 * error ** -0.2)) : 0.2);
      if (error <= 1) {
        this.time = isLast ? to : this.time + signed;
        for (let i = 0; i < rate.length; i++) {
          y[i] = trial.y[i];
          rate[i] = trial.rate[i];
        }
        // A step cut short by the end says little about the next one.
        if (isLast && proposal > size && proposal < this.step) return true;
      }
      this.step = proposal;
      if (this.time !== to && !(proposal >= smallest)) return false;
    }
    return true;
  }

  /** The trial step's error as a multiple of the tolerance. */
  private relativeError(): number {
    const { y, error } = this.trial;
    let worst = 0;
    for (let i = 0; i < y.length; i++) {
      if (!Number.isFinite(y[i] + error[i])) return NaN;
      // A state far beyond its scale cannot be held to an absolute error below its own rounding.
      worst = Math.max(worst, Math.abs(error[i]) / (this.tolerance * this.scale[i] + 1e-14 * Math.abs(y[i])));
    }
    return worst;
  }
}
