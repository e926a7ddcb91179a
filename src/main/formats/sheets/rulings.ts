import { grouped, own } from '../../../shared/records';
import type { Measurement } from '../../../shared/results/design';
import { describeSelection, lineOf, type Ruling, type Selection } from '../../../shared/rounds';
import type { Study } from '../../../shared/study/schema';

/** A value that was converted between axes or units may be written with fewer digits than it has. */
const SAME_VALUE = 1e-9;

/** Gives the values that a selection means, each as its row's index and its name. */
export function selector(rows: readonly Measurement[]): (selection: Selection) => [number, string][] {
  const byLine = grouped(rows.keys(), (i) => lineOf(rows[i].source));
  const byRun = grouped(rows.keys(), (i) => rows[i].run);
  return ({ facility, run, line, coefficient, value }) => {
    const among =
      line !== undefined ? byLine.get(line) : run !== undefined ? byRun.get(run) : [...rows.keys()];
    return (among ?? []).flatMap((i) => {
      const row = rows[i];
      if ((run ?? row.run) !== row.run || (facility ?? row.facility) !== row.facility) return [];
      const excluded = Object.entries(row.excluded ?? {}).map(([name, one]) => [name, one.value] as const);
      return [...Object.entries(row.values), ...excluded]
        .filter(([name]) => name === (coefficient ?? name))
        .filter(([, read]) => Math.abs(read - (value ?? read)) <= SAME_VALUE * Math.abs(read))
        .map(([name]): [number, string] => [i, name]);
    });
  };
}

function ruled(row: Measurement, rulings: ReadonlyMap<string, Ruling>): Measurement {
  const [excluded, restored] = (['exclude', 'restore'] as const).map((verb) =>
    [...rulings].flatMap(([name, { [verb]: reason }]) =>
      reason === undefined ? [] : [[name, reason] as const],
    ),
  );
  const kept = Object.entries(row.values).filter(([name]) => rulings.get(name)?.exclude === undefined);
  const setAside = excluded.map(([name, reason]) => [name, { value: own(row.values, name), reason }]);
  return {
    ...row,
    values: Object.fromEntries(kept),
    ...(excluded.length > 0 && { excluded: Object.fromEntries(setAside) }),
    ...(restored.length > 0 && { restored: Object.fromEntries(restored) }),
  };
}

/** The rows of one entry of `measurements`, as the user has ruled on them. */
export function applyRulings(study: Study, entry: number, rows: Measurement[]) {
  const { rulings = [] } = study.measurements[entry];
  const warnings: string[] = [];
  if (rulings.length === 0) return { measurements: rows, warnings };
  const select = selector(rows);
  const holding = new Map<number, Map<string, Ruling>>();
  rulings.forEach((ruling, r) => {
    const found = select(ruling);
    for (const [i, name] of found) holding.set(i, (holding.get(i) ?? new Map()).set(name, ruling));
    if (found.length > 0) return;
    warnings.push(
      `measurements.${entry}.rulings.${r} (${describeSelection(ruling)}) matches no value, so it does nothing. Correct or remove it.`,
    );
  });
  const measurements = rows.map((row, i) => {
    const own = holding.get(i);
    return own ? ruled(row, own) : row;
  });
  return { measurements, warnings };
}
