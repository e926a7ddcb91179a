import { defineStore } from 'pinia';
import { shallowRef, watch } from 'vue';
import type { Step } from '../../shared/api/steps';
import type { RunResult } from '../../shared/results/run';
import type { Stage } from '../../shared/study/stages';
import { call } from '../api/client';
import { useJobs } from './jobs';
import { useRuns } from './runs';

/** A step has something new to show once any of its stages is done. The design is told with its prediction. */
const STAGES_OF: Partial<Record<Step, Stage[]>> = {
  trajectory: ['plan', 'update'],
  sensitivity: ['sensitivity'],
  design: ['feedback'],
  controls: ['feedback'],
  risk: ['feedback'],
  results: ['update'],
};

/** What the open study's run has found so far. */
export const useInterim = defineStore('interim', () => {
  const [runs, jobs] = [useRuns(), useJobs()];
  const held = shallowRef<{ run: number; fresh: Stage[]; result: RunResult }>();

  watch(
    [() => runs.running?.id, () => jobs.of(runs.running)?.fresh.length],
    async () => {
      const { run, fresh = [] } = jobs.of(runs.running) ?? {};
      const result = run && fresh.length > 0 && (await call('runs.interim', { run }));
      const isLater = held.value?.run !== run || fresh.length > (held.value?.fresh.length ?? 0);
      if (result && run === runs.running?.id && isLater) held.value = { run, fresh, result };
    },
    { immediate: true },
  );

  function resultFor(step: Step): RunResult | undefined {
    const { run, fresh = [], result } = held.value ?? {};
    // It stays until the whole result has come, so that an older one never shows in between.
    const isAwaited = runs.running !== undefined || (runs.latest?.hasResult && runs.loading);
    const isNew = STAGES_OF[step]?.some((stage) => fresh.includes(stage));
    return run === runs.latest?.id && isAwaited && isNew ? result : undefined;
  }

  return { resultFor };
});
