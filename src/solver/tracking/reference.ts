import { own } from '../../shared/records';
import { Dynamics, type Observation } from '../model/dynamics';
import type { Model } from '../model/model';
import type { Surface } from '../surrogate/surface';
import { Trajectory, type TrajectoryData } from '../trajectory/trajectory';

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
  private readonly scaled: ScaledDynamics;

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
    this.scaled = {
      a: new Float64Array(n * n),
      b: new Float64Array(n * m),
      byCoefficient: new Float64Array(n * surfaces.length),
    };
  }

  /** The whole flight, in pieces no longer than 1/`count` of it and at least `perInterval` to an interval. */
  pieces(count: number, perInterval = 1): Piece[] {
    const { breaks, finalTime } = this.trajectory;
    return breaks.slice(1).flatMap((to, interval) => {
      const from = breaks[interval];
      const parts = Math.max(perInterval, Math.ceil((count * (to - from)) / finalTime - 1e-9));
      return to > from ? splitPiece({ from, to, interval }, parts) : [];
    });
  }

  moveTo(time: number, interval?: number): void {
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
    const { stateScale, controlScale, scaled } = this;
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
}
