import { Random } from '../../shared/random';
import { pivotedCholesky } from '../linalg/cholesky';
import { dot, zeros } from '../linalg/vectors';
import { placesOf, type ErrorCovariances, type FeedbackPredictor } from '../prediction/band';
import type { Surface } from '../surrogate/surface';
import type { FlightRecord } from '../tracking/flight-record';
import type { ErrorModel } from '../uncertainty/error-model';
import { worseSide } from './checks';
import type { Gauge } from './gauge';
import { StationGauge, type Station } from './stations';

/** Checks are read at no more steps than this, and at those where the plan comes closest to each. */
const MOST_READ = 200;
/** Of a deviation: the step of the finite differences. */
const NUDGE = 1e-3;

/** Keeps these random numbers apart from those of the search. */
const STREAM = 3 << 27;

/** The `errors` as sums of independent parts: each one's weights, from the first part of its group on. */
export interface Modes {
  count: number;
  groups: { count: number; places: number[]; weights: Float64Array[] }[];
}

/** What a flight's errors are drawn from, and how its plan differs: in each check's excess, and in its last point. */
export interface Circumstances {
  modes: Modes;
  excessShift?: number[];
  endShift?: number[];
}

export interface LinearFlight {
  /** They are flown times `sign`. */
  errors: Float64Array;
  sign: number;
  record: FlightRecord;
}

/**
 * Flights of the linearised closed loop. Only the dynamics are linear: each check's own formula is read on the
 * result, so a miss distance, which has no slope at the plan, comes out right.
 *
 * `errors` hold every coefficient's error at its samples, one coefficient after another. A `response` is as a
 * `StationGauge` reads it.
 */
export class LinearFlights {
  readonly stations: Station[];
  readonly reader: StationGauge;
  /** The flight with no error. */
  readonly planned: FlightRecord;
  private readonly width: number;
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
    this.width = predictor.loop.width;
    this.units = Float64Array.of(
      ...reference.stateScale,
      ...reference.controlScale.map((scale) => -scale),
      ...samples.map(() => 1),
    );

    const stationAt = (time: number, step: number): Station => ({
      time,
      step,
      interval: steps[step].interval,
    });
    const last = steps.length - 1;
    const ends = [stationAt(0, 0), stationAt(steps[last].to, last)];
    this.stations = [ends[0], ...steps.map(({ time }, k) => stationAt(time, k)), ends[1]];
    this.reader = new StationGauge(gauge, reference, surfaces, this.stations);
    this.planned = this.record(new Float64Array(this.stations.length * this.width));
    const stride = Math.ceil(steps.length / MOST_READ);
    this.stations = this.stations.filter(
      (station) =>
        ends.includes(station) || station.step % stride === 0 || this.planned.time.includes(station.time),
    );
    this.reader = new StationGauge(gauge, reference, surfaces, this.stations);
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
    const { gauge, stations, reader } = this;
    const record = gauge.blank();
    const last = stations.length - 1;
    for (let s = 0; s <= last; s++)
      gauge.note(record, reader.dials[s], reader.read(s, response, factor), stations[s].time);
    const finals = reader.read(last, response, factor, gauge.final, endShift);
    gauge.note(record, gauge.final, finals, reader.end[gauge.size - 1]);
    for (let i = 0; i < gauge.size; i++) record.end.push(reader.end[i]);
    return record;
  }

  modesOf(covariances: ErrorCovariances): Modes {
    const groups = this.predictor.groups.map((group, g) => {
      const places = this.predictor.placesIn(group);
      const { modes, pivots } = pivotedCholesky(covariances[g], places.length);
      const weights = places.map((_, p) => {
        // A pivot has no share in the parts after its own.
        const own = zeros(pivots.indexOf(p) + 1 || pivots.length);
        for (let k = 0; k < own.length; k++) own[k] = modes[k * places.length + p];
        return own;
      });
      return { count: pivots.length, places, weights };
    });
    return { count: groups.reduce((sum, { count }) => sum + count, 0), groups };
  }

  /** With each part's amplitude asked for in turn. */
  errorsOf({ groups }: Modes, nextAmplitude: () => number): Float64Array {
    const errors = zeros(this.errorCount);
    for (const { count, places, weights } of groups) {
      const amplitudes = zeros(count);
      for (let k = 0; k < count; k++) amplitudes[k] = nextAmplitude();
      for (let p = 0; p < places.length; p++) errors[places[p]] = dot(weights[p], amplitudes);
    }
    return errors;
  }

  /** For each group, the covariance of a model's errors along this plan. */
  covariancesOf(model: ErrorModel): ErrorCovariances {
    const points = this.predictor.samples.map((one) => one.points);
    return this.predictor.groups.map((group) => model.covariance(placesOf(group, points)));
  }

  /** Each draw is flown with both signs. Its random numbers depend on the seed alone, so designs compare smoothly. */
  *sample(
    count: number,
    seed: number,
    circumstances: (random: Random, pair: number) => Circumstances,
  ): Generator<LinearFlight> {
    const response = new Float64Array(this.stations.length * this.width);
    for (let pair = 0; pair < count / 2; pair++) {
      const random = new Random(seed, STREAM + pair);
      const { modes, excessShift = [], endShift } = circumstances(random, pair);
      const errors = this.errorsOf(modes, () => random.normal());
      this.respond(errors, response);
      for (const sign of [1, -1]) {
        const record = this.record(response, sign, endShift);
        excessShift.forEach((shift, j) => {
          record.value[j] += shift * worseSide(this.gauge.checks[j], record.value[j]);
          record.excess[j] += shift;
        });
        yield { errors, sign, record };
      }
    }
  }

  /** The slope of a check's value by each of the `errors`, on the flight of `response` at the station nearest `time`. */
  slopes(response: Float64Array, check: number, time: number): Float64Array {
    const { gauge, stations, reader, width } = this;
    const isFinal = gauge.checks[check].kind === 'final';
    const distances = stations.map((at, s) =>
      reader.dials[s].checks.includes(check) ? Math.abs(at.time - time) : Infinity,
    );
    const station = isFinal ? stations.length - 1 : distances.indexOf(Math.min(...distances));
    const dial = isFinal ? gauge.final : reader.dials[station];
    const [first, place, nudged] = [station * width, dial.checks.indexOf(check), response.slice()];
    const byDeviation = Array.from({ length: width }, (_, i) => {
      const deviation = response[first + i];
      const [above, below] = [1 + NUDGE, 1 - NUDGE, 1].map((factor) => {
        nudged[first + i] = factor * deviation;
        return reader.read(station, nudged, 1, isFinal ? dial : undefined)[place];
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
