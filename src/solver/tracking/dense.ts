/** Kernels for the small row-major matrices of one time step. None allocates, and `out` is never an operand. */

/** out = A B, with A rows × inner and B inner × columns. */
export function multiply(
  out: Float64Array,
  a: Float64Array,
  b: Float64Array,
  rows: number,
  inner: number,
  columns: number,
): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      let sum = 0;
      for (let k = 0; k < inner; k++) sum += a[i * inner + k] * b[k * columns + j];
      out[i * columns + j] = sum;
    }
  }
}

/** out = Aᵀ B, with A inner × rows and B inner × columns. */
export function multiplyTransposed(
  out: Float64Array,
  a: Float64Array,
  b: Float64Array,
  rows: number,
  inner: number,
  columns: number,
): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      let sum = 0;
      for (let k = 0; k < inner; k++) sum += a[k * rows + i] * b[k * columns + j];
      out[i * columns + j] = sum;
    }
  }
}

/** Overwrites the size × columns `right` with A⁻¹ right, by elimination with row pivoting. Destroys A. */
export function solveInPlace(a: Float64Array, right: Float64Array, size: number, columns: number): void {
  for (let k = 0; k < size; k++) {
    let pivot = k;
    for (let i = k + 1; i < size; i++)
      if (Math.abs(a[i * size + k]) > Math.abs(a[pivot * size + k])) pivot = i;
    swapRows(a, size, k, pivot);
    swapRows(right, columns, k, pivot);
    for (let i = 0; i < size; i++) {
      const factor = a[i * size + k] / a[k * size + k];
      if (i === k || factor === 0) continue;
      for (let j = k + 1; j < size; j++) a[i * size + j] -= factor * a[k * size + j];
      for (let j = 0; j < columns; j++) right[i * columns + j] -= factor * right[k * columns + j];
    }
  }
  for (let i = 0; i < size; i++) for (let j = 0; j < columns; j++) right[i * columns + j] /= a[i * size + i];
}

function swapRows(matrix: Float64Array, columns: number, first: number, second: number): void {
  for (let j = 0; j < columns && first !== second; j++) {
    const kept = matrix[first * columns + j];
    matrix[first * columns + j] = matrix[second * columns + j];
    matrix[second * columns + j] = kept;
  }
}

/** out = (I − h A / 2)⁻¹, which takes the start of an implicit midpoint step to its middle. Destroys A. */
export function midpointInverse(out: Float64Array, a: Float64Array, size: number, duration: number): void {
  out.fill(0);
  for (let i = 0; i < size * size; i++) a[i] *= -duration / 2;
  for (let i = 0; i < size; i++) {
    a[i * size + i] += 1;
    out[i * size + i] = 1;
  }
  solveInPlace(a, out, size, size);
}

/** xᵀ A x */
export function quadraticForm(a: Float64Array, x: Float64Array): number {
  const size = x.length;
  let sum = 0;
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) sum += x[i] * a[i * size + j] * x[j];
  return sum;
}
