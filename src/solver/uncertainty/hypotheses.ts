import { combinations } from '../../shared/numbers';
import { BIAS, EVEN, LAYERS, OCTAVES, SHAPED, SPECTRUM } from './kernel';

/** One guess at the error's size and shape, and at what the study left undeclared. */
export interface Hypothesis {
  /** Of the layers, as `kernel.ts` orders them. */
  variances: Float64Array;
  /** The variance of further noise, over the square of a typical reading. */
  scatter: number;
}

interface Trait {
  values: number[];
  odds: number[];
}

const trait = (values: number[], odds: number[]): Trait => ({ values, odds });
const powersOfTwo = (from: number, to: number) =>
  Array.from({ length: to - from + 1 }, (_, i) => 2 ** (from + i));

/** Against the stated error. Real tables are often far worse than stated, and seldom much better. */
const SIZES = powersOfTwo(-2, 7);
const SCATTERS = [0, ...powersOfTwo(-11, -1)];
const BIASES = [0, ...powersOfTwo(-8, 0)];

/** A hypothesis is one value of each, and they are independent beforehand. */
export const TRAITS = {
  size: trait(
    SIZES,
    SIZES.map((size) => (size < 1 ? size : size ** -0.7)),
  ),
  /** The part of the variance that no offset, factor or tilt explains. */
  bumps: trait([0.005, 0.05, 0.3, 0.8], [0.1, 0.3, 1, 3]),
  /** The layer in which the bumps are strongest. */
  peak: trait([2, 3, 4, 5, 6], [2, 1, 0.4, 0.1, 0.03]),
  /** The part that lies in the finest layer, which stands for all detail that no design resolves. */
  detail: trait([0.0002, 0.01, 0.2], [3, 0.3, 0.25]),
  /** The even part's variance. The shaped part has 2 less this. */
  evenness: trait([0.2, 1, 1.8], [1, 1, 1]),
  scatter: trait(
    SCATTERS,
    SCATTERS.map((scatter) => (scatter === 0 ? 1 : 0.03 * Math.min(1, 0.01 / scatter))),
  ),
  /** Between facilities, as a fraction of the reading. */
  bias: trait(
    BIASES,
    BIASES.map((bias) => (bias === 0 ? 1 : 0.05 * Math.min(1, 0.03 / bias))),
  ),
};

export type Traits = Record<keyof typeof TRAITS, number>;

/** What is left of the bumps' variance with each layer from their peak. */
const [FINER, COARSER] = [0.1, 0.5];
/** The longest layer is little more than a tilt, and takes this part of what the bumps leave. */
const TILT = 0.5;

/** The variances of a field of unit variance. */
function spectrum(bumps: number, peak: number, detail: number): Float64Array {
  const strengths = Array.from({ length: OCTAVES }, (_, i) =>
    i + 1 > peak ? FINER ** (i + 1 - peak) : COARSER ** (peak - i - 1),
  );
  const total = strengths.reduce((sum, strength) => sum + strength, 0);
  const variances = Float64Array.from([0, ...strengths], (strength) => (bumps * strength) / total);
  variances[0] = (1 - bumps) * (1 - TILT);
  variances[1] += (1 - bumps) * TILT;
  return variances.map((variance, m) => (1 - detail) * variance + (m === OCTAVES ? detail : 0));
}

const spectra = new Map<number, Float64Array>();

/** The same array for the same shape. */
export function spectrumOf({ bumps, peak, detail }: Pick<Traits, 'bumps' | 'peak' | 'detail'>): Float64Array {
  const key = (1e6 * peak + 1e5 * bumps + 500 * detail) | 0; // A whole number is the quickest key.
  let unit = spectra.get(key);
  if (!unit) spectra.set(key, (unit = spectrum(bumps, peak, detail)));
  return unit;
}

/** The weighted mean of the variances that some traits give, without any bias. */
export function average<One extends { weight: number }>(
  weighted: readonly One[],
  traitsOf: (one: One) => Traits,
) {
  const total = weighted.reduce((sum, { weight }) => sum + weight, 0);
  const mean = new Float64Array(LAYERS);
  for (const one of weighted) {
    const traits = traitsOf(one);
    const { size, evenness } = traits;
    const [unit, variance] = [spectrumOf(traits), (size * size * one.weight) / total];
    for (let m = 0; m < SPECTRUM; m++) {
      mean[EVEN + m] += variance * evenness * unit[m];
      mean[SHAPED + m] += variance * (2 - evenness) * unit[m];
    }
  }
  return mean;
}

/** Before any measurement: the stated size, with every shape as likely as it is thought to be. */
export const AS_STATED: Hypothesis = {
  scatter: 0,
  variances: average(
    combinations([TRAITS.bumps, TRAITS.peak, TRAITS.detail].map(({ values }) => [...values.keys()])).map(
      ([b, p, d]) => {
        const [bumps, peak, detail] = [
          TRAITS.bumps.values[b],
          TRAITS.peak.values[p],
          TRAITS.detail.values[d],
        ];
        return {
          traits: { size: 1, bumps, peak, detail, evenness: 1, scatter: 0, bias: 0 },
          weight: TRAITS.bumps.odds[b] * TRAITS.peak.odds[p] * TRAITS.detail.odds[d],
        };
      },
    ),
    ({ traits }) => traits,
  ),
};

/** Against the stated error. */
export function sizeOf({ variances }: Hypothesis): number {
  return Math.sqrt(variances.subarray(0, BIAS).reduce((sum, variance) => sum + variance, 0) / 2);
}

/** The part of the prior shape that up to `FEW_SITES` sites leave standing. */
const [UNTESTED_SHAPE, FEW_SITES] = [0.07, 8];

/** A few points that lie smoothly along one input say little of the others, so some of the prior shape is kept. */
export function tempered(learned: Hypothesis, sites: number): Hypothesis {
  const kept = UNTESTED_SHAPE * Math.min(1, (FEW_SITES / sites) ** 2);
  const prior = enlarged(AS_STATED, sizeOf(learned)).variances;
  const variances = learned.variances.map((variance, l) =>
    l === BIAS ? variance : variance + kept * (prior[l] - variance),
  );
  return { ...learned, variances };
}

/** The layer whose length is an eighth of a range. */
const FIRST_FINE = 5;

/** The part of the variance that lies in that layer and the finer ones. */
export function fineShare(hypothesis: Hypothesis): number {
  const fine = hypothesis.variances.subarray(0, BIAS).filter((_, l) => l % SPECTRUM >= FIRST_FINE);
  return fine.reduce((sum, variance) => sum + variance, 0) / (2 * sizeOf(hypothesis) ** 2);
}

export function enlarged({ variances, scatter }: Hypothesis, factor: number): Hypothesis {
  return {
    variances: variances.map((variance, l) => (l === BIAS ? variance : variance * factor ** 2)),
    scatter,
  };
}

/** The same size, with half of the variance moved into the fine layers. */
export function roughened(hypothesis: Hypothesis): Hypothesis {
  const variances = hypothesis.variances.map((variance, l) => (l === BIAS ? variance : variance / 2));
  for (const start of [EVEN, SHAPED]) {
    const half = variances.subarray(start, start + SPECTRUM).reduce((sum, variance) => sum + variance, 0);
    for (let m = FIRST_FINE; m < SPECTRUM; m++) variances[start + m] += half / (SPECTRUM - FIRST_FINE);
  }
  return { ...hypothesis, variances };
}
