import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import type { Step } from '../../shared/api/steps';
import { isForSuccess } from '../../shared/results/design';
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
  risk: ['outcomes'],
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

  /** What was found stays until the whole result has come, so that an older one never shows in between. */
  const isAwaited = computed(() => runs.running !== undefined || (runs.latest?.hasResult && runs.loading));

  function resultFor(step: Step): RunResult | undefined {
    const { run, fresh = [], result } = held.value ?? {};
    const awaited = step === 'design' && isForSuccess(result?.design) ? STAGES_OF.risk : STAGES_OF[step];
    const isNew = awaited?.some((stage) => fresh.includes(stage));
    return run === runs.latest?.id && isAwaited.value && isNew ? result : undefined;
  }

  /** The search's points, while the design on show is an older one for the same plan and sensitivities. */
  const bestSoFar = computed(() => {
    const { best, fresh = [] } = jobs.of(runs.latest) ?? {};
    const isSameMap = !fresh.includes('plan') && !fresh.includes('sensitivity');
    return isAwaited.value && isSameMap && !resultFor('design') ? best?.points : undefined;
  });

  return { resultFor, bestSoFar };
});
