import { AxisInterpolator, type SplineAxis } from './spline-axis';
import { SplineSum } from './spline-sum';
import type { DerivativeOrder, Surface } from './surface';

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
  private readonly sum: SplineSum;

  constructor(
    private readonly axes: readonly SplineAxis[],
    private readonly coefficients: Float64Array,
  ) {
    this.dimension = axes.length;
    this.sum = new SplineSum(axes, Int32Array.from(stridesOf(axes.map((axis) => axis.count))));
  }

  evaluate(inputs: Float64Array, order: DerivativeOrder, out: Float64Array): void {
    const { dimension, axes, sum } = this;
    let corner = 0;
    for (let i = 0; i < dimension; i++) corner += sum.strides[i] * axes[i].locate(inputs, i, order);
    sum.over(dimension, this.coefficients, corner, order, out);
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
