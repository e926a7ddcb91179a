<script setup lang="ts">
import { CircleCheck, CircleDashed, LoaderCircle } from 'lucide-vue-next';
import { computed } from 'vue';
import { STAGES, type Stage } from '../../shared/study/stages';
import { beforeProgress, useJobs } from '../stores/jobs';
import { useRuns } from '../stores/runs';
import { useStudy } from '../stores/study';
import { progressDetail, STAGE_WORK } from './steps';

const [study, runs, jobs] = [useStudy(), useRuns(), useJobs()];

const current = computed(() => runs.progress?.stage);
const stages = computed(() => {
  const outline = study.check?.outline;
  const skipped: Partial<Record<Stage, boolean>> = {
    update: !outline?.rounds.length,
    flight: !outline?.hasTruth,
  };
  return STAGES.filter((stage) => stage === current.value || !skipped[stage]);
});
const isDone = (stage: Stage) => current.value && STAGES.indexOf(stage) < STAGES.indexOf(current.value);
</script>

<template>
  <ol class="stack" aria-label="Progress">
    <li v-if="!current" aria-current="true">
      <LoaderCircle class="spinning" />
      <strong>{{ beforeProgress(jobs.of(runs.running)) }}</strong>
    </li>
    <li
      v-for="stage in stages"
      :key="stage"
      :class="{ muted: stage !== current }"
      :aria-current="stage === current"
    >
      <LoaderCircle v-if="stage === current" class="spinning" />
      <CircleCheck v-else-if="isDone(stage)" class="done" />
      <CircleDashed v-else />
      <strong>{{ STAGE_WORK[stage].doing }}</strong>
      <p class="muted clipped">
        {{ (stage === current && progressDetail(runs.progress)) || STAGE_WORK[stage].about }}
      </p>
    </li>
  </ol>
</template>

<style scoped>
ol {
  width: min(440px, 100%);
  margin: 12vh auto 0;
}

li {
  display: grid;
  grid-template-columns: auto 1fr;
  align-items: center;
  gap: 0 10px;
}

strong {
  font-weight: 600;
}

p {
  grid-column: 2;
}

.spinning {
  color: var(--accent);
}

.done {
  color: var(--good);
}
</style>
