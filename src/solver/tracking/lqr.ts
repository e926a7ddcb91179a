import { Integrator, type Rates } from '../ode/integrator';
import { multiply, multiplyTransposed } from './dense';
import { InterpolatedDynamics } from './interpolated-dynamics';
import type { Piece, Reference } from './reference';
import { packed, riccatiRates, unpack } from './riccati-rates';
import type { LqrWeights } from './weights';

/** The gain over one piece: a quartic through five evenly spaced values, held as differences from `to` back. */
export interface GainPiece extends Piece {
  differences: Float64Array;
}

const DEGREE = 4;
const [RICCATI_TOLERANCE, QUICK_TOLERANCE] = [1e-6, 1e-4];
/** The largest fourth difference, relative to the gain. The quartic's error is about a twentieth of it. */
const ROUGHNESS = 4e-3;
/** A quick schedule aims at the same, but works a piece out again only beyond this. */
const QUICK_ROUGHNESS = 3e-2;
/** In scaled variables, a gain this small does nothing. */
const NEGLIGIBLE_GAIN = 1e-3;
const SHORTEST_PIECE = 1e-9;
/** Seconds of work. Stiffer feedback than this allows is refused, not waited for. */
const MOST_EVALUATIONS = 1e7;

/** Writes the scaled m × n gain K, for Δu = −K e. */
export function gainAt({ from, to, differences }: GainPiece, time: number, out: Float64Array): void {
  const s = (DEGREE * (to - time)) / (to - from);
  const size = out.length;
  const second = (s * (s - 1)) / 2;
  const third = (second * (s - 2)) / 3;
  const fourth = (third * (s - 3)) / 4;
  for (let i = 0; i < size; i++) {
    out[i] =
      differences[i] +
      s * differences[size + i] +
      second * differences[2 * size + i] +
      (third * differences[3 * size + i] + fourth * differences[4 * size + i]);
  }
}

/**
 * The time-varying LQR gains along a plan, in order of time. Undefined if the Riccati equation blows up. `quick` is for
 * the coarse plans of trials, whose efforts it moves far less than their meshes do.
 */
export function scheduleGains(
  reference: Reference,
  weights: LqrWeights,
  pace?: 'quick',
): GainPiece[] | undefined {
  const intervals = reference.pieces(1);
  if (reference.controlScale.length === 0) {
    return intervals.map((piece) => ({ ...piece, differences: new Float64Array(0) }));
  }
  const { finalTime } = reference.trajectory;
  const riccati = new Riccati(reference, weights, pace === 'quick');
  const roughest = pace === 'quick' ? QUICK_ROUGHNESS : ROUGHNESS;
  const pieces: GainPiece[] = [];
  let length = finalTime / 16;
  for (const whole of intervals.reverse()) {
    const { from: start, to: end, interval } = whole;
    riccati.crossJump(reference.jumpAfter(whole));
    for (let to = end; to > start;) {
      const parts = Math.ceil((to - start) / length);
      const from = parts <= 1 ? start : to - (to - start) / parts;
      const differences = riccati.gainsOver(from, to, interval);
      const canShorten = to - from > SHORTEST_PIECE * finalTime;
      if (riccati.evaluations > MOST_EVALUATIONS || (!differences && !canShorten)) return undefined;
      const roughness = differences ? roughnessOf(differences) : Infinity;
      const growth = Math.min(2, Math.max(0.2, 0.85 * (ROUGHNESS / roughness) ** (1 / DEGREE)));
      if (!differences || (roughness > roughest && canShorten)) {
        length = (to - from) * growth;
        riccati.undo();
        continue;
      }
      // A piece cut short by the mesh says little about the length that the gain allows.
      length = Math.max((to - from) * growth, growth > 1 ? length : SHORTEST_PIECE * finalTime);
      pieces.push({ from, to, interval, differences });
      to = from;
    }
  }
  return pieces.reverse();
}

function roughnessOf(differences: Float64Array): number {
  const size = differences.length / (DEGREE + 1);
  let gain = NEGLIGIBLE_GAIN;
  let highest = 0;
  for (let i = 0; i < size; i++) {
    gain = Math.max(gain, Math.abs(differences[i]) + DEGREE * Math.abs(differences[size + i]));
    highest = Math.max(highest, Math.abs(differences[DEGREE * size + i]));
  }
  return highest / gain;
}

