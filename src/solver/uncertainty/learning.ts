import { Cholesky } from '../linalg/cholesky';
import { dot } from '../linalg/vectors';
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

const NAMES = Object.keys(TRAITS) as (keyof Traits)[];

interface Trial {
  /** For each trait, which of its values. */
  choice: number[];
  hypothesis: Hypothesis;
  logPosterior: number;
}

const better = (a: Trial, b: Trial) => (b.logPosterior > a.logPosterior ? b : a);

/** The log of the probability of the evidence under a hypothesis, less a constant. */
export function marginalLikelihood(evidence: Evidence): (hypothesis: Hypothesis) => number {
  const { sites, pools, typicalLevel } = evidence;
  const layers = sites.map((a, i) =>
    sites.slice(0, i + 1).map((b) => layerCovariances(a, b, new Float64Array(LAYERS))),
  );
  const biases = sites.map((a, i) => Float64Array.from(sites.slice(0, i + 1), (b) => sharedBias(a, b)));
  const rows = biases.map((row) => row.slice());
  const whitened = new Float64Array(sites.length);
  return ({ variances, scatter }) => {
    const factor = new Cholesky();
    const extra = scatter * typicalLevel ** 2;
    let withinPools = 0;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      for (let j = 0; j <= i; j++) row[j] = biases[i][j] + dot(variances, layers[i][j]);
      const { count, squares, variance, residual } = pools[i];
      const noise = noiseVariance(pools[i], extra, row[i]);
      row[i] += noise;
      factor.append(row, noise);
      whitened[i] = residual;
      if (count > 1) withinPools += (count - 1) * Math.log(variance + extra) + squares / (variance + extra);
    }
    factor.forward(whitened);
    return -(dot(whitened, whitened) + factor.logDeterminant + withinPools) / 2;
  };
}

/**
 * The mean of the hypotheses, each weighed by how well it explains the evidence. There are too many to try, so this
 * climbs to the best and then spreads out from it while they stay likely.
 */
export function learn(evidence: Evidence): Hypothesis {
  const likelihood = marginalLikelihood(evidence);
  // A bias cannot be told from the table's error unless a second facility disagrees.
  const free = NAMES.filter((name) => name !== 'bias' || evidence.facilitiesOverlap);
  const tried = new Map<number, Trial>();
  const attempt = (choice: number[]): Trial => {
    const key = choice.reduce((code, index) => 16 * code + index, 0);
    let trial = tried.get(key);
    if (trial) return trial;
    const traits = {} as Traits;
    let odds = 1;
    NAMES.forEach((name, t) => {
      traits[name] = TRAITS[name].values[choice[t]];
      odds *= TRAITS[name].odds[choice[t]];
    });
    const guess = hypothesis(traits);
    trial = { choice, hypothesis: guess, logPosterior: Math.log(odds) + likelihood(guess) || -Infinity };
    tried.set(key, trial);
    return trial;
  };
  const neighbours = ({ choice }: Trial, strides = [1]) =>
    free.flatMap((name) => {
      const t = NAMES.indexOf(name);
      const indices = strides.flatMap((stride) => [choice[t] - stride, choice[t] + stride]);
      return indices
        .filter((index) => index in TRAITS[name].values)
        .map((index) => attempt(choice.with(t, index)));
    });

  let best = firstGuesses(evidence, attempt).reduce(better);
  for (let last; best !== last; best = neighbours(best).reduce(better, best)) last = best;

  const most = Math.min(MOST_HYPOTHESES, tried.size + MOST_WORK / (evidence.sites.length ** 3 / 6 + 1));
  // A Map's iterator also visits the entries that are added on the way.
  for (const trial of tried.values()) {
    if (tried.size >= most) break;
    if (trial.logPosterior > best.logPosterior - UNLIKELY) best = neighbours(trial).reduce(better, best);
  }
  const weighted = [...tried.values()].map(({ hypothesis, logPosterior }) => ({
    hypothesis,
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
  const mean = { variances: average(weighted).with(BIAS, bias), scatter };
  const total = weighted.reduce((sum, { weight }) => sum + weight, 0);
  const logSize = weighted.reduce(
    (sum, { hypothesis, weight }) => sum + (weight / total) * Math.log(sizeOf(hypothesis)),
    0,
  );
  return tempered(enlarged(mean, Math.exp(logSize) / sizeOf(mean)), evidence.sites.length);
}

/**
 * Small steps cannot cross from no scatter or no bias to much of it, so those and the size are first scanned. A large
 * residual may be either a large error or noise, and whichever is scanned first takes it, so both orders are tried.
 */
function firstGuesses({ facilitiesOverlap }: Evidence, attempt: (choice: number[]) => Trial): Trial[] {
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
    let best = attempt(NAMES.map((name) => TRAITS[name].values.indexOf(usual[name])));
    for (const name of order.filter((trait) => trait !== 'bias' || facilitiesOverlap)) {
      const [t, start] = [NAMES.indexOf(name), best.choice];
      for (let index = 0; index < TRAITS[name].values.length; index += 2)
        best = better(best, attempt(start.with(t, index)));
    }
    return best;
  });
}
