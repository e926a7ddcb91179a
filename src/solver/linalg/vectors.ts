/** The largest magnitude; NaN if any entry is. */
export function maxNorm(vector: Float64Array): number {
  let largest = 0;
  let sum = 0;
  for (let i = 0; i < vector.length; i++) {
    const size = Math.abs(vector[i]);
    if (size > largest) largest = size;
    sum += size;
  }
  return Number.isNaN(sum) ? NaN : largest;
}

export function sumNorm(vector: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += Math.abs(vector[i]);
  return sum;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>, count = a.length): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += a[i] * b[i];
  return sum;
}

/** out = base + factor × direction. `out` may be either of them. */
export function addScaled(
  out: Float64Array,
  base: Float64Array,
  factor: number,
  direction: Float64Array,
): void {
  for (let i = 0; i < out.length; i++) out[i] = base[i] + factor * direction[i];
}
