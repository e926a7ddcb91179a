import { each, total, unrolled } from '../linalg/unrolled';
import { hessianSlot, slotCount, slotsUpTo, type DerivativeOrder, type Surface } from '../surrogate/surface';
import type { Field } from './field';

/** Values of a `Field`'s random fields: the even one, then one for each shape. */
export interface Correction {
  /** Adds each field, laid out as `Surface.evaluate` writes it, `stride` after the last. It must not allocate. */
  addTo(inputs: Float64Array, order: DerivativeOrder, fields: Float64Array, stride: number): void;
}

type Combine = (
  field: Field,
  inputs: Float64Array,
  fields: Float64Array,
  other: Float64Array,
  out: Float64Array,
) => void;

/** Each slot of a × b, by the product rule. The factors' slots are the variables a0, a1 and so on. */
function productSlots(dimension: number, a: string, b: string): string[] {
  const slots = Array.from({ length: slotCount(dimension) }, (_, slot) =>
    slot === 0 ? `${a}0 * ${b}0` : `${a}${slot} * ${b}0 + ${a}0 * ${b}${slot}`,
  );
  for (let i = 1; i <= dimension; i++) {
    for (let j = 1; j <= i; j++)
      slots[hessianSlot(dimension, i - 1, j - 1)] += ` + ${a}${i} * ${b}${j} + ${a}${j} * ${b}${i}`;
  }
  return slots;
}

/** Takes the nominal from `out` and leaves the corrected value there. It empties `fields` for the next call. */
function writeCombination({ shapes, stated, scales: { length } }: Field, order: DerivativeOrder): string {
  const eachSlot = (code: (slot: number) => string) => each(slotsUpTo(length, order), code);
  const readField = (e: number) =>
    eachSlot((slot) => {
      const place = e * slotCount(length) + slot;
      return `const f${e}_${slot} = fields[${place}]; fields[${place}] = 0;`;
    });
  const readShape = (e: number) => `const shape${e} = field.shapes[${e}];
    ${shapes[e].other ? `shape${e}.other.evaluate(inputs, ${order}, other);` : ''}
    ${eachSlot(
      (slot) =>
        `const s${e}_${slot} = shape${e}.ofNominal * n${slot}` +
        (shapes[e].other ? ` + shape${e}.ofOther * other[${slot}];` : ';'),
    )}`;
  const products = shapes.map((_, e) => productSlots(length, `s${e}_`, `f${e + 1}_`));
  const weighted = productSlots(length, 'w', 'sum');
  const weigh = `field.stated.parts.weight.evaluate(inputs, ${order}, other);
    ${eachSlot((slot) => `const w${slot} = other[${slot}];`)}`;
  return `${eachSlot((slot) => `const n${slot} = out[${slot}];`)}
    ${each(1 + shapes.length, readField)}
    ${each(shapes.length, readShape)}
    ${eachSlot((slot) => `const sum${slot} = field.even * f0_${slot} + ${total(shapes.length, (e) => products[e][slot])};`)}
    ${stated.parts.weight ? weigh : ''}
    ${eachSlot((slot) => `out[${slot}] = n${slot} + (${stated.parts.weight ? weighted[slot] : `sum${slot}`});`)}`;
}

/** The nominal coefficient plus weight × (even × F₀ + Σ shape_e × F_e). */
export class CorrectedSurface implements Surface {
  readonly dimension: number;
  readonly dataRange: Surface['dataRange'];
  readonly coverage: Surface['coverage'];
  private readonly nominal: Surface;
  private readonly fields: Float64Array;
  private readonly other: Float64Array;
  private readonly combinations: Combine[];

  constructor(
    private readonly field: Field,
    private readonly corrections: readonly Correction[],
  ) {
    const { stated, shapes } = field;
    this.nominal = stated.nominal;
    ({ dimension: this.dimension, dataRange: this.dataRange, coverage: this.coverage } = stated.nominal);
    this.other = new Float64Array(slotCount(this.dimension));
    this.fields = new Float64Array((1 + shapes.length) * this.other.length);
    const form = [this.dimension, !stated.parts.weight, ...shapes.map(({ other }) => !other)];
    this.combinations = ([0, 1, 2] as const).map((order) =>
      unrolled<Combine>(`correction ${order} ${form}`, 'field, inputs, fields, other, out', () =>
        writeCombination(field, order),
      ),
    );
  }

  evaluate(inputs: Float64Array, order: DerivativeOrder, out: Float64Array): void {
    const { corrections, fields, other } = this;
    this.nominal.evaluate(inputs, order, out);
    for (let c = 0; c < corrections.length; c++) corrections[c].addTo(inputs, order, fields, other.length);
    this.combinations[order](this.field, inputs, fields, other, out);
  }
}
