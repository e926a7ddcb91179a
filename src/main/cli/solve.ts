import type { RunResult } from '../../shared/results/run';
import type { PipelineOptions } from '../../solver/pipeline';
import { printable } from '../formats/terminal';
import { runStudy } from '../run-study';
import type { LoadedStudy } from '../study/load';
import { Progress } from './progress';

/** Runs a study with its progress on standard error. */
export function solveStudy(
  loaded: LoadedStudy,
  { quiet = false, ...options }: Pick<PipelineOptions, 'until' | 'isForSummary'> & { quiet?: boolean } = {},
): Promise<RunResult> {
  const progress = new Progress(quiet);
  return runStudy(loaded, {
    ...options,
    onProgress: ({ stage, message }) => progress.show(stage, message),
  }).finally(() => progress.clear());
}

export function reportProblems({ warnings, failure }: RunResult): void {
  for (const warning of warnings) console.error(`warning: ${printable(warning)}`);
  if (failure) console.error(`leadline: ${failure}`);
}
