import { Random } from '../../shared/random';
import { independentModes } from '../linalg/cholesky';
import { placesOf, type ErrorCovariances, type FeedbackPredictor } from '../prediction/band';
import { slotCount, type Surface } from '../surrogate/surface';
import type { FlightRecord } from '../tracking/flight-record';
import type { ErrorModel } from '../uncertainty/error-model';
import { worseSide } from './checks';
import type { Dial, Gauge } from './gauge';

/** Checks are read at no more steps than this, and at those where the plan comes closest to each. */
const MOST_READ = 200;
/** Of a deviation: the step of the finite differences. */
const NUDGE = 1e-3;

/** Keeps these random numbers apart from those of the search. */
const STREAM = 3 << 27;

/** One independent part of the `errors`, which is zero outside `values`. */
export interface Mode {
  first: number;
  values: Float64Array;
}

/** What a flight's errors are drawn from, and how its plan differs: in each check's excess, and in its last point. */
export interface Circumstances {
  modes: readonly Mode[];
  excessShift?: number[];
  endShift?: number[];
}

export interface LinearFlight {
  /** They are flown times `sign`. */
  errors: Float64Array;
  sign: number;
  record: FlightRecord;
}

/** The plan at one instant. */
interface Station {
  time: number;
  /** The closed loop's step that holds its deviation. */
  step: number;
  dial: Dial;
  state: Float64Array;
  control: Float64Array;
  /** For each coefficient, its inputs, and its value followed by its slopes. */
  inputs: Float64Array[];
  jets: Float64Array[];
}

function drawErrors(modes: readonly Mode[], count: number, random: Random): Float64Array {
  const errors = new Float64Array(count);
  for (const { first, values } of modes) {
    const amplitude = random.normal();
    for (let p = 0; p < values.length; p++) errors[first + p] += amplitude * values[p];
  }
  return errors;
}

/** A coefficient near one station, with its error. Far cheaper than the fitted surface. */
class Tangent implements Surface {
  origin: Float64Array = new Float64Array();
  jet: Float64Array = new Float64Array();
  error = 0;

  constructor(readonly dimension: number) {}

  evaluate(inputs: Float64Array, _: number, out: Float64Array): void {
    let value = this.jet[0] + this.error;
    for (let i = 0; i < this.dimension; i++) value += this.jet[1 + i] * (inputs[i] - this.origin[i]);
    out[0] = value;
  }
}

/**
 * Flights of the linearised closed loop. Only the dynamics are linear: each check's own formula is read on the
 * result, so a miss distance, which has no slope at the plan, comes out right.
 *
 * `errors` hold every coefficient's error at its samples, one coefficient after another. A `response` holds, station
 * by station, the deviations of the states, the controls and the coefficients, in their own units.
 */
export class LinearFlights {
  readonly stations: Station[];
  /** The flight with no error. */
  readonly planned: FlightRecord;
  private readonly width: number;
  private readonly tangents: Tangent[];
  /** What turns a row of the closed loop into a response. */
  private readonly units: Float64Array;
  private influences?: Float64Array[];

  /** `surfaces` are those that the plan was made on. */
  constructor(
    readonly predictor: FeedbackPredictor,
    readonly gauge: Gauge,
    surfaces: readonly Surface[],
  ) {
    const { reference, steps, samples } = predictor;
    const { state, control, trajectory } = reference;
    this.width = predictor.loop.width;
    this.tangents = surfaces.map(({ dimension }) => new Tangent(dimension));
    this.units = Float64Array.of(
      ...reference.stateScale,
      ...reference.controlScale.map((scale) => -scale),
      ...samples.map(() => 1),
    );

    const stationAt = (time: number, step: number): Station => {
      const { interval } = steps[step];
      const inputs = reference.observe(time, interval).inputs.map((at) => at.slice());
      const jets = inputs.map((at) => new Float64Array(slotCount(at.length)));
      surfaces.forEach((surface, k) => surface.evaluate(inputs[k], 1, jets[k]));
      const dial = gauge.along[trajectory.phaseOf[interval]];
      return { time, step, dial, state: state.slice(), control: control.slice(), inputs, jets };
    };
    const last = steps.length - 1;
    const ends = [stationAt(0, 0), stationAt(steps[last].to, last)];
    this.stations = [ends[0], ...steps.map(({ time }, k) => stationAt(time, k)), ends[1]];
    this.planned = this.record(new Float64Array(this.stations.length * this.width));
    const stride = Math.ceil(steps.length / MOST_READ);
    this.stations = this.stations.filter(
      (station) =>
        ends.includes(station) || station.step % stride === 0 || this.planned.time.includes(station.time),
    );
  }

  get errorCount(): number {
    return this.predictor.loop.errorCount;
  }

