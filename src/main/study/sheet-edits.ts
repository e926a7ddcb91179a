import { InputError } from '../../shared/problems';
import type { Measurement } from '../../shared/results/design';
import type { TextEdit } from '../../shared/study/edit';
import { entriesOf, roundsOf, withoutEntries } from '../../shared/rounds';
import type { Study } from '../../shared/study/schema';
import type { ImportOptions } from '../../shared/table';
import type { SheetEntry } from '../formats/sheets/entries';
import { likeness } from '../formats/sheets/likeness';
import { selector } from '../formats/sheets/rulings';
import type { LoadedStudy } from './load';

/** The places of a round's entries, of which there must be some. */
export function requireRound({ measurements }: Study, round: number): number[] {
  const entries = entriesOf(measurements, round);
  if (entries.length > 0) return entries;
  const rounds = [...new Set(roundsOf(measurements))].sort((a, b) => a - b);
  throw new InputError(
    `the study has no round ${round}; it has ${rounds.length > 0 ? `round ${rounds.join(', ')}` : 'no results yet'}`,
  );
}

/** The facility that all of a round's entries name, which a sheet that replaces them need not name again. */
export function facilityOfRound(study: Study, round: number): string | undefined {
  const named = new Set(requireRound(study, round).map((i) => study.measurements[i].facility));
  return named.size === 1 ? [...named][0] : undefined;
}

export const nameOfEntry = ({ measurements }: Study, i: number) =>
  measurements[i].file ?? `measurements.${i}`;

/** Whether two entries would take the same rows from one file. */
export const readsSamePart = (a: ImportOptions, b: ImportOptions) =>
  (['sheet', 'zone', 'case', 'where'] as const).every(
    (key) => JSON.stringify(a[key]) === JSON.stringify(b[key]),
  );

/** How a sheet enters the study: which entries go, and how many of their rulings stay. */
interface Placement {
  edits: TextEdit[];
  gone: number[];
  rulings: number;
}

export function appending({ study }: LoadedStudy, entry: SheetEntry): Placement {
  return {
    edits: [{ path: ['measurements', study.measurements.length], value: entry }],
    gone: [],
    rulings: 0,
  };
}

/**
 * Puts a sheet in its round's place. Where the round has several entries and the sheet is a version of one, only
 * that one goes. Rulings that still match a value stay.
 */
export function replacing(
  { study, measurements }: LoadedStudy,
  entry: SheetEntry,
  rows: readonly Measurement[],
): Placement {
  const all = requireRound(study, entry.round);
  const ofRound = measurements.filter(({ round }) => round === entry.round);
  const twin = all.length > 1 ? likeness(ofRound, rows) : undefined;
  const gone = twin ? [twin.entry] : all;
  const ruled = gone.flatMap((i) => study.measurements[i].rulings ?? []);
  const select = ruled.length > 0 ? selector(rows) : undefined;
  // On another sheet, the same line may hold another point.
  const rulings = ruled.filter(
    (ruling) => (ruling.line === undefined || ruling.value !== undefined) && select?.(ruling).length,
  );
  const edits = withoutEntries(study.measurements, gone, {
    ...entry,
    ...(rulings.length > 0 && { rulings }),
  });
  return { edits, gone, rulings: rulings.length };
}
