import type { Residual } from './results/design';
import type { TextEdit } from './study/edit';
import type { Study } from './study/schema';

export type Ruling = NonNullable<Study['measurements'][number]['rulings']>[number];
/** Which values a ruling is about. */
export type Selection = Omit<Ruling, 'exclude' | 'restore'>;

type Entries = readonly { round?: number }[];

/** Each entry's round. One that gives none follows the highest before it. */
export function roundsOf(entries: Entries): number[] {
  let highest = 0;
  return entries.map(({ round = highest + 1 }) => {
    highest = Math.max(highest, round);
    return round;
  });
}

/** The places of a round's entries in the study's `measurements`. */
export function entriesOf(entries: Entries, round: number): number[] {
  return roundsOf(entries).flatMap((other, i) => (other === round ? [i] : []));
}

/** Takes entries out, or puts `replacement` where the first was. The other rounds keep their numbers. */
export function withoutEntries(entries: Entries, gone: readonly number[], replacement?: object): TextEdit[] {
  if (!replacement && gone.length === entries.length) return [{ path: ['measurements'], value: undefined }];
  const numbers = roundsOf(entries).flatMap((value, i) =>
    entries[i].round === undefined && i > gone[0] ? [{ path: ['measurements', i, 'round'], value }] : [],
  );
  const removals = gone.map((i) => ({
    path: ['measurements', i],
    value: i === gone[0] ? replacement : undefined,
  }));
  return [...numbers, ...removals.reverse()];
}

/** The number by which messages name a row: its line, or its place among an entry's `points`. */
export function lineOf(source = ''): number | undefined {
  const digits = /\d+$/.exec(source.slice(-12));
  return digits ? Number(digits[0]) : undefined;
}

export function selectionOf({ source, coefficient, measured }: Residual): Selection {
  return { line: lineOf(source), coefficient, value: measured };
}

/** `CL of run 12` */
export function describeSelection({ facility, run, line, coefficient, value }: Selection): string {
  return [
    coefficient ?? 'every value',
    value !== undefined && `= ${value}`,
    line !== undefined && `on line ${line}`,
    run !== undefined && `of run ${run}`,
    facility !== undefined && `from ${facility}`,
  ]
    .filter(Boolean)
    .join(' ');
}
