import { counted } from '../../../../shared/figures/words';
import { extent, formatNumber } from '../../../../shared/numbers';
import { AmbiguousTable, type TableColumn } from '../../../../shared/table';
import { varies } from '../../../../shared/table-samples';
import { groupByAll, groupByValue, refine, type Groups } from './grouping';
import { isBookkeeping, isConfiguration, isStandardCoefficient } from '../columns/vocabulary';
import { excerpt, listed } from '../cells/wording';
import { rowCountOf, type RawColumn } from '../columns/part';
import { askAxes, groupByPoint } from './axes';
import type { Remarks } from '../cells/wording';
import { labelAt } from './slicing';

const MOST_CONFIGURATIONS = 30;
/** Repeats that differ by more than this share of a coefficient's range are not noise. */
const NOISE = 0.25;

export function describePoint(axes: readonly TableColumn[], row: number): string {
  return axes.map(({ name, values }) => `${name} ${formatNumber(values[row])}`).join(', ');
}

/** Asks which configuration to read, where a column of words tells the same points apart. */
export function checkConfigurations(axes: RawColumn[], labels: RawColumn[], { warnings }: Remarks): void {
  const rowCount = rowCountOf(axes);
  let points: Groups | undefined;
  for (const label of labels.filter(({ name }) => !isBookkeeping(name))) {
    const kinds = new Map<string, { number: number; text: string }>();
    const numbers = label.values.map((_, row) => {
      if (kinds.size > MOST_CONFIGURATIONS) return 0;
      const text = labelAt(label, row);
      if (!kinds.has(text.toLowerCase())) kinds.set(text.toLowerCase(), { number: kinds.size, text });
      return kinds.get(text.toLowerCase())?.number ?? 0;
    });
    // A remark differs from row to row, and so may the name of a grid or a configuration.
    const most = isConfiguration(label.name) || /grid|mesh/i.test(label.name) ? rowCount : rowCount / 2;
    if (kinds.size < 2 || kinds.size > Math.min(MOST_CONFIGURATIONS, most)) continue;
    const texts = [...kinds.values()].map(({ text }) => text);
    points ??= groupByPoint(axes, rowCount);
    if (refine(points, groupByValue(numbers)).count >= 1.3 * points.count) {
      const cause = `The same points are given for each ${label.name}: ${listed(texts.map(excerpt))}.`;
      const choices = [
        ...texts.map((text) => ({
          label: `read ${excerpt(text)}`,
          options: { where: { [label.name]: text } },
        })),
        { label: 'they are repeats: average them', options: { ignore: [label.name] } },
      ];
      throw new AmbiguousTable([{ cause, option: 'where', choices }]);
    }
    if (isConfiguration(label.name) || /conf|model|geom|variant|series/i.test(label.name)) {
      warnings.push(
        `Rows of each ${label.name} were read together: ${listed(texts.map(excerpt))}. To read one, set the option "where".`,
      );
    }
  }
}

/** Sorts the rows by their axes, and averages those that repeat a point. */
export function mergeRepeats(
  axes: RawColumn[],
  coefficients: RawColumn[],
  /** Whether something already accounts for repeats that differ. */
  explained: boolean,
  { warnings }: Remarks,
): void {
  const rowCount = rowCountOf(axes);
  const { of, count } = groupByAll(axes, rowCount);
  const repeats = new Uint8Array(rowCount);
  const differs = new Uint8Array(count);
  const hasStandard = coefficients.some(({ name }) => isStandardCoefficient(name));
  let worst = { share: 0, gap: 0, name: '', row: 0 };

  const means = coefficients.map(({ name, values }) => {
    const mean = new Float64Array(count).fill(NaN);
    const seen = new Uint32Array(count);
    const [min, max] = extent(values);
    const matters = !hasStandard || isStandardCoefficient(name);
    values.forEach((value, row) => {
      if (Number.isNaN(value)) return;
      const point = of[row];
      if (seen[point]++ === 0) return void (mean[point] = value);
      const gap = Math.abs(value - mean[point]);
      // A side force that is noise about zero has no range to speak of.
      const share = gap / Math.max(max - min, hasStandard ? 0.05 : 0);
      repeats[row] = 1;
      if (matters && share > NOISE) differs[point] = 1;
      if (matters && share > worst.share) worst = { share, gap, name, row };
      mean[point] += value / seen[point] - mean[point] / seen[point];
    });
    return mean;
  });

  const example = `${worst.name} differs by ${formatNumber(worst.gap, 3)} at ${describePoint(axes, worst.row)}`;
  const repeated = repeats.reduce((sum, flag) => sum + flag, 0);
  if (!explained && repeated >= rowCount / 2 && differs.reduce((sum, flag) => sum + flag, 0) > count / 2) {
    const cause = `Most points are given more than once with quite different values (${example}), so an input seems to be missing.`;
    throw askAxes(cause, axes, coefficients.filter(varies));
  }
  if (repeated > 0) {
    const outcome =
      worst.gap > 0 ? `averaged with it; at worst, ${example}` : 'dropped, as the coefficients are the same';
    warnings.push(
      `${counted(repeated, 'row')} that repeated an earlier point ${repeated === 1 ? 'was' : 'were'} ${outcome}.`,
    );
  }
  coefficients.forEach((column, i) => (column.values = means[i]));
  for (const axis of axes) {
    const merged = new Float64Array(count);
    axis.values.forEach((value, row) => (merged[of[row]] = value));
    axis.values = merged;
  }
}
