import { on } from 'node:events';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { clamp } from '../../shared/numbers';
import { InputError } from '../../shared/problems';
import { installedPath } from '../installation';
import type { Batch, TrialKinds, WorkerData, WorkerReply } from './messages';
import { prepareRunner } from './runner';

export interface ParallelOptions {
  /** Threads, the caller's included. By default, one for each core. */
  workers?: number;
  signal?: AbortSignal;
  onProgress?(done: number, total: number): void;
}

/** Large enough that messages cost nothing. Batches shrink towards the end, so that the threads finish together. */
const LARGEST_BATCH = 25;
const BATCHES_PER_THREAD = 8;
/** Any more wait until there are known to be trials for them. */
const MOST_STARTED_EARLY = 8;
/** Milliseconds for which this thread runs trials without hearing the others, or a signal. */
const LONGEST_TURN = 50;

/** The threads that share some trials. This one takes its part, since its code is optimised already. */
export class Crew<Kind extends keyof TrialKinds> {
  private readonly workers: Worker[] = [];
  private readonly threads: number;
  private readonly stopped = new AbortController();
  private readonly signal: AbortSignal;

  /** The other threads start at once, and read the study while the trials are still being set up. */
  constructor(
    private readonly data: WorkerData & { kind: Kind },
    private readonly options: ParallelOptions,
  ) {
    this.threads = options.workers ?? availableParallelism();
    this.signal = AbortSignal.any([this.stopped.signal, ...(options.signal ? [options.signal] : [])]);
    this.hire(Math.min(availableParallelism(), MOST_STARTED_EARLY));
  }

  /** Call once. */
  async run(setup: TrialKinds[Kind]['setup'], trials: TrialKinds[Kind]['trial'][]) {
    const { workers, signal, options } = this;
    const outcomes = new Array<TrialKinds[Kind]['outcome']>(trials.length);
    let [next, done] = [0, 0];
    const take = (count: number): Batch => ({
      first: next,
      trials: trials.slice(next, (next += count)) as never[],
    });
    const accept = (reply: WorkerReply) => {
      if ('problems' in reply) throw new InputError(reply.problems);
      reply.outcomes.forEach((outcome, i) => (outcomes[reply.first + i] = outcome));
      done += reply.outcomes.length;
    };
    const report = () => options.onProgress?.(done, trials.length);

    const keepBusy = async (worker: Worker) => {
      let awaited = 0;
      // A second batch waits behind the first, since this thread may be slow to hand out another.
      const supply = () => {
        for (; awaited < 2 && next < trials.length; awaited++) {
          const share = Math.floor((trials.length - next) / (BATCHES_PER_THREAD * this.threads));
          worker.postMessage(take(clamp(share, 1, LARGEST_BATCH)));
        }
        return awaited > 0;
      };
      worker.postMessage(setup);
      if (!supply()) return;
      for await (const [reply] of on(worker, 'message', { signal })) {
        accept(reply);
        report();
        awaited--;
        if (!supply()) return;
      }
    };
    const takePart = async () => {
      const answer = (await prepareRunner(this.data))(setup as never);
      for (; next < trials.length; await nextTurn(undefined, { signal })) {
        const end = performance.now() + LONGEST_TURN;
        do accept(answer(take(1)));
        while (next < trials.length && performance.now() < end);
        report();
      }
    };

    signal.throwIfAborted();
    report();
    this.hire(trials.length);
    await Promise.all([...workers.map(keepBusy), takePart()]).catch((error) => {
      throw this.stopped.signal.reason ?? error;
    });
    return outcomes;
  }

  async dismiss(): Promise<void> {
    this.stopped.abort();
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  private hire(threads: number): void {
    // A worker may fail before anyone waits for its answer.
    while (1 + this.workers.length < Math.min(this.threads, threads))
      this.workers.push(startWorker(this.data).on('error', (error) => this.stopped.abort(error)));
  }
}

function startWorker(workerData: WorkerData): Worker {
  if (!__filename.endsWith('.ts'))
    return new Worker(installedPath('out/main/compare-worker.js'), { workerData });
  // Run from source, as tests and benchmarks are.
  const execArgv = ['--import', pathToFileURL(createRequire(__filename).resolve('tsx')).href];
  return new Worker(installedPath('src/main/trials/worker.ts'), { workerData, execArgv });
}
