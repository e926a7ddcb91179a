import { hessianSlot, slotCount, type DerivativeOrder, type Surface } from '../surrogate/surface';
import type { Field } from './field';

/** Values of a `Field`'s random fields: the even one, then one for each shape. */
export interface Correction {
  /** Adds each field, laid out as `Surface.evaluate` writes it, to its own buffer. It must not allocate. */
  addTo(inputs: Float64Array, order: DerivativeOrder, fields: Float64Array[]): void;
}

/** out += a × b, with derivatives. */
function addProduct(
  out: Float64Array,
  a: Float64Array,
  b: Float64Array,
  dimension: number,
  order: DerivativeOrder,
) {
  out[0] += a[0] * b[0];
  if (order === 0) return;
  for (let i = 1; i <= dimension; i++) {
    out[i] += a[i] * b[0] + a[0] * b[i];
    if (order === 1) continue;
    for (let j = 1; j <= i; j++) {
      const slot = hessianSlot(dimension, i - 1, j - 1);
      out[slot] += a[slot] * b[0] + a[i] * b[j] + a[j] * b[i] + a[0] * b[slot];
    }
  }
}

/** The nominal coefficient plus weight × (even × F₀ + Σ shape_e × F_e). */
export class CorrectedSurface implements Surface {
  readonly dimension: number;
  readonly dataRange: Surface['dataRange'];
  readonly coverage: Surface['coverage'];
  private readonly fields: Float64Array[];
  private readonly factor: Float64Array;
  private readonly sum: Float64Array;

  constructor(
    private readonly field: Field,
    private readonly corrections: readonly Correction[],
  ) {
    ({
      dimension: this.dimension,
      dataRange: this.dataRange,
      coverage: this.coverage,
    } = field.stated.nominal);
    const buffer = () => new Float64Array(slotCount(this.dimension));
    this.fields = Array.from({ length: 1 + field.shapes.length }, buffer);
    [this.factor, this.sum] = [buffer(), buffer()];
  }

  evaluate(inputs: Float64Array, order: DerivativeOrder, out: Float64Array): void {
    const { dimension, fields, factor, sum } = this;
    const { stated, even, shapes } = this.field;
    const count = order === 0 ? 1 : order === 1 ? 1 + dimension : sum.length;
    for (const values of fields) for (let slot = 0; slot < count; slot++) values[slot] = 0;
    for (const correction of this.corrections) correction.addTo(inputs, order, fields);
    stated.nominal.evaluate(inputs, order, out);
    for (let slot = 0; slot < count; slot++) sum[slot] = even * fields[0][slot];
    for (let e = 0; e < shapes.length; e++) {
      shapes[e].evaluate(inputs, order, factor);
      addProduct(sum, factor, fields[1 + e], dimension, order);
    }
    const { weight } = stated.parts;
    if (weight) {
      weight.evaluate(inputs, order, factor);
      addProduct(out, factor, sum, dimension, order);
    } else for (let slot = 0; slot < count; slot++) out[slot] += sum[slot];
  }
}
