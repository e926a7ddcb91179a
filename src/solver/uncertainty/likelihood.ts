import { noiseVariance, type Evidence } from './evidence';
import { spectrumOf, type Traits } from './hypotheses';
import { BIAS, EVEN, layerCovariances, LAYERS, SHAPED, sharedBias, SPECTRUM } from './kernel';

/** The log of the probability of the evidence under a hypothesis, less a constant. Every trial asks thousands of times. */
export function marginalLikelihood({ sites, pools, typicalLevel }: Evidence): (traits: Traits) => number {
  // Lower triangles, row by row.
  const pairs = (sites.length * (sites.length + 1)) / 2;
  const layers = new Float64Array(pairs * LAYERS);
  const declared = new Float64Array(pairs);
  for (let i = 0, p = 0; i < sites.length; i++) {
    for (let j = 0; j <= i; j++, p++) {
      layerCovariances(sites[i], sites[j], layers.subarray(p * LAYERS, (p + 1) * LAYERS));
      declared[p] = sharedBias(sites[i], sites[j]);
    }
  }
  // Hypotheses that differ only in their sizes share these: for each pair, the even field's part and the shaped fields'.
  const bySpectrum = new Map<Float64Array, Float64Array>();
  const partsUnder = (spectrum: Float64Array) => {
    const parts = new Float64Array(2 * pairs);
    for (let p = 0; p < pairs; p++) {
      for (let m = 0; m < SPECTRUM; m++) {
        parts[2 * p] += spectrum[m] * layers[p * LAYERS + EVEN + m];
        parts[2 * p + 1] += spectrum[m] * layers[p * LAYERS + SHAPED + m];
      }
    }
    bySpectrum.set(spectrum, parts);
    return parts;
  };
  const factor = new Float64Array(pairs);
  const whitened = new Float64Array(sites.length);

  return (traits) => {
    const { size, evenness, bias, scatter } = traits;
    const spectrum = spectrumOf(traits);
    const parts = bySpectrum.get(spectrum) ?? partsUnder(spectrum);
    const even = size * size * evenness;
    const shaped = size * size * (2 - evenness);
    for (let p = 0; p < pairs; p++)
      factor[p] =
        declared[p] +
        even * parts[2 * p] +
        shaped * parts[2 * p + 1] +
        bias * bias * layers[p * LAYERS + BIAS];
    const extra = scatter * scatter * typicalLevel * typicalLevel;
    let misfit = 0;
    let product = 1;
    // The factor's diagonal holds reciprocals.
    for (let i = 0, row = 0; i < whitened.length; row += ++i) {
      const { count, squares, variance, residual } = pools[i];
      const noise = noiseVariance(pools[i], extra, factor[row + i]);
      let pivot = factor[row + i] + noise;
      let left = residual;
      for (let j = 0, above = 0; j < i; above += ++j) {
        let entry = factor[row + j];
        for (let k = 0; k < j; k++) entry -= factor[row + k] * factor[above + k];
        factor[row + j] = entry *= factor[above + j];
        pivot -= entry * entry;
        left -= entry * whitened[j];
      }
      pivot = Math.max(noise, pivot);
      factor[row + i] = 1 / Math.sqrt(pivot);
      whitened[i] = left * factor[row + i];
      misfit += whitened[i] * whitened[i];
      // One logarithm serves many pivots.
      if (pivot > 1e-100 && pivot < 1e100 && product > 1e-200 && product < 1e200) product *= pivot;
      else [misfit, product] = [misfit + Math.log(pivot) + Math.log(product), 1];
      if (count > 1) misfit += (count - 1) * Math.log(variance + extra) + squares / (variance + extra);
    }
    return -(misfit + Math.log(product)) / 2;
  };
}