  respond(
    errors: Float64Array,
    response = new Float64Array(this.stations.length * this.width),
  ): Float64Array {
    const { stations, width, units } = this;
    const { loop, reference } = this.predictor;
    const [n, m] = [reference.stateScale.length, reference.controlScale.length];
    const rows = loop.fly(errors);
    for (let s = 0; s < stations.length; s++) {
      const row = stations[s].step * width;
      for (let i = 0; i < width; i++) response[s * width + i] = rows[row + i] * units[i];
    }
    // The first and last stations are the flight's ends, not the middles of their steps.
    response.fill(0, 0, n + m);
    for (let i = 0; i < n; i++) response[response.length - width + i] = loop.end[i] * units[i];
    return response;
  }

  /** The flight of `factor` times a response. `endShift` moves its last point, as a change of plan would. */
  record(response: Float64Array, factor = 1, endShift?: readonly number[]): FlightRecord {
    const { gauge, stations, tangents } = this;
    const record = gauge.begin(this.predictor.reference);
    for (let s = 0; s < stations.length; s++)
      gauge.note(record, stations[s].dial, this.read(stations[s].dial, s, response, factor));
    endShift?.forEach((shift, i) => (gauge.point[i] += shift));
    return gauge.finish(record, tangents);
  }

  /** The values of a dial's checks at a station. A reused buffer. */
  read(dial: Dial, station: number, response: Float64Array, factor: number): Float64Array {
    const { gauge, tangents } = this;
    const { time, state, control, inputs, jets } = this.stations[station];
    const { point } = gauge.moveTo(time, state, control);
    const first = station * this.width;
    const moved = state.length + control.length;
    for (let i = 0; i < moved; i++) point[i] += factor * response[first + i];
    for (let k = 0; k < tangents.length; k++) {
      tangents[k].origin = inputs[k];
      tangents[k].jet = jets[k];
      tangents[k].error = factor * response[first + moved + k];
    }
    return gauge.read(dial, tangents);
  }

  /** Their outer products add up to the covariances. */
  modesOf(covariances: ErrorCovariances): Mode[] {
    return this.predictor.groups.flatMap((group, g) => {
      const places = this.predictor.placesIn(group);
      return independentModes(covariances[g], places.length).map((mode) => {
        const errors = new Float64Array(this.errorCount);
        places.forEach((place, p) => (errors[place] = mode[p]));
        const first = Math.min(...places);
        return { first, values: errors.subarray(first, Math.max(...places) + 1) };
      });
    });
  }

  /** For each group, the covariance of a model's errors along this plan. */
  covariancesOf(model: ErrorModel): ErrorCovariances {
    const points = this.predictor.samples.map((one) => one.points);
    return this.predictor.groups.map((group) => model.covariance(placesOf(group, points)));
  }

  /** Each draw is flown with both signs. Its random numbers depend on the seed alone, so designs compare smoothly. */
  sample(
    count: number,
    seed: number,
    circumstances: (random: Random, pair: number) => Circumstances,
  ): LinearFlight[] {
    const response = new Float64Array(this.stations.length * this.width);
    return Array.from({ length: count / 2 }).flatMap((_, pair) => {
      const random = new Random(seed, STREAM + pair);
      const { modes, excessShift, endShift } = circumstances(random, pair);
      const errors = drawErrors(modes, this.errorCount, random);
      this.respond(errors, response);
      return [1, -1].map((sign) => {
        const record = this.record(response, sign, endShift);
        excessShift?.forEach((shift, j) => {
          record.value[j] += shift * worseSide(this.gauge.checks[j], record.value[j]);
          record.excess[j] += shift;
        });
        return { errors, sign, record };
      });
    });
  }

  /** The slope of a check's value by each of the `errors`, on the flight of `response` at the station nearest `time`. */
  slopes(response: Float64Array, check: number, time: number): Float64Array {
    const { gauge, stations, width } = this;
    const isFinal = gauge.checks[check].kind === 'final';
    const distances = stations.map((at) =>
      at.dial.checks.includes(check) ? Math.abs(at.time - time) : Infinity,
    );
    const station = isFinal ? stations.length - 1 : distances.indexOf(Math.min(...distances));
    const dial = isFinal ? gauge.final : stations[station].dial;
    const [first, place, nudged] = [station * width, dial.checks.indexOf(check), response.slice()];
    gauge.begin(this.predictor.reference);
    const byDeviation = Array.from({ length: width }, (_, i) => {
      const deviation = response[first + i];
      const [above, below] = [1 + NUDGE, 1 - NUDGE, 1].map((factor) => {
        nudged[first + i] = factor * deviation;
        return this.read(dial, station, nudged, 1)[place];
      });
      const slope = (above - below) / (2 * NUDGE * deviation);
      return Number.isFinite(slope) ? slope : 0;
    });
    this.influences ??= Array.from({ length: this.errorCount }, (_, p) =>
      this.respond(new Float64Array(this.errorCount).with(p, 1)),
    );
    return Float64Array.from(this.influences, (influence) =>
      byDeviation.reduce((sum, slope, i) => sum + slope * influence[first + i], 0),
    );
  }
}
