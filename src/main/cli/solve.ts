import type { RunResult } from '../../shared/results/run';
import type { Stop } from '../../shared/study/stages';
import { printable } from '../formats/terminal';
import { runStudy } from '../run-study';
import type { LoadedStudy } from '../study/load';
import { Progress } from './progress';

/** Runs a study with its progress on standard error. */
export function solveStudy(loaded: LoadedStudy, until?: Stop, quiet = false): Promise<RunResult> {
  const progress = new Progress(quiet);
  return runStudy(loaded, {
    until,
    onProgress: ({ stage, message }) => progress.show(stage, message),
  }).finally(() => progress.clear());
}

export function reportProblems({ warnings, failure }: RunResult): void {
  for (const warning of warnings) console.error(`warning: ${printable(warning)}`);
  if (failure) console.error(`leadline: ${failure}`);
}
