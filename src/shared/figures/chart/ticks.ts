import { formatNumber } from '../../numbers';
import type { Axis } from './figure';

export type Range = [min: number, max: number];

export interface Tick {
  /** In plotted units: the logarithm, on a log axis. */
  at: number;
  text: string;
}

const LONGEST_CATEGORY = 22;

export const plotted = (axis: Axis, value: number) => (axis.log ? Math.log10(value) : value);

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((factor) => factor * power * 1.3 >= rough) ?? 10);
}

function linearText(value: number, step: number, largest: number): string {
  if (Math.abs(value) < step / 2) return '0';
  if (step < 1e-4 && largest < 1e-2) return Number(value.toPrecision(12)).toExponential();
  if (largest >= 1e9) return formatNumber(value, 6);
  if (largest >= 2e6 && step >= 1e4) return `${formatNumber(value / 1e6, 6)}M`;
  if (largest >= 1e4 && step >= 100) return `${formatNumber(value / 1e3, 6)}k`;
  return formatNumber(value, 12);
}

function logTicks([min, max]: Range, count: number): Tick[] {
  const stride = Math.max(1, Math.ceil((max - min) / count));
  const factors = max - min > Math.max(2.5, count / 2) ? [1] : max - min > 1.3 ? [1, 3] : [1, 2, 3, 5, 7];
  const ticks: Tick[] = [];
  for (let power = Math.floor(min / stride) * stride; power <= max; power += stride) {
    for (const factor of factors) {
      const text = Math.abs(power) > 3 ? `${factor}e${power}` : formatNumber(factor * 10 ** power);
      ticks.push({ at: power + Math.log10(factor), text });
    }
  }
  return ticks.filter(({ at }) => at >= min && at <= max);
}

/** About `count` round values within `range`. */
export function ticksFor(axis: Axis, range: Range, count: number): Tick[] {
  if (axis.categories)
    return axis.categories.map((name, at) => ({ at, text: shorten(name, LONGEST_CATEGORY) }));
  if (axis.log) return logTicks(range, count);
  const [min, max] = range;
  const step = Math.max(roundStep((max - min) / Math.max(3, count)), axis.whole ? 1 : 0);
  const first = Math.ceil(min / step - 1e-9);
  const length = Math.floor(max / step + 1e-9) - first + 1;
  const largest = Math.max(Math.abs(min), Math.abs(max));
  return Array.from({ length: length < 100 ? length : 0 }, (_, i) => {
    const at = (first + i) * step;
    return { at, text: linearText(at, step, largest).replace(/^-/, '−') };
  });
}
