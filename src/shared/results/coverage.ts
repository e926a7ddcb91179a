import type { TimeSpan } from './plan';

/** Some tables that share their points. */
interface Tables {
  /** Coefficients, or known tables under `define`. */
  coefficients: string[];
  /** Absent for the nominal model's tables. */
  table?: 'truth';
}

/** A stretch of a plan or a flight outside a table's data. */
export interface Extrapolation extends Tables {
  input: string;
  side: 'min' | 'max';
  /** Where the data ends, and the furthest that the input goes. */
  limit: number;
  furthest: number;
  spans: TimeSpan[];
  /** Every input at that furthest place. The first release did not store it. */
  at?: Record<string, number>;
  /** Only in a part of the ranges that the points leave empty: a place close to `at` where the data ends. */
  edge?: Record<string, number>;
}

/** A test point where a table has no data. */
export interface PointOutside extends Tables {
  /** Its index in `design.points`. */
  point: number;
  edge: Record<string, number>;
}

/** How to write an input's name and a value. */
export interface Notation {
  label(input: string): string;
  number(value: number): string;
}

/** `alpha reaches 28, and at mach 4 the data ends at 5` */
export function describeExcursion(
  { input, side, limit, furthest, at, edge }: Extrapolation,
  { label, number }: Notation,
): string {
  const reach = `${label(input)} reaches ${number(furthest)}`;
  const end = `${side === 'min' ? 'starts' : 'ends'} at ${number(limit)}`;
  if (!at || !edge) return `${reach}, and the table ${end}`;
  const place = (entries: [string, number][]) =>
    entries.map(([name, x]) => `${label(name)} ${number(x)}`).join(', ');
  const others = (point: typeof at) => place(Object.entries(point).filter(([name]) => name !== input));
  return others(at) === others(edge)
    ? `${reach}, and at ${others(at)} the data ${end}`
    : `${reach} at ${others(at)}, and the data ends near ${place(Object.entries(edge))}`;
}

/** For each way out of the data, the excursion that lasts longest, whichever table's it is. Longest first. */
export function mainExcursions(all: readonly Extrapolation[]): Extrapolation[] {
  const length = ({ spans }: Extrapolation) => spans.reduce((sum, { from, to }) => sum + to - from, 0);
  const sorted = all.toSorted((a, b) => length(b) - length(a));
  return sorted.filter((one) => sorted.find((other) => wayOut(other) === wayOut(one)) === one);
}

/** The same for all excursions that leave by one side of one input, whichever tables they leave. */
export const wayOut = ({ input, side, edge }: Extrapolation) => `${side} ${edge ? 'void' : 'range'} ${input}`;
