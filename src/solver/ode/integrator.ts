export type Rates = (t: number, y: Float64Array, out: Float64Array) => void;

// The Dormand-Prince 5(4) pair. Its last stage is the rate at the new point, and so the next step's first.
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

const MAX_STEPS = 200_000;
const SMALLEST_RELATIVE_STEP = 1e-14;

/** An adaptive integrator, forwards or backwards, that remembers its step from one call to the next. */
export class Integrator {
  /** Where the last call stopped. */
  time = 0;
  private step = Infinity;
  private readonly stages: Float64Array[];
  private readonly trial: Float64Array;

  /** Each step's error in `y[i]` is held under `tolerance * scale[i]`. */
  constructor(
    private readonly rates: Rates,
    private readonly scale: Float64Array,
    private readonly tolerance: number,
  ) {
    this.stages = Array.from({ length: STAGES }, () => new Float64Array(scale.length));
    this.trial = new Float64Array(scale.length);
  }

  /** Advances `y` in place. False on NaN, blow-up or too many steps, with `y` the last good state. */
  advance(from: number, to: number, y: Float64Array): boolean {
    const { stages, trial } = this;
    const smallest = SMALLEST_RELATIVE_STEP * Math.max(Math.abs(from), Math.abs(to));
    this.time = from;
    this.rates(from, y, stages[0]);
    for (let steps = 0; this.time !== to; steps++) {
      const left = Math.abs(to - this.time);
      const isLast = this.step * 1.01 >= left;
      const size = isLast ? left : this.step;
      const signed = to > from ? size : -size;
      const error = this.attempt(y, signed);
      const proposal = size * (error >= 0 ? Math.min(5, Math.max(0.2, 0.9 * error ** -0.2)) : 0.2);
      if (error <= 1) {
        this.time = isLast ? to : this.time + signed;
        for (let i = 0; i < trial.length; i++) {
          y[i] = trial[i];
          stages[0][i] = stages[STAGES - 1][i];
        }
        // A step cut short by the end says little about the next one.
        if (isLast && proposal > size && proposal < this.step) continue;
      }
      const isStuck = this.time !== to && (!(proposal >= smallest) || steps > MAX_STEPS);
      this.step = isStuck ? Infinity : proposal;
      if (isStuck) return false;
    }
    return true;
  }

  /** Leaves the new state in `trial` and returns its error as a multiple of the tolerance. */
  private attempt(y: Float64Array, step: number): number {
    const { stages, trial, scale } = this;
    const size = trial.length;
    for (let stage = 1; stage < STAGES; stage++) {
      const weights = WEIGHTS[stage];
      for (let i = 0; i < size; i++) trial[i] = y[i];
      for (let earlier = 0; earlier < stage; earlier++) {
        const rate = stages[earlier];
        const weight = step * weights[earlier];
        for (let i = 0; i < size; i++) trial[i] += weight * rate[i];
      }
      this.rates(this.time + NODES[stage] * step, trial, stages[stage]);
    }
    let worst = 0;
    for (let i = 0; i < size; i++) {
      let error = 0;
      for (let stage = 0; stage < STAGES; stage++) error += ERROR_WEIGHTS[stage] * stages[stage][i];
      if (!Number.isFinite(trial[i] + error)) return NaN;
      // A state far beyond its scale cannot be held to an absolute error below its own rounding.
      worst = Math.max(
        worst,
        Math.abs(step * error) / (this.tolerance * scale[i] + 1e-14 * Math.abs(trial[i])),
      );
    }
    return worst;
  }
}
