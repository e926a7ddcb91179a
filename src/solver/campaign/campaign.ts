import { combinations, extent } from '../../shared/numbers';
import { InputError } from '../../shared/problems';
import type { Random } from '../../shared/random';
import { own } from '../../shared/records';
import {
  describeInputs,
  type Measurement,
  type TestPoint,
  type UpdateReport,
} from '../../shared/results/design';
import type { GridAxis } from '../../shared/results/run';
import { coefficientInputs } from '../../shared/study/campaign';
import type { Study } from '../../shared/study/schema';
import type { Sample } from '../uncertainty/kernel';
import { judgeObservations } from '../uncertainty/outliers';
import { valueAt, type Surface } from '../surrogate/surface';
import {
  errorLeft,
  fitResiduals,
  UpdatedSurface,
  type ErrorField,
  type Observation,
  type ResidualFit,
} from '../uncertainty/rbf';
import { checkNames, offersOf, resolveFacilities, type Facility } from './facilities';
import { reviewMeasurements } from './review';

export interface CoefficientPrior {
  name: string;
  inputs: string[];
  nominal: Surface;
  deviation: ErrorField['deviation'];
}

export interface UncertainCoefficient extends CoefficientPrior, ErrorField {
  /** The size of error against which a measurement's noise is weighed. */
  spread(at: readonly number[]): number;
}

interface MeasuredObservation extends Observation {
  /** Absent for a point that the nominal model already holds. */
  measurement?: Measurement;
}

/** A relative error vanishes with the coefficient, but a measured offset there must still count. */
const LEAST_SPREAD = 0.25;
const MOST_SMOOTHING = 1e12;

/**
 * A third of the range over which the coefficient is tabulated, since errors belong to the table, not to the
 * flight; but between a third and two thirds of the range that the flight needs.
 */
function defaultLength(input: string, { values, width }: GridAxis, priors: CoefficientPrior[]): number {
  const [low, high] = extent(values);
  const tabulated = priors.flatMap(({ inputs, nominal }) => {
    const range = nominal.dataRange?.[inputs.indexOf(input)];
    return range ? [range[1] - range[0]] : [];
  });
  const span = Math.min(Math.max(high - low, ...tabulated), 2 * (high - low));
  return Number(Math.max(span / 3, width).toPrecision(2));
}

/** What a study can measure, and what measurements do to its model. The same for every round. */
export class Campaign {
  readonly inputs: string[];
  readonly lengths: Map<string, number>;
  readonly coefficients: UncertainCoefficient[];
  readonly facilities: Facility[];
  /** The points whose results the nominal model already holds. */
  readonly tabulated: TestPoint[];
  private readonly house: Facility;
  private readonly fits = new WeakMap<readonly Measurement[], ResidualFit[]>();

  /** `grid` is the nominal plan's sensitivity grid, by input. */
  constructor(
    readonly study: Study,
    priors: CoefficientPrior[],
    private readonly grid: ReadonlyMap<string, GridAxis>,
  ) {
    this.inputs = coefficientInputs(study.coefficients);
    const { length } = study.design;
    if (length instanceof Map) checkNames('input', length.keys(), this.inputs, ['design', 'length']);
    const lengthOf = (input: string) =>
      (length instanceof Map ? length.get(input) : length) ?? defaultLength(input, this.axis(input), priors);
    this.lengths = new Map(this.inputs.map((input) => [input, lengthOf(input)]));
    this.coefficients = priors.map((prior) => {
      const least = LEAST_SPREAD * this.typicalDeviation(prior);
      const spread = (at: readonly number[]) => Math.max(Math.abs(prior.deviation(at)), least);
      return { ...prior, lengths: prior.inputs.map(lengthOf), spread };
    });
    ({ house: this.house, facilities: this.facilities } = resolveFacilities(study));
    this.tabulated = offersOf(study).flatMap(({ value, path, facility }) =>
      value.measured.map((point, i) => {
        const missing = this.facility(facility).inputs.find((input) => !point.has(input));
        if (missing === undefined) return { inputs: Object.fromEntries(point), facility };
        throw new InputError({ message: `give a value of ${missing}`, path: [...path, 'measured', i] });
      }),
    );
  }

  axis(input: string): GridAxis {
    const axis = this.grid.get(input);
    if (!axis) throw new Error(`The sensitivity grid lacks "${input}".`);
    return axis;
  }

  length(input: string): number {
    return this.lengths.get(input) as number;
  }

  facility(name: string | null): Facility {
    return this.facilities.find((facility) => facility.name === name) ?? this.house;
  }

  /** The model after the measurements of all rounds. */
  update(measurements: readonly Measurement[]): Surface[] {
    return this.fit(measurements).map((fit, k) => {
      const { nominal, lengths } = this.coefficients[k];
      return fit.weights.some((weight) => weight !== 0) ? new UpdatedSurface(nominal, fit, lengths) : nominal;
    });
  }

