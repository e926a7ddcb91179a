import { availableParallelism } from 'node:os';
import { Failed } from '../failures';
import type { FromWorker, SpawnWorker, TaskInput, TaskName, TaskOutput, TaskProgress } from './messages';
import type { ToWorker, WorkerProcess } from './messages';

/** Each lane has its own processes, so that checking an edit never waits for a table, nor either for a solve. */
const LANES = {
  check: { width: 2, seconds: 300 },
  files: { width: 2, seconds: 600 },
  solve: { width: Math.max(2, Math.min(8, availableParallelism() - 1)), seconds: undefined },
};
export type Lane = keyof typeof LANES;

const MOST_IDLE = 3;

export interface JobOptions<Name extends TaskName> {
  signal?: AbortSignal;
  /** The job has a process, and waits for no other job. */
  onStart?(): void;
  onProgress?(progress: TaskProgress<Name>): void;
}

interface Job {
  lane: Lane;
  message: ToWorker;
  onStart?(): void;
  onProgress?(progress: unknown): void;
  resolve(output: unknown): void;
  reject(error: Failed): void;
  deadline?: NodeJS.Timeout;
}

interface Worker {
  process: WorkerProcess;
  ready: boolean;
  job?: Job;
}

/** Runs tasks in other processes. One that dies takes its own job with it, and nothing else. */
export class Pool {
  private readonly workers = new Set<Worker>();
  private waiting: Job[] = [];
  private closed = false;

  constructor(
    private readonly script: string,
    private readonly spawn: SpawnWorker,
  ) {}

  run<Name extends TaskName>(
    lane: Lane,
    task: Name,
    input: TaskInput<Name>,
    { signal, onStart, onProgress }: JobOptions<Name> = {},
  ): Promise<TaskOutput<Name>> {
    return new Promise((resolve, reject) => {
      const job: Job = { lane, message: { task, input }, onStart, onProgress, resolve, reject };
      if (this.closed || signal?.aborted) return reject(cancelled());
      signal?.addEventListener('abort', () => this.abandon(job, cancelled()), { once: true });
      // Checks pile up while the user types, and only the latest is of use.
      if (lane === 'check') this.waiting.unshift(job);
      else this.waiting.push(job);
      this.dispatch();
    });
  }

  /** Starts a process ahead of need, so that the next job does not wait for one. */
  warmUp(): void {
    if (!this.closed && this.idle().length === 0) this.start();
  }

  close(): void {
    this.closed = true;
    for (const job of this.waiting.splice(0)) job.reject(cancelled());
    for (const worker of this.workers) this.retire(worker, cancelled());
  }

  private idle(): Worker[] {
    return [...this.workers].filter((worker) => !worker.job);
  }

  private dispatch(): void {
    for (const job of this.waiting.splice(0)) {
      const { width, seconds } = LANES[job.lane];
      if ([...this.workers].filter((worker) => worker.job?.lane === job.lane).length >= width) {
        this.waiting.push(job);
        continue;
      }
      const worker = this.idle()[0] ?? this.start();
      worker.job = job;
      job.onStart?.();
      if (seconds !== undefined) {
        const giveUp = () => this.abandon(job, new Failed('crash', `this was given up after ${seconds} s`));
        job.deadline = setTimeout(giveUp, 1000 * seconds);
      }
      if (worker.ready) worker.process.send(job.message);
      if (job.lane === 'solve') this.warmUp();
    }
    for (const worker of this.idle().slice(MOST_IDLE)) this.retire(worker, cancelled());
  }

  private start(): Worker {
    const process = this.spawn(this.script, {
      onMessage: (message) => this.hear(worker, message),
      onExit: (cause) => {
        const message = `the solver process stopped (${cause}), perhaps for lack of memory; nothing else was affected`;
        this.retire(worker, new Failed('crash', message));
        this.dispatch();
      },
    });
    const worker: Worker = { process, ready: false };
    this.workers.add(worker);
    return worker;
  }

  private hear(worker: Worker, message: FromWorker): void {
    if (message.type === 'ready') {
      worker.ready = true;
      if (worker.job) worker.process.send(worker.job.message);
    } else if (message.type === 'progress') {
      worker.job?.onProgress?.(message.progress);
    } else {
      const { outcome } = message;
      const job = release(worker);
      if (outcome.ok) job?.resolve(outcome.value);
      else {
        const error = new Failed(outcome.failure.kind, outcome.failure.message, outcome.failure.problems);
        job?.reject(error);
        // After a fault of ours, such as WebAssembly running out of memory, its state cannot be trusted.
        if (outcome.failure.kind === 'internal') this.retire(worker, error);
      }
      this.dispatch();
    }
  }

  /** A busy process hears no message, so the only way to stop its job is to kill it. */
  private abandon(job: Job, reason: Failed): void {
    this.waiting = this.waiting.filter((other) => other !== job);
    for (const worker of this.workers) if (worker.job === job) this.retire(worker, reason);
    job.reject(reason);
    this.dispatch();
  }

  private retire(worker: Worker, reason: Failed): void {
    if (!this.workers.delete(worker)) return;
    worker.process.kill();
    release(worker)?.reject(reason);
  }
}

const cancelled = () => new Failed('cancelled', 'it was cancelled');

function release(worker: Worker): Job | undefined {
  const { job } = worker;
  worker.job = undefined;
  clearTimeout(job?.deadline);
  return job;
}
