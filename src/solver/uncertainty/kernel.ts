import { valueAt } from '../surrogate/surface';
import type { Field } from './field';
import type { Reading } from './reading';

/** Layers of bumps, from twice an input's range in length down to a thirty-second of it. */
export const OCTAVES = 7;
/** A random field is a constant, and then the bumps. */
export const SPECTRUM = 1 + OCTAVES;
/** Where each variance stands: the even field's spectrum, the shaped fields', and a bias that no one declared. */
export const [EVEN, SHAPED, BIAS, LAYERS] = [0, SPECTRUM, 2 * SPECTRUM, 2 * SPECTRUM + 1];
/** A correlation below this is nothing. */
export const NEGLIGIBLE = 1e-14;

/** A term of a reading, with all that its covariances need. The weights are in `even` and `shaped`. */
export interface Point {
  coefficient: number;
  /** The inputs times the field's scales. */
  x: Float64Array;
  layered: readonly boolean[];
  even: number;
  shaped: Float64Array;
}

/** Readings come in many shapes of object, so what the kernel needs of one is copied here. */
export interface Site extends Pick<Reading, 'channel' | 'level' | 'bias' | 'variance'> {
  points: Point[];
}

export function siteOf(fields: readonly Field[], reading: Reading): Site {
  const points = reading.terms.map(({ coefficient, at, weight }) => {
    const { stated, even, shapes, scales, layered } = fields[coefficient];
    const size = weight * stated.weightAt(at);
    return {
      coefficient,
      x: new Float64Array(at.map((value, axis) => value * scales[axis])),
      layered,
      even: size * even,
      shaped: new Float64Array(
        shapes.map(
          ({ ofNominal, ofOther, other }) =>
            size *
            ((ofNominal && ofNominal * valueAt(stated.nominal, at)) +
              (other ? ofOther * valueAt(other, at) : 0)),
        ),
      ),
    };
  });
  const { channel, level, bias, variance } = reading;
  return { channel, level, bias, variance, points };
}

const overlap = { even: 0.5, shaped: 0.5, common: 0.5, first: 0.5 };

/** The products of two points' weights, and ψ₁ as its `common` and layered parts. A reused object. */
function overlapOf(p: Point, q: Point): typeof overlap {
  let given = 0;
  let layered = 0;
  let shaped = 0;
  for (let i = 0; i < p.x.length; i++) {
    const square = (p.x[i] - q.x[i]) * (p.x[i] - q.x[i]);
    if (p.layered[i]) layered += square;
    else given += square;
  }
  for (let e = 0; e < p.shaped.length; e++) shaped += p.shaped[e] * q.shaped[e];
  overlap.even = p.even * q.even;
  overlap.shaped = shaped;
  overlap.common = given === 0 ? 1 : Math.exp(-given);
  overlap.first = Math.exp(-layered);
  return overlap;
}

/**
 * The covariance of two readings, less their noise, is linear in the layers' variances v:
 *
 *     Σ_m (v_m even even′ + v_(8+m) Σ_e shape_e shape_e′) ψ_m + bias² level level′
 *     ψ_0 = 1,    ψ_m = exp(−Σ_given Δx² − 4^(m−1) Σ_layered Δx²)
 *
 * This writes the factor of each v to `out`. Declared biases are apart, in `sharedBias`.
 */
export function layerCovariances(a: Site, b: Site, out: Float64Array): Float64Array {
  out.fill(0);
  for (const p of a.points) {
    for (const q of b.points) {
      if (p.coefficient !== q.coefficient) continue;
      const { even, shaped, common, first } = overlapOf(p, q);
      out[EVEN] += even;
      out[SHAPED] += shaped;
      for (let m = 1, psi = first; m < SPECTRUM && psi > NEGLIGIBLE; m++) {
        out[EVEN + m] += even * common * psi;
        out[SHAPED + m] += shaped * common * psi;
        psi *= psi;
        psi *= psi;
      }
    }
  }
  if (shareChannel(a, b)) out[BIAS] = a.level * b.level;
  return out;
}

const shareChannel = (a: Site, b: Site) => a.channel !== '' && a.channel === b.channel;

export function sharedBias(a: Site, b: Site): number {
  return shareChannel(a, b) ? a.bias * b.bias * a.level * b.level : 0;
}

/** The sum of `layerCovariances` times `variances`, and `sharedBias`, in one pass: a design asks for millions. */
export function covariance(variances: Float64Array, a: Site, b: Site): number {
  let sum = shareChannel(a, b) ? variances[BIAS] * a.level * b.level + sharedBias(a, b) : 0;
  for (let i = 0; i < a.points.length; i++) {
    for (let j = 0; j < b.points.length; j++) {
      const p = a.points[i];
      const q = b.points[j];
      if (p.coefficient !== q.coefficient) continue;
      const { even, shaped, common, first } = overlapOf(p, q);
      let bumps = 0;
      for (let m = 1, psi = first; m < SPECTRUM && psi > NEGLIGIBLE; m++) {
        bumps += (variances[EVEN + m] * even + variances[SHAPED + m] * shaped) * psi;
        psi *= psi;
        psi *= psi;
      }
      sum += variances[EVEN] * even + variances[SHAPED] * shaped + common * bumps;
    }
  }
  return sum;
}