/** Integrates −Ṗ = AᵀP + P A − P B R⁻¹ BᵀP + Q backwards from the final time. */
class Riccati {
  evaluations = 0;
  private readonly n: number;
  private readonly m: number;
  /** P, and the scale of its errors, both `packed`. */
  private readonly cost: Float64Array;
  private readonly scale: Float64Array;
  private readonly saved: Float64Array;
  private readonly whole: Float64Array;
  private readonly steering: Float64Array;
  private readonly integrator: Integrator;
  private readonly dynamics: Reference | InterpolatedDynamics;
  private interval = 0;

  constructor(
    private readonly reference: Reference,
    private readonly weights: LqrWeights,
    isQuick: boolean,
  ) {
    this.dynamics = isQuick ? new InterpolatedDynamics(reference) : reference;
    const n = (this.n = reference.stateScale.length);
    const m = (this.m = reference.controlScale.length);
    [this.cost, this.scale, this.saved] = [0, 1, 2].map(() => new Float64Array(packed(n, 0)));
    this.whole = new Float64Array(n * n);
    this.steering = new Float64Array(m * n);
    weights.final.forEach((weight, i) => (this.cost[packed(i, i)] = weight));
    const write = riccatiRates(n, m);
    const [q, inverseR] = [
      Float64Array.from(weights.states),
      Float64Array.from(weights.controls, (r) => 1 / r),
    ];
    const rates: Rates = (time, cost, out) => {
      const { a, b } = this.lineariseInside(time);
      this.evaluations++;
      write(a, b, q, inverseR, cost, out);
    };
    this.integrator = new Integrator(rates, this.scale, isQuick ? QUICK_TOLERANCE : RICCATI_TOLERANCE);
  }

  /** Steps back from `to` to `from`, and returns the differences of the gains on the way. */
  gainsOver(from: number, to: number, interval: number): Float64Array | undefined {
    const { n, m, cost, steering } = this;
    const size = m * n;
    const gains = new Float64Array((DEGREE + 1) * size);
    this.interval = interval;
    this.saved.set(cost);
    for (let node = 0, time = to; node <= DEGREE; node++) {
      const next = node === DEGREE ? from : to - ((to - from) * node) / DEGREE;
      this.rescale(time - next);
      if (next < time && !this.integrator.advance(time, next, cost)) return undefined;
      time = next;
      multiplyTransposed(steering, this.lineariseInside(time).b, unpack(cost, this.whole, n), m, n, n);
      for (let i = 0; i < size; i++)
        gains[node * size + i] = steering[i] / this.weights.controls[(i / n) | 0];
    }
    for (let order = 1; order <= DEGREE; order++) {
      for (let i = gains.length - 1; i >= order * size; i--) gains[i] -= gains[i - size];
    }
    return gains.every(Number.isFinite) ? gains : undefined;
  }

  /** Where a deviation e jumps to J e, the cost to go before it is JᵀP J. */
  crossJump(jump?: Float64Array): void {
    const { n, cost, whole } = this;
    if (!jump) return;
    const half = new Float64Array(n * n);
    multiply(half, unpack(cost, whole, n), jump, n, n, n);
    multiplyTransposed(whole, jump, half, n, n, n);
    for (let i = 0; i < n; i++) for (let j = 0; j <= i; j++) cost[packed(i, j)] = whole[i * n + j];
  }

  /** Takes back the last `gainsOver`. */
  undo(): void {
    this.cost.set(this.saved);
  }

  /** P grows from zero by many orders of magnitude, so its error is judged against its present size. */
  private rescale(duration: number): void {
    const { n, cost, scale } = this;
    for (let i = 0; i < n; i++) {
      const own = (Math.abs(cost[packed(i, i)]) || duration * this.weights.states[i]) + 1e-9 * duration;
      scale[packed(i, i)] = own;
      for (let j = 0; j < i; j++) scale[packed(i, j)] = Math.sqrt(own) * Math.sqrt(scale[packed(j, j)]);
    }
  }

  /** Derivatives may be infinite at the very ends of a flight, as that of √x is where x starts from 0. */
  private lineariseInside(time: number) {
    const { finalTime } = this.reference.trajectory;
    const margin = 1e-9 * finalTime;
    return this.dynamics.linearise(Math.min(Math.max(time, margin), finalTime - margin), this.interval);
  }
}
