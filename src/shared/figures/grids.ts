import { extent } from '../numbers';
import { interpolate } from './histories';

/** Values over a tensor grid. The last axis varies fastest. */
export interface Grid {
  axes: number[][];
  values: number[];
}

function indicesOf(axes: number[][], flat: number): number[] {
  const indices = axes.map(() => 0);
  for (let axis = axes.length - 1; axis >= 0; axis--) {
    indices[axis] = flat % axes[axis].length;
    flat = Math.floor(flat / axes[axis].length);
  }
  return indices;
}

/** Sums over every axis but those in `keep`, which come out in the order given. */
export function sumOnto({ axes, values }: Grid, keep: number[]): Grid {
  const kept = keep.map((axis) => axes[axis]);
  const sums = new Array<number>(kept.reduce((count, axis) => count * axis.length, 1)).fill(0);
  values.forEach((value, flat) => {
    const indices = indicesOf(axes, flat);
    sums[keep.reduce((at, axis) => at * axes[axis].length + indices[axis], 0)] += value;
  });
  return { axes: kept, values: sums };
}

/** The paper's projection: the mean over the later axes, rescaled so that the peak is kept. */
export function projection(grid: Grid): Grid {
  const summed = sumOnto(grid, [0, 1]);
  const factor = extent(grid.values)[1] / extent(summed.values)[1] || 0;
  return { axes: summed.axes, values: summed.values.map((value) => value * factor) };
}

/** The first two axes, with each later one held at a position in `held`. */
export function slice({ axes, values }: Grid, held: number[]): Grid {
  const inSlice = (flat: number) =>
    indicesOf(axes, flat).every((index, axis) => axis < 2 || index === held[axis - 2]);
  return { axes: axes.slice(0, 2), values: values.filter((_, flat) => inSlice(flat)) };
}

/** NaN in each cell that lies more than two cells outside `window` along any axis. */
export function blankedOutside({ axes, values }: Grid, window: [min: number, max: number][]): Grid {
  const ends = axes.map((axis, i) => window[i].map((end) => nearestIndex(axis, end)));
  const isNear = (flat: number) =>
    indicesOf(axes, flat).every((index, axis) => index >= ends[axis][0] - 2 && index <= ends[axis][1] + 2);
  return { axes, values: values.map((value, flat) => (isNear(flat) ? value : NaN)) };
}

export function peakIndices({ axes, values }: Grid): number[] {
  return indicesOf(axes, Math.max(0, values.indexOf(extent(values)[1])));
}

export function nearestIndex(axis: number[], value: number): number {
  const distances = axis.map((at) => Math.abs(at - value));
  return distances.indexOf(extent(distances)[0]);
}

/** Multilinear interpolation. */
export function gridValue({ axes, values }: Grid, point: number[]): number {
  if (axes.length === 0) return values[0];
  const [first, ...rest] = axes;
  const stride = values.length / first.length;
  const nearest = nearestIndex(first, point[0]);
  const near = [nearest - 1, nearest, nearest + 1].filter((i) => i >= 0 && i < first.length);
  const inner = (i: number) =>
    gridValue({ axes: rest, values: values.slice(i * stride, (i + 1) * stride) }, point.slice(1));
  return interpolate(
    near.map((i) => first[i]),
    near.map(inner),
    point[0],
  );
}
