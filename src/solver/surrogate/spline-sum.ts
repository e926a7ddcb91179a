import { each, total, unrolled } from '../linalg/unrolled';
import type { SplineAxis } from './spline-axis';
import { derivativeSlot, slotCount, slotsUpTo, type DerivativeOrder } from './surface';

/** With more inputs than this the code would be too long to optimise, so the rest are looped over. */
const MOST_UNROLLED = 3;

type Sum = (
  coefficients: Float64Array,
  corner: number,
  strides: Int32Array,
  weights: Float64Array[],
  out: Float64Array,
) => void;

/** A temporary that holds a derivative by the inputs in `by`. */
interface Partial {
  name: string;
  by: number[];
}

/** Sums over one input after another, so that all the derivatives share the inner sums. */
function writeSum(count: number, order: DerivativeOrder): string {
  const lines: string[] = [];
  const hold = (value: string) => `t${lines.push(`const t${lines.length} = ${value};`) - 1}`;
  const sumOver = (inputs: number, corner: string): Partial[] => {
    if (inputs === 0) return [{ name: hold(`coefficients[${corner}]`), by: [] }];
    const axis = inputs - 1;
    const inner = [0, 1, 2, 3].map((k) =>
      sumOver(axis, k === 0 ? corner : axis === 0 ? `${corner} + ${k}` : hold(`${corner} + ${k} * s${axis}`)),
    );
    return inner[0].flatMap(({ by }, p) =>
      Array.from({ length: order + 1 - by.length }, (_, times) => ({
        name: hold(total(4, (k) => `w${axis}_${4 * times + k} * ${inner[k][p].name}`)),
        by: [...by, ...new Array<number>(times).fill(axis)],
      })),
    );
  };
  const outputs = sumOver(count, 'corner').map(
    ({ name, by }) => `out[${derivativeSlot(count, by)}] = ${name};`,
  );
  const loads = each(
    count,
    (i) => `const s${i} = strides[${i}], w${i} = weights[${i}];
      ${each(4 * (order + 1), (k) => `const w${i}_${k} = w${i}[${k}];`)}`,
  );
  return [loads, ...lines, ...outputs].join('\n');
}

/** The sum of coefficients times B-splines, and its derivatives, where the axes were last located. */
export class SplineSum {
  private readonly weights: Float64Array[];
  private readonly sums: Sum[];
  /** `partial[n]` takes the sum over the first n inputs, laid out as a surface of n inputs. */
  private readonly partial: Float64Array[];

  constructor(
    axes: readonly SplineAxis[],
    readonly strides: Int32Array,
  ) {
    const count = Math.min(axes.length, MOST_UNROLLED);
    this.weights = axes.map((axis) => axis.weights);
    this.sums = ([0, 1, 2] as const).map((order) =>
      unrolled<Sum>(`spline ${count} ${order}`, 'coefficients, corner, strides, weights, out', () =>
        writeSum(count, order),
      ),
    );
    this.partial = axes.map((_, n) => new Float64Array(slotCount(n)));
  }

  /** Over the first `count` inputs, with the coefficients that start at `corner`. */
  over(count: number, coefficients: Float64Array, corner: number, order: DerivativeOrder, out: Float64Array) {
    if (count <= MOST_UNROLLED) this.sums[order](coefficients, corner, this.strides, this.weights, out);
    else this.overLast(count, coefficients, corner, order, out);
  }

  /** As four sums over one input fewer. */
  private overLast(
    count: number,
    coefficients: Float64Array,
    corner: number,
    order: DerivativeOrder,
    out: Float64Array,
  ): void {
    const n = count - 1;
    const inner = this.partial[n];
    const w = this.weights[n];
    const lastRow = inner.length + 1;
    const slots = slotsUpTo(count, order);
    for (let slot = 0; slot < slots; slot++) out[slot] = 0;
    for (let k = 0; k < 4; k++) {
      this.over(n, coefficients, corner + k * this.strides[n], order, inner);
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
