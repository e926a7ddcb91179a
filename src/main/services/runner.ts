import type { RunEntry, RunRequest, StoredFile } from '../../shared/api/records';
import type { Stage } from '../../shared/study/stages';
import { toFailure } from '../failures';
import type { RunOutput } from '../jobs/tasks/run';
import type { RunEnding } from '../library/runs';
import { withBytes, type Context } from './context';
import { announceChange } from './studies';

type Order = RunRequest & { text: string; files: StoredFile[] };

interface Going {
  entry: RunEntry;
  controller: AbortController;
  /** The last that it reported. */
  stage: Stage;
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
    const run: Going = { entry, controller: new AbortController(), stage: 'plan' };
    this.going.set(entry.id, run);
    emit({ type: 'run-started', run: entry });
    announceChange(this.context);
    this.work(run, order, reuse)
      .then((output) => this.store(run, output))
      .catch((error) => this.fail(run, error));
    return entry;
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

  private async work(run: Going, order: Order, reuse: boolean): Promise<RunOutput> {
    const { library, pool, build, emit } = this.context;
    const { signal } = run.controller;
    const ids = { study: run.entry.study, run: run.entry.id };
    const source = withBytes(library, order.text, order.files);
    if (order.kind === 'comparison') {
      return pool.run(
        'solve',
        'compare',
        { source, settings: order.settings },
        { signal, onProgress: (progress) => emit({ type: 'comparison-progress', ...ids, ...progress }) },
      );
    }
    const stages = reuse ? library.runs.cachedStages(ids.study, build) : undefined;
    if (order.kind === 'risk') {
      return pool.run(
        'solve',
        'risk',
        { source, stages, settings: order.settings },
        { signal, onProgress: (progress) => emit({ type: 'risk-progress', ...ids, ...progress }) },
      );
    }
    return pool.run(
      'solve',
      'run',
      { source, stages, ...order.settings },
      {
        signal,
        onProgress(progress) {
          run.stage = progress.stage;
          emit({ type: 'run-progress', ...ids, progress });
        },
      },
    );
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

  private fail({ entry, stage }: Going, error: unknown): void {
    if (!this.going.has(entry.id)) return;
    this.end(entry, {
      status: 'failed',
      failure: { ...toFailure(error), ...(entry.kind === 'run' && { stage }) },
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
