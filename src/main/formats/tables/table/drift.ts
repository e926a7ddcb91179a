import { formatNumber } from '../../../../shared/numbers';
import { groupByValue, refine, type Groups } from './grouping';
import type { RawColumn } from '../columns/part';

type Readings = ReturnType<typeof groupByValue>;

/** A run of close readings: its levels, from `first` to `last`. */
interface Run {
  first: number;
  last: number;
}

/** How far apart two readings of one setting may lie, when the user has not said. */
function usualDrift(name: string, value: number): number {
  if (name === 'mach') return Math.max(0.004, 0.005 * value);
  return name === 'alpha' || name === 'beta' ? 0.09 : 0.003 * Math.abs(value);
}

function runsOf(levels: Float64Array, reach: (level: number) => number): Run[] {
  const runs: Run[] = [];
  levels.forEach((level, k) => {
    if (k > 0 && level - levels[k - 1] <= reach(level)) runs[runs.length - 1].last = k;
    else runs.push({ first: k, last: k });
  });
  return runs;
}

/** The runs, if they are narrow and stand well apart. A fine sweep or scattered points make no such runs. */
function evidentRuns(name: string, levels: Float64Array): Run[] | undefined {
  for (const leeway of [1, 2.5]) {
    const reach = (level: number) => leeway * usualDrift(name, level);
    const runs = runsOf(levels, reach);
    const evident = runs.every(({ first, last }) => {
      const width = levels[last] - levels[first];
      const room = Math.min(
        levels[first] - (levels[first - 1] ?? -Infinity),
        (levels[last + 1] ?? Infinity) - levels[last],
      );
      return width <= 3 * reach(levels[last]) && room >= 2 * width && room > 1.5 * reach(levels[first]);
    });
    if (evident) return runs;
  }
  return undefined;
}

function groupByRun({ of, count }: Readings, runs: Run[]): Groups {
  const runOf = new Int32Array(count);
  runs.forEach(({ first, last }, run) => runOf.fill(run, first, last + 1));
  return { of: of.map((level) => runOf[level]), count: runs.length };
}

/** Groups the rows by the setting that their readings are close to. */
export function groupBySetting({ name, values }: RawColumn): Groups {
  const readings = groupByValue(values);
  const runs = evidentRuns(name, readings.levels);
  return runs ? groupByRun(readings, runs) : readings;
}

/** For each of `groups`, at how many points of the `other` axes it has rows. */
function pointsIn(groups: Groups, other: Groups): Int32Array {
  const points = refine(groups, other);
  const [counts, seen] = [new Int32Array(groups.count), new Uint8Array(points.count)];
  points.of.forEach((point, row) => {
    counts[groups.of[row]] += 1 - seen[point];
    seen[point] = 1;
  });
  return counts;
}

/**
 * Replaces the readings of an axis that drifts during a sweep by their mean at each setting. Unless the user
 * gives the `drift`, the other axes must show it: a level that was chosen has a whole sweep to itself.
 */
export function settleDrift(
  column: RawColumn,
  otherAxes: () => Groups,
  drift: number | undefined,
  warnings: string[],
): void {
  const { values, name } = column;
  const readings = groupByValue(values);
  const { levels } = readings;
  const runs = drift === undefined ? evidentRuns(name, levels) : runsOf(levels, () => drift);
  if (!runs || runs.length === levels.length) return;
  const other = otherAxes();
  const [perReading, perRun] = [pointsIn(readings, other), pointsIn(groupByRun(readings, runs), other)];
  const drifting = runs.filter(({ first, last }, run) => {
    const usual =
      perReading.subarray(first, last + 1).reduce((sum, count) => sum + count) / (last + 1 - first);
    return last > first && (drift !== undefined || perRun[run] >= 1.5 * usual);
  });
  if (drifting.length === 0) return;

  const settled = levels.slice();
  for (const { first, last } of drifting) {
    const mean = levels.subarray(first, last + 1).reduce((sum, level) => sum + level) / (last + 1 - first);
    settled.fill(Number(mean.toPrecision(6)), first, last + 1);
  }
  column.values = values.map((_, row) => settled[readings.of[row]]);
  const { first, last } = drifting.reduce((a, b) =>
    levels[b.last] - levels[b.first] > levels[a.last] - levels[a.first] ? b : a,
  );
  const [min, max, mean] = [levels[first], levels[last], settled[first]].map((value) =>
    formatNumber(value, 6),
  );
  warnings.push(
    `${name} drifts, so the readings of each setting were replaced by their mean, such as ${mean} for ${min} to ${max}. ` +
      `To keep them apart, set the option "drift" (--drift ${name}=0).`,
  );
}
