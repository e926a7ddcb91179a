import type { Trajectory } from './trajectory';

/** Within this share of its scale from a bound, a control rides on it. */
const ON_BOUND = 1e-3;
/** A smaller step across a break is discretisation error and not a jump. */
const JUMP = 0.1;

type Side = 'min' | 'max' | 'between';

/** The structure of one control: where it rides a bound, and where it jumps. */
export class ControlArcs {
  private readonly min: number;
  private readonly max: number;
  private readonly scale: number;

  constructor(
    private readonly trajectory: Trajectory,
    private readonly control: number,
  ) {
    const [min, max] = trajectory.data.controlBounds[control];
    this.min = min ?? -Infinity;
    this.max = max ?? Infinity;
    this.scale = Math.min(trajectory.data.scales.controls[control], this.max - this.min);
  }

  /** At the interval's points. Beyond the flight there are none. */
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
    if (interval === 0) return false;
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
    if (changes.length !== 2 || smeared > (this.trajectory.data.mesh.method === 'radau' ? 1 : values.length))
      return undefined;
    const mean = values.reduce(
      (sum, value, q) => sum + value * this.trajectory.schemes[interval].weights[q],
      0,
    );
    const shareAtMax = (mean - this.min) / (this.max - this.min);
    const place = changes[0] === 'max' ? shareAtMax : 1 - shareAtMax;
    return place > 1e-7 && place < 1 - 1e-7 ? place : undefined;
  }

  /** Where, from 0 to 1, the control meets or leaves a bound: midway between the points on either side. */
  junctionsInside(interval: number): number[] {
    const { nodes } = this.trajectory.schemes[interval].pointBasis;
    const sides = this.values(interval).map((value) => this.sideOf(value));
    return sides.flatMap((side, q) =>
      q > 0 && side !== sides[q - 1] ? [(nodes[q - 1] + nodes[q]) / 2] : [],
    );
  }
}

export function controlArcsOf(trajectory: Trajectory): ControlArcs[] {
  return trajectory.data.controlBounds.map((_, control) => new ControlArcs(trajectory, control));
}
