import { clamp, median } from '../../shared/numbers';
import { cellOf, FEW, MOST_POOLS } from './evidence';
import type { GaussianProcess } from './gaussian-process';
import type { Observation } from './reading';
import { findWild, type Surprise } from './wild';

/** In standard deviations. Among many values it rises, so that noise alone passes it in about one set of 300. */
const outlierScore = (count: number) => Math.max(4, Math.sqrt(2 * Math.log(50 * count)));
/** Under twenty values say little of how rough the error is between them, and real tables surprise by this much. */
const sparseScore = (count: number) => 16 * clamp((22 - count) / 12, 0, 1);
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

/** Every observation against a process that was fitted to those of `kept`, in that order. */
export function surprises(
  process: GaussianProcess,
  observations: readonly Observation[],
  kept: readonly number[] = [],
): Surprise[] {
  const [expected, held] = [process.expectedResiduals(), process.leaveOneOut()];
  const poolOf = new Int32Array(observations.length).fill(-1);
  if (kept.length > 0)
    process.pools.forEach(({ members }, p) => members.forEach((i) => (poolOf[kept[i]] = p)));
  const unresolved = process.pools.map((pool) => UNRESOLVED * process.priorDeviation(pool));
  const count = process.pools.reduce((sum, pool) => sum + pool.count, 0);
  const doubt = 1 + FEW_VALUES / Math.max(1, count - 1);
  const spreadAt = spreads(process);
  return observations.map((one, i) => {
    const p = poolOf[i];
    const noise = one.variance + process.scatter;
    const surprise = (miss: number, variance: number) => ({
      one,
      expected: one.level - miss,
      score: miss / Math.sqrt(doubt * variance) || 0,
    });
    if (p < 0) return surprise(one.residual - expected(one), spreadAt(one) + noise);
    // One of a pool is judged by the fit, which rests on its neighbours as much as on itself.
    return process.pools[p].count === 1
      ? surprise(held[p].miss, held[p].variance + unresolved[p] ** 2)
      : surprise(one.residual - expected(one), noise + unresolved[p] ** 2);
  });
}

/** The variance of what the process predicts of a reading. It is dear, so beyond a few, near readings share theirs. */
function spreads(process: GaussianProcess): (one: Observation) => number {
  const known = new Map<string, number>();
  return (one) => {
    const cell = cellOf(
      process.fields,
      one,
      known.size < MOST_POOLS ? 1e6 : known.size < 4 * MOST_POOLS ? 32 : 4,
    );
    let spread = known.get(cell);
    if (spread === undefined) {
      const probe = process.probe(one);
      spread = Math.max(0, process.between(probe, probe)) + (UNRESOLVED * process.priorDeviation(one)) ** 2;
      known.set(cell, spread);
    }
    return spread;
  };
}

/**
 * Sets the most surprising observations aside, fits again without them and scores them against that fit, in turn
 * (a generalised extreme studentised deviate test). At most a third are set aside, besides those `presumed` wild.
 */
export function judge(
  observations: readonly Observation[],
  fit: (kept: readonly Observation[]) => GaussianProcess,
  presumed: ReadonlySet<Observation> = new Set(),
) {
  const fitTo = (kept: number[]) => {
    const process = fit(kept.map((i) => observations[i]));
    return { kept, process, found: surprises(process, observations, kept) };
  };
  const all = [...observations.keys()];
  const fits = [fitTo(all.filter((i) => !presumed.has(observations[i])))];
  const count = fits[0].kept.length;
  const [many, limit, fewest] = [count > FEW, outlierScore(count), count - Math.ceil(count / 3)];
  let clean = 0;
  while (fits.length <= (many ? MOST_BATCHES : clean + LOOK_AHEAD)) {
    const { kept, found, process } = fits[fits.length - 1];
    const size = (i: number) => Math.abs(found[i].score);
    // Many outliers swell the scatter and so shrink every score, which the median shows.
    const swelling = Math.min(1, (median(kept.map(size)) ?? 1) / MEDIAN_OF_NORMAL);
    const least = many
      ? limit * (fits.length === 1 && process.scatter > 0 ? Math.max(0.5, swelling) : 1)
      : -1;
    const ranked = kept.filter((i) => size(i) > least).sort((a, b) => size(b) - size(a));
    const suspects = new Set(ranked.slice(0, Math.min(many ? Infinity : 1, kept.length - fewest)));
    if (suspects.size === 0) break;
    const next = fitTo(kept.filter((i) => !suspects.has(i)));
    fits.push(next);
    if ([...suspects].some((i) => Math.abs(next.found[i].score) > limit)) clean = fits.length - 1;
    else if (many) break;
  }
  const { kept, found, process } = fits[clean];
  const outliers = found.filter(({ one, score }) => Math.abs(score) > limit && !presumed.has(one));
  const trusted = kept.filter((i) => Math.abs(found[i].score) <= limit).map((i) => observations[i]);
  const isWild = findWild(outliers, trusted, process);
  const wild = new Set([...presumed, ...outliers.filter((_, i) => isWild[i]).map(({ one }) => one)]);
  const verdicts = found.map(({ one, expected, score }): Verdict => ({
    expected,
    score,
    outlier: wild.has(one) || Math.abs(score) > Math.max(limit, sparseScore(count)),
    wild: wild.has(one),
  }));
  return {
    verdicts,
    fitWithout(leaves: (verdict: Verdict, one: Observation) => boolean): GaussianProcess {
      const kept = all.filter((i) => !leaves(verdicts[i], observations[i]));
      const same = fits.find(
        (one) => one.kept.length === kept.length && one.kept.every((i, at) => i === kept[at]),
      );
      return same?.process ?? fit(kept.map((i) => observations[i]));
    },
  };
}
