import { InputError } from '../../shared/problems';
import type { Random } from '../../shared/random';
import { grouped, own } from '../../shared/records';
import { describeInputs, type Measurement, type TestPoint } from '../../shared/results/design';
import type { GridAxis } from '../../shared/results/run';
import { coefficientInputs, updateOf } from '../../shared/study/campaign';
import type { Study } from '../../shared/study/schema';
import type { Surface } from '../surrogate/surface';
import type { ErrorModel } from '../uncertainty/error-model';
import { gather, MOST_POOLS } from '../uncertainty/evidence';
import { layeredField, type Field } from '../uncertainty/field';
import { LayeredModel } from '../uncertainty/layered';
import type { Verdict } from '../uncertainty/outliers';
import { PaperError, RbfModel } from '../uncertainty/rbf';
import {
  ofGroup,
  readFrom,
  termByTerm,
  unread,
  type Observation,
  type Reading,
} from '../uncertainty/reading';
import type { StatedError } from '../uncertainty/stated';
import { checkNames, isMach, offersOf, resolveFacilities, type Facility } from './facilities';
import { withIncrements } from './increments';
import { defaultLength, modelledRange } from './ranges';
import { linkedCoefficients, quantitiesOf, type Channel } from './reads';
import { screenSheets, type SheetDoubt } from './screening/sheets';
import type { MeasuredValue } from './screening/values';

/** `name` is the column of a results sheet. */
export interface NamedReading extends Reading {
  name: string;
}

/** What some measurements do to the model. The lists are in step. */
export interface Posterior {
  errors: ErrorModel;
  /** The same unless the study updates as the paper does. It is what judges the values. */
  layered: LayeredModel;
  values: MeasuredValue[];
  verdicts: (Verdict & { used: boolean })[];
  /** Of whole sheets. */
  doubts: SheetDoubt[];
}

/** What a study can measure, and what measurements do to its model. The same for every round. */
export class Campaign {
  readonly inputs: string[];
  /** The paper's lengths. They are also the scale on which two settings count as near. */
  readonly lengths: Map<string, number>;
  readonly facilities: Facility[];
  /** The points whose results the nominal model already holds. */
  readonly tabulated: TestPoint[];
  /** Coefficients that some balance reads together are in one group. */
  readonly groups: number[][];
  readonly nominal: Surface[];
  readonly fields: Field[];
  /** The paper's model before any measurement, whether or not the study updates by it. */
  readonly paper: RbfModel;
  /** The terms of `design` itself, for a measurement that names no facility. */
  private readonly unnamed: Facility;
  private readonly layered: LayeredModel;
  private readonly posteriors = new WeakMap<readonly Measurement[], Posterior>();

  /** `grid` is the nominal plan's sensitivity grid, by input. */
  constructor(
    readonly study: Study,
    readonly coefficients: readonly StatedError[],
    private readonly grid: ReadonlyMap<string, GridAxis>,
  ) {
    this.inputs = coefficientInputs(study.coefficients);
    this.nominal = coefficients.map(({ nominal }) => nominal);
    this.groups = linkedCoefficients(study);
    if (quantitiesOf(study).size > coefficients.length) checkUpdateReadsSums(study);
    ({ unnamed: this.unnamed, facilities: this.facilities } = resolveFacilities(study));
    const { length } = study.design;
    if (length instanceof Map) checkNames('input', length.keys(), this.inputs, ['design', 'length']);
    const given = (input: string) => (length instanceof Map ? length.get(input) : length);
    this.lengths = new Map(
      this.inputs.map((input) => [
        input,
        given(input) ?? defaultLength(input, this.axis(input), coefficients),
      ]),
    );
    const rangeOf = (input: string) => ({ ...this.range(input), length: given(input) });
    this.fields = withIncrements(
      coefficients.map((stated) => layeredField(stated, stated.inputs.map(rangeOf))),
      quantitiesOf(study).values(),
    );
    this.tabulated = offersOf(study).flatMap(({ value, path, facility }) =>
      value.measured.map((point, i) => {
        const missing = this.facility(facility).inputs.find((input) => !point.has(input));
        if (missing === undefined) return { inputs: Object.fromEntries(point), facility };
        throw new InputError({ message: `give a value of ${missing}`, path: [...path, 'measured', i] });
      }),
    );

    const known = unread(this.readings(this.tabulated)).map((one) => ({ ...one, channel: '' }));
    known.forEach((one) => checkFinite(one, 'a point under "measured"'));
    this.layered = LayeredModel.prior(this.fields, this.groups).assuming(known);
    const paperErrors = this.fields.map((field) => {
      const { inputs } = field.stated;
      return new PaperError(
        field,
        inputs.map((input) => this.length(input)),
        inputs.map((input) => this.axis(input).values),
      );
    });
    this.paper = new RbfModel(paperErrors, known.flatMap(termByTerm));
  }

