<script setup lang="ts">
import { CircleCheck, CircleDashed, CircleMinus, CircleX, History, LoaderCircle } from 'lucide-vue-next';
import { TabsList, TabsTrigger } from 'reka-ui';
import { stateKeyOf, STEPS, type Step } from '../../shared/api/steps';
import { useDraft } from '../stores/draft';
import { useInterim } from '../stores/interim';
import { useRuns } from '../stores/runs';
import { useStudy } from '../stores/study';
import { STAGE_WORK, STEP_TITLES } from './steps';

const LOOKS = {
  pending: { icon: CircleDashed, words: 'Nothing yet' },
  running: { icon: LoaderCircle, words: 'Running' },
  done: { icon: CircleCheck, words: 'Done' },
  stale: { icon: History, words: 'Out of date' },
  failed: { icon: CircleX, words: 'Failed' },
  unused: { icon: CircleMinus, words: 'Nothing here for this study' },
};

const [study, draft, runs, interim] = [useStudy(), useDraft(), useRuns(), useInterim()];

function statusOf(step: Step): keyof typeof LOOKS {
  if (runs.progress && STAGE_WORK[runs.progress.stage].step === step) return 'running';
  if (interim.resultFor(step)) return 'done';
  if (runs.comparing && step === 'results') return 'running';
  if (runs.flying && step === 'risk') return 'running';
  // A new vehicle has done nothing wrong by lacking its table.
  if ((step === 'model' || step === 'tables') && draft.needsTable) return 'pending';
  const status = study.check?.steps[stateKeyOf(step)].status ?? 'pending';
  const awaitsMeasurements = step === 'results' && study.check?.outline?.coefficients.length;
  return status === 'unused' && awaitsMeasurements ? 'pending' : status;
}
</script>

<template>
  <TabsList class="tabs" aria-label="Steps">
    <TabsTrigger
      v-for="step in STEPS"
      :key="step"
      class="tab"
      :value="step"
      :data-status="statusOf(step)"
      :title="LOOKS[statusOf(step)].words"
    >
      <component :is="LOOKS[statusOf(step)].icon" :class="{ spinning: statusOf(step) === 'running' }" />
      {{ STEP_TITLES[step] }}
    </TabsTrigger>
  </TabsList>
</template>

<style scoped>
.tabs {
  display: flex;
  flex: none;
  padding: 0 6px;
  overflow-x: auto;
  border-bottom: 1px solid var(--line);
  background: var(--panel);
}

.tab {
  display: flex;
  align-items: center;
  gap: 6px;
  height: 34px;
  padding: 0 13px 0 11px;
  color: var(--muted);
  font-weight: 500;
}

.tab:hover,
.tab[data-state='active'] {
  color: var(--text);
}

.tab[data-state='active'] {
  box-shadow: inset 0 -2px var(--accent);
}

.lucide {
  width: 14px;
  height: 14px;
  color: var(--placeholder);
}

[data-status='done'] .lucide {
  color: var(--good);
}

[data-status='running'] .lucide {
  color: var(--accent);
}

[data-status='stale'] .lucide {
  color: var(--warning);
}

[data-status='failed'] .lucide {
  color: var(--failed);
}
</style>
