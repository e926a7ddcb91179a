import { noiseVariance, type Evidence } from './evidence';
import {
  average,
  enlarged,
  hypothesis,
  sizeOf,
  tempered,
  TRAITS,
  type Hypothesis,
  type Traits,
} from './hypotheses';
import { BIAS, layerCovariances, LAYERS, sharedBias } from './kernel';

/** A hypothesis this much less likely than the best, in natural logarithms, leads nowhere. */
const UNLIKELY = 5;
/** Multiplications to spend on the neighbours of the best hypothesis. Much evidence leaves few that matter. */
const MOST_WORK = 2e7;
const MOST_HYPOTHESES = 800;
const MOST_REMEMBERED = 20_000;
/** A bias that is not there leaves the table's own error unmended, so none is assumed while that is this likely. */
const UNBIASED = 0.1;

const NAMES = Object.keys(TRAITS) as (keyof Traits)[];

interface Trial {
  code: number;
  hypothesis: Hypothesis;
  logSize: number;
  logPosterior: number;
}

const better = (a: Trial, b: Trial) => (b.logPosterior > a.logPosterior ? b : a);

/** The log of the probability of the evidence under a hypothesis, less a constant. Every trial asks thousands of times. */
function marginalLikelihood({ sites, pools, typicalLevel }: Evidence): (hypothesis: Hypothesis) => number {
  // Lower triangles, row by row.
  const pairs = sites.flatMap((a, i) => sites.slice(0, i + 1).map((b) => [a, b]));
  const layers = new Float64Array(pairs.length * LAYERS);
  pairs.forEach(([a, b], p) => layerCovariances(a, b, layers.subarray(p * LAYERS, (p + 1) * LAYERS)));
  const biases = Float64Array.from(pairs, ([a, b]) => sharedBias(a, b));
  const factor = new Float64Array(pairs.length);
  const whitened = new Float64Array(sites.length);
  return ({ variances, scatter }) => {
    const extra = scatter * typicalLevel ** 2;
    for (let p = 0; p < factor.length; p++) {
      let sum = biases[p];
      for (let l = 0; l < LAYERS; l++) sum += variances[l] * layers[p * LAYERS + l];
      factor[p] = sum;
    }
    let misfit = 0;
    for (let i = 0, row = 0; i < whitened.length; row += ++i) {
      const { count, squares, variance, residual } = pools[i];
      const noise = noiseVariance(pools[i], extra, factor[row + i]);
      let pivot = factor[row + i] + noise;
      let left = residual;
      for (let j = 0, above = 0; j < i; above += ++j) {
        let entry = factor[row + j];
        for (let k = 0; k < j; k++) entry -= factor[row + k] * factor[above + k];
        factor[row + j] = entry /= factor[above + j];
        pivot -= entry * entry;
        left -= entry * whitened[j];
      }
      pivot = Math.max(noise, pivot);
      factor[row + i] = Math.sqrt(pivot);
      whitened[i] = left / factor[row + i];
      misfit += whitened[i] * whitened[i] + Math.log(pivot);
      if (count > 1) misfit += (count - 1) * Math.log(variance + extra) + squares / (variance + extra);
    }
    return -misfit / 2;
  };
}

/** A hypothesis's code has one hexadecimal digit for each trait, which says which of its values it takes. */
const placeOf = (name: keyof Traits) => 4 * NAMES.indexOf(name);
const indexAt = (code: number, place: number) => (code >> place) & 15;
const withIndex = (code: number, place: number, index: number) => (code & ~(15 << place)) | (index << place);

/** Trials keep coming back to the same few thousand. */
const remembered = new Map<number, { hypothesis: Hypothesis; logOdds: number; logSize: number }>();

function decoded(code: number) {
  let known = remembered.get(code);
  if (known) return known;
  const traits = {} as Traits;
  let odds = 1;
  for (const name of NAMES) {
    const index = indexAt(code, placeOf(name));
    traits[name] = TRAITS[name].values[index];
    odds *= TRAITS[name].odds[index];
  }
  const guess = hypothesis(traits);
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  known = { hypothesis: guess, logOdds: Math.log(odds), logSize: Math.log(sizeOf(guess)) };
  remembered.set(code, known);
  return known;
}

/**
 * The mean of the hypotheses, each weighed by how well it explains the evidence. There are too many to try, so this
 * climbs to the best and then spreads out from it while they stay likely.
 */
