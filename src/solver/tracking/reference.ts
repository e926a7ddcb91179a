import { own } from '../../shared/records';
import { Dynamics, type Observation } from '../model/dynamics';
import type { Model, ModelPhase } from '../model/model';
import { isFixed } from '../model/problem';
import type { Surface } from '../surrogate/surface';
import { Trajectory, type TrajectoryData } from '../trajectory/trajectory';
import { multiply } from './dense';

/** A phase that the planner has shrunk to this share of the flight is not flown. Its jump still happens. */
const VANISHED = 1e-7;

/** A stretch of time inside one interval of the plan, where the planned controls cannot jump. */
export interface Piece {
  from: number;
  to: number;
  interval: number;
}

export function splitPiece({ from, to, interval }: Piece, count: number): Piece[] {
  const edge = (i: number) => (i === count ? to : from + ((to - from) * i) / count);
  return Array.from({ length: count }, (_, i) => ({ from: edge(i), to: edge(i + 1), interval }));
}

/** The dynamics of a small scaled deviation: ė = A e + B v + byCoefficient δg. Row-major. */
export interface ScaledDynamics {
  a: Float64Array;
  b: Float64Array;
  byCoefficient: Float64Array;
}

/** A plan to be tracked, with the model it was made on and the scales that its deviations are measured in. */
export class Reference {
  readonly trajectory: Trajectory;
  readonly dynamics: Dynamics;
  readonly stateScale: Float64Array;
  readonly controlScale: Float64Array;
  /** The planned state and control at the last time asked for. */
  readonly state: Float64Array;
  readonly control: Float64Array;
  /** The phase at that time, which `dynamics` has entered. */
  phase: ModelPhase;
  private readonly scaled: ScaledDynamics;
  /** For each phase, the scale of each control that feedback may move: zero where the phase holds it fixed. */
  private readonly authority: Float64Array[];

  constructor(
    readonly model: Model,
    surfaces: readonly Surface[],
    trajectory: TrajectoryData,
    scales: Readonly<Record<string, number>>,
  ) {
    const [n, m] = [model.states.length, model.controls.length];
    this.trajectory = new Trajectory(trajectory);
    this.dynamics = new Dynamics(model, surfaces, this.trajectory.parameters);
    this.stateScale = Float64Array.from(model.states, ({ name }) => own(scales, name) ?? 1);
    this.controlScale = Float64Array.from(model.controls, ({ name }) => own(scales, name) ?? 1);
    this.state = new Float64Array(n);
    this.control = new Float64Array(m);
    this.phase = model.phases[0];
    this.authority = model.phases.map(({ controls }) =>
      this.controlScale.map((scale, c) => (isFixed(controls[c]) && !isFixed(model.controls[c]) ? 0 : scale)),
    );
    this.scaled = {
      a: new Float64Array(n * n),
      b: new Float64Array(n * m),
      byCoefficient: new Float64Array(n * surfaces.length),
    };
  }

  /** The whole flight, in pieces no longer than 1/`count` of it and at least `perInterval` to an interval. */
  pieces(count: number, perInterval = 1): Piece[] {
    const { breaks, finalTime, phaseOf } = this.trajectory;
    return breaks.slice(1).flatMap((to, interval) => {
      const from = breaks[interval];
      const parts = Math.max(perInterval, Math.ceil((count * (to - from)) / finalTime - 1e-9));
      return to > from && !this.hasVanished(phaseOf[interval])
        ? splitPiece({ from, to, interval }, parts)
        : [];
    });
  }

  moveTo(time: number, interval = this.trajectory.intervalAt(time)): void {
    const phase = this.trajectory.phaseOf[interval];
    this.phase = this.model.phases[phase];
    this.dynamics.enter(phase);
    this.trajectory.stateAt(time, this.state, interval);
    this.trajectory.controlAt(time, this.control, interval);
  }

  /** The result is a reused buffer. */
  observe(time: number, interval?: number): Observation {
    this.moveTo(time, interval);
    return this.dynamics.observe(time, this.state, this.control);
  }

  /** The result is a reused buffer. */
  linearise(time: number, interval: number): ScaledDynamics {
    this.moveTo(time, interval);
    const { a, b, byCoefficient } = this.dynamics.linearise(time, this.state, this.control);
    const { stateScale, scaled } = this;
    const controlScale = this.authority[this.trajectory.phaseOf[interval]];
    const n = stateScale.length;
    const m = controlScale.length;
    const l = this.model.coefficients.length;
    for (let i = 0; i < n; i++) {
      const perScale = 1 / stateScale[i];
      for (let j = 0; j < n; j++) scaled.a[i * n + j] = a[i * n + j] * stateScale[j] * perScale;
      for (let j = 0; j < m; j++) scaled.b[i * m + j] = b[i * m + j] * controlScale[j] * perScale;
      for (let k = 0; k < l; k++) scaled.byCoefficient[i * l + k] = byCoefficient[i * l + k] * perScale;
    }
    return scaled;
  }

  /** J, row-major, where a jump takes a small scaled deviation e to J e at the end of `piece`. Otherwise undefined. */
  jumpAfter({ to, interval }: Piece): Float64Array | undefined {
    const { trajectory, stateScale, state, control } = this;
    const n = stateScale.length;
    const first = trajectory.phaseOf[interval];
    if (to !== trajectory.phaseTimes[first + 1]) return undefined;
    let total: Float64Array | undefined;
    for (let phase = first; phase === first || this.hasVanished(phase); phase++) {
      const time = this.moveToEndOf(phase);
      const slopes = this.dynamics.jump(phase, time, state, control)?.slopes;
      if (!slopes) continue;
      const scaled = slopes.map((slope, e) => (slope * stateScale[e % n]) / stateScale[Math.floor(e / n)]);
      if (total) multiply(slopes, scaled, total, n, n, n);
      total = total ? slopes : scaled;
    }
    return total;
  }

  /** Takes a scaled deviation of any size through the jump that ends `phase`. The jump sees the planned controls. */
  carryOver(phase: number, deviation: Float64Array): void {
    const { dynamics, stateScale, state, control } = this;
    const time = this.moveToEndOf(phase);
    const flown = state.map((value, i) => value + deviation[i] * stateScale[i]);
    const [planned, reached] = [state, flown].map((x) => dynamics.jump(phase, time, x, control)?.states);
    if (planned && reached) deviation.set(reached.map((value, i) => (value - planned[i]) / stateScale[i]));
  }

  private moveToEndOf(phase: number): number {
    const { phaseTimes, firstIntervals } = this.trajectory;
    this.moveTo(phaseTimes[phase + 1], firstIntervals[phase + 1] - 1);
    return phaseTimes[phase + 1];
  }

  private hasVanished(phase: number): boolean {
    const { data, finalTime } = this.trajectory;
    return data.phases[phase]?.duration < VANISHED * finalTime;
  }
}
