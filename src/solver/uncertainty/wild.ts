import { dotOfLists } from '../linalg/vectors';
import type { GaussianProcess } from './gaussian-process';
import type { Observation } from './reading';

/** An observation against what the others predict. */
export interface Surprise {
  one: Observation;
  expected: number;
  /** In standard deviations. */
  score: number;
}

/** Nothing less surprising is wild. */
const WILD_SCORE = 10;
/** Times the largest value that anything else gives. */
const OUT_OF_SCALE = 5;
/** A decimal point in the wrong place, or a lost sign. */
const SLIPS = [-1, 10, 100, 1000, 0.1, 0.01, 0.001];
/** Undoing a slip must bring the value this near, as a part of what was expected and in standard deviations. */
const [MENDED_PART, MENDED_SCORE] = [0.15, 3];
/** A slip is told from a real error only if the miss is this much of a typical value. */
const SLIP_SIZE = 0.5;
/** A spike is at least this part of the value expected, and of a typical one. */
const SPIKE_SIZE = 0.1;
/** In ranges: how near a neighbour must be, and a repeat. */
const [NEAR, SAME_PLACE] = [0.06, 0.004];
/** Neighbours that differ by this part of a spike may be the two sides of a step. */
const LEVEL_GROUND = 0.15;
/** How many surprises to either side are asked whether they bear a spike out. */
const MOST_WITNESSES = 100;

const missOf = ({ one, expected }: Surprise) => one.level - expected;

/**
 * Tells which outliers no real coefficient would explain. Surprise alone cannot: stall and buffet are real, and lie
 * hundreds of standard deviations from a smooth fit. So a value must also be out of all scale, or be mended by moving
 * its decimal point or sign, or stand alone between close neighbours that agree with each other.
 * `process` is fitted to the `trusted` observations.
 */
export function findWild(
  outliers: readonly Surprise[],
  trusted: readonly Observation[],
  process: GaussianProcess,
): boolean[] {
  if (outliers.length === 0) return [];
  const { fields, pools } = process;
  const largest = trusted.reduce((most, { level }) => Math.max(most, Math.abs(level)), 0);
  const usual = Math.sqrt(trusted.reduce((sum, { level }) => sum + level ** 2, 0) / (trusted.length || 1));
  const typicalOf = ({ terms }: Observation) =>
    Math.max(usual, Math.hypot(...terms.map((term) => term.weight * fields[term.coefficient].typicalValue)));
  const placed = (one: Observation) => ({
    one,
    reads: one.terms.map(({ coefficient, weight }) => `${coefficient}*${weight}`).join(),
    at: one.terms.flatMap(({ coefficient, at }) =>
      fields[coefficient].ranges.map(({ min, max }, axis) => at[axis] / (max - min)),
    ),
  });
  const [ground, places] = [pools.map(placed), outliers.map(({ one }) => placed(one))];
  const neighbours = (i: number, among: typeof ground) =>
    among.flatMap(({ one, reads, at }) => {
      let squares = reads === places[i].reads ? 0 : Infinity;
      for (let axis = 0; axis < at.length; axis++) squares += (at[axis] - places[i].at[axis]) ** 2;
      if (!(squares < NEAR ** 2)) return [];
      return [{ one, distance: Math.sqrt(squares), offset: at.map((x, axis) => x - places[i].at[axis]) }];
    });

  const isSpike = (i: number) => {
    const { one } = outliers[i];
    const [nearest, ...others] = neighbours(i, ground).sort((a, b) => a.distance - b.distance);
    const isRepeat = nearest?.distance < SAME_PLACE;
    const opposite = others.find(
      ({ offset, distance }) =>
        isRepeat || dotOfLists(offset, nearest.offset) < -0.7 * distance * nearest.distance,
    );
    if (!opposite) return false;
    const height = one.residual - nearest.one.residual;
    if (Math.abs(opposite.one.residual - nearest.one.residual) > LEVEL_GROUND * Math.abs(height))
      return false;
    const witnesses = neighbours(i, places.slice(Math.max(0, i - MOST_WITNESSES), i + MOST_WITNESSES));
    const share = (other: Observation) => (other.residual - nearest.one.residual) / height;
    return !witnesses.some(
      (other) => other.one !== one && other.distance <= opposite.distance && share(other.one) > 0.3,
    );
  };

  return outliers.map((surprise, i) => {
    const { one, expected, score } = surprise;
    if (Math.abs(score) < WILD_SCORE) return false;
    const [miss, typical] = [Math.abs(missOf(surprise)), typicalOf(one)];
    const scale = Math.max(largest, typical, Math.abs(expected), Math.abs(one.level - one.residual));
    const isOutOfScale = Math.abs(one.level) > OUT_OF_SCALE * scale;
    const slack = Math.min(MENDED_PART * Math.abs(expected), (MENDED_SCORE * miss) / Math.abs(score));
    const isMended = SLIPS.some((slip) => Math.abs(one.level / slip - expected) < slack);
    // Without witnesses, it may be the table that is wrong.
    if (trusted.length < 2) return isOutOfScale && isMended;
    if (isOutOfScale || (isMended && miss > SLIP_SIZE * typical)) return true;
    return (isMended || miss > SPIKE_SIZE * Math.max(typical, Math.abs(expected))) && isSpike(i);
  });
}
