/** What `import … from 'leadline'` gives. docs/install.md describes it, and every name here must stay. */
import { compareSettings, riskSettings } from '../shared/api/requests';
import { valid } from '../shared/api/valid';
import type { CompareResult, CompareSettings } from '../shared/results/compare';
import type { RiskResult, RiskSettings } from '../shared/results/risk';
import type { LoadedStudy } from './study/load';
import {
  assessInParallel,
  compareInParallel,
  type ParallelOptions,
  type RiskOptions,
} from './trials/parallel';

export { InputError, type Problem } from '../shared/problems';
export type { DesignResult } from '../shared/results/design';
export type { PlanResult } from '../shared/results/plan';
export type { RunProgress, RunResult } from '../shared/results/run';
export type { ImportedTable, ImportOptions } from '../shared/table';
export { readTable } from './formats/tables';
export { runStudy } from './run-study';
export { loadStudyFile } from './study/disk';
export { loadStudy, storedFiles, type FileReader } from './study/load';
export type { CompareResult, CompareSettings, LoadedStudy, RiskResult, RiskSettings };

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

/** Flies truths drawn from the error model, before and after the design is measured, on every core by default. */
export async function assessRisk(
  loaded: LoadedStudy,
  settings: Partial<RiskSettings> = {},
  options: RiskOptions = {},
): Promise<RiskResult> {
  try {
    return await assessInParallel(loaded, valid(riskSettings, settings), options);
  } catch (error) {
    throw loaded.locate(error);
  }
}
