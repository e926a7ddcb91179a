import { formatNumber } from '../../shared/numbers';
import { InputError } from '../../shared/problems';
import { DEFAULT_RELATIVE_ERROR } from '../../shared/study/analysis';
import type { Study } from '../../shared/study/schema';
import type { Model } from '../model/model';
import { valueAt } from '../surrogate/surface';

/** Standard deviations: as a fraction of the coefficient, and in its own units. */
export interface ErrorSize {
  relative: number;
  absolute: number;
}

/** How wrong a coefficient may be at some inputs, before any test. */
export type PriorError = (inputs: ArrayLike<number>) => ErrorSize;

/** The error is this times a random field of unit variance. A purely relative one changes sign with the value. */
export function deviation({ relative, absolute }: ErrorSize, nominal: number): number {
  return absolute === 0 ? relative * nominal : Math.hypot(relative * nominal, absolute);
}

export function priorErrors(study: Study, model: Model): PriorError[] {
  return [...study.coefficients].map(([name, { error, inputs: names }], k) => {
    const { relative, absolute } = error;
    if (error.weight === undefined) return () => ({ relative, absolute });
    const path = ['coefficients', name, 'error', 'weight'];
    const formula = model.formulaSurface(k, error.weight, path);
    return (inputs) => {
      const weight = valueAt(formula, inputs);
      if (weight >= 0 && weight < Infinity)
        return { relative: relative * weight, absolute: absolute * weight };
      const place = names.map((input, i) => ` at ${input} = ${formatNumber(inputs[i])}`).join(',');
      const message = `the weight is ${formatNumber(weight)}${place}; it must be a number from 0 up`;
      throw new InputError({ path, message });
    };
  });
}

type ErrorKeys = Study['coefficients'] extends Map<string, { error: infer Keys }> ? Keys : never;

/** What a basis function is multiplied by: the nominal value itself, unless the error has an absolute part. */
export function perturbationSize({ relative, absolute }: ErrorKeys, nominal: number): number {
  if (absolute === 0) return nominal;
  return deviation({ relative, absolute }, nominal) / (relative || DEFAULT_RELATIVE_ERROR);
}

/** The paper's a_i: the size of the error in θ_i, against the default size. */
export function errorWeight(keys: ErrorKeys, { relative, absolute }: ErrorSize): number {
  return keys.relative === 0 && absolute > 0 ? absolute / keys.absolute : relative / DEFAULT_RELATIVE_ERROR;
}
