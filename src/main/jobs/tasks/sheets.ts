import type { MeasurementPreview } from '../../../shared/api/responses';
import { counted } from '../../../shared/figures/words';
import { InputError } from '../../../shared/problems';
import type { RunResult } from '../../../shared/results/run';
import type { SheetOptions } from '../../../shared/sheet-options';
import { editText } from '../../../shared/study/edit';
import type { ImportOptions } from '../../../shared/table';
import { unpackJson } from '../../formats/packed-json';
import { exportSheet } from '../../formats/sheets/export';
import { importSheet } from '../../formats/sheets/import';
import { likeness } from '../../formats/sheets/likeness';
import { nextRound } from '../../formats/sheets/measurements';
import { runStudy } from '../../run-study';
import { storedFiles } from '../../study/load';
import { appending, facilityOfRound, nameOfEntry, readsSamePart, replacing } from '../../study/sheet-edits';
import { cacheFrom } from './run';
import { loadSource, type StudySource } from './study';

export function writeSheet({
  result,
  options,
}: {
  result: Uint8Array;
  options: SheetOptions;
}): Promise<Uint8Array> {
  const { design, study } = unpackJson<RunResult>(result);
  if (!design) throw new InputError('this run ended before its design; run the study to the end first');
  return exportSheet(design, options, study.inputUnits);
}

export interface SheetInput {
  source: StudySource;
  entry: ImportOptions & { file: string; facility?: string };
  bytes: Uint8Array;
  /** The round whose place the sheet takes. */
  replace?: number;
  /** Looking for outliers takes a plan, which the `stages` of an earlier run may hold. */
  review?: { stages?: Uint8Array };
}

/** Of a preview's rows, which cross to the page. */
const MOST_PREVIEWED = 1000;

/** Reads a sheet as the study's next round, or in the place of one. `text` is the study with the sheet in it. */
export async function readSheet({ source, entry: given, bytes, replace, review }: SheetInput) {
  const loaded = await loadSource(source);
  const { study } = loaded;
  const round = replace ?? nextRound(study);
  const facility = given.facility ?? (replace ? facilityOfRound(study, replace) : undefined);
  const entry = { round, ...given, facility };
  const read = await importSheet(bytes, entry.file, study, entry, storedFiles(source.files));
  const rows = read.measurements;
  const { edits, gone, rulings } = (replace ? replacing : appending)(loaded, entry, rows);
  const repeated = study.measurements.find((other, i) => {
    const { file } = other;
    if (gone.includes(i)) return false;
    const earlier = file === undefined ? undefined : source.files.get(file);
    return earlier && readsSamePart(other, entry) && Buffer.compare(earlier, bytes) === 0;
  });
  if (repeated) {
    throw new InputError(
      `these measurements are in the study already, as "${repeated.file}"; they would count twice`,
    );
  }
  const text = editText(source.text, edits);
  const extended = await loadSource({ text, files: new Map(source.files).set(entry.file, bytes) });
  const preview: MeasurementPreview = {
    round,
    count: rows.length,
    measurements: review ? rows.slice(0, MOST_PREVIEWED) : rows,
    warnings:
      rulings > 0
        ? [...read.warnings, `${counted(rulings, 'ruling')} on round ${round} will still apply.`]
        : read.warnings,
    likeness: review && likeness(loaded.measurements, rows),
    replaces: gone.map((i) => nameOfEntry(study, i)),
    review: null,
  };
  if (review) {
    const result = await runStudy(extended, { until: 'plan', cache: cacheFrom(review.stages) });
    preview.review = result.improved?.update ?? null;
    preview.study = result.study;
  }
  return { preview, text };
}
