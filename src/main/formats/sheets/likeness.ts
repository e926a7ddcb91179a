import { grouped } from '../../../shared/records';
import type { Measurement } from '../../../shared/results/design';
import type { Likeness } from '../../../shared/results/likeness';

/** Of an earlier sheet's values: this part the same makes a correction, and this part at the same points a repeat. */
const [SAME_VALUES, SAME_POINTS] = [0.5, 0.8];
/** Ratios within this part of each other are one factor, written with few digits. No balance repeats so well. */
const ROUNDING = 5e-4;

const valuesOf = ({ values, excluded = {} }: Measurement) => [
  ...Object.entries(values),
  ...Object.entries(excluded).map(([name, { value }]) => [name, value] as const),
];

export const placeOf = ({ facility, inputs }: Measurement) =>
  JSON.stringify([facility, Object.entries(inputs).sort()]);

/** A row's results, whatever their signs and columns. */
const digitsOf = (row: Measurement) =>
  valuesOf(row)
    .map(([, value]) => Math.abs(value))
    .sort()
    .join();

function isRescaled(ratios: number[]): boolean {
  const [first] = ratios;
  return (
    ratios.length > 2 &&
    Math.abs(first - 1) > 20 * ROUNDING &&
    ratios.every((ratio) => Math.abs(ratio / first - 1) < ROUNDING)
  );
}

function compare(
  old: readonly Measurement[],
  rows: readonly Measurement[],
  byPlace: Map<string, Measurement[]>,
) {
  let [total, kept, changed] = [0, 0, 0];
  const ratios = new Map<string, number[]>();
  const visits = new Map<string, number>();
  for (const row of old) {
    const place = placeOf(row);
    const visit = visits.get(place) ?? 0;
    visits.set(place, visit + 1);
    // Repeats of a point are paired in their order.
    const twin = byPlace.get(place)?.[visit];
    const now = new Map(twin && valuesOf(twin));
    for (const [name, value] of valuesOf(row)) {
      total++;
      const next = now.get(name);
      if (next === value) kept++;
      else if (next !== undefined) {
        changed++;
        if (!ratios.has(name)) ratios.set(name, []);
        if (value !== 0) ratios.get(name)?.push(next / value);
      }
    }
  }
  const moved = old.filter((row, i) => i < rows.length && digitsOf(row) === digitsOf(rows[i])).length;
  const given = rows.reduce((sum, row) => sum + valuesOf(row).length, 0);
  const isCorrected =
    (kept >= SAME_VALUES * total && (changed > 0 || kept === given)) ||
    moved >= SAME_VALUES * Math.max(old.length, rows.length, 3) ||
    [...ratios.values()].some(isRescaled);
  const kind: Likeness['kind'] | undefined =
    kept === total
      ? 'completed'
      : isCorrected
        ? 'corrected'
        : kept + changed >= SAME_POINTS * total
          ? 'repeated'
          : undefined;
  return kind && { kind, changed: total - kept, total };
}

/** The earlier entry of which `rows` look most like another version. */
export function likeness(
  earlier: readonly Measurement[],
  rows: readonly Measurement[],
): Likeness | undefined {
  if (earlier.length === 0) return undefined;
  const byPlace = grouped(rows, placeOf);
  const rank = ({ kind }: Likeness) => ['corrected', 'completed', 'repeated'].indexOf(kind);
  return [...grouped(earlier, ({ entry }) => entry ?? 0)]
    .flatMap(([entry, old]) => {
      const found = compare(old, rows, byPlace);
      return found ? [{ ...found, entry, round: old[0].round }] : [];
    })
    .sort((a, b) => rank(a) - rank(b) || b.entry - a.entry)
    .at(0);
}
