const SLAB = 2048;
let slab = new Float64Array(0);
let used = 0;

/** For the many short vectors of a loop. They are cut from a shared slab, as a buffer each would take thirty times as long. */
export function zeros(length: number): Float64Array {
  if (length > SLAB / 8) return new Float64Array(length);
  if (used + length > slab.length) [slab, used] = [new Float64Array(SLAB), 0];
  return slab.subarray(used, (used += length));
}

/** Made as `zeros` are. */
export function copyOf(vector: Float64Array): Float64Array {
  const copy = zeros(vector.length);
  for (let i = 0; i < vector.length; i++) copy[i] = vector[i];
  return copy;
}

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

/** In four sums, so that no addition waits for the last. */
export function dot(a: Float64Array, b: Float64Array, count = a.length): number {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let i = 0;
  for (; i + 3 < count; i += 4) {
    first += a[i] * b[i];
    second += a[i + 1] * b[i + 1];
    third += a[i + 2] * b[i + 2];
    fourth += a[i + 3] * b[i + 3];
  }
  for (; i < count; i++) first += a[i] * b[i];
  return first + second + (third + fourth);
}

/** The same of plain lists, which would slow `dot` for all its callers. */
export function dotOfLists(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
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
