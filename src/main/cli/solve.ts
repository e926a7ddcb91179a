import type { RunResult } from '../../shared/results/run';
import type { Stop } from '../../shared/study/stages';
import { runPipeline } from '../../solver/pipeline';
import { printable } from '../formats/terminal';
import { loadHighs } from '../highs';
import type { LoadedStudy } from '../study/load';
import { Progress } from './progress';

/** Runs a study with its progress on standard error. */
export function solveStudy(loaded: LoadedStudy, until?: Stop, quiet = false): Promise<RunResult> {
  const progress = new Progress(quiet);
  return runPipeline(
    { ...loaded, loadHighs },
    { until, onProgress: ({ stage, message }) => progress.show(stage, message) },
  )
    .catch((error: unknown) => Promise.reject(loaded.locate(error)))
    .finally(() => progress.clear());
}

export function reportProblems({ warnings, failure }: RunResult): void {
  for (const warning of warnings) console.error(`warning: ${printable(warning)}`);
  if (failure) console.error(`leadline: ${failure}`);
}