  axis(input: string): GridAxis {
    const axis = this.grid.get(input);
    if (!axis) throw new Error(`The sensitivity grid lacks "${input}".`);
    return axis;
  }

  length(input: string): number {
    return this.lengths.get(input) as number;
  }

  range(input: string): { min: number; max: number } {
    return modelledRange(input, this.axis(input), this.facilities);
  }

  /** The usual size of a sum of coefficients. */
  typicalReading(parts: Channel['parts'] | Reading['terms']): number {
    return Math.hypot(
      ...parts.map(({ coefficient, weight }) => weight * this.fields[coefficient].typicalValue),
    );
  }

  facility(name: string | null): Facility {
    return this.facilities.find((facility) => facility.name === name) ?? this.unnamed;
  }

  /** What the facilities would read at the points, each as the mean of its repeats. */
  readings(points: readonly TestPoint[]): NamedReading[] {
    return points.flatMap((point) => {
      const { channels, repeats } = this.facility(point.facility);
      return channels.map((channel) => this.reading(point, channel, repeats));
    });
  }

  /** The same for a whole design. A long one's neighbouring readings are pooled, as the update will pool them. */
  pooledReadings(points: readonly TestPoint[]): Reading[] {
    const readings = this.readings(points);
    if (points.length <= MOST_POOLS) return readings;
    return this.groups
      .flatMap((group) => gather(this.fields, unread(ofGroup(readings, group)), MOST_POOLS).pools)
      .map(({ terms, variance, count, channel, bias, level }) => ({
        terms,
        variance: variance / count,
        channel,
        bias,
        level,
      }));
  }

  /** The model after the measurements of all rounds. Remembered for each list, which therefore must not change. */
  posterior(measurements: readonly Measurement[]): Posterior {
    const posterior = this.posteriors.get(measurements) ?? this.condition(measurements);
    this.posteriors.set(measurements, posterior);
    return posterior;
  }

  /** Reads `truth` at the points. With `chance`, which gives the same numbers for the same key, noise and bias are added. */
  measure(
    points: readonly TestPoint[],
    truth: readonly Surface[],
    round: number,
    chance?: (key: string) => Random,
  ): Measurement[] {
    return points.flatMap(({ inputs, facility }) => {
      const { channels, repeats } = this.facility(facility);
      const readings = channels.map((channel) => this.reading({ inputs, facility }, channel));
      return Array.from({ length: repeats }, (_, pass) => {
        const values = readings.map(({ name, terms, variance, channel, bias }) => {
          const value = readFrom(truth, terms);
          if (!chance) return [name, value] as const;
          const key = JSON.stringify([channel, inputs, round]) + (pass || '');
          const noise = Math.sqrt(variance) * chance(key).normal();
          return [name, value * (1 + bias * chance(channel).normal()) + noise] as const;
        });
        return { inputs, facility, values: Object.fromEntries(values), round };
      });
    });
  }

  /** The model after simulated measurements, among which there can be no slip to look for. */
  trusting(measurements: readonly Measurement[], known = this.prior): ErrorModel {
    return known.given(this.checkedValues(measurements));
  }

  get prior(): ErrorModel {
    return updateOf(this.study.design) === 'rbf' ? this.paper : this.layered;
  }

