import { FREE, isFixed, type Range } from '../../model/problem';
import type { PointFunctions } from './point-functions';
import type { SeparableForm } from './separable-nlp';
import { Terms } from './terms';

/** A weighted sum of the values at some places. */
export interface Sum {
  places: number[];
  weights: number[];
}

export const ZERO: Range = { min: 0, max: 0 };

/** Collects the values, rows and sites of a separable form. */
export class FormBuilder {
  readonly form: SeparableForm;
  /** Values that are sums of earlier ones. */
  private readonly derived = new Terms();

  constructor(objectiveScale: number) {
    const [linear, nonlinear] = [new Terms(), new Terms()];
    this.form = { values: [], rows: [], sites: [], outputCount: 0, linear, nonlinear, objectiveScale };
  }

  /** Returns its place. */
  addValue({ min, max }: Range, scale: number, stage: number, barrierWeight?: number): number {
    return this.form.values.push({ min, max, scale, stage, barrierWeight }) - 1;
  }

  addConstant(value: number): number {
    return this.addValue({ min: value, max: value }, 1, 0);
  }

  addRow({ min, max }: Range, scale: number, stage: number, barrierWeight?: number): number {
    return this.form.rows.push({ min, max, scale, stage, barrierWeight }) - 1;
  }

  /** Keeps one output of a site within a range. */
  limitOutput(output: number, range: Range, scale: number, stage: number, barrierWeight?: number): number {
    const row = this.addRow(range, scale, stage, barrierWeight);
    this.form.nonlinear.add(row, output, 1);
    return row;
  }

  /** Keeps a sum within a range, unless it holds only constants. */
  limitSum(
    { places, weights }: Sum,
    range: Range,
    scale: number,
    stage: number,
    barrierWeight?: number,
  ): void {
    if (places.every((place, j) => weights[j] === 0 || isFixed(this.form.values[place]))) return;
    const row = this.addRow(range, scale, stage, barrierWeight);
    places.forEach((place, j) => weights[j] !== 0 && this.form.linear.add(row, place, weights[j]));
  }

  /** A value that equals a sum, for a site to take as an input. */
  addSum({ places, weights }: Sum, scale: number, stage: number, range = FREE): number {
    const { values } = this.form;
    if (places.every((place) => isFixed(values[place])))
      return this.addConstant(places.reduce((sum, place, j) => sum + weights[j] * values[place].min, 0));
    const total = this.addValue(range, scale, stage);
    places.forEach((place, j) => this.derived.add(total, place, weights[j]));
    this.limitSum({ places: [total, ...places], weights: [-1, ...weights] }, ZERO, scale, stage);
    return total;
  }

  /** `placeOf` is asked only for the inputs that the functions use. Returns the site's first output. */
  addSite(functions: PointFunctions, placeOf: (column: number) => number): number {
    const { form } = this;
    const inputs = [];
    for (let column = 0; column < functions.inputCount; column++)
      inputs.push(functions.isUsed[column] ? placeOf(column) : 0);
    const firstOutput = form.outputCount;
    form.sites.push({ functions, inputs, firstOutput });
    form.outputCount += functions.outputCount;
    return firstOutput;
  }

  /** Fills in the values made by `addSum`, which must be zero, from the others. */
  derive(values: Float64Array): void {
    this.derived.addTo(values, values);
  }
}
