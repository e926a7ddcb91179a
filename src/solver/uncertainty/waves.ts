import type { Random } from '../../shared/random';
import type { DerivativeOrder } from '../surrogate/surface';
import type { Correction } from './corrected-surface';
import type { Field } from './field';
import { EVEN, SHAPED, SPECTRUM } from './kernel';

const WAVES_PER_LAYER = 4;

/**
 * One draw of the random fields, as sums of waves whose frequencies are drawn from each layer's spectrum.
 * Over many draws the covariance is exactly the kernel's, and the value at any one place is exactly Gaussian.
 */
export class Waves implements Correction {
  private readonly constants: number[] = [];
  private readonly waves: { field: number; amplitude: number; phase: number; frequencies: Float64Array }[] =
    [];

  constructor({ shapes, scales, layered }: Field, variances: Float64Array, random: Random) {
    for (let field = 0; field <= shapes.length; field++) {
      const start = field === 0 ? EVEN : SHAPED;
      this.constants.push(Math.sqrt(variances[start]) * random.normal());
      for (let m = 1; m < SPECTRUM; m++) {
        for (let w = 0; w < WAVES_PER_LAYER && variances[start + m] > 0; w++) {
          const [a, b] = [random.normal(), random.normal()];
          this.waves.push({
            field,
            amplitude: Math.sqrt(variances[start + m] / WAVES_PER_LAYER) * Math.hypot(a, b),
            phase: Math.atan2(a, b),
            frequencies: Float64Array.from(
              scales,
              (scale, i) => Math.SQRT2 * random.normal() * scale * (layered[i] ? 2 ** (m - 1) : 1),
            ),
          });
        }
      }
    }
  }

  addTo(inputs: Float64Array, order: DerivativeOrder, fields: Float64Array[]): void {
    for (let e = 0; e < fields.length; e++) fields[e][0] += this.constants[e];
    for (const { field, amplitude, phase, frequencies } of this.waves) {
      const out = fields[field];
      const dimension = frequencies.length;
      let angle = phase;
      for (let i = 0; i < dimension; i++) angle += frequencies[i] * inputs[i];
      const value = amplitude * Math.cos(angle);
      out[0] += value;
      if (order === 0) continue;
      const slope = -amplitude * Math.sin(angle);
      for (let i = 0, slot = 1 + dimension; i < dimension; i++) {
        out[1 + i] += slope * frequencies[i];
        for (let j = 0; j <= i && order === 2; j++) out[slot++] -= value * frequencies[i] * frequencies[j];
      }
    }
  }
}
