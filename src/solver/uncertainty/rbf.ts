import { combinations } from '../../shared/numbers';
import type { Random } from '../../shared/random';
import type { Surface } from '../surrogate/surface';
import type { ErrorModel, Variation } from './error-model';
import { gather, MOST_POOLS } from './evidence';
import { shapeOf, type Field } from './field';
import { GaussianProcess, inOrder } from './gaussian-process';
import { LAYERS, SHAPED } from './kernel';
import type { Sample } from './rbf-kernel';
import { errorLeft, fitResiduals, UpdatedSurface, type Residual, type ResidualFit } from './rbf-update';
import { ofGroup, type Observation, type Place, type Reading } from './reading';

/** A relative error vanishes with the coefficient, but a measured offset there must still count. */
const LEAST_SPREAD = 0.25;
const MOST_SMOOTHING = 1e12;

/** The paper's error in one coefficient: the stated deviation times a field with one length along each input. */
export class PaperError {
  private readonly leastSpread: number;

  /** `axes` are the values of the sensitivity grid. */
  constructor(
    private readonly layered: Field,
    readonly lengths: readonly number[],
    private readonly axes: readonly (readonly number[])[],
    private readonly size = 1,
  ) {
    const coarse = axes.map((values) => values.filter((_, i) => i % Math.ceil(values.length / 6) === 0));
    const deviations = combinations(coarse).map(this.deviation).filter(Number.isFinite);
    this.leastSpread =
      LEAST_SPREAD *
      Math.sqrt(deviations.reduce((sum, d) => sum + d * d, 0) / Math.max(1, deviations.length));
  }

  readonly deviation = (at: ArrayLike<number>) => this.size * this.layered.stated.deviation(at);

  /** The same in the terms of the layered kernel, for values only. */
  get field(): Field {
    const { stated } = this.layered;
    const evaluate: Surface['evaluate'] = (at, _, out) =>
      void (out[0] = this.deviation(at) / (stated.weightAt(at) || 1));
    return {
      ...this.layered,
      even: 0,
      shapes: [shapeOf({ dimension: this.lengths.length, evaluate })],
      scales: this.lengths.map((length) => 1 / length),
      layered: this.lengths.map(() => false),
    };
  }

  sample({ terms: [{ at }], variance }: Reading): Sample {
    const spread = Math.max(Math.abs(this.deviation(at)), this.leastSpread);
    return { at, variance, smoothing: variance === 0 ? 0 : Math.min(variance / spread ** 2, MOST_SMOOTHING) };
  }

  varied({ larger = 1, rougher }: Variation): PaperError {
    const lengths = this.lengths.map((length) => (rougher ? length / 2 : length));
    return new PaperError(this.layered, lengths, this.axes, this.size * larger);
  }
}

const ONE_LAYER = { variances: new Float64Array(LAYERS).with(SHAPED + 1, 1), scatter: 0 };

/** The paper's update by radial basis functions. It learns nothing but undeclared noise, and reads no sums. */
export class RbfModel implements ErrorModel {
  private readonly fields: Field[];
  private cachedFits?: ResidualFit[];
  private cachedSurfaces?: Surface[];
  private cachedProcesses?: GaussianProcess[];

  constructor(
    readonly errors: readonly PaperError[],
    private readonly observations: readonly Observation[] = [],
    private readonly assumed: readonly Observation[] = [],
  ) {
    this.fields = errors.map(({ field }) => field);
  }

  /** Of each coefficient's observations, without those that are only assumed. */
  get fits(): ResidualFit[] {
    return (this.cachedFits ??= this.fitTo(this.observations));
  }

  get surfaces(): readonly Surface[] {
    const fits = () =>
      this.assumed.length > 0 ? this.fitTo([...this.observations, ...this.assumed]) : this.fits;
    return (this.cachedSurfaces ??= fits().map((fit, k) => {
      const { nominal } = this.fields[k].stated;
      return fit.weights.some((weight) => weight !== 0)
        ? new UpdatedSurface(nominal, fit, this.errors[k].lengths)
        : nominal;
    }));
  }

  /** What the best update would leave of the paper's error, which is a little less than this one does. */
  get processes(): readonly GaussianProcess[] {
    return (this.cachedProcesses ??= this.fits.map(({ scatter }, k) =>
      GaussianProcess.prior(this.fields, [k], ONE_LAYER, scatter.variance).given(
        this.pooled([...this.observations, ...this.assumed], k),
      ),
    ));
  }

  /** What a reading would tell the update, given the scatter seen so far. */
  plannedSample(reading: Reading): Sample {
    const k = reading.terms[0].coefficient;
    const [{ at, variance, smoothing }, { scatter }] = [this.errors[k].sample(reading), this.fits[k]];
    return { at, variance: variance + scatter.variance, smoothing: smoothing + scatter.smoothing };
  }

  covariance(places: readonly Place[]): Float64Array {
    if (places.length === 0) return new Float64Array();
    const k = places[0].coefficient;
    const planned = ofGroup(this.assumed, [k]).map((reading) => this.plannedSample(reading));
    return errorLeft(
      this.errors[k],
      [...this.fits[k].observations, ...planned],
      places.map(({ at }) => at),
    );
  }

  draw(random: Random): Surface[] {
    return inOrder(this.processes, (process) => process.draw(random));
  }

  given(added: readonly Observation[]): RbfModel {
    return new RbfModel(this.errors, [...this.observations, ...this.assumed, ...added]);
  }

  assuming(added: readonly Observation[]): RbfModel {
    const model = new RbfModel(this.errors, this.observations, [...this.assumed, ...added]);
    model.cachedFits = this.fits;
    return model;
  }

  typicalError(coefficient: number) {
    return { absolute: this.fields[coefficient].typicalError, learned: false };
  }

  varied(variation: Variation): RbfModel {
    return new RbfModel(
      this.errors.map((error) => error.varied(variation)),
      this.observations,
      this.assumed,
    );
  }

  private pooled(observations: readonly Observation[], k: number) {
    return gather(this.fields, ofGroup(observations, [k]), MOST_POOLS).pools;
  }

  private fitTo(observations: readonly Observation[]): ResidualFit[] {
    return this.errors.map((error, k) => {
      const residuals = this.pooled(observations, k).map((pool): Residual => ({
        ...error.sample({ ...pool, variance: pool.variance / pool.count }),
        residual: pool.residual,
      }));
      return fitResiduals(residuals, error.lengths);
    });
  }
}
