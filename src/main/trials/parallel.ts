import { once } from 'node:events';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../shared/problems';
import type { CompareResult, CompareSettings } from '../../shared/results/compare';
import type { RiskResult, RiskSettings } from '../../shared/results/risk';
import { compareDesigns } from '../../solver/compare/compare';
import type { PipelineOptions } from '../../solver/pipeline';
import { assessRisk } from '../../solver/risk/risk';
import { loadHighs } from '../highs';
import { installedPath } from '../installation';
import type { LoadedStudy } from '../study/load';
import type { TrialKinds, WorkerData, WorkerReply } from './messages';

export interface ParallelOptions {
  /** By default, one for each core. */
  workers?: number;
  signal?: AbortSignal;
  onProgress?(done: number, total: number): void;
}

export const MOST_WORKERS = 256;

/** Small enough that the workers finish together, and large enough that messages cost nothing. */
const LARGEST_BATCH = 25;
const BATCHES_PER_WORKER = 40;

/** Compares designs on worker threads. The result is the same for any number of them. */
export function compareInParallel(
  loaded: LoadedStudy,
  settings: CompareSettings,
  options: ParallelOptions = {},
): Promise<CompareResult> {
  const { text, files } = loaded;
  return compareDesigns({ ...loaded, loadHighs }, settings, (setup, trials) =>
    runOnWorkers({ kind: 'compare', text, files, setup }, trials, options),
  );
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
  const { text, files } = loaded;
  return assessRisk(
    { ...loaded, loadHighs },
    settings,
    (setup, trials) => runOnWorkers({ kind: 'risk', text, files, setup }, trials, options),
    { cache: options.cache, onProgress: options.onStage },
  );
}

async function runOnWorkers<Kind extends keyof TrialKinds>(
  data: WorkerData<Kind>,
  trials: TrialKinds[Kind]['trial'][],
  options: ParallelOptions,
): Promise<TrialKinds[Kind]['outcome'][]> {
  type Outcome = TrialKinds[Kind]['outcome'];
  const { workers: wanted = availableParallelism(), signal, onProgress } = options;
  const batchSize = Math.min(LARGEST_BATCH, Math.ceil(trials.length / (wanted * BATCHES_PER_WORKER)));
  const outcomes = new Array<Outcome>(trials.length);
  let [next, done] = [0, 0];

  const keepBusy = async (worker: Worker) => {
    while (next < trials.length) {
      const first = next;
      next += batchSize;
      worker.postMessage(trials.slice(first, next));
      const [reply] = (await once(worker, 'message', { signal })) as [WorkerReply<Outcome>];
      if ('problems' in reply) throw new InputError(reply.problems);
      reply.outcomes.forEach((outcome, i) => (outcomes[first + i] = outcome));
      onProgress?.((done += reply.outcomes.length), trials.length);
    }
  };

  onProgress?.(0, trials.length);
  const workers = Array.from({ length: Math.min(wanted, trials.length) }, () => startWorker(data));
  try {
    await Promise.all(workers.map(keepBusy));
    return outcomes;
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

function startWorker(workerData: WorkerData<keyof TrialKinds>): Worker {
  if (!__filename.endsWith('.ts'))
    return new Worker(installedPath('out/main/compare-worker.js'), { workerData });
  // Run from source, as tests and benchmarks are.
  const execArgv = ['--import', pathToFileURL(createRequire(__filename).resolve('tsx')).href];
  return new Worker(installedPath('src/main/trials/worker.ts'), { workerData, execArgv });
}
