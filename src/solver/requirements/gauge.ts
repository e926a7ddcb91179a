import { compile, type Kernel } from '../expression/compile';
import type { Model } from '../model/model';
import { pointNodes } from '../model/problem';
import type { Surface } from '../surrogate/surface';
import type { FlightRecord } from '../tracking/flight-record';
import type { Reference } from '../tracking/reference';
import { excessOf, type Check } from './checks';

/** Some of the checks, by their numbers, and the code that gives their values in that order. */
export interface Dial {
  checks: number[];
  kernel: Kernel;
  /** Their limits, in that order. */
  min: Float64Array;
  max: Float64Array;
}

const PLAN_SAMPLES = 400;

/** Reads the checks at the points of a flight. */
export class Gauge {
  /** One for each phase, and one for the end of the flight. */
  readonly along: Dial[];
  readonly final: Dial;
  /** The point to be read, followed by the states and controls at the start of the flight. */
  readonly point: Float64Array;
  private readonly size: number;
  private readonly values: Float64Array;

  constructor(
    readonly model: Model,
    readonly checks: readonly Check[],
  ) {
    const inputs = [...pointNodes(model), ...model.origin];
    const dial = (phase: number, isFinal: boolean): Dial => {
      const read = checks.flatMap(({ kind, nodes }, j) =>
        nodes[phase] && isFinal === (kind === 'final') ? j : [],
      );
      return {
        checks: read,
        min: Float64Array.from(read, (j) => checks[j].min),
        max: Float64Array.from(read, (j) => checks[j].max),
        kernel: compile(
          inputs,
          read.flatMap((j) => checks[j].nodes[phase] ?? []),
        ),
      };
    };
    this.along = model.phases.map((_, p) => dial(p, false));
    this.final = dial(model.phases.length - 1, true);
    this.point = new Float64Array(inputs.length);
    this.size = inputs.length - model.origin.length;
    this.values = new Float64Array(checks.length);
  }

  /** A record with nothing in it yet, for a flight that follows `reference`. */
  begin(reference: Reference): FlightRecord {
    reference.moveTo(0);
    const { state, control, trajectory } = reference;
    this.point.set(trajectory.parameters, state.length + control.length);
    this.point.set(state, this.size);
    this.point.set(control, this.size + state.length);
    const filled = (value: number) => this.checks.map(() => value);
    return { value: filled(0), excess: filled(-Number.MAX_VALUE), time: filled(0), end: [] };
  }

  moveTo(time: number, state: Float64Array, control: Float64Array): this {
    // On so few numbers a loop is several times quicker than `set`.
    for (let i = 0; i < state.length; i++) this.point[i] = state[i];
    for (let c = 0; c < control.length; c++) this.point[state.length + c] = control[c];
    this.point[this.size - 1] = time;
    return this;
  }

  /** The result is a reused buffer, in the dial's order. */
  read({ kernel }: Dial, surfaces: readonly Surface[]): Float64Array {
    kernel(this.point, 0, this.values, 0, surfaces);
    return this.values;
  }

  /** Keeps each of the dial's `values` that is the worst so far. */
  note(record: FlightRecord, { checks, min, max }: Dial, values: Float64Array): void {
    for (let i = 0; i < checks.length; i++) {
      const j = checks[i];
      if (min[i] - values[i] <= record.excess[j] && values[i] - max[i] <= record.excess[j]) continue;
      const excess = excessOf(this.checks[j], values[i]);
      // As in a flight's report, a constraint is not broken where it has no value, as at a 0/0 that ends a plan.
      if (excess <= record.excess[j] || (Number.isNaN(values[i]) && this.checks[j].kind === 'constraint'))
        continue;
      record.excess[j] = excess;
      record.value[j] = values[i];
      record.time[j] = this.point[this.size - 1];
    }
  }

  /** Ends the record at the present point. */
  finish(record: FlightRecord, surfaces: readonly Surface[]): FlightRecord {
    this.note(record, this.final, this.read(this.final, surfaces));
    for (let i = 0; i < this.size; i++) record.end[i] = this.point[i];
    return record;
  }

  /** The record of a flight that follows its plan exactly. `surfaces` are those that the plan was made on. */
  recordPlan(reference: Reference, surfaces: readonly Surface[]): FlightRecord {
    const record = this.begin(reference);
    for (const { from, to, interval } of reference.pieces(PLAN_SAMPLES, 2)) {
      const dial = this.along[reference.trajectory.phaseOf[interval]];
      for (const time of from === 0 ? [from, to] : [to]) {
        reference.moveTo(time, interval);
        this.note(record, dial, this.moveTo(time, reference.state, reference.control).read(dial, surfaces));
      }
    }
    return this.finish(record, surfaces);
  }

  breaks(record: FlightRecord, check: number): boolean {
    return record.excess[check] > this.checks[check].slack;
  }

  succeeds(record: FlightRecord): boolean {
    return this.checks.every((_, j) => !this.breaks(record, j));
  }
}
