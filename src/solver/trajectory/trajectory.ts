import { findCell } from '../../shared/numbers';
import { PhaseTrajectory, type PhaseData } from './phase-trajectory';

export interface VariableScales {
  states: number[];
  controls: number[];
  parameters: number[];
  durations: number[];
}

/** Typical sizes, which make the nonlinear program's numbers of order one and its errors relative. */
export interface Scales extends VariableScales {
  /** Phase by phase. */
  constraints: Record<'initial' | 'path' | 'final', number[]>[];
  integrals: number[];
  objective: number;
}

/** A plan's polynomials as plain JSON. */
export interface TrajectoryData {
  phases: PhaseData[];
  finalTime: number;
  parameters: number[];
  /** Lets a later solve start where this one ended. */
  scales: Scales;
  /** Which corners were split to find it. A later solve splits the same. */
  split?: 'objective' | 'everywhere';
}

export const meshesOf = ({ phases }: TrajectoryData) => phases.map(({ mesh }) => mesh);

/** When each phase starts, and then when the last one ends. */
export function phaseTimesOf(phases: readonly { duration: number }[]): number[] {
  const times = [0];
  phases.forEach(({ duration }, p) => times.push(times[p] + duration));
  return times;
}

/** Evaluates a plan at any time, without allocating. Intervals are numbered through all phases. */
export class Trajectory {
  readonly finalTime: number;
  readonly parameters: number[];
  /** When each phase starts, and then the final time. */
  readonly phaseTimes: number[];
  /** Times, from 0 to the final time. */
  readonly breaks = [0];
  readonly degrees: number[] = [];
  /** Of each interval. */
  readonly phaseOf: number[] = [];
  /** Of each phase, and one past the last. */
  readonly firstIntervals = [0];
  private readonly phases: PhaseTrajectory[];

  constructor(readonly data: TrajectoryData) {
    this.finalTime = data.finalTime;
    this.parameters = data.parameters;
    this.phaseTimes = phaseTimesOf(data.phases);
    this.phases = data.phases.map((phase) => new PhaseTrajectory(phase));
    data.phases.forEach(({ mesh, duration }, p) => {
      mesh.degrees.forEach((degree, k) => {
        this.breaks.push(this.phaseTimes[p] + mesh.breaks[k + 1] * duration);
        this.degrees.push(degree);
        this.phaseOf.push(p);
      });
      this.firstIntervals.push(this.degrees.length);
    });
  }

  /** The instant at which a phase ends belongs to it, and so comes before its jump. */
  intervalAt(t: number): number {
    const interval = findCell(this.breaks, t);
    if (t !== this.phaseTimes[this.phaseOf[interval]] || t === 0) return interval;
    return this.firstIntervals[this.phaseTimes.indexOf(t)] - 1;
  }

  /** The time at which this plan is as far through the same phase as `other` is at `t`. */
  timeMatching(other: Trajectory, t: number): number {
    const p = other.phaseOf[other.intervalAt(t)];
    const fraction = (t - other.phaseTimes[p]) / other.data.phases[p].duration || 0;
    return this.phaseTimes[p] + Math.min(1, fraction) * this.data.phases[p].duration;
  }

  stateAt(t: number, out: Float64Array, interval = this.intervalAt(t)): void {
    const p = this.phaseOf[interval];
    this.phases[p].stateIn(interval - this.firstIntervals[p], this.placeOf(t, interval), out);
  }

  controlAt(t: number, out: Float64Array, interval = this.intervalAt(t)): void {
    const p = this.phaseOf[interval];
    this.phases[p].controlIn(interval - this.firstIntervals[p], this.placeOf(t, interval), out);
  }

  private placeOf(t: number, interval: number): number {
    const { breaks } = this;
    const length = breaks[interval + 1] - breaks[interval];
    return length > 0 ? (t - breaks[interval]) / length : 1;
  }
}
