import { formatNumber } from '../../src/shared/numbers';

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Milliseconds. */
export function timeOf(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** Prints a figure beside its target. A miss makes the benchmark exit with 1. */
export function report(label: string, value: number, relation: '<=' | '>=', target: number, unit = ''): void {
  const isMet = relation === '<=' ? value <= target : value >= target;
  console.log(
    `${label}: ${formatNumber(value, 3)}${unit} (target ${relation} ${target}${unit}) ${isMet ? 'met' : 'MISSED'}`,
  );
  if (!isMet) process.exitCode = 1;
}