  /** The measurements less the values that were left out of the model, which are still to be measured. */
  standing(measurements: readonly Measurement[]): readonly Measurement[] {
    const { values, verdicts } = this.posterior(measurements);
    const leftOut = grouped(
      values.filter((_, i) => !verdicts[i].used),
      ({ measurement }) => measurement,
    );
    return measurements.map((one) => {
      const gone = leftOut.get(one);
      if (!gone) return one;
      const kept = Object.entries(one.values).filter(([name]) => !gone.some((value) => value.name === name));
      return { ...one, values: Object.fromEntries(kept) };
    });
  }

  /** Each value against the nominal model. `levelOf` gives what a row holds under a name. */
  values(
    measurements: readonly Measurement[],
    levelOf: (row: Measurement, name: string) => number | undefined,
  ): MeasuredValue[] {
    const values: MeasuredValue[] = [];
    for (const quantity of quantitiesOf(this.study).values()) {
      const channels = new Map<string | null, string>();
      for (const measurement of measurements) {
        const level = levelOf(measurement, quantity.name);
        if (level === undefined) continue;
        const { name, terms, variance, bias, ...expected } = this.reading(measurement, quantity);
        // One text for all the rows of a channel, of which there may be 100,000.
        const channel = channels.get(measurement.facility) ?? expected.channel;
        channels.set(measurement.facility, channel);
        const residual = level - expected.level;
        values.push({ name, terms, variance, channel, bias, level, residual, measurement });
      }
    }
    return values;
  }

  private checkedValues(measurements: readonly Measurement[]): MeasuredValue[] {
    const values = this.values(measurements, (row, name) => own(row.values, name));
    const broken = values.find(({ residual, variance }) => !Number.isFinite(residual + variance));
    if (broken) checkFinite(broken, describeInputs(broken.measurement.inputs), broken.measurement.source);
    return values;
  }

  private condition(measurements: readonly Measurement[]): Posterior {
    const values = this.checkedValues(measurements);
    const { outliers } = this.study.design;
    const isRestored = ({ measurement, name }: MeasuredValue) =>
      own(measurement.restored, name) !== undefined;
    const leaves = ({ outlier, wild }: Verdict, value: MeasuredValue) =>
      (outliers === 'exclude' ? outlier : outliers === 'exclude-wild' && wild) && !isRestored(value);
    const doubts = screenSheets(this.fields, values, (input) => this.mayBeAngle(input));
    const contradicted = new Set(doubts.flatMap((doubt) => doubt.contradicted));
    const screened = this.layered.screening(values, leaves, contradicted);
    const verdicts = screened.verdicts.map((one, i) => Object.assign(one, { used: !leaves(one, values[i]) }));
    const layered = screened.model;
    const errors =
      this.prior === this.paper ? this.paper.given(values.filter((_, i) => verdicts[i].used)) : layered;
    return { errors, layered, values, verdicts, doubts };
  }

  private mayBeAngle(input: string): boolean {
    const { states, controls, parameters } = this.study;
    const unit = (states.get(input) ?? controls.get(input) ?? parameters.get(input))?.unit;
    return unit === undefined ? !isMach(input) : /^(deg|rad|°)/i.test(unit);
  }

  private reading(point: TestPoint, { name, parts }: Channel, repeats = 1): NamedReading {
    const facility = this.facility(point.facility);
    const terms = parts.map(({ coefficient, weight }) => ({
      coefficient,
      weight,
      at: this.coefficients[coefficient].inputs.map((input) => own(point.inputs, input) ?? NaN),
    }));
    const level = readFrom(this.nominal, terms);
    const variance = facility.noise(name, level, this.typicalReading(parts)) ** 2 / repeats;
    return {
      name,
      terms,
      level,
      variance,
      channel: JSON.stringify([facility.name, name]),
      bias: facility.bias,
    };
  }
}

function checkUpdateReadsSums({ design }: Study): void {
  if (updateOf(design) !== 'rbf') return;
  const message =
    'the paper\'s update fits each coefficient alone, so it cannot use the sums under "reads"; set design.update to layered';
  throw new InputError({ message, path: ['design', design.update ? 'update' : 'criterion'] });
}

function checkFinite(
  { name, level, residual, variance }: Observation & { name?: string },
  place: string,
  source?: string,
): void {
  if (Number.isFinite(level + residual + variance)) return;
  throw new InputError(
    `${source ? `${source}: ` : ''}${name} has no finite value at ${place}; check the point`,
  );
}
