export const DEGREES_IN_A_RADIAN = 180 / Math.PI;

/** A number for people: `digits` significant digits, without trailing zeros. */
export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return String(value);
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e9) ? rounded.toExponential() : String(rounded);
}

const ROUNDING = 1e-11;

/** Zero for what is only rounding noise among numbers of size `scale`. A small quantity keeps its digits. */
export const denoised = (value: number, scale: number) => (Math.abs(value) < ROUNDING * scale ? 0 : value);

/** The largest size among the finite values. */
export function magnitude(values: Iterable<number | null | undefined>): number {
  let most = 0;
  for (const value of values) if (value && Number.isFinite(value)) most = Math.max(most, Math.abs(value));
  return most;
}

export function clamp(value: number, min: number, max: number): number {
  return value < min ? min : value > max ? max : value;
}

/** `count` evenly spaced values, both ends included. One value lies in the middle. */
export function linspace(from: number, to: number, count: number): number[] {
  if (count === 1) return [(from + to) / 2];
  return Array.from({ length: count }, (_, i) =>
    i === count - 1 ? to : from + ((to - from) * i) / (count - 1),
  );
}

/** Least and greatest value. `Math.min(...values)` overflows the stack on long lists. */
export function extent(values: Iterable<number>): [min: number, max: number] {
  let [min, max] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return [min, max];
}

/** The cell of ascending `breaks` that holds `value`; the first or last cell for values outside. */
export function findCell(breaks: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = breaks.length - 2;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (breaks[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Every combination of one value from each axis, the last varying fastest. */
export function combinations(axes: readonly (readonly number[])[]): number[][] {
  return axes.reduce<number[][]>(
    (points, values) => points.flatMap((point) => values.map((value) => [...point, value])),
    [[]],
  );
}

/** Undefined for no values. */
export function median(values: readonly number[]): number | undefined {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted.length === 0
    ? undefined
    : (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
