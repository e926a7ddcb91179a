import type { Evidence } from './evidence';
import { average, enlarged, sizeOf, tempered, TRAITS, type Hypothesis, type Traits } from './hypotheses';
import { BIAS } from './kernel';
import { marginalLikelihood } from './likelihood';

/** A hypothesis this much less likely than the best, in natural logarithms, leads nowhere. */
const UNLIKELY = 5;
/** Multiplications to spend on the neighbours of the best hypothesis. Much evidence leaves few that matter. */
const MOST_WORK = 2e7;
const MOST_HYPOTHESES = 800;
/** A bias that is not there leaves the table's own error unmended, so none is assumed while that is this likely. */
const UNBIASED = 0.1;

const NAMES = Object.keys(TRAITS) as (keyof Traits)[];

interface Trial {
  code: number;
  logPosterior: number;
}

const better = (a: Trial, b: Trial) => (b.logPosterior > a.logPosterior ? b : a);

/** A hypothesis's code has one hexadecimal digit for each trait, which says which of its values it takes. */
const placeOf = (name: keyof Traits) => 4 * NAMES.indexOf(name);
const indexAt = (code: number, place: number) => (code >> place) & 15;
const withIndex = (code: number, place: number, index: number) => (code & ~(15 << place)) | (index << place);

const PLACES = Object.fromEntries(NAMES.map((name) => [name, placeOf(name)])) as Traits;
const VALUES = NAMES.map((name) => Float64Array.from(TRAITS[name].values));
const LOG_ODDS = NAMES.map((name) => Float64Array.from(TRAITS[name].odds, Math.log));
const valueAt = (code: number, place: number) => VALUES[place >> 2][indexAt(code, place)];

const USUAL: Traits = {
  size: 1,
  bumps: TRAITS.bumps.values[2],
  peak: 3,
  detail: TRAITS.detail.values[1],
  evenness: 1,
  scatter: 0,
  bias: 0,
};
const decoded = { ...USUAL };

/** A reused object. */
function traitsOf(code: number): Traits {
  decoded.size = valueAt(code, PLACES.size);
  decoded.bumps = valueAt(code, PLACES.bumps);
  decoded.peak = valueAt(code, PLACES.peak);
  decoded.detail = valueAt(code, PLACES.detail);
  decoded.evenness = valueAt(code, PLACES.evenness);
  decoded.scatter = valueAt(code, PLACES.scatter);
  decoded.bias = valueAt(code, PLACES.bias);
  return decoded;
}

function logOddsOf(code: number): number {
  let sum = 0;
  for (let t = 0; t < LOG_ODDS.length; t++) sum += LOG_ODDS[t][indexAt(code, 4 * t)];
  return sum;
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
    trial = { code, logPosterior: logOddsOf(code) + likelihood(traitsOf(code)) || -Infinity };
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
  const weighted = [...tried.values()].map(({ code, logPosterior }) => ({
    code,
    weight: logPosterior === best.logPosterior ? 1 : Math.exp(logPosterior - best.logPosterior),
  }));
  const total = weighted.reduce((sum, { weight }) => sum + weight, 0);
  const [sizes, scatters, biases] = (['size', 'scatter', 'bias'] as const).map((name) => {
    const chances = TRAITS[name].values.map((value) => ({ value, chance: 0 }));
    for (const { code, weight } of weighted) chances[indexAt(code, PLACES[name])].chance += weight / total;
    return chances;
  });
  // A slight chance of a huge scatter or bias would dominate a mean and blunt every measurement, so these take the median.
  const [scatter, bias] = [scatters, biases].map((chances) => {
    let half = 0.5;
    return (chances.find(({ chance }) => (half -= chance) <= 0) ?? chances[0]).value ** 2;
  });
  const mean = {
    variances: average(weighted, ({ code }) => traitsOf(code)).with(
      BIAS,
      biases[0].chance > UNBIASED ? 0 : bias,
    ),
    scatter,
  };
  // For the same reason the size is the geometric mean.
  const logSize = sizes.reduce((sum, { value, chance }) => sum + chance * Math.log(value), 0);
  return tempered(enlarged(mean, Math.exp(logSize) / sizeOf(mean)), evidence.sites.length);
}

/**
 * Small steps cannot cross from no scatter or no bias to much of it, so those and the size are first scanned. A large
 * residual may be either a large error or noise, and whichever is scanned first takes it, so both orders are tried.
 */
function firstGuesses({ facilitiesOverlap }: Evidence, attempt: (code: number) => Trial): Trial[] {
  const orders = [
    ['size', 'scatter', 'bias', 'size'],
    ['scatter', 'bias', 'size', 'scatter'],
  ] as const;
  return orders.map((order) => {
    let best = attempt(
      NAMES.reduce(
        (code, name) => withIndex(code, placeOf(name), TRAITS[name].values.indexOf(USUAL[name])),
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
