import { clamp, median } from '../../../shared/numbers';
import { own } from '../../../shared/records';
import { valueAt } from '../../surrogate/surface';
import type { Field } from '../../uncertainty/field';
import { GaussianProcess } from '../../uncertainty/gaussian-process';
import { AS_STATED } from '../../uncertainty/hypotheses';
import { sampleOf, type MeasuredValue } from './values';

export type Inputs = Readonly<Record<string, number>>;

const MOST_SAMPLED = 200;
/** Real tables are out by up to this factor, so a misfit is what remains after it. */
const REAL_FACTOR = 2;
/** In stated errors: a column nearer to the table than this needs no explaining. */
const BEYOND = 3;
/** An explanation must leave under this part of the values, and of their misfit without it. */
const EXPLAINED = 0.3;
const MIRRORED = 0.26;
const FEWEST_VALUES = 3;

const mean = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The mean size, less the largest sixth, so that a few wild values decide nothing. */
function usualSize(values: readonly number[]): number {
  const sizes = values.map(Math.abs).sort((a, b) => a - b);
  return mean(sizes.slice(0, sizes.length - Math.floor(sizes.length / 6)));
}

/** What one facility read of one quantity on one sheet, for comparing with the nominal model. */
export class Column {
  readonly name: string;
  readonly sample: readonly MeasuredValue[];
  readonly measured: number[];
  readonly nominal: readonly number[];
  /** The usual sizes of measured less nominal, and of the error and noise that the study states. */
  readonly error: number;
  readonly stated: number;
  /** Whether it is further from the table than the study allows, at enough places to show a pattern. */
  readonly isOff: boolean;

  constructor(
    private readonly fields: readonly Field[],
    readonly values: readonly MeasuredValue[],
  ) {
    this.name = values[0].name;
    const sample = (this.sample = sampleOf(values, MOST_SAMPLED));
    this.measured = sample.map(({ level }) => level);
    this.nominal = sample.map(({ level, residual }) => level - residual);
    const prior = GaussianProcess.prior(fields, [], AS_STATED);
    this.error = usualSize(sample.map(({ residual }) => residual));
    this.stated = usualSize(
      sample.map((one, i) =>
        Math.hypot(prior.priorDeviation(one), Math.sqrt(one.variance), one.bias * this.nominal[i]),
      ),
    );
    const places = new Set(sample.map(({ terms }) => terms.map(({ at }) => at).join()));
    this.isOff = sample.length >= FEWEST_VALUES && places.size > 1 && this.error > BEYOND * this.stated;
  }

  get inputs(): string[] {
    return this.sample[0].terms.flatMap(({ coefficient }) => this.fields[coefficient].stated.inputs);
  }

  /** The nominal value of `quantity` on each sampled row, with the row's inputs read another way. */
  predict(reread: (inputs: Inputs) => Inputs, quantity: Column = this): number[] {
    return this.sample.map(({ measurement }) => {
      const inputs = reread(measurement.inputs);
      return quantity.sample[0].terms.reduce((sum, { coefficient, weight }) => {
        const { nominal, inputs: names } = this.fields[coefficient].stated;
        const at = names.map((name) => own(inputs, name) ?? NaN);
        return sum + (at.every(Number.isFinite) ? weight * valueAt(nominal, at) : NaN);
      }, 0);
    });
  }

  /** The factor on `predicted` that leaves the least absolute error: a weighted median of the ratios. */
  factor(predicted = this.nominal): number {
    const ratios = predicted
      .map((value, i) => ({ ratio: this.measured[i] / value, weight: Math.abs(value) }))
      .filter(({ ratio }) => Number.isFinite(ratio))
      .sort((a, b) => a.ratio - b.ratio);
    let half = ratios.reduce((sum, { weight }) => sum + weight, 0) / 2;
    return ratios.find(({ weight }) => (half -= weight) <= 0)?.ratio ?? 1;
  }

  /** The part of the values that `factor` × `predicted` leaves unexplained. */
  misfit(
    predicted = this.nominal,
    factor = clamp(this.factor(predicted), 1 / REAL_FACTOR, REAL_FACTOR),
  ): number {
    if (!predicted.every(Number.isFinite)) return Infinity;
    return (
      usualSize(this.measured.map((value, i) => value - factor * predicted[i])) / usualSize(this.measured)
    );
  }

  /** Whether the values rise and fall with `predicted`. An offset can mimic a sign or a swap, but not that. */
  follows(predicted: readonly number[]): boolean {
    const [ours, theirs] = [this.measured, predicted].map((values) => {
      const centre = median(values) ?? 0;
      return values.map((value) => value - centre);
    });
    if (usualSize(theirs) <= 1e-9 * usualSize(predicted)) return true;
    const scale = usualSize(ours) / usualSize(theirs);
    const [together, apart] = [1, -1].map((sign) =>
      usualSize(ours.map((value, i) => value + sign * scale * theirs[i])),
    );
    return together > 2 * apart;
  }

  /** Whether `witness` was measured within `reach` ranges of most of these values, and lies far nearer to the table. */
  isContradictedBy(witness: Column, reach: number): boolean {
    const placeOf = ({ terms }: MeasuredValue) =>
      terms.flatMap(({ coefficient, at }) =>
        this.fields[coefficient].ranges.map(({ min, max }, axis) => at[axis] / (max - min)),
      );
    const seen = witness.sample.map(placeOf);
    const contradicted = this.sample.filter((one) => {
      const at = placeOf(one);
      const distances = seen.map((other) => Math.hypot(...other.map((x, axis) => x - at[axis])));
      const least = Math.min(...distances);
      const nearest = witness.sample[distances.indexOf(least)];
      return least <= reach && Math.abs(nearest.residual) < EXPLAINED * Math.abs(one.residual);
    });
    return 2 * contradicted.length > this.sample.length;
  }

  /**
   * Cheap methods get the sign of small terms, such as adverse yaw, honestly wrong. So unless many places show that
   * the shape is the mirror image, the size must be too.
   */
  get isReversed(): boolean {
    const mirrored = this.nominal.map((value) => -value);
    if (!this.isExplainedBy(mirrored)) return false;
    const sizes = new Set(mirrored.map((value) => Math.abs(value).toPrecision(2)));
    if (sizes.size > 2 * FEWEST_VALUES && this.misfit(mirrored) < MIRRORED / 2) return true;
    const mismatch = this.misfit(mirrored) + this.misfit(mirrored, 1) / 2;
    return mismatch < (sizes.size > FEWEST_VALUES ? MIRRORED : MIRRORED / 2);
  }

  isExplainedBy(predicted: readonly number[]): boolean {
    return (
      this.isOff && this.misfit(predicted) < EXPLAINED * Math.min(1, this.misfit()) && this.follows(predicted)
    );
  }
}