  review(measurements: readonly Measurement[]): UpdateReport {
    return reviewMeasurements(this, measurements);
  }

  /** Reads `truth` at the points. With `random`, each value gets its facility's noise. */
  measure(
    points: readonly TestPoint[],
    truth: readonly Surface[],
    round: number,
    random?: Random,
  ): Measurement[] {
    return points.map((point) => {
      const values = this.facility(point.facility).measures.map((k) => {
        const { at, variance } = this.sample(k, point);
        const noise = random ? Math.sqrt(variance) * random.normal() : 0;
        return [this.coefficients[k].name, valueAt(truth[k], at) + noise] as const;
      });
      return { inputs: point.inputs, facility: point.facility, values: Object.fromEntries(values), round };
    });
  }

  /** The covariance, row-major, of coefficient `k`'s error at `at`, once `planned` is measured as well. */
  errorLeft(
    k: number,
    at: readonly (readonly number[])[],
    measurements: readonly Measurement[],
    planned: readonly TestPoint[],
  ): Float64Array {
    const fit = this.fit(measurements)[k];
    const added = planned.flatMap((point) => this.plannedSample(k, point, fit) ?? []);
    return errorLeft(this.coefficients[k], [...fit.observations, ...added], at);
  }

  /** What `point` would tell of coefficient `k`, given the scatter seen so far. Nothing if it does not measure it. */
  plannedSample(k: number, point: TestPoint, { scatter }: ResidualFit): Sample | undefined {
    if (!this.facility(point.facility).measures.includes(k)) return undefined;
    const { at, variance, smoothing } = this.sample(k, point);
    return { at, variance: variance + scatter.variance, smoothing: smoothing + scatter.smoothing };
  }

  /** Each coefficient's residuals, fitted. Remembered for each list, which therefore must not change. */
  fit(measurements: readonly Measurement[]): ResidualFit[] {
    const fits =
      this.fits.get(measurements) ??
      this.coefficients.map(({ lengths }, k) => {
        const observations = this.observations(k, measurements);
        if (this.study.design.outliers === 'keep') return fitResiduals(observations, lengths);
        const verdicts = this.judge(k, observations);
        const kept = observations.filter(({ measurement }, i) => !(measurement && verdicts[i].outlier));
        return fitResiduals(kept, lengths);
      });
    this.fits.set(measurements, fits);
    return fits;
  }

  judge(k: number, observations: readonly Observation[]) {
    const { spread, lengths } = this.coefficients[k];
    const spreads = observations.map(({ at }) => spread(at));
    return judgeObservations(observations, spreads, lengths);
  }

  observations(k: number, measurements: readonly Measurement[]): MeasuredObservation[] {
    const { name, nominal } = this.coefficients[k];
    const known = this.tabulated
      .filter(({ facility }) => this.facility(facility).measures.includes(k))
      .map((point) => ({ ...this.sample(k, point), residual: 0 }));
    const measured = measurements.flatMap((measurement) => {
      const value = own(measurement.values, name);
      if (value === undefined) return [];
      const sample = this.sample(k, measurement);
      return [{ ...sample, residual: value - valueAt(nominal, sample.at), measurement }];
    });
    const observations: MeasuredObservation[] = [...known, ...measured];
    const broken = observations.find(({ residual, smoothing }) => !Number.isFinite(residual + smoothing));
    if (!broken) return observations;
    const place = describeInputs(broken.measurement?.inputs ?? {}) || 'a point under "measured"';
    const source = broken.measurement?.source;
    throw new InputError(
      `${source ? `${source}: ` : ''}${name} has no finite value at ${place}; check the point`,
    );
  }

  private sample(k: number, point: TestPoint): Sample {
    const { name, inputs, nominal, spread } = this.coefficients[k];
    const at = inputs.map((input) => own(point.inputs, input) ?? NaN);
    const noise = this.facility(point.facility).noise(name, valueAt(nominal, at));
    const smoothing = noise === 0 ? 0 : Math.min((noise / spread(at)) ** 2, MOST_SMOOTHING);
    return { at, variance: noise ** 2, smoothing };
  }

  /** Root mean square over a coarse copy of the grid. */
  private typicalDeviation({ inputs, deviation }: CoefficientPrior): number {
    const coarse = inputs.map((input) => {
      const { values } = this.axis(input);
      return values.filter((_, i) => i % Math.ceil(values.length / 6) === 0);
    });
    const deviations = combinations(coarse).map(deviation).filter(Number.isFinite);
    return Math.hypot(...deviations) / Math.sqrt(Math.max(1, deviations.length));
  }
}
