import { median } from '../../shared/numbers';
import { FEW } from './evidence';
import type { GaussianProcess } from './gaussian-process';
import type { Observation } from './reading';

/** In standard deviations. */
const [OUTLIER_SCORE, WILD_SCORE, UNMISTAKABLE_SCORE] = [4, 10, 30];
/** A wild value is also out by this factor, or, if unmistakable, by this part of what was expected. */
const [WILD_FACTOR, WILD_PART] = [3, 0.15];
/** This much of the error's size is put down to detail that no layer resolves. */
const UNRESOLVED = 0.05;
/** A size learned from n values is itself in doubt, so the variance grows by this over n, as Student's t would have it. */
const FEW_VALUES = 8;
/** Outliers hide each other, so this many innocent suspects are set aside before the hunt ends. */
const LOOK_AHEAD = 3;
/** Among many values, suspects are set aside by the batch. */
const MOST_BATCHES = 3;
const MEDIAN_OF_NORMAL = 0.6745;

export interface Verdict {
  /** What the other observations predict of this one's level. */
  expected: number;
  /** How far it lies from that, in standard deviations. */
  score: number;
  outlier: boolean;
  /** An outlier that no real coefficient would explain, such as a slipped decimal point. */
  wild: boolean;
}

function verdictOn({ level }: Observation, miss: number, deviation: number): Verdict {
  const [score, expected] = [deviation > 0 ? miss / deviation : 0, level - miss];
  const ratio = level / expected;
  const wild =
    (Math.abs(score) > WILD_SCORE && !(ratio > 1 / WILD_FACTOR && ratio < WILD_FACTOR)) ||
    (Math.abs(score) > UNMISTAKABLE_SCORE && Math.abs(ratio - 1) > WILD_PART);
  return { expected, score, outlier: Math.abs(score) > OUTLIER_SCORE, wild };
}

/** Every observation against a process that was fitted to those of `kept`, in that order. */
function verdictsAgainst(
  process: GaussianProcess,
  observations: readonly Observation[],
  kept: number[],
): Verdict[] {
  const [expected, held] = [process.expectedResiduals(), process.leaveOneOut()];
  const poolOf = new Map(
    process.pools.flatMap(({ members }, p) => members.map((member) => [kept[member], p] as const)),
  );
  const unresolved = process.pools.map((pool) => UNRESOLVED * process.priorDeviation(pool));
  const doubt = 1 + FEW_VALUES / Math.max(1, kept.length - 1);
  return observations.map((one, i) => {
    const p = poolOf.get(i);
    const noise = one.variance + process.scatter;
    const verdict = (miss: number, variance: number, detail: number) =>
      verdictOn(one, miss, Math.sqrt(doubt * (variance + detail ** 2)));
    if (p === undefined) {
      const probe = process.probe(one);
      const variance = Math.max(0, process.between(probe, probe)) + noise;
      return verdict(one.residual - expected(one), variance, UNRESOLVED * process.priorDeviation(one));
    }
    // One of a pool is judged by the fit, which rests on its neighbours as much as on itself.
    return process.pools[p].count === 1
      ? verdict(held[p].miss, held[p].variance, unresolved[p])
      : verdict(one.residual - expected(one), noise, unresolved[p]);
  });
}

/**
 * Sets the most surprising observations aside, fits again without them and scores them against that fit, in turn
 * (a generalised extreme studentised deviate test). At most a third are set aside.
 */
export function judge(
  observations: readonly Observation[],
  fit: (kept: readonly Observation[]) => GaussianProcess,
) {
  const fitTo = (kept: number[]) => {
    const process = fit(kept.map((i) => observations[i]));
    return { kept, process, verdicts: verdictsAgainst(process, observations, kept) };
  };
  const fits = [fitTo([...observations.keys()])];
  const many = observations.length > FEW;
  const fewest = observations.length - Math.ceil(observations.length / 3);
  let clean = 0;
  while (fits.length <= (many ? MOST_BATCHES : clean + LOOK_AHEAD)) {
    const { kept, verdicts } = fits[fits.length - 1];
    const size = (i: number) => Math.abs(verdicts[i].score);
    const ranked = kept.toSorted((a, b) => size(b) - size(a)).slice(0, kept.length - fewest);
    // Many outliers swell the scatter and so shrink every score, which the median shows.
    const swelling = Math.min(1, (median(kept.map(size)) ?? 1) / MEDIAN_OF_NORMAL);
    const suspicious = (i: number) =>
      size(i) > OUTLIER_SCORE * (fits.length === 1 ? Math.max(0.5, swelling) : 1);
    const suspects = new Set(many ? ranked.filter(suspicious) : ranked.slice(0, 1));
    if (suspects.size === 0) break;
    const next = fitTo(kept.filter((i) => !suspects.has(i)));
    fits.push(next);
    if ([...suspects].some((i) => next.verdicts[i].outlier)) clean = fits.length - 1;
    else if (many) break;
  }
  const { verdicts } = fits[clean];
  return {
    verdicts,
    fitWithout(leaves: (verdict: Verdict) => boolean): GaussianProcess {
      const kept = [...observations.keys()].filter((i) => !leaves(verdicts[i]));
      const same = fits.find(
        (one) => one.kept.length === kept.length && one.kept.every((i, at) => i === kept[at]),
      );
      return same?.process ?? fit(kept.map((i) => observations[i]));
    },
  };
}
