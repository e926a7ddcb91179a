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
/** Any more wait until there are known to be trials for them. */
const MOST_STARTED_EARLY = 8;

/** Compares designs on worker threads. The result is the same for any number of them. */
export function compareInParallel(
  loaded: LoadedStudy,
  settings: CompareSettings,
  options: ParallelOptions = {},
): Promise<CompareResult> {
  return withWorkers('compare', loaded, options, (execute) =>
    compareDesigns({ ...loaded, loadHighs }, settings, execute),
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
  return withWorkers('risk', loaded, options, (execute) =>
    assessRisk({ ...loaded, loadHighs }, settings, execute, {
      cache: options.cache,
      onProgress: options.onStage,
    }),
  );
}

type Executor<Kind extends keyof TrialKinds> = (
  setup: TrialKinds[Kind]['setup'],
  trials: TrialKinds[Kind]['trial'][],
) => Promise<TrialKinds[Kind]['outcome'][]>;

/** A worker for each core starts at once, and reads the study while the trials are still being set up. */
async function withWorkers<Kind extends keyof TrialKinds, Result>(
  kind: Kind,
  { text, files }: LoadedStudy,
  options: ParallelOptions,
  work: (execute: Executor<Kind>) => Promise<Result>,
): Promise<Result> {
  const { workers: wanted = availableParallelism() } = options;
  const workers: Worker[] = [];
  // A worker may fail before anyone waits for its answer.
  const broken = new AbortController();
  const signal = AbortSignal.any([broken.signal, ...(options.signal ? [options.signal] : [])]);
  const hire = (count: number) => {
    while (workers.length < Math.min(wanted, count))
      workers.push(startWorker({ kind, text, files }).on('error', (error) => broken.abort(error)));
  };
  try {
    hire(Math.min(availableParallelism(), MOST_STARTED_EARLY));
    return await work((setup, trials) => {
      hire(trials.length);
      for (const worker of workers) worker.postMessage({ setup });
      return share<Kind>(workers, trials, { ...options, signal });
    });
  } catch (error) {
    throw broken.signal.aborted ? broken.signal.reason : error;
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

async function share<Kind extends keyof TrialKinds>(
  workers: Worker[],
  trials: TrialKinds[Kind]['trial'][],
  { signal, onProgress }: ParallelOptions,
): Promise<TrialKinds[Kind]['outcome'][]> {
  type Outcome = TrialKinds[Kind]['outcome'];
  const batchSize = Math.min(LARGEST_BATCH, Math.ceil(trials.length / (workers.length * BATCHES_PER_WORKER)));
  const outcomes = new Array<Outcome>(trials.length);
  let [next, done] = [0, 0];

  const keepBusy = async (worker: Worker) => {
    while (next < trials.length) {
      const first = next;
      next += batchSize;
      worker.postMessage({ trials: trials.slice(first, next) });
      const [reply] = (await once(worker, 'message', { signal })) as [WorkerReply<Outcome>];
      if ('problems' in reply) throw new InputError(reply.problems);
      reply.outcomes.forEach((outcome, i) => (outcomes[first + i] = outcome));
      onProgress?.((done += reply.outcomes.length), trials.length);
    }
  };

  onProgress?.(0, trials.length);
  await Promise.all(workers.map(keepBusy));
  return outcomes;
}

function startWorker(workerData: WorkerData): Worker {
  if (!__filename.endsWith('.ts'))
    return new Worker(installedPath('out/main/compare-worker.js'), { workerData });
  // Run from source, as tests and benchmarks are.
  const execArgv = ['--import', pathToFileURL(createRequire(__filename).resolve('tsx')).href];
  return new Worker(installedPath('src/main/trials/worker.ts'), { workerData, execArgv });
}
