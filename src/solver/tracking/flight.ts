import { clamp } from '../../shared/numbers';
import { maxNorm } from '../linalg/vectors';
import { Dynamics } from '../model/dynamics';
import { Integrator } from '../ode/integrator';
import type { Surface } from '../surrogate/surface';
import { gainAt, type GainPiece } from './lqr';
import type { Piece, Reference } from './reference';

const TOLERANCE = 1e-8;
/** Of the largest deviation so far, and of the squared effort: what each step of a quick flight may err by. */
const [QUICK_DEVIATION, QUICK_EFFORT] = [3e-5, 1e-5];
/** A flight has diverged once a state is off its plan by this many times its scale and its planned size. */
export const DIVERGENCE = 100;

/**
 * A flight against the truth. It integrates the deviation from the plan, as the paper's tracking dynamics do, so
 * the plan's own discretisation error is not mistaken for an error in the model.
 */
export class Flight {
  readonly dynamics: Dynamics;
  time = 0;
  /** The number of the phase being flown. Phases change at their planned times. */
  phase = 0;
  /** These three are brought up to date by `observe`. Commands are the controls before any clipping. */
  readonly state: Float64Array;
  readonly command: Float64Array;
  readonly control: Float64Array;
  /** The scaled deviation, then ∫|Δu|² and ∫|e|². */
  private readonly integrals: Float64Array;
  private readonly deviationLimit: Float64Array;
  private readonly scale: Float64Array;
  private readonly gain: Float64Array;
  private readonly plannedRates: Float64Array;
  private readonly trueRates: Float64Array;
  private readonly integrator: Integrator;
  /** Of `plannedRates`. An integrator asks twice at the end of each step. */
  private plannedTime = NaN;
  private piece: Piece | GainPiece = { from: 0, to: 0, interval: 0 };

  /** `quick` is for trials, whose coarse plans are good to three digits. Their efforts are then good to four. */
  constructor(
    readonly reference: Reference,
    truth: readonly Surface[],
    private readonly clip: boolean,
    readonly pace?: 'quick',
  ) {
    const { model, trajectory, stateScale, controlScale } = reference;
    const [n, m] = [stateScale.length, controlScale.length];
    this.dynamics = new Dynamics(model, truth, trajectory.parameters);
    this.state = new Float64Array(n);
    this.command = new Float64Array(m);
    this.control = new Float64Array(m);
    this.integrals = new Float64Array(n + 2);
    this.gain = new Float64Array(m * n);
    this.plannedRates = new Float64Array(n);
    this.trueRates = new Float64Array(n);
    const size = new Float64Array(n).fill(1);
    for (const time of trajectory.breaks) {
      trajectory.stateAt(time, this.state);
      for (let i = 0; i < n; i++) size[i] = Math.max(size[i], Math.abs(this.state[i]) / stateScale[i]);
    }
    this.deviationLimit = size.map((value) => DIVERGENCE * value);
    // The two integrals are as smooth as the deviation, so they take its steps until `rescale` says otherwise.
    const scale = (this.scale = new Float64Array(n + 2).fill(Infinity));
    for (let i = 0; i < n; i++) scale[i] = Math.max(1, size[i] / 100);
    this.integrator = new Integrator((t, y, out) => this.rates(t, y, out), scale, TOLERANCE);
  }

  get effort(): number {
    return Math.sqrt(Math.max(0, this.integrals[this.state.length]));
  }

  get trackingError(): number {
    return Math.sqrt(Math.max(0, this.integrals[this.state.length + 1]));
  }

  /** The state that has reached the limit of divergence, or −1. */
  get strayedState(): number {
    return this.deviationLimit.findIndex((limit, i) => Math.abs(this.integrals[i]) > 0.9 * limit);
  }

  /** Flies on to `time` within `piece`, with feedback if the piece has a gain. False if the flight diverged. */
  advance(piece: Piece | GainPiece, time = piece.to): boolean {
    if (piece.interval !== this.piece.interval) this.plannedTime = NaN;
    this.piece = piece;
    const { reference } = this;
    while (this.phase < reference.trajectory.phaseOf[piece.interval])
      reference.carryOver(this.phase++, this.integrals);
    this.dynamics.enter(this.phase);
    if (this.pace) this.rescale();
    const reached = time <= this.time || this.integrator.advance(this.time, time, this.integrals);
    this.time = reached ? time : this.integrator.time;
    return reached;
  }

  observe(): void {
    this.steer(this.time, this.integrals);
  }

  /** Loosens the tolerances as the deviation grows. The effort then needs one of its own, or steps would outgrow it. */
  private rescale(): void {
    const { scale, integrals } = this;
    const n = this.state.length;
    const allowed = (QUICK_DEVIATION * Math.min(1, maxNorm(integrals.subarray(0, n)))) / TOLERANCE;
    for (let i = 0; i < n; i++) scale[i] = Math.max(scale[i], allowed);
    const isLoosened = allowed > 1 || scale[n] < Infinity;
    if (isLoosened && integrals[n] > 0) scale[n] = (QUICK_EFFORT * integrals[n]) / TOLERANCE;
  }

  /** Sets the state and the controls for a deviation, and returns |Δu|². */
  private steer(time: number, deviation: Float64Array): number {
    const { reference, piece, gain, state, command, control } = this;
    const n = state.length;
    reference.moveTo(time, piece.interval);
    for (let i = 0; i < n; i++) state[i] = reference.state[i] + deviation[i] * reference.stateScale[i];
    if ('differences' in piece) gainAt(piece, time, gain);
    let effort = 0;
    for (let c = 0; c < control.length; c++) {
      let feedback = 0;
      for (let i = 0; i < n; i++) feedback -= gain[c * n + i] * deviation[i];
      const { min, max } = reference.phase.controls[c];
      command[c] = reference.control[c] + feedback * reference.controlScale[c];
      control[c] = this.clip ? clamp(command[c], min, max) : command[c];
      effort += ((control[c] - reference.control[c]) / reference.controlScale[c]) ** 2;
    }
    return effort;
  }

  private rates(time: number, deviation: Float64Array, out: Float64Array): void {
    const { reference, plannedRates, trueRates } = this;
    const n = trueRates.length;
    out[n] = this.steer(time, deviation);
    this.dynamics.rates(time, this.state, this.control, trueRates);
    if (time !== this.plannedTime)
      reference.dynamics.rates(time, reference.state, reference.control, plannedRates);
    this.plannedTime = time;
    let error = 0;
    for (let i = 0; i < n; i++) {
      // NaN stops the integrator where the limit is reached.
      const inside = Math.abs(deviation[i]) <= this.deviationLimit[i];
      out[i] = inside ? (trueRates[i] - plannedRates[i]) / reference.stateScale[i] : NaN;
      error += deviation[i] * deviation[i];
    }
    out[n + 1] = error;
  }
}
