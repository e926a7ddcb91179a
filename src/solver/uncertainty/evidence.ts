import type { Field } from './field';
import { siteOf, type Site } from './kernel';
import type { Observation, Reading } from './reading';

/** Neighbouring observations as one, at their centre. `variance` is still that of a single one's noise. */
export interface Pool extends Observation {
  count: number;
  /** Of the members about their mean. */
  squares: number;
  /** Indices of the observations. */
  members: number[];
}

/** A group's observations in a form whose size is bounded, however many rows there were. */
export interface Evidence {
  pools: Pool[];
  sites: Site[];
  /** The root mean square of the readings: the unit of undeclared scatter. */
  typicalLevel: number;
  /** Whether several facilities read the same coefficient. */
  facilitiesOverlap: boolean;
}

/** Up to this many observations are each used as they are. */
export const FEW = 40;
export const MOST_POOLS = 256;
/** Cells along a range, at first. Each is half as long as the finest layer. */
const FINEST = 64;
/** A misfit of this part of one reading's noise is not worth finer pools. */
const UNSEEN = 0.3;
const COARSENING = 1.15;
/** Of a site's own variance, so that exact repeats leave the equations solvable. */
const JITTER = 1e-10;

/** Of a pool's mean, with `extra` undeclared variance in each member. `signal` is the variance of what it reads. */
export function noiseVariance(
  { variance, count }: Pick<Pool, 'variance' | 'count'>,
  extra: number,
  signal: number,
) {
  return (variance + extra) / count + JITTER * signal + Number.MIN_VALUE;
}

/** The same text for readings of one channel that share a cell, where a range has `cells` of them. */
export function cellOf(fields: readonly Field[], { channel, terms }: Reading, cells: number): string {
  let key = channel;
  for (const { coefficient, at } of terms) {
    fields[coefficient].ranges.forEach(({ min, max, length = Infinity }, axis) => {
      key += ` ${Math.round((cells * (at[axis] - min)) / Math.min(max - min, 16 * length))}`;
    });
  }
  return key;
}

/** The observations that share a channel and a cell, on the finest grid that gives few enough. */
function cellsOf(
  fields: readonly Field[],
  observations: readonly Observation[],
  few: number,
  most: number,
): number[][] {
  if (observations.length <= few) return observations.map((_, i) => [i]);
  for (let cells = FINEST; ; cells /= COARSENING) {
    const found = new Map<string, number[]>();
    const fits = observations.every((one, i) => {
      const key = cellOf(fields, one, cells);
      const members = found.get(key);
      if (members) members.push(i);
      else found.set(key, [i]);
      // Below one cell, it is the channels that are many.
      return found.size <= most || cells < 1e-6;
    });
    if (fits) return [...found.values()];
  }
}

function poolOf(observations: readonly Observation[], members: number[]): Pool {
  const mean = (value: (one: Observation) => number) =>
    members.reduce((sum, i) => sum + value(observations[i]), 0) / members.length;
  const first = observations[members[0]];
  if (members.length === 1) return { ...first, count: 1, squares: 0, members };
  const residual = mean((one) => one.residual);
  return {
    ...first,
    terms: first.terms.map((term, t) => ({
      ...term,
      at: term.at.map((_, axis) => mean(({ terms }) => terms[t].at[axis])),
    })),
    variance: mean(({ variance }) => variance),
    level: mean(({ level }) => level),
    residual,
    count: members.length,
    squares: members.length * mean((one) => (one.residual - residual) ** 2),
    members,
  };
}

/** Costs time linear in the observations. Up to `few` of them are left as they are. */
export function gather(
  fields: readonly Field[],
  observations: readonly Observation[],
  few = FEW,
  most = MOST_POOLS,
): Evidence {
  const pools = cellsOf(fields, observations, few, most).map((members) => poolOf(observations, members));
  const channels = new Map<number, Set<string>>();
  for (const { terms, channel } of pools.filter((pool) => pool.channel !== '')) {
    const key = terms.reduce((code, { coefficient }) => code + 2 ** coefficient, 0);
    channels.set(key, (channels.get(key) ?? new Set<string>()).add(channel));
  }
  return {
    pools,
    sites: pools.map((pool) => siteOf(fields, pool)),
    typicalLevel: Math.hypot(...pools.map(({ level }) => level)) / Math.sqrt(Math.max(1, pools.length)),
    facilitiesOverlap: [...channels.values()].some(({ size }) => size > 1),
  };
}

/** Carries each member to its pool's centre along `trend`, so that a slope across a cell is not taken for scatter. */
export function detrended(
  evidence: Evidence,
  observations: readonly Observation[],
  trend: (one: Observation) => number,
): Evidence {
  const pools = evidence.pools.map((pool) => {
    if (pool.count === 1) return pool;
    const misses = pool.members.map((i) => observations[i].residual - trend(observations[i]));
    const mean = misses.reduce((sum, miss) => sum + miss, 0) / pool.count;
    const squares = misses.reduce((sum, miss) => sum + (miss - mean) ** 2, 0);
    return { ...pool, residual: trend(pool) + mean, squares };
  });
  return { ...evidence, pools };
}

/**
 * Whether a fit has missed nothing that finer pools would show: whether its misses, averaged over each of those pools,
 * are about as small as their noise makes them.
 */
export function isResolved(
  fields: readonly Field[],
  observations: readonly Observation[],
  expected: (one: Observation) => number,
): boolean {
  const cells = cellsOf(fields, observations, FEW, MOST_POOLS);
  let [between, within, declared] = [0, 0, 0];
  for (const members of cells) {
    const misses = members.map((i) => observations[i].residual - expected(observations[i]));
    const mean = misses.reduce((sum, miss) => sum + miss, 0) / misses.length;
    between += misses.length * mean ** 2;
    within += misses.reduce((sum, miss) => sum + (miss - mean) ** 2, 0);
    declared += members.reduce((sum, i) => sum + observations[i].variance, 0);
  }
  const { length } = observations;
  const noise = Math.max(declared / length, within / (length - cells.length));
  // Noise alone gives a chi-squared with a degree of freedom for each cell.
  return between <= noise * (cells.length + 4 * Math.sqrt(2 * cells.length) + UNSEEN ** 2 * length);
}
