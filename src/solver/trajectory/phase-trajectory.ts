import { findCell } from '../../shared/numbers';
import { zeros } from '../linalg/vectors';
import type { Mesh } from './collocation/mesh';
import { schemeOf, type Scheme } from './collocation/schemes';

/** The polynomials of one phase as plain JSON. */
export interface PhaseData {
  mesh: Mesh;
  duration: number;
  /** Node by node. Neighbouring intervals share a node. */
  states: number[];
  /** Point by point. Each interval has its own, so a control may jump at a break. */
  controls: number[];
  /** Of each control; null where there is none. */
  controlBounds: [min: number | null, max: number | null][];
}

/** Evaluates one phase of a plan at a `place` from 0 to 1 within an interval, without allocating. */
export class PhaseTrajectory {
  readonly mesh: Mesh;
  readonly schemes: Scheme[];
  readonly stateCount: number;
  /** Of each interval, and one past the last. */
  readonly firstPoints = [0];
  private readonly firstNodes = [0];
  private readonly states: Float64Array;
  private readonly controls: Float64Array;
  private readonly lowest: Float64Array;
  private readonly highest: Float64Array;
  private readonly weights = zeros(32);

  constructor(readonly data: PhaseData) {
    const { mesh, controlBounds } = data;
    this.mesh = mesh;
    this.schemes = mesh.degrees.map((degree) => schemeOf(mesh.method, degree));
    this.schemes.forEach(({ degree, weights }, k) => {
      this.firstNodes.push(this.firstNodes[k] + degree);
      this.firstPoints.push(this.firstPoints[k] + weights.length);
    });
    this.stateCount = data.states.length / (this.firstNodes[mesh.degrees.length] + 1);
    this.states = new Float64Array(data.states);
    this.controls = new Float64Array(data.controls);
    this.lowest = new Float64Array(controlBounds.map(([min]) => min ?? -Infinity));
    this.highest = new Float64Array(controlBounds.map(([, max]) => max ?? Infinity));
  }

  intervalAt(fraction: number): number {
    return findCell(this.mesh.breaks, fraction);
  }

  /** The place of a `fraction` of the phase within an interval. */
  placeOf(interval: number, fraction: number): number {
    const { breaks } = this.mesh;
    return (fraction - breaks[interval]) / (breaks[interval + 1] - breaks[interval]);
  }

  stateIn(interval: number, place: number, out: Float64Array): void {
    const { stateBasis, degree } = this.schemes[interval];
    stateBasis.valuesAt(place, this.weights);
    this.combine(this.states, this.firstNodes[interval], degree + 1, this.stateCount, out);
  }

  /** Held inside its bounds, which its polynomial may overshoot between points. */
  controlIn(interval: number, place: number, out: Float64Array): void {
    const { lowest, highest } = this;
    const { pointBasis } = this.schemes[interval];
    pointBasis.valuesAt(place, this.weights);
    this.combine(this.controls, this.firstPoints[interval], pointBasis.nodes.length, lowest.length, out);
    for (let i = 0; i < lowest.length; i++) out[i] = Math.min(highest[i], Math.max(lowest[i], out[i]));
  }

  /** Per unit fraction of the phase. */
  controlSlopeIn(interval: number, place: number, out: Float64Array): void {
    const { breaks } = this.mesh;
    const { pointBasis } = this.schemes[interval];
    const count = this.lowest.length;
    pointBasis.slopesAt(place, this.weights);
    this.combine(this.controls, this.firstPoints[interval], pointBasis.nodes.length, count, out);
    for (let i = 0; i < count; i++) out[i] /= breaks[interval + 1] - breaks[interval];
  }

  private combine(
    table: Float64Array,
    firstRow: number,
    rows: number,
    width: number,
    out: Float64Array,
  ): void {
    const { weights } = this;
    for (let i = 0; i < width; i++) {
      let sum = 0;
      for (let j = 0; j < rows; j++) sum += weights[j] * table[(firstRow + j) * width + i];
      out[i] = sum;
    }
  }
}
