import type { DerivativeOrder } from '../surrogate/surface';
import type { Correction } from './corrected-surface';
import type { Field } from './field';
import { EVEN, NEGLIGIBLE, SHAPED, SPECTRUM, type Point } from './kernel';

/** The kernel of `kernel.ts` about each centre, times that centre's weight: the form of every posterior mean. */
export class Bumps implements Correction {
  private readonly centres: Float64Array;
  /** For each centre, its weight in each field. */
  private readonly weights: Float64Array;
  private readonly constants: Float64Array;
  private readonly slopes: Float64Array;
  /** 1 for an input whose length halves from layer to layer. */
  private readonly steps: Uint8Array;
  /** Σ v ψ, Σ v ψ 4^m and Σ v ψ 16^m, for the even spectrum and then the shaped one. */
  private readonly sums = new Float64Array(6);

  constructor(
    private readonly field: Field,
    private readonly variances: Float64Array,
    centres: readonly { point: Point; weight: number }[],
  ) {
    const weights = centres.map(({ point, weight }) =>
      [point.even, ...point.shaped].map((size) => size * weight),
    );
    this.centres = Float64Array.from(centres.flatMap(({ point }) => point.x));
    this.weights = Float64Array.from(weights.flat());
    this.constants = Float64Array.from(
      { length: 1 + field.shapes.length },
      (_, e) => variances[e === 0 ? EVEN : SHAPED] * weights.reduce((sum, each) => sum + each[e], 0),
    );
    this.slopes = new Float64Array(field.scales.length);
    this.steps = Uint8Array.from(field.layered, Number);
  }

  addTo(inputs: Float64Array, order: DerivativeOrder, fields: Float64Array[]): void {
    const { centres, weights, slopes, steps, sums } = this;
    const { scales } = this.field;
    const dimension = scales.length;
    const count = fields.length;
    for (let e = 0; e < count; e++) fields[e][0] += this.constants[e];
    for (let c = 0; c * count < weights.length; c++) {
      let given = 0;
      let layered = 0;
      for (let i = 0; i < dimension; i++) {
        const offset = inputs[i] * scales[i] - centres[c * dimension + i];
        slopes[i] = -2 * offset * scales[i];
        if (steps[i] === 1) layered += offset * offset;
        else given += offset * offset;
      }
      this.sumLayers(Math.exp(-layered));
      const common = given === 0 ? 1 : Math.exp(-given);
      for (let e = 0; e < count; e++) {
        const out = fields[e];
        const first = e === 0 ? 0 : 3;
        const weight = common * weights[c * count + e];
        out[0] += weight * sums[first];
        if (order === 0) continue;
        for (let i = 0, slot = 1 + dimension; i < dimension; i++) {
          const once = weight * sums[first + steps[i]];
          out[1 + i] += once * slopes[i];
          if (order === 1) continue;
          for (let j = 0; j <= i; j++)
            out[slot++] += weight * sums[first + steps[i] + steps[j]] * slopes[i] * slopes[j];
          out[slot - 1] -= 2 * scales[i] * scales[i] * once;
        }
      }
    }
  }

  private sumLayers(longest: number): void {
    const { variances, sums } = this;
    let e0 = 0,
      e1 = 0,
      e2 = 0,
      s0 = 0,
      s1 = 0,
      s2 = 0;
    for (let m = 1, psi = longest, steepness = 1; m < SPECTRUM && psi > NEGLIGIBLE; m++, steepness *= 4) {
      const even = variances[EVEN + m] * psi;
      const shaped = variances[SHAPED + m] * psi;
      e0 += even;
      e1 += even * steepness;
      e2 += even * steepness * steepness;
      s0 += shaped;
      s1 += shaped * steepness;
      s2 += shaped * steepness * steepness;
      psi *= psi;
      psi *= psi;
    }
    sums[0] = e0;
    sums[1] = e1;
    sums[2] = e2;
    sums[3] = s0;
    sums[4] = s1;
    sums[5] = s2;
  }
}
