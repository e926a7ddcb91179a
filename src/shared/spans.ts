import { formatNumber } from './numbers';
import type { TimeSpan } from './results/plan';

/**
 * When a sampled function is positive, with each crossing interpolated between the samples beside it; or when a
 * condition holds, from the first sample that meets it to the last.
 */
export function spansWhere(time: readonly number[], samples: readonly (number | boolean)[]): TimeSpan[] {
  const excess = samples.map((value) => (value === false ? -Infinity : Number(value)));
  const crossing = (i: number) => {
    const fraction = excess[i - 1] / (excess[i - 1] - excess[i]);
    return Number.isFinite(fraction) ? time[i - 1] + fraction * (time[i] - time[i - 1]) : time[i];
  };
  const spans: TimeSpan[] = [];
  let from = time[0];
  excess.forEach((value, i) => {
    const wasAbove = i > 0 && excess[i - 1] > 0;
    if (value > 0 && i > 0 && !wasAbove) from = crossing(i);
    if (!(value > 0) && wasAbove) spans.push({ from, to: crossing(i) });
    if (value > 0 && i === excess.length - 1) spans.push({ from, to: time[i] });
  });
  return spans;
}

const MOST_LISTED = 3;

/** `for 12 s (4% of the flight), from t = 3 to 15` */
export function describeSpans(spans: readonly TimeSpan[], finalTime: number, timeUnit?: string): string {
  const total = spans.reduce((sum, { from, to }) => sum + to - from, 0);
  const listed = spans
    .slice(0, MOST_LISTED)
    .map(({ from, to }) => `${formatNumber(from)} to ${formatNumber(to)}`)
    .join(', ');
  const more = spans.length > MOST_LISTED ? ` and ${spans.length - MOST_LISTED} more times` : '';
  const duration = timeUnit ? `${formatNumber(total, 3)} ${timeUnit}` : `a time of ${formatNumber(total, 3)}`;
  return `for ${duration} (${formatNumber((100 * total) / finalTime, 2)}% of the flight), from t = ${listed}${more}`;
}
