import { formatNumber } from '../../shared/numbers';
import { InputError } from '../../shared/problems';
import { DEFAULT_RELATIVE_ERROR } from '../../shared/study/analysis';
import type { Study } from '../../shared/study/schema';
import type { Model } from '../model/model';
import { valueAt, type Surface } from '../surrogate/surface';

/** What a coefficient's `error.table` and `error.against` name, once read. */
export interface ErrorSources {
  table?: Surface;
  against?: Surface;
}

/** How wrong the study says that a coefficient may be, before any test. Every part is one standard deviation. */
export class StatedError {
  constructor(
    readonly name: string,
    readonly inputs: readonly string[],
    readonly nominal: Surface,
    readonly parts: ErrorSources & { relative: number; absolute: number; weight?: Surface },
  ) {}

  weightAt(at: ArrayLike<number>): number {
    const weight = this.parts.weight ? valueAt(this.parts.weight, at) : 1;
    if (weight >= 0 && weight < Infinity) return weight;
    const place = this.inputs.map((input, i) => ` at ${input} = ${formatNumber(at[i])}`).join(',');
    const message = `the weight is ${formatNumber(weight)}${place}; it must be a number from 0 up`;
    throw new InputError({ path: ['coefficients', this.name, 'error', 'weight'], message });
  }

  /** The parts in quadrature. A purely relative error changes sign with the value. */
  deviation(at: ArrayLike<number>, value = valueAt(this.nominal, at)): number {
    return this.weightAt(at) * this.unweighted(at, value);
  }

  /** For averaging over a range, in whose corners the weight may have no meaning: NaN there, and no complaint. */
  typicalDeviation(at: ArrayLike<number>): number {
    const weight = this.parts.weight ? valueAt(this.parts.weight, at) : 1;
    return weight * this.unweighted(at, valueAt(this.nominal, at));
  }

  /** What a basis function of the sensitivities is multiplied by: the nominal value, if the error is purely relative. */
  perturbationSize(at: ArrayLike<number>): number {
    const value = valueAt(this.nominal, at);
    return this.isRelative
      ? value
      : this.unweighted(at, value) / (this.parts.relative || DEFAULT_RELATIVE_ERROR);
  }

  /** The paper's a_i: the size of the error in θ_i, against the default size. */
  errorWeight(at: ArrayLike<number>): number {
    const { relative } = this.parts;
    return this.weightAt(at) * (relative === 0 && !this.isRelative ? 1 : relative / DEFAULT_RELATIVE_ERROR);
  }

  private get isRelative(): boolean {
    const { absolute, table, against } = this.parts;
    return absolute === 0 && !table && !against;
  }

  private unweighted(at: ArrayLike<number>, value: number): number {
    const { relative, absolute, table, against } = this.parts;
    if (this.isRelative) return relative * value;
    const tabulated = table ? valueAt(table, at) : 0;
    const difference = against ? valueAt(against, at) - valueAt(this.nominal, at) : 0;
    return Math.sqrt((relative * value) ** 2 + absolute ** 2 + tabulated ** 2 + difference ** 2);
  }
}

/** A study with its equations built and its tables read. */
export interface StudyModels {
  study: Study;
  model: Model;
  nominal: readonly Surface[];
  errorSources?: readonly ErrorSources[];
}

/** Each coefficient's `error.weight`, if it has one. */
export function errorWeights(study: Study, model: Model): (Surface | undefined)[] {
  return [...study.coefficients].map(([name, { error }], k) =>
    error.weight === undefined
      ? undefined
      : model.formulaSurface(k, error.weight, ['coefficients', name, 'error', 'weight']),
  );
}

export function statedErrors({ study, model, nominal, errorSources }: StudyModels): StatedError[] {
  const weights = errorWeights(study, model);
  return [...study.coefficients].map(([name, { error, inputs }], k) => {
    const { relative, absolute } = error;
    return new StatedError(name, inputs, nominal[k], {
      relative,
      absolute,
      weight: weights[k],
      ...errorSources?.[k],
    });
  });
}
