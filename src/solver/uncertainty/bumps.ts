import { each, total, unrolled } from '../linalg/unrolled';
import { hessianSlot, slotCount, slotsUpTo, type DerivativeOrder } from '../surrogate/surface';
import type { Correction } from './corrected-surface';
import type { Field } from './field';
import { EVEN, NEGLIGIBLE, OCTAVES, SHAPED, type Point } from './kernel';

type Sum = (
  inputs: Float64Array,
  scales: Float64Array,
  variances: Float64Array,
  centres: Float64Array,
  fields: Float64Array,
) => void;

/*
 * About one centre, with d the scaled offset and g_i = −2 d_i scale_i, a field and its derivatives are
 *
 *     S₀,    S_(l_i) g_i,    S_(l_i + l_j) g_i g_j − 2 scale_i² S_(l_i) δ_ij,    S_p = Σ_m v_m ψ_m 4^(p (m − 1))
 *
 * where l_i is 1 for an input whose length halves from layer to layer, and otherwise 0.
 */
function writeSum(layered: readonly boolean[], fieldCount: number, order: DerivativeOrder): string {
  const dimension = layered.length;
  const spectra = fieldCount > 1 ? [EVEN, SHAPED] : [EVEN];
  const squares = (which: boolean) => total(dimension, (i) => (layered[i] === which ? `d${i} * d${i}` : '0'));
  const eachSum = (code: (name: string, start: number, power: number) => string) =>
    spectra.map((start) => each(order + 1, (power) => code(`s${start}_${power}`, start, power))).join('\n');
  const eachSlot = (code: (name: string, place: number) => string) =>
    each(fieldCount, (e) =>
      each(slotsUpTo(dimension, order), (slot) => code(`f${e}_${slot}`, e * slotCount(dimension) + slot)),
    );
  const addField = (e: number) => {
    const weighted = (...by: number[]) => `w${e}_${by.filter((i) => layered[i]).length}`;
    const curvature = (i: number, j: number) =>
      `f${e}_${hessianSlot(dimension, i, j)} += ${weighted(i, j)} * g${i} * g${j}` +
      (i === j ? ` - 2 * k${i} * k${i} * ${weighted(i)};` : ';');
    return `const w${e} = common * centres[at + ${dimension + e}];
      ${each(order + 1, (power) => `const w${e}_${power} = w${e} * s${e === 0 ? EVEN : SHAPED}_${power};`)}
      f${e}_0 += ${weighted()};
      ${each(order > 0 ? dimension : 0, (i) => `f${e}_${1 + i} += ${weighted(i)} * g${i};`)}
      ${each(order > 1 ? dimension : 0, (i) => each(i + 1, (j) => curvature(i, j)))}`;
  };
  const addLayer = (m: number) => `if (!(psi > ${NEGLIGIBLE})) break layers;
    ${eachSum((name, start, power) => `${name} += v${start + m} * psi * ${4 ** (power * (m - 1))};`)}
    psi *= psi; psi *= psi;`;
  return `${each(dimension, (i) => `const k${i} = scales[${i}], x${i} = inputs[${i}] * k${i};`)}
    ${spectra.map((start) => each(OCTAVES, (m) => `const v${start + m + 1} = variances[${start + m + 1}];`)).join('')}
    ${eachSlot((name, place) => `let ${name} = fields[${place}];`)}
    for (let at = 0; at < centres.length; at += ${dimension + fieldCount}) {
      ${each(dimension, (i) => `const d${i} = x${i} - centres[at + ${i}], g${i} = -2 * d${i} * k${i};`)}
      const common = ${layered.includes(false) ? `Math.exp(-(${squares(false)}))` : 1};
      let psi = ${layered.includes(true) ? `Math.exp(-(${squares(true)}))` : 1};
      ${eachSum((name) => `let ${name} = 0;`)}
      layers: { ${each(OCTAVES, (m) => addLayer(m + 1))} }
      ${each(fieldCount, addField)}
    }
    ${eachSlot((name, place) => `fields[${place}] = ${name};`)}`;
}

/** The kernel of `kernel.ts` about each centre, times that centre's weight: the form of every posterior mean. */
export class Bumps implements Correction {
  /** For each centre, its scaled inputs and then its weight in each field. */
  private readonly centres: Float64Array;
  private readonly constants: Float64Array;
  private readonly scales: Float64Array;
  private readonly sums: Sum[];

  constructor(
    { shapes, scales, layered }: Field,
    private readonly variances: Float64Array,
    centres: readonly { point: Point; weight: number }[],
  ) {
    const fieldCount = 1 + shapes.length;
    const weights = centres.map(({ point, weight }) =>
      [point.even, ...point.shaped].map((size) => size * weight),
    );
    this.centres = new Float64Array(centres.flatMap(({ point }, c) => [...point.x, ...weights[c]]));
    this.constants = Float64Array.from(
      { length: fieldCount },
      (_, e) => variances[e === 0 ? EVEN : SHAPED] * weights.reduce((sum, own) => sum + own[e], 0),
    );
    this.scales = new Float64Array(scales);
    this.sums = ([0, 1, 2] as const).map((order) =>
      unrolled<Sum>(
        `bumps ${layered} ${fieldCount} ${order}`,
        'inputs, scales, variances, centres, fields',
        () => writeSum(layered, fieldCount, order),
      ),
    );
  }

  addTo(inputs: Float64Array, order: DerivativeOrder, fields: Float64Array, stride: number): void {
    const { constants } = this;
    for (let e = 0; e < constants.length; e++) fields[e * stride] += constants[e];
    this.sums[order](inputs, this.scales, this.variances, this.centres, fields);
  }
}
