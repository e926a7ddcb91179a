import { extent, formatNumber } from '../../shared/numbers';

/** Neighbours that span less than this share of the gaps on either side are repeats of one point. */
const NEAR_REPEAT = 0.05;
const MOST_NEAR_REPEATS = 12;
/** Unless they are one of a sweep's few steps: apart by this share of the gaps, rising by this share of its range. */
const STEP = { apart: 0.01, rise: 0.1, most: 2 };

export interface Repeat {
  at: number;
  count: number;
  /** The largest difference between its readings. */
  spread: number;
}

/**
 * A spline forced through two noisy readings a hair apart swings wildly between all the others. A monotone curve
 * does not, so with `keepsSteps` it is left the points that were put close together to catch a drag rise.
 */
export function averageNearRepeats(x: number[], y: number[], keepsSteps: boolean) {
  const gapAfter = (k: number) => (k < 0 || k + 1 >= x.length ? Infinity : x[k + 1] - x[k]);
  const closeness = (from: number, to: number) =>
    (x[to] - x[from]) / Math.min(gapAfter(from - 1), gapAfter(to));
  const longest = Math.min(MOST_NEAR_REPEATS, Math.floor(x.length / 2));
  const clusters: [from: number, to: number][] = [];
  for (let from = 0; from < x.length;) {
    let to = Math.max(from, Math.min(x.length, from + longest) - 1);
    while (to > from && closeness(from, to) > NEAR_REPEAT) to--;
    clusters.push([from, to]);
    from = to + 1;
  }

  const mayStep = keepsSteps && clusters.filter(([from, to]) => to > from).length <= STEP.most;
  const [min, max] = extent(y);
  const merged = { x: [] as number[], y: [] as number[], repeats: [] as Repeat[] };
  for (const [from, to] of clusters) {
    const [places, readings] = [x.slice(from, to + 1), y.slice(from, to + 1)];
    const [low, high] = extent(readings);
    if (
      from === to ||
      (mayStep && closeness(from, to) > STEP.apart && high - low > STEP.rise * (max - min))
    ) {
      merged.x.push(...places);
      merged.y.push(...readings);
      continue;
    }
    merged.x.push(mean(places));
    merged.y.push(mean(readings));
    merged.repeats.push({ at: mean(places), count: places.length, spread: high - low });
  }
  return merged;
}

const mean = (list: number[]) => list.reduce((sum, value) => sum + value) / list.length;

export function describeRepeats(repeats: Repeat[], input: string): string | undefined {
  if (repeats.length === 0) return undefined;
  const count = repeats.reduce((sum, repeat) => sum + repeat.count, 0);
  const { at, spread } = repeats.reduce((worst, repeat) => (repeat.spread > worst.spread ? repeat : worst));
  return (
    `${count} points that nearly repeat each other were averaged; ` +
    `they differ by up to ${formatNumber(spread, 2)}, near ${input} ${formatNumber(at, 3)}`
  );
}
