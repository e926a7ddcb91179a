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
const LARGEST_BATCH = 50;
const BATCHES_PER_THREAD = 8;
/** Any more wait until there are known to be trials for them. */
const MOST_STARTED_EARLY = 8;
/** Milliseconds for which this thread runs trials without hearing the others, or a signal. */
const LONGEST_TURN = 8;
const BETWEEN_REPORTS = 50;

/** The threads that share some trials. This one takes its part, since its code is optimised already. */
export class Crew<Kind extends keyof TrialKinds> {
  private readonly workers: Worker[] = [];
  private readonly threads: number;
  private readonly stopped = new AbortController();
  private readonly signal: AbortSignal;
  private trials: never[] = [];
  private readonly outcomes: TrialKinds[Kind]['outcome'][] = [];
  private taken = 0;
  private done = 0;
  private nextReport = 0;
  /** How many workers have the set-up. */
  private briefed = 0;
  /** The threads at work, until each finds no trial left to take. */
  private readonly shifts = new Map<Worker | 'caller', Promise<void>>();
  private answer?: (batch: Batch) => WorkerReply;

  /** The other threads start at once, and read the study while the trials are still being set up. */
  constructor(
    private readonly data: WorkerData & { kind: Kind },
    private readonly options: ParallelOptions,
  ) {
    this.threads = options.workers ?? availableParallelism();
    this.signal = AbortSignal.any([this.stopped.signal, ...(options.signal ? [options.signal] : [])]);
    this.hire(Math.min(availableParallelism(), MOST_STARTED_EARLY));
  }

  /** More trials may be added while some are under way. The set-up is the same each time. */
  async run(setup: TrialKinds[Kind]['setup'], trials: TrialKinds[Kind]['trial'][]) {
    const first = this.trials.length;
    this.trials = this.trials.concat(trials as never[]);
    this.signal.throwIfAborted();
    this.hire(this.trials.length);
    for (; this.briefed < this.workers.length; this.briefed++) this.workers[this.briefed].postMessage(setup);
    while (this.done < this.trials.length) await this.work(setup as never);
    return this.outcomes.slice(first, first + trials.length);
  }

  async dismiss(): Promise<void> {
    this.stopped.abort();
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  private async work(setup: never): Promise<void> {
    const { shifts } = this;
    for (const thread of [...this.workers, 'caller' as const]) {
      if (shifts.has(thread)) continue;
      const shift = thread === 'caller' ? this.takePart(setup) : this.keepBusy(thread);
      shifts.set(
        thread,
        shift.then(() => void shifts.delete(thread)),
      );
    }
    try {
      await Promise.all(shifts.values());
    } catch (error) {
      throw this.stopped.signal.reason ?? error;
    }
  }

  private async keepBusy(worker: Worker): Promise<void> {
    let awaited = 0;
    // A second batch waits behind the first, since this thread may be slow to hand out another.
    const supply = () => {
      for (; awaited < 2 && this.untaken > 0; awaited++) {
        const share = Math.floor(this.untaken / (BATCHES_PER_THREAD * this.threads));
        worker.postMessage(this.take(clamp(share, 1, LARGEST_BATCH)));
      }
      return awaited > 0;
    };
    if (!supply()) return;
    for await (const [reply] of on(worker, 'message', { signal: this.signal })) {
      this.accept(reply);
      this.report();
      awaited--;
      if (!supply()) return;
    }
  }

  private async takePart(setup: never): Promise<void> {
    const { signal } = this;
    // The caller may have more to set up first.
    await nextTurn(undefined, { signal });
    this.report();
    const answer = (this.answer ??= (await prepareRunner(this.data))(setup));
    for (; this.untaken > 0; await nextTurn(undefined, { signal })) {
      const end = performance.now() + LONGEST_TURN;
      do this.accept(answer(this.take(1)));
      while (this.untaken > 0 && performance.now() < end);
      this.report();
    }
  }

  private get untaken(): number {
    return this.trials.length - this.taken;
  }

  private take(count: number): Batch {
    return { first: this.taken, trials: this.trials.slice(this.taken, (this.taken += count)) };
  }

  private accept(reply: WorkerReply): void {
    if ('problems' in reply) throw new InputError(reply.problems);
    reply.outcomes.forEach((outcome, i) => (this.outcomes[reply.first + i] = outcome));
    this.done += reply.outcomes.length;
  }

  private report(): void {
    if (performance.now() < this.nextReport && this.done < this.trials.length) return;
    this.nextReport = performance.now() + BETWEEN_REPORTS;
    this.options.onProgress?.(this.done, this.trials.length);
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
