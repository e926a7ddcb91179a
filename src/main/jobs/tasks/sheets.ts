import type { MeasurementPreview } from '../../../shared/api/responses';
import { InputError } from '../../../shared/problems';
import type { RunResult } from '../../../shared/results/run';
import type { SheetOptions } from '../../../shared/sheet-options';
import { editText } from '../../../shared/study/edit';
import { unpackJson } from '../../formats/packed-json';
import { exportSheet } from '../../formats/sheets/export';
import { importSheet } from '../../formats/sheets/import';
import { runStudy } from '../../run-study';
import { storedFiles } from '../../study/load';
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
  entry: { file: string; facility?: string; sheet?: string };
  bytes: Uint8Array;
  /** Looking for outliers takes a plan, which the `stages` of an earlier run may hold. */
  review?: { stages?: Uint8Array };
}

/** Reads a sheet as the study's next round. `text` is the study with that round added. */
export async function readSheet({ source, entry, bytes, review }: SheetInput) {
  const { study, measurements } = await loadSource(source);
  const round = measurements.reduce((last, measurement) => Math.max(last, measurement.round), 0) + 1;
  const read = await importSheet(bytes, entry.file, study, { ...entry, round }, storedFiles(source.files));
  const repeated = study.measurements.find(({ file, sheet }) => {
    const earlier = file === undefined ? undefined : source.files.get(file);
    return earlier && sheet === entry.sheet && Buffer.compare(earlier, bytes) === 0;
  });
  if (repeated) {
    throw new InputError(
      `these measurements are in the study already, as "${repeated.file}"; they would count twice`,
    );
  }
  const path = ['measurements', study.measurements.length];
  const text = editText(source.text, [{ path, value: { round, ...entry } }]);
  const extended = await loadSource({ text, files: new Map(source.files).set(entry.file, bytes) });
  const preview: MeasurementPreview = { round, ...read, review: null };
  if (review) {
    const result = await runStudy(extended, { until: 'plan', cache: cacheFrom(review.stages) });
    preview.review = result.improved?.update ?? null;
  }
  return { preview, text };
}
