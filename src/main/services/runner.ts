import type { Job, RunEntry, RunRequest, StoredFile } from '../../shared/api/records';
import { toFailure } from '../failures';
import type { TaskProgress } from '../jobs/messages';
import type { RunOutput } from '../jobs/tasks/run';
import type { RunEnding } from '../library/runs';
import { withBytes, type Context } from './context';
import { announceChange } from './studies';

type Order = RunRequest & { text: string; files: StoredFile[] };

interface Going {
  entry: RunEntry;
  controller: AbortController;
  job: Job;
  /** The packed result so far. */
  interim?: Uint8Array;
}

/** Takes runs from the library to the pool, and their results back. */
export class Runner {
  private readonly going = new Map<number, Going>();
  /** Endings that the library could not take, as when the disk is full. */
  private readonly unrecorded = new Map<number, RunEnding>();

  constructor(private readonly context: Context) {}

  start(study: number, order: Order, { reuse }: { reuse: boolean }): RunEntry {
    const { library, emit } = this.context;
    for (const { entry } of this.going.values()) {
      if (entry.study === study && entry.kind === order.kind) this.cancel(entry.id);
    }
    const entry = library.runs.entry(library.runs.start(study, order));
    const job: Job = { run: entry.id, study, kind: order.kind, waiting: true, fresh: [] };
    const run: Going = { entry, controller: new AbortController(), job };
    this.going.set(entry.id, run);
    emit({ type: 'run-started', run: entry });
    announceChange(this.context);
    this.work(run, order, reuse)
      .then((output) => this.store(run, output))
      .catch((error) => this.fail(run, error));
    if (run.job.waiting) this.advance(run, {});
    return entry;
  }

  jobs(): Job[] {
    return [...this.going.values()].map(({ job }) => job);
  }

  interim(id: number): Uint8Array | undefined {
    return this.going.get(id)?.interim;
  }

  /** A run of another process is marked, and that process then drops its result. */
  cancel(id: number): RunEntry {
    const { runs } = this.context.library;
    const run = this.going.get(id);
    run?.controller.abort();
    const entry = run?.entry ?? runs.entry(id);
    return entry.status === 'running' ? this.end(entry, { status: 'cancelled' }) : entry;
  }

  recordLateEndings(): void {
    const { runs } = this.context.library;
    for (const [id, ending] of this.unrecorded) {
      runs.end(id, ending);
      this.unrecorded.delete(id);
      this.announce(runs.entry(id));
    }
  }

  close(): void {
    for (const { entry } of this.going.values()) this.end(entry, { status: 'interrupted' });
  }

  private advance(run: Going, change: Partial<Job>): void {
    run.job = { ...run.job, ...change };
    this.context.emit({ type: 'job-progress', job: run.job });
  }

  private async work(run: Going, order: Order, reuse: boolean): Promise<RunOutput> {
    const { library, pool, build, emit } = this.context;
    const ids = { study: run.entry.study, run: run.entry.id };
    const source = withBytes(library, order.text, order.files);
    const watch = { signal: run.controller.signal, onStart: () => this.advance(run, { waiting: false }) };
    const counting = (type: 'comparison-progress' | 'risk-progress') => ({
      ...watch,
      onProgress: (flights: NonNullable<Job['flights']>) => {
        emit({ type, ...ids, ...flights });
        this.advance(run, { flights });
      },
    });
    if (order.kind === 'comparison')
      return pool.run(
        'solve',
        'compare',
        { source, settings: order.settings },
        counting('comparison-progress'),
      );
    const stages = reuse ? library.runs.cachedStages(ids.study, build) : undefined;
    if (order.kind === 'risk')
      return pool.run(
        'solve',
        'risk',
        { source, stages, settings: order.settings },
        counting('risk-progress'),
      );
    const onProgress = (progress: TaskProgress<'run'>) => {
      if ('fresh' in progress) {
        run.interim = progress.result;
        this.advance(run, { fresh: progress.fresh });
      } else {
        emit({ type: 'run-progress', ...ids, progress });
        this.advance(run, { progress, best: progress.design ?? run.job.best });
      }
    };
    return pool.run('solve', 'run', { source, stages, ...order.settings }, { ...watch, onProgress });
  }

  private store({ entry }: Going, { ending, result, stages }: RunOutput): void {
    if (!this.going.has(entry.id)) return;
    const { library, build } = this.context;
    library.connection.write(() => {
      library.runs.end(entry.id, { ...ending, resultHash: library.blobs.put(result) });
      if (stages) library.runs.cacheStages(entry.study, build, stages);
    });
    this.announce(library.runs.entry(entry.id));
  }

  private fail({ entry, job }: Going, error: unknown): void {
    if (!this.going.has(entry.id)) return;
    this.end(entry, {
      status: 'failed',
      failure: { ...toFailure(error), ...(entry.kind === 'run' && { stage: job.progress?.stage ?? 'plan' }) },
    });
  }

  private end(entry: RunEntry, ending: RunEnding): RunEntry {
    const { runs } = this.context.library;
    try {
      runs.end(entry.id, ending);
      return this.announce(runs.entry(entry.id));
    } catch (error) {
      this.unrecorded.set(entry.id, ending);
      // The page must hear that the run is over, even from a library that cannot record it.
      return this.announce({ ...entry, status: 'failed', failure: toFailure(error) });
    }
  }

  private announce(run: RunEntry): RunEntry {
    this.going.delete(run.id);
    this.context.emit({ type: 'run-ended', run });
    announceChange(this.context);
    return run;
  }
}
