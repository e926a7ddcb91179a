import type { CompareResult, CompareSettings } from '../../shared/results/compare';
import type { RiskResult, RiskSettings } from '../../shared/results/risk';
import { compareDesigns } from '../../solver/compare/compare';
import type { PipelineOptions } from '../../solver/pipeline';
import { assessRisk } from '../../solver/risk/risk';
import { loadHighs } from '../highs';
import type { LoadedStudy } from '../study/load';
import { Crew, type ParallelOptions } from './crew';

export type { ParallelOptions };

export const MOST_WORKERS = 256;

/** Compares designs on several threads. The result is the same for any number of them. */
export function compareInParallel(
  loaded: LoadedStudy,
  settings: CompareSettings,
  options: ParallelOptions = {},
): Promise<CompareResult> {
  const crew = new Crew({ kind: 'compare', text: loaded.text, files: loaded.files }, options);
  return compareDesigns({ ...loaded, loadHighs }, settings, (setup, trials) =>
    crew.run(setup, trials),
  ).finally(() => crew.dismiss());
}

export interface RiskOptions extends ParallelOptions, Pick<PipelineOptions, 'cache'> {
  /** For the run that comes before the flights. */
  onStage?: PipelineOptions['onProgress'];
}

/** The same for the flights that judge a study's risk. */
export function assessInParallel(
  loaded: LoadedStudy,
  settings: RiskSettings,
  options: RiskOptions = {},
): Promise<RiskResult> {
  const crew = new Crew({ kind: 'risk', text: loaded.text, files: loaded.files }, options);
  return assessRisk({ ...loaded, loadHighs }, settings, (setup, trials) => crew.run(setup, trials), {
    cache: options.cache,
    onProgress: options.onStage,
  }).finally(() => crew.dismiss());
}
