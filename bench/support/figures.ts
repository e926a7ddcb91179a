import { formatNumber, median as medianIfAny } from '../../src/shared/numbers';

export const median = (values: readonly number[]) => medianIfAny(values) ?? NaN;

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
