import { extent } from '../../../shared/numbers';
import type { PhaseTrajectory } from '../phase-trajectory';

/** Within this share of its scale from a bound, a control rides on it. */
const ON_BOUND = 1e-3;
/** A smaller step across a break is discretisation error and not a jump. */
const JUMP = 0.1;

/** At this many scales per phase a control is switching. Steps this close together, as a share of it, are one switch. */
const STEEP = 100;
const SAME_SWITCH = 2e-3;

/** Whether a step in a control is large enough to report. */
export const isSwitch = (step: number, scale: number) => Math.abs(step) > 2 * JUMP * scale;

type Side = 'min' | 'max' | 'between';

/** The structure of one control in one phase: where it rides a bound, and where it jumps. */
export class ControlArcs {
  private readonly min: number;
  private readonly max: number;
  readonly scale: number;

  constructor(
    private readonly trajectory: PhaseTrajectory,
    readonly control: number,
    scale: number,
  ) {
    const [min, max] = trajectory.data.controlBounds[control];
    this.min = min ?? -Infinity;
    this.max = max ?? Infinity;
    this.scale = Math.min(scale, this.max - this.min);
  }

  /** At the interval's points. Beyond the phase there are none. */
  values(interval: number): number[] {
    const { firstPoints, schemes, data } = this.trajectory;
    const width = data.controlBounds.length;
    return (
      schemes[interval]?.weights.map(
        (_, q) => data.controls[(firstPoints[interval] + q) * width + this.control],
      ) ?? []
    );
  }

  sideOf(value: number): Side {
    const reach = ON_BOUND * this.scale;
    return value - this.min <= reach ? 'min' : this.max - value <= reach ? 'max' : 'between';
  }

  /** Whether the control jumps at the start of `interval`. */
  jumpsInto(interval: number): boolean {
    if (interval === 0 || interval === this.trajectory.schemes.length) return false;
    const [before, after] = [this.values(interval - 1), this.values(interval)];
    const step = Math.abs(after[0] - before[before.length - 1]);
    const nearby =
      Math.abs(after[1] - after[0]) + Math.abs(before[before.length - 1] - before[before.length - 2]);
    return step > JUMP * this.scale && step > 2 * nearby;
  }

  /**
   * Where, from 0 to 1, the control crosses from one bound to the other inside the interval. The polynomial
   * smears the jump but keeps its impulse, and the impulse gives its place.
   */
  bangInside(interval: number): number | undefined {
    const values = this.values(interval);
    const around = [
      ...this.values(interval - 1).slice(-1),
      ...values,
      ...this.values(interval + 1).slice(0, 1),
    ];
    const sides = around.map((value) => this.sideOf(value));
    const changes = sides.filter((side) => side !== 'between').filter((side, i, all) => side !== all[i - 1]);
    const smeared = values.filter((value) => this.sideOf(value) === 'between').length;
    if (
      changes.length !== 2 ||
      !this.meetsBoundIn(interval) ||
      smeared > (this.trajectory.data.mesh.method === 'radau' ? 1 : values.length)
    )
      return undefined;
    const mean = values.reduce(
      (sum, value, q) => sum + value * this.trajectory.schemes[interval].weights[q],
      0,
    );
    const shareAtMax = (mean - this.min) / (this.max - this.min);
    const place = changes[0] === 'max' ? shareAtMax : 1 - shareAtMax;
    return place > 1e-7 && place < 1 - 1e-7 ? place : undefined;
  }

  /** Where, from 0 to 1, the control leaps between two neighbouring points and is steady elsewhere. */
  leapInside(interval: number): number | undefined {
    const values = this.values(interval);
    const steps = values.slice(1).map((value, q) => Math.abs(value - values[q]));
    const largest = Math.max(...steps);
    const travel = steps.reduce((sum, step) => sum + step, 0);
    if (largest < 3 * JUMP * this.scale || largest < 0.8 * travel || steps.length < 2) return undefined;
    const { nodes } = this.trajectory.schemes[interval].pointBasis;
    const q = steps.indexOf(largest);
    return (nodes[q] + nodes[q + 1]) / 2;
  }

  /** The value at the point nearest to a `place` from 0 to 1. */
  nearestValue(interval: number, place: number): number {
    const distances = [...this.trajectory.schemes[interval].pointBasis.nodes].map((node) =>
      Math.abs(node - place),
    );
    return this.values(interval)[distances.indexOf(Math.min(...distances))];
  }

  /** Whether the control swings to and fro by a large share of its scale within the interval. */
  chattersIn(interval: number): boolean {
    const values = this.values(interval);
    const travel = values.reduce((sum, value, q) => sum + Math.abs(value - (values[q - 1] ?? value)), 0);
    return travel - Math.abs(values[values.length - 1] - values[0]) > JUMP * this.scale;
  }

  /** When a sampled history of the control jumps; for one that is not linear, only onto or off a bound. */
  switchingTimes(time: number[], values: number[], isLinear: boolean): number[] {
    const { duration } = this.trajectory.data;
    const step = (i: number) => Math.abs(values[i] - values[i - 1]);
    const isSteep = (i: number) => step(i) * duration > STEEP * this.scale * (time[i] - time[i - 1]);
    const times = [];
    for (let first = 1; first < time.length; first++) {
      if (!isSteep(first)) continue;
      let [last, travel, moment] = [first, 0, 0];
      for (let i = first; i < time.length && time[i - 1] - time[last] <= SAME_SWITCH * duration; i++) {
        if (!isSteep(i)) continue;
        last = i;
        travel += step(i);
        moment += (step(i) * (time[i] + time[i - 1])) / 2;
      }
      const around = values.slice(Math.max(0, first - 3), last + 3);
      const isJump = isSwitch(values[last] - values[first - 1], this.scale);
      if (isJump && (isLinear || around.some((value) => this.sideOf(value) !== 'between')))
        times.push(moment / travel);
      first = last;
    }
    return times;
  }

  /** Whether the control is between its bounds here, and on one in the intervals on either side. */
  isAloneOffBounds(interval: number): boolean {
    const isOff = (k: number) => this.values(k).some((value) => this.sideOf(value) === 'between');
    return isOff(interval) && !isOff(interval - 1) && !isOff(interval + 1);
  }

  isSteepIn(interval: number): boolean {
    const { breaks } = this.trajectory.data.mesh;
    const [lowest, highest] = extent(this.values(interval));
    return highest - lowest > STEEP * this.scale * (breaks[interval + 1] - breaks[interval]);
  }

  /** Whether the control reaches or leaves a bound within the interval. */
  meetsBoundIn(interval: number): boolean {
    return new Set(this.values(interval).map((value) => this.sideOf(value))).size > 1;
  }
}

export function controlArcsOf(trajectory: PhaseTrajectory, scales: number[]): ControlArcs[] {
  return scales.map((scale, control) => new ControlArcs(trajectory, control, scale));
}
