import type { Surface } from '../surrogate/surface';
import type { CompiledProblem } from './collocation/point-functions';
import { Trajectory, type TrajectoryData } from './trajectory';

/** Evaluates a problem's functions along a trajectory. Places are fractions of the flight. */
export class Probe {
  readonly trajectory: Trajectory;
  /** The inputs of the point functions, where the probe now stands. */
  readonly input: Float64Array;
  readonly state: Float64Array;
  readonly control: Float64Array;
  /** Where the path constraints start among the outputs. */
  readonly firstPathOutput: number;
  private readonly output: Float64Array;

  constructor(
    readonly problem: CompiledProblem,
    readonly surfaces: readonly Surface[],
    data: TrajectoryData,
  ) {
    const { states, controls } = problem;
    this.trajectory = new Trajectory(data);
    this.input = new Float64Array(problem.inputCount);
    this.input.set([...data.parameters, data.finalTime], states.length + controls.length);
    this.state = this.input.subarray(0, states.length);
    this.control = this.input.subarray(states.length, states.length + controls.length);
    this.firstPathOutput = states.length + 1;
    this.output = new Float64Array(problem.running.outputCount);
  }

  get time(): number {
    return this.input[this.input.length - 1] * this.trajectory.finalTime;
  }

  /** Takes the time and the controls from the trajectory, and leaves the state to the caller. */
  steer(interval: number, fraction: number): void {
    this.input[this.input.length - 1] = fraction;
    this.trajectory.controlAt(fraction * this.trajectory.finalTime, this.control, interval);
  }

  moveTo(interval: number, fraction: number): this {
    this.steer(interval, fraction);
    this.trajectory.stateAt(fraction * this.trajectory.finalTime, this.state, interval);
    return this;
  }

  /** Where the probe stands, in the layout of `pointNodes`. */
  point(): Float64Array {
    return this.input.slice(0, -1).with(-1, this.time);
  }

  /** The outputs of the problem's running functions here, in a reused buffer. */
  running(): Float64Array {
    this.problem.running.values(this.input, 0, this.output, 0, this.surfaces);
    return this.output;
  }

  /** Stands at each collocation point in turn. `weight` is the point's share of the flight. */
  forEachPoint(visit: (weight: number, interval: number) => void): void {
    const { breaks } = this.trajectory.data.mesh;
    this.trajectory.schemes.forEach(({ pointBasis, weights }, k) => {
      const length = breaks[k + 1] - breaks[k];
      for (let q = 0; q < weights.length; q++) {
        this.moveTo(k, breaks[k] + length * pointBasis.nodes[q]);
        visit(length * weights[q], k);
      }
    });
  }

  moveToEnd(): this {
    return this.moveTo(this.trajectory.degrees.length - 1, 1);
  }

  /** The final cost, then the final constraints. */
  ending(): Float64Array {
    const output = new Float64Array(this.problem.ending.outputCount);
    this.problem.ending.values(this.moveToEnd().input, 0, output, 0, this.surfaces);
    return output;
  }

  objective(): number {
    let integral = 0;
    this.forEachPoint((weight) => (integral += weight * this.running()[this.state.length]));
    return integral + this.ending()[0];
  }
}
