import { findCell } from '../../shared/numbers';
import type { Mesh } from './collocation/mesh';
import type { LagrangeBasis } from './collocation/polynomials';
import { schemeOf, type Scheme } from './collocation/schemes';

/** Typical sizes, which make the nonlinear program's numbers of order one and its errors relative. */
export interface Scales {
  states: number[];
  controls: number[];
  parameters: number[];
  duration: number;
  path: number[];
  final: number[];
  objective: number;
}

/** A plan's polynomials as plain JSON. */
export interface TrajectoryData {
  mesh: Mesh;
  finalTime: number;
  parameters: number[];
  /** Node by node. Neighbouring intervals share a node. */
  states: number[];
  /** Point by point. Each interval has its own, so a control may jump at a break. */
  controls: number[];
  /** Of each control; null where there is none. */
  controlBounds: [min: number | null, max: number | null][];
  /** Lets a later solve start where this one ended. */
  scales: Scales;
}

/** Evaluates a plan at any time, without allocating. */
export class Trajectory {
  readonly finalTime: number;
  readonly parameters: number[];
  /** Times, from 0 to the final time. */
  readonly breaks: number[];
  readonly degrees: number[];
  readonly schemes: Scheme[];
  /** Of each interval, and one past the last. */
  readonly firstNodes = [0];
  readonly firstPoints = [0];
  private readonly stateCount: number;
  private readonly states: Float64Array;
  private readonly controls: Float64Array;
  private readonly lowest: Float64Array;
  private readonly highest: Float64Array;
  private readonly basisValues = new Float64Array(32);

  constructor(readonly data: TrajectoryData) {
    const { mesh, finalTime, controlBounds } = data;
    this.finalTime = finalTime;
    this.parameters = data.parameters;
    this.breaks = mesh.breaks.map((fraction) => fraction * finalTime);
    this.degrees = mesh.degrees;
    this.schemes = mesh.degrees.map((degree) => schemeOf(mesh.method, degree));
    this.schemes.forEach(({ degree, weights }, k) => {
      this.firstNodes.push(this.firstNodes[k] + degree);
      this.firstPoints.push(this.firstPoints[k] + weights.length);
    });
    this.stateCount = data.states.length / (this.firstNodes[mesh.degrees.length] + 1);
    this.states = new Float64Array(data.states);
    this.controls = new Float64Array(data.controls);
    this.lowest = Float64Array.from(controlBounds, ([min]) => min ?? -Infinity);
    this.highest = Float64Array.from(controlBounds, ([, max]) => max ?? Infinity);
  }

  intervalAt(t: number): number {
    return findCell(this.breaks, t);
  }

  stateAt(t: number, out: Float64Array, interval = this.intervalAt(t)): void {
    const { stateBasis } = this.schemes[interval];
    this.interpolate(stateBasis, t, interval, this.states, this.firstNodes[interval], this.stateCount, out);
  }

  /** Held inside its bounds, which its polynomial may overshoot between points. */
  controlAt(t: number, out: Float64Array, interval = this.intervalAt(t)): void {
    const { lowest, highest } = this;
    const { pointBasis } = this.schemes[interval];
    this.interpolate(pointBasis, t, interval, this.controls, this.firstPoints[interval], lowest.length, out);
    for (let i = 0; i < lowest.length; i++) out[i] = Math.min(highest[i], Math.max(lowest[i], out[i]));
  }

  private interpolate(
    basis: LagrangeBasis,
    t: number,
    interval: number,
    table: Float64Array,
    firstRow: number,
    width: number,
    out: Float64Array,
  ): void {
    const { breaks, basisValues } = this;
    const length = breaks[interval + 1] - breaks[interval];
    basis.valuesAt(length > 0 ? (t - breaks[interval]) / length : 0, basisValues);
    const rows = basis.nodes.length;
    for (let i = 0; i < width; i++) {
      let sum = 0;
      for (let j = 0; j < rows; j++) sum += basisValues[j] * table[(firstRow + j) * width + i];
      out[i] = sum;
    }
  }
}
