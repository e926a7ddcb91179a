import { extent } from '../../shared/numbers';
import type { GridAxis } from '../../shared/results/run';
import type { StatedError } from '../uncertainty/stated';
import type { Facility } from './facilities';

const tabulatedRanges = (input: string, coefficients: readonly StatedError[]) =>
  coefficients.flatMap(({ inputs, nominal }) => {
    const range = nominal.dataRange?.[inputs.indexOf(input)];
    return range ? [range] : [];
  });

/**
 * A third of the range over which the coefficient is tabulated, since errors belong to the table, not to the
 * flight; but between a third and two thirds of the range that the flight needs.
 */
export function defaultLength(
  input: string,
  { values, width }: GridAxis,
  coefficients: readonly StatedError[],
): number {
  const [low, high] = extent(values);
  const tabulated = tabulatedRanges(input, coefficients).map(([min, max]) => max - min);
  const span = Math.min(Math.max(high - low, ...tabulated), 2 * (high - low));
  return Number(Math.max(span / 3, width).toPrecision(2));
}

/** Where an input's error is modelled: over the flight, and all that the facilities offer. */
export function modelledRange(
  input: string,
  { values, width }: GridAxis,
  facilities: readonly Facility[],
): { min: number; max: number } {
  const offered = facilities.flatMap(({ settings }) => {
    const setting = settings.get(input)?.value ?? [];
    return typeof setting === 'number' || Array.isArray(setting) ? setting : [setting.from, setting.to];
  });
  const [min, max] = extent([...values, ...offered]);
  return max > min ? { min, max } : { min: min - width, max: max + width };
}
