/** What `import … from 'leadline'` gives. docs/install.md describes it, and every name here must stay. */
import { compareSettings } from '../shared/api/requests';
import { valid } from '../shared/api/valid';
import type { CompareResult, CompareSettings } from '../shared/results/compare';
import { compareInParallel, type ParallelOptions } from './trials/parallel';
import type { LoadedStudy } from './study/load';

export { InputError, type Problem } from '../shared/problems';
export type { DesignResult } from '../shared/results/design';
export type { PlanResult } from '../shared/results/plan';
export type { RunProgress, RunResult } from '../shared/results/run';
export type { ImportedTable, ImportOptions } from '../shared/table';
export { readTable } from './formats/tables';
export { runStudy } from './run-study';
export { loadStudyFile } from './study/disk';
export { loadStudy, storedFiles, type FileReader } from './study/load';
export type { CompareResult, CompareSettings, LoadedStudy };

/** Compares designs of one cost on the same truths, on every core unless `workers` says otherwise. */
export async function compareDesigns(
  loaded: LoadedStudy,
  settings: Partial<CompareSettings> = {},
  options: ParallelOptions = {},
): Promise<CompareResult> {
  try {
    return await compareInParallel(loaded, valid(compareSettings, settings), options);
  } catch (error) {
    throw loaded.locate(error);
  }
}
