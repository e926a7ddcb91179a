import type { Random } from '../../shared/random';
import { dotOfLists } from '../linalg/vectors';
import type { Surface } from '../surrogate/surface';
import type { GaussianProcess } from './gaussian-process';
import type { Observation, Place, Term } from './reading';

/** A what-if: the same error, so many times larger or with more of it in fine detail. */
export interface Variation {
  larger?: number;
  rougher?: boolean;
}

/**
 * What is believed of the coefficients' errors. The design, the band, the outliers and the risk's truths ask this one
 * object, so they cannot disagree. It never changes: measurements give another.
 */
export interface ErrorModel {
  /** The best estimate of each coefficient. One that nothing was learned of is the nominal surface itself. */
  readonly surfaces: readonly Surface[];
  /** One for each group of coefficients that balances read together. Errors of different groups are independent. */
  readonly processes: readonly GaussianProcess[];
  /** Of the truth less `surfaces`, row-major and not to be changed. The places' coefficients must be of one group. */
  covariance(places: readonly Place[]): Float64Array;
  /** One truth that the model allows. */
  draw(random: Random): Surface[];
  /** After these as well, with the error's size and shape learned afresh. */
  given(observations: readonly Observation[]): ErrorModel;
  /** After these as well, with the size and shape as they are. Its covariance does not depend on their values. */
  assuming(observations: readonly Observation[]): ErrorModel;
  /** One standard deviation of the nominal coefficient's error, typical of its range, and whether data set it. */
  typicalError(coefficient: number): { absolute: number; learned: boolean };
  varied(variation: Variation): ErrorModel;
}

/** One standard deviation of what the model does not know of a weighted sum of coefficients. */
export function deviationOf(model: ErrorModel, terms: readonly Term[]): number {
  const weights = terms.flatMap((a) => terms.map((b) => a.weight * b.weight));
  return Math.sqrt(Math.max(0, dotOfLists(model.covariance(terms), weights)));
}

/** The same of one coefficient. */
export function deviationAt(model: ErrorModel, place: Place): number {
  return deviationOf(model, [{ ...place, weight: 1 }]);
}
