import type { Random } from '../../shared/random';
import type { DerivativeOrder } from '../surrogate/surface';
import type { Correction } from './corrected-surface';
import type { Field } from './field';
import { EVEN, SHAPED, SPECTRUM } from './kernel';

const WAVES_PER_LAYER = 4;
const TURN = 2 * Math.PI;

/** cos(2π turns), to rounding, from the sine's series. `Math.cos` would take most of a random flight's time. */
function cosine(turns: number): number {
  const x = TURN * (0.25 - Math.abs(turns - Math.floor(turns + 0.5)));
  const x2 = x * x;
  const x4 = x2 * x2;
  const low = 1 - x2 * (1 / 6) + x4 * (1 / 120 - x2 * (1 / 5040));
  const middle = 1 / 362880 - x2 * (1 / 39916800) + x4 * (1 / 6227020800 - x2 * (1 / 1307674368000));
  const high = 1 / 355687428096000 - x2 * (1 / 121645100408832000);
  return x * (low + x4 * x4 * (middle + x4 * x4 * high));
}

/**
 * One draw of the random fields, as sums of waves whose frequencies are drawn from each layer's spectrum.
 * Over many draws the covariance is exactly the kernel's, and the value at any one place is exactly Gaussian.
 */
export class Waves implements Correction {
  private readonly dimension: number;
  private readonly constants: number[] = [];
  /** For each field, wave after wave: its amplitude, and its phase and frequencies in turns. */
  private readonly waves: Float64Array[] = [];

  constructor({ shapes, scales, layered }: Field, variances: Float64Array, random: Random) {
    this.dimension = scales.length;
    for (let field = 0; field <= shapes.length; field++) {
      const start = field === 0 ? EVEN : SHAPED;
      const waves: number[] = [];
      this.constants.push(Math.sqrt(variances[start]) * random.normal());
      for (let m = 1; m < SPECTRUM; m++) {
        for (let w = 0; w < WAVES_PER_LAYER && variances[start + m] > 0; w++) {
          const [a, b] = [random.normal(), random.normal()];
          waves.push(
            Math.sqrt((variances[start + m] / WAVES_PER_LAYER) * (a * a + b * b)),
            Math.atan2(a, b) / TURN,
          );
          scales.forEach((scale, i) =>
            waves.push((Math.SQRT2 * random.normal() * scale * (layered[i] ? 1 << (m - 1) : 1)) / TURN),
          );
        }
      }
      this.waves.push(new Float64Array(waves));
    }
  }

  addTo(inputs: Float64Array, order: DerivativeOrder, fields: Float64Array, stride: number): void {
    const { dimension } = this;
    for (let e = 0; e < this.waves.length; e++) {
      const waves = this.waves[e];
      let sum = this.constants[e];
      for (let at = 0; at < waves.length; at += 2 + dimension) {
        let turns = waves[at + 1];
        for (let i = 0; i < dimension; i++) turns += waves[at + 2 + i] * inputs[i];
        const value = waves[at] * cosine(turns);
        sum += value;
        if (order === 0) continue;
        const slope = waves[at] * cosine(turns + 0.25);
        for (let i = 0, slot = e * stride + 1 + dimension; i < dimension; i++) {
          const frequency = TURN * waves[at + 2 + i];
          fields[e * stride + 1 + i] += slope * frequency;
          for (let j = 0; j <= i && order === 2; j++)
            fields[slot++] -= value * frequency * TURN * waves[at + 2 + j];
        }
      }
      fields[e * stride] += sum;
    }
  }
}
