import { AxisInterpolator, type SplineAxis } from './spline-axis';
import { slotCount, type DerivativeOrder, type Surface } from './surface';

/** Values at every combination of the levels. The first input varies fastest. */
export interface Grid {
  levels: Float64Array[];
  values: Float64Array;
}

export function stridesOf(counts: readonly number[]): number[] {
  const strides = [1];
  for (const count of counts) strides.push(strides[strides.length - 1] * count);
  return strides;
}

/** A tensor product of cubic B-splines. */
export class TensorSpline implements Surface {
  readonly dimension: number;
  private readonly strides: Int32Array;
  /** `partial[n]` takes the sum over the first n inputs, laid out as a surface of n inputs. */
  private readonly partial: Float64Array[];

  constructor(
    private readonly axes: readonly SplineAxis[],
    private readonly coefficients: Float64Array,
    /** How many coefficients there are along each input. */
    counts = axes.map((axis) => axis.count),
  ) {
    this.dimension = axes.length;
    this.strides = Int32Array.from(stridesOf(counts));
    this.partial = axes.map((_, n) => new Float64Array(slotCount(n)));
  }

  evaluate(inputs: Float64Array, order: DerivativeOrder, out: Float64Array): void {
    let corner = 0;
    for (let i = 0; i < this.dimension; i++) corner += this.strides[i] * this.axes[i].locate(inputs, i);
    this.sumFrom(corner, order, out);
  }

  /** Evaluates where the axes were last located, with the coefficients that start at `corner`. */
  sumFrom(corner: number, order: DerivativeOrder, out: Float64Array): void {
    if (this.dimension === 1) this.sumLine(corner, order, out);
    else this.sum(this.dimension, corner, order, out);
  }

  private sumLine(corner: number, order: DerivativeOrder, out: Float64Array): void {
    const c = this.coefficients;
    const w = this.axes[0].weights;
    for (let n = 0, k = 0; n <= order; n++, k += 4) {
      out[n] =
        w[k] * c[corner] + w[k + 1] * c[corner + 1] + w[k + 2] * c[corner + 2] + w[k + 3] * c[corner + 3];
    }
  }

  private sumPlane(corner: number, order: DerivativeOrder, out: Float64Array): void {
    const c = this.coefficients;
    const wx = this.axes[0].weights;
    const wy = this.axes[1].weights;
    let f = 0, fx = 0, fy = 0, fxx = 0, fxy = 0, fyy = 0; // prettier-ignore
    for (let k = 0, at = corner; k < 4; k++, at += this.strides[1]) {
      const c0 = c[at], c1 = c[at + 1], c2 = c[at + 2], c3 = c[at + 3]; // prettier-ignore
      const value = wx[0] * c0 + wx[1] * c1 + wx[2] * c2 + wx[3] * c3;
      f += wy[k] * value;
      if (order === 0) continue;
      const slope = wx[4] * c0 + wx[5] * c1 + wx[6] * c2 + wx[7] * c3;
      fx += wy[k] * slope;
      fy += wy[4 + k] * value;
      if (order === 1) continue;
      fxx += wy[k] * (wx[8] * c0 + wx[9] * c1 + wx[10] * c2 + wx[11] * c3);
      fxy += wy[4 + k] * slope;
      fyy += wy[8 + k] * value;
    }
    out[0] = f;
    if (order === 0) return;
    out[1] = fx;
    out[2] = fy;
    if (order === 1) return;
    out[3] = fxx;
    out[4] = fxy;
    out[5] = fyy;
  }

  /** Sums over the first `count` inputs, as four sums over one input fewer. */
  private sum(count: number, corner: number, order: DerivativeOrder, out: Float64Array): void {
    if (count === 2) return this.sumPlane(corner, order, out);
    const n = count - 1;
    const inner = this.partial[n];
    const w = this.axes[n].weights;
    const lastRow = inner.length + 1;
    const slots = order === 0 ? 1 : order === 1 ? 1 + count : lastRow + count;
    for (let slot = 0; slot < slots; slot++) out[slot] = 0;
    for (let k = 0; k < 4; k++) {
      this.sum(n, corner + k * this.strides[n], order, inner);
      out[0] += w[k] * inner[0];
      if (order === 0) continue;
      for (let i = 1; i <= n; i++) out[i] += w[k] * inner[i];
      out[count] += w[4 + k] * inner[0];
      if (order === 1) continue;
      for (let slot = count; slot < inner.length; slot++) out[slot + 1] += w[k] * inner[slot];
      for (let i = 0; i < n; i++) out[lastRow + i] += w[4 + k] * inner[1 + i];
      out[lastRow + n] += w[8 + k] * inner[0];
    }
  }
}

/** The not-a-knot spline through a full grid, solved one input at a time. */
export function interpolateGrid({ levels, values }: Grid): TensorSpline {
  let current = values;
  let stride = 1;
  const axes = levels.map((sites) => {
    const interpolator = new AxisInterpolator(sites);
    const { count } = interpolator.axis;
    const blocks = current.length / (stride * sites.length);
    const next = new Float64Array(stride * count * blocks);
    const line = new Float64Array(count);
    for (let block = 0; block < blocks; block++) {
      for (let offset = 0; offset < stride; offset++) {
        for (let k = 0; k < sites.length; k++)
          line[k] = current[(block * sites.length + k) * stride + offset];
        interpolator.solve(line);
        for (let k = 0; k < count; k++) next[(block * count + k) * stride + offset] = line[k];
      }
    }
    current = next;
    stride *= count;
    return interpolator.axis;
  });
  return new TensorSpline(axes, current);
}
