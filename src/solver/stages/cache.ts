import type { Stage } from '../../shared/study/stages';

/** Each stage's output as plain JSON, with the `stageKey` that it was computed under. */
export type StoredStages = Partial<Record<Stage, { key: string; output: unknown }>>;

/** Carries stage outputs from one run of a study to the next, so that an edit re-runs only what it affects. */
export class StageCache {
  /** To keep, and to pass as `earlier` to the next run by this version of the program. */
  readonly stored: StoredStages;
  readonly reused: Stage[] = [];

  /** `tables` must change whenever a table does: a digest of the files, say. */
  constructor(
    readonly tables: string,
    earlier: StoredStages = {},
  ) {
    this.stored = { ...earlier };
  }

  /** A stage that throws is not stored. */
  async obtain<Output>(stage: Stage, key: string, compute: () => Output | Promise<Output>): Promise<Output> {
    const earlier = this.stored[stage];
    if (earlier?.key === key) {
      this.reused.push(stage);
      return earlier.output as Output;
    }
    const output = await compute();
    this.stored[stage] = { key, output };
    return output;
  }
}