export function learn(evidence: Evidence): Hypothesis {
  const likelihood = marginalLikelihood(evidence);
  // A bias cannot be told from the table's error unless a second facility disagrees.
  const free = NAMES.filter((name) => name !== 'bias' || evidence.facilitiesOverlap).map((name) => ({
    place: placeOf(name),
    count: TRAITS[name].values.length,
  }));
  const tried = new Map<number, Trial>();
  const attempt = (code: number): Trial => {
    let trial = tried.get(code);
    if (trial) return trial;
    const { hypothesis, logOdds, logSize } = decoded(code);
    trial = { code, hypothesis, logSize, logPosterior: logOdds + likelihood(hypothesis) || -Infinity };
    tried.set(code, trial);
    return trial;
  };
  /** The best of `best` and the neighbours of a trial. */
  const bestAround = ({ code }: Trial, best: Trial) => {
    for (const { place, count } of free) {
      const index = indexAt(code, place);
      if (index > 0) best = better(best, attempt(withIndex(code, place, index - 1)));
      if (index < count - 1) best = better(best, attempt(withIndex(code, place, index + 1)));
    }
    return best;
  };

  let best = firstGuesses(evidence, attempt).reduce(better);
  for (let last; best !== last; best = bestAround(best, best)) last = best;

  const most = Math.min(MOST_HYPOTHESES, tried.size + MOST_WORK / (evidence.sites.length ** 3 / 6 + 1));
  // A Map's iterator also visits the entries that are added on the way.
  for (const trial of tried.values()) {
    if (tried.size >= most) break;
    if (trial.logPosterior > best.logPosterior - UNLIKELY) best = bestAround(trial, best);
  }
  const weighted = [...tried.values()].map(({ hypothesis, logSize, logPosterior }) => ({
    hypothesis,
    logSize,
    weight: logPosterior === best.logPosterior ? 1 : Math.exp(logPosterior - best.logPosterior),
  }));
  // A slight chance of a huge scatter or bias would dominate a mean and blunt every measurement, so these take the median.
  const [scatter, bias] = [
    ({ scatter }: Hypothesis) => scatter,
    ({ variances }: Hypothesis) => variances[BIAS],
  ].map((of) => {
    const sorted = weighted.toSorted((a, b) => of(a.hypothesis) - of(b.hypothesis));
    let half = sorted.reduce((sum, { weight }) => sum + weight, 0) / 2;
    return of((sorted.find(({ weight }) => (half -= weight) <= 0) ?? sorted[0]).hypothesis);
  });
  // For the same reason the size is the geometric mean.
  const total = weighted.reduce((sum, { weight }) => sum + weight, 0);
  const unbiased = weighted.reduce((sum, one) => sum + (one.hypothesis.variances[BIAS] ? 0 : one.weight), 0);
  const mean = { variances: average(weighted).with(BIAS, unbiased > UNBIASED * total ? 0 : bias), scatter };
  const logSize = weighted.reduce((sum, one) => sum + (one.weight / total) * one.logSize, 0);
  return tempered(enlarged(mean, Math.exp(logSize) / sizeOf(mean)), evidence.sites.length);
}

/**
 * Small steps cannot cross from no scatter or no bias to much of it, so those and the size are first scanned. A large
 * residual may be either a large error or noise, and whichever is scanned first takes it, so both orders are tried.
 */
function firstGuesses({ facilitiesOverlap }: Evidence, attempt: (code: number) => Trial): Trial[] {
  const usual: Traits = {
    size: 1,
    bumps: TRAITS.bumps.values[2],
    peak: 3,
    detail: TRAITS.detail.values[1],
    evenness: 1,
    scatter: 0,
    bias: 0,
  };
  const orders = [
    ['size', 'scatter', 'bias', 'size'],
    ['scatter', 'bias', 'size', 'scatter'],
  ] as const;
  return orders.map((order) => {
    let best = attempt(
      NAMES.reduce(
        (code, name) => withIndex(code, placeOf(name), TRAITS[name].values.indexOf(usual[name])),
        0,
      ),
    );
    for (const name of order.filter((trait) => trait !== 'bias' || facilitiesOverlap)) {
      const [place, start] = [placeOf(name), best.code];
      for (let index = 0; index < TRAITS[name].values.length; index += 2)
        best = better(best, attempt(withIndex(start, place, index)));
    }
    return best;
  });
}
