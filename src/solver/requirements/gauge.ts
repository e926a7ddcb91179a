import { compile, type Kernel } from '../expression/compile';
import type { Model } from '../model/model';
import { pointNodes } from '../model/problem';
import type { Surface } from '../surrogate/surface';
import type { FlightRecord } from '../tracking/flight-record';
import type { Reference } from '../tracking/reference';
import type { Check } from './checks';

/** Some of the checks, by their numbers, and the code that gives their values in that order. */
export interface Dial {
  checks: number[];
  phase: number;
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
  /** Of a point, without the start. */
  readonly size: number;
  private readonly values: Float64Array;
  /** Records are copies of this, so that they all hold plain doubles and `note` stays quick. */
  private readonly least: number[] = [];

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
        phase,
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
    checks.forEach(() => this.least.push(-Number.MAX_VALUE));
  }

  /** A record with nothing in it yet, for a flight that follows `reference`. */
  begin(reference: Reference): FlightRecord {
    reference.moveTo(0);
    const { state, control, trajectory } = reference;
    this.point.set(trajectory.parameters, state.length + control.length);
    this.point.set(state, this.size);
    this.point.set(control, this.size + state.length);
    return this.blank();
  }

  blank(): FlightRecord {
    const { least } = this;
    return { value: least.slice().fill(0), excess: least.slice(), time: least.slice().fill(0), end: [] };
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
  note(
    record: FlightRecord,
    { checks, min, max }: Dial,
    values: Float64Array,
    time = this.point[this.size - 1],
  ) {
    const { excess: worst, value: worstValues, time: worstTimes } = record;
    for (let i = 0; i < checks.length; i++) {
      const j = checks[i];
      const value = values[i];
      const below = min[i] - value;
      const above = value - max[i];
      let excess = below > above ? below : above;
      if (!Number.isFinite(value)) {
        // As in a flight's report, a constraint is not broken where it has no value, as at a 0/0 that ends a plan.
        if (Number.isNaN(value) && this.checks[j].kind === 'constraint') continue;
        excess = Infinity;
      }
      if (excess <= worst[j]) continue;
      worst[j] = excess;
      worstValues[j] = value;
      worstTimes[j] = time;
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
