import type { RunResult } from '../shared/results/run';
import { runPipeline, type PipelineOptions } from '../solver/pipeline';
import { loadHighs } from './highs';
import type { LoadedStudy } from './study/load';

/** Runs the whole method. A solve that fails sets `failure`; bad input is an `InputError` that has its line. */
export async function runStudy(loaded: LoadedStudy, options: PipelineOptions = {}): Promise<RunResult> {
  try {
    return await runPipeline({ ...loaded, loadHighs }, options);
  } catch (error) {
    throw loaded.locate(error);
  }
}
