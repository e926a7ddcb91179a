import { formatNumber } from '../../../shared/numbers';
import { groupByValue, refine, type Groups } from './grouping';
import type { RawColumn } from './raw';

/** How far apart two readings of one setting may lie, when the user has not said. */
function usualDrift(name: string, value: number): number {
  if (name === 'mach') return Math.max(0.004, 0.005 * value);
  return name === 'alpha' || name === 'beta' ? 0.09 : 0.003 * Math.abs(value);
}

/** Groups the rows by setting: runs of readings, each within the drift of the last. */
export function groupBySetting({ name, values }: RawColumn, drift?: number) {
  const exact = groupByValue(values);
  const { levels } = exact;
  const settingOf = new Int32Array(levels.length);
  let [count, start, narrow] = [0, 0, true];
  levels.forEach((level, k) => {
    const reach = drift ?? usualDrift(name, level);
    if (k === 0 || !(level - levels[k - 1] <= reach)) [count, start] = [count + 1, level];
    // A long run of close values is a fine sweep, not a drift.
    if (level - start > 3 * reach) narrow = false;
    settingOf[k] = count - 1;
  });
  const settings: Groups = { of: exact.of.map((level) => settingOf[level]), count };
  return { exact, settings: narrow || drift !== undefined ? settings : exact };
}

/**
 * Replaces the readings of an axis that drifts during a sweep by their mean at each setting. Unless the user
 * gives the `drift`, the `other` axes must show it: a level that was chosen has a whole sweep to itself.
 */
export function settleDrift(
  column: RawColumn,
  other: Groups,
  drift: number | undefined,
  warnings: string[],
): void {
  const { exact, settings } = groupBySetting(column, drift);
  if (settings.count === exact.count) return;
  const { values, name } = column;
  if (drift === undefined) {
    const pointsPerReading = refine(exact, other).count / exact.count;
    const pointsPerSetting = refine(settings, other).count / settings.count;
    if (pointsPerSetting < 2 || pointsPerSetting < 1.1 * pointsPerReading) return;
  }
  const stats = Array.from({ length: settings.count }, () => ({
    sum: 0,
    count: 0,
    min: Infinity,
    max: -Infinity,
  }));
  values.forEach((value, row) => {
    const stat = stats[settings.of[row]];
    stat.sum += value;
    stat.count++;
    stat.min = Math.min(stat.min, value);
    stat.max = Math.max(stat.max, value);
  });
  const means = stats.map(({ sum, count, min, max }) =>
    min === max ? min : Number((sum / count).toPrecision(6)),
  );
  column.values = values.map((_, row) => means[settings.of[row]]);
  const widest = stats.reduce((a, b) => (b.max - b.min > a.max - a.min ? b : a));
  const [min, max, mean] = [widest.min, widest.max, means[stats.indexOf(widest)]].map((value) =>
    formatNumber(value, 6),
  );
  warnings.push(
    `${name} drifts: ${exact.count} readings were taken as ${settings.count === 1 ? 'one setting' : `${settings.count} settings`}, ` +
      `such as ${mean} for ${min} to ${max}. To keep them apart, set the option "drift" (--drift ${name}=0).`,
  );
}
