import type { Surface } from '../surrogate/surface';
import type { CompiledPhase, CompiledProblem } from './collocation/compiled-problem';
import type { PointFunctions } from './collocation/point-functions';
import { PhaseTrajectory } from './phase-trajectory';
import { phaseTimesOf, type Scales, type TrajectoryData } from './trajectory';

/** Evaluates one phase's functions along a plan. Places are fractions of the phase. */
export class Probe {
  readonly phase: CompiledPhase;
  readonly trajectory: PhaseTrajectory;
  readonly scales: Scales;
  /** The inputs of the point functions, where the probe now stands. */
  readonly input: Float64Array;
  readonly state: Float64Array;
  readonly control: Float64Array;
  readonly controlSlopes: Float64Array;
  private readonly output: Float64Array;

  constructor(
    readonly problem: CompiledProblem,
    readonly surfaces: readonly Surface[],
    readonly data: TrajectoryData,
    /** The phase's number. */
    readonly index: number,
    readonly startTime: number,
  ) {
    const { states, controls, columns } = problem;
    this.phase = problem.phases[index];
    this.trajectory = new PhaseTrajectory(data.phases[index]);
    this.scales = data.scales;
    this.input = new Float64Array(columns.count);
    this.input.set([...data.parameters, this.duration], states.length + controls.length);
    this.input[columns.startTime] = startTime;
    this.state = this.input.subarray(0, states.length);
    this.control = this.input.subarray(states.length, states.length + controls.length);
    this.controlSlopes = this.input.subarray(columns.slopes, columns.origin);
    this.output = new Float64Array(this.phase.running.outputCount);
  }

  get duration(): number {
    return this.trajectory.data.duration;
  }

  get time(): number {
    return this.startTime + this.input[this.problem.columns.fraction] * this.duration;
  }

  /** Takes the time and the controls from the trajectory, and leaves the state to the caller. */
  steer(interval: number, fraction: number): void {
    const { trajectory } = this;
    const place = trajectory.placeOf(interval, fraction);
    this.input[this.problem.columns.fraction] = fraction;
    trajectory.controlIn(interval, place, this.control);
    if (this.phase.usesControlRates) trajectory.controlSlopeIn(interval, place, this.controlSlopes);
  }

  moveTo(interval: number, fraction: number): this {
    this.steer(interval, fraction);
    this.trajectory.stateIn(interval, this.trajectory.placeOf(interval, fraction), this.state);
    return this;
  }

  moveToEnd(): this {
    return this.moveTo(this.trajectory.schemes.length - 1, 1);
  }

  /** Where the probe stands, in the layout of `freeNodes`. */
  point(): Float64Array {
    const { input, problem } = this;
    const rates = this.controlSlopes.map((slope) => slope / this.duration);
    const { duration, origin } = problem.columns;
    return Float64Array.of(...input.subarray(0, duration), this.time, ...rates, ...input.subarray(origin));
  }

  /** The outputs of the phase's running functions here, in a reused buffer. */
  running(): Float64Array {
    this.phase.running.values(this.input, 0, this.output, 0, this.surfaces);
    return this.output;
  }

  evaluate(functions: PointFunctions): Float64Array {
    const output = new Float64Array(functions.outputCount);
    functions.values(this.input, 0, output, 0, this.surfaces);
    return output;
  }

  /** Stands at each collocation point in turn. `weight` is the point's share of the phase. */
  forEachPoint(visit: (weight: number, interval: number) => void): void {
    const { breaks } = this.trajectory.mesh;
    this.trajectory.schemes.forEach(({ pointBasis, weights }, k) => {
      const length = breaks[k + 1] - breaks[k];
      for (let q = 0; q < weights.length; q++) {
        this.moveTo(k, breaks[k] + length * pointBasis.nodes[q]);
        visit(length * weights[q], k);
      }
    });
  }
}

/** A probe for each phase. */
export function probesOf(
  problem: CompiledProblem,
  surfaces: readonly Surface[],
  data: TrajectoryData,
): Probe[] {
  const times = phaseTimesOf(data.phases);
  const probes = data.phases.map((_, p) => new Probe(problem, surfaces, data, p, times[p]));
  const { state, control } = probes[0].moveTo(0, 0);
  for (const { input } of probes) input.set([...state, ...control], problem.columns.origin);
  return probes;
}

/** The objective, and then what each integral constraint limits. */
export function totalsAlong(probes: Probe[]): number[] {
  const totals = new Array<number>(1 + probes[0].problem.integrals.length).fill(0);
  for (const probe of probes) {
    probe.forEachPoint((weight) => {
      const outputs = probe.running();
      for (let j = 0; j < totals.length; j++) totals[j] += weight * outputs[probe.state.length + j];
    });
    const ending = probe.moveToEnd().evaluate(probe.phase.ending);
    for (let j = 0; j < totals.length; j++) totals[j] += ending[j];
  }
  return totals;
}

export const objectiveAlong = (probes: Probe[]) => totalsAlong(probes)[0];
