import { extent, formatNumber, linspace } from '../../shared/numbers';
import { InputError } from '../../shared/problems';
import { MAX_CANDIDATES } from '../../shared/study/campaign';
import type { Campaign } from './campaign';
import { isMach, type Facility } from './facilities';

/** Each input's history on the plan that the round is for. */
export type Flown = Readonly<Record<string, readonly number[]>>;

const tooMany = (count: number) =>
  `this makes ${formatNumber(count, 6)} values, and the limit is ${MAX_CANDIDATES}; use fewer`;

/** The values that a facility offers of one input, if the study states them. */
export function statedValues(campaign: Campaign, facility: Facility, input: string): number[] | undefined {
  const setting = facility.settings.get(input);
  if (!setting) return undefined;
  const { value, path } = setting;
  if (typeof value === 'number' || Array.isArray(value))
    return [...new Set([value].flat())].sort((a, b) => a - b);
  const { from, to, count } = value;
  if (to < from) throw new InputError({ message: '"to" is below "from"; swap them', path });
  if (count !== undefined && value.step !== undefined)
    throw new InputError({ message: 'give count or step, not both', path });
  if (count !== undefined) return [...new Set(linspace(from, to, count))];
  const step = value.step ?? roundStep(campaign.length(input) / 3);
  const steps = Math.floor((to - from) / step + 1e-9);
  if (steps >= MAX_CANDIDATES) throw new InputError({ message: tooMany(steps + 1), path });
  const values = Array.from({ length: steps + 1 }, (_, i) => inSteps(from + i * step, step));
  return value.step === undefined && to - values[steps] > 1e-6 * step ? [...values, to] : values;
}

/** Rounded in units of the step, so that 0.1 × 3 is 0.3 and −0.3 + 0.1 × 3 is 0. */
function inSteps(value: number, step: number): number {
  return Number(value.toFixed(Math.min(100, Math.max(0, 9 - Math.floor(Math.log10(step)))))) + 0;
}

/** The largest of 1, 2, 5, 10, … that is not above `most`. */
function roundStep(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * ([5, 2].find((digit) => digit * power <= most) ?? 1);
}

/** The next of 1, 2, 2.5, 5, 10, … above `step`. */
function coarser(step: number): number {
  const power = 10 ** Math.floor(Math.log10(step * (1 + 1e-9)));
  return power * ([2, 2.5, 5].find((digit) => digit * power > step * (1 + 1e-9)) ?? 10);
}

/**
 * An input's settings where the study states none: every multiple of a round step over a range. The paper's candidates
 * are its grid. Otherwise the range grows to take in `flown`, within the tables.
 */
export function defaultValues(campaign: Campaign, input: string, flown: readonly number[] = []): number[] {
  const { values, width } = campaign.axis(input);
  // The sensitivity grid may start at Mach 0, where nothing can be measured.
  const runnable = (some: number[]) =>
    isMach(input) && some.some((value) => value > 0) ? some.filter((value) => value > 0) : some;
  if (campaign.study.design.criterion === 'hdsa') return runnable(values);
  const [from, to] = extent(values);
  const spacing = values.length > 1 ? values[1] - values[0] : width;
  // A grid that is round already keeps its values, which a study may have forced or forbidden.
  const unit = 10 ** Math.floor(Math.log10(spacing) - 1 + 1e-9);
  const isRound = [from, spacing].every((value) => Math.abs(value / unit - Math.round(value / unit)) < 1e-6);
  const [origin, step] = isRound ? [from, Math.round(spacing / unit) * unit] : [0, coarser(spacing / 1.2)];
  const [least, most] = campaign.coefficients.reduce(
    ([least, most], { inputs, nominal }) => {
      const [min, max] = nominal.dataRange?.[inputs.indexOf(input)] ?? [least, most];
      return [Math.max(least, min), Math.min(most, max)];
    },
    [-Infinity, Infinity],
  );
  const stated = campaign.study.sensitivity.grid.get(input);
  const [low, high] = extent(flown);
  const min = stated?.from ?? Math.min(from, Math.max(least, low - step / 2));
  const max = stated?.to ?? Math.max(to, Math.min(most, high + step / 2));
  const [first, last] = [Math.ceil((min - origin) / step - 1e-9), Math.floor((max - origin) / step + 1e-9)];
  const count = Math.min(Math.max(0, last - first + 1), MAX_CANDIDATES);
  const round = runnable(Array.from({ length: count }, (_, i) => inSteps(origin + (first + i) * step, step)));
  return round.length < Math.min(2, values.length) ? runnable(values) : round;
}

/** The nearest of some rising values. */
export function nearestValue(values: readonly number[], wanted: number): number {
  let [low, high] = [0, values.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (values[middle] <= wanted) low = middle;
    else high = middle;
  }
  return wanted - values[low] < values[high] - wanted ? values[low] : values[high];
}
