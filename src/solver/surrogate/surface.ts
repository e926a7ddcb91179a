export type DerivativeOrder = 0 | 1 | 2;

/** A twice-differentiable coefficient as a function of its inputs. */
export interface Surface {
  readonly dimension: number;
  /**
   * Writes the value to `out[0]`; from order 1 the gradient to `out[1 + i]`; at order 2 the Hessian to
   * `out[hessianSlot(dimension, i, j)]`. Runs in inner loops, so it must not allocate.
   */
  evaluate(inputs: Float64Array, order: DerivativeOrder, out: Float64Array): void;
  /** For each input, the range that data supports. Absent for a formula. */
  readonly dataRange?: readonly (readonly [min: number, max: number])[];
  /** Where there is data, which may be far less than those ranges. Absent for a formula. */
  readonly coverage?: Coverage;
}

/** How a point lies outside a table's data. */
export interface Gap {
  /** A place close by where the data ends. */
  edge: number[];
  /** From there to the point, with each input scaled to its range. */
  distance: number;
}

export interface Coverage {
  /** Nothing for a point inside the data. For occasional use: this allocates. */
  gapAt(inputs: ArrayLike<number>): Gap | undefined;
  /** Whether the points leave any part of the inputs' ranges empty. */
  hasVoids(): boolean;
}

/** The Hessian's lower triangle follows the gradient, row by row. */
export function hessianSlot(dimension: number, i: number, j: number): number {
  const row = i > j ? i : j;
  return 1 + dimension + (row * (row + 1)) / 2 + (i > j ? j : i);
}

/** Where the derivative by the inputs in `by` lies. With none, that is the value. */
export function derivativeSlot(dimension: number, by: readonly number[]): number {
  if (by.length > 2) throw new Error('A coefficient has only two derivatives.');
  return by.length === 2 ? hessianSlot(dimension, by[0], by[1]) : by.length === 1 ? 1 + by[0] : 0;
}

/** The length that `out` needs. */
export function slotCount(dimension: number): number {
  return 1 + dimension + (dimension * (dimension + 1)) / 2;
}

/** How many of those an evaluation of that `order` writes. */
export function slotsUpTo(dimension: number, order: DerivativeOrder): number {
  return order === 0 ? 1 : order === 1 ? 1 + dimension : slotCount(dimension);
}

/** A surface may itself ask for a value, so each depth of calls has its own buffers, by dimension. */
const buffers: { inputs: Float64Array; out: Float64Array }[][] = [];
let depth = 0;

export function valueAt(surface: Surface, at: ArrayLike<number>): number {
  const { dimension } = surface;
  const { inputs, out } = ((buffers[depth] ??= [])[dimension] ??= {
    inputs: new Float64Array(dimension),
    out: new Float64Array(slotCount(dimension)),
  });
  for (let i = 0; i < dimension; i++) inputs[i] = at[i];
  depth++;
  try {
    surface.evaluate(inputs, 0, out);
  } finally {
    depth--;
  }
  return out[0];
}
