<script setup lang="ts">
import { LoaderCircle, TriangleAlert } from 'lucide-vue-next';
import { PopoverContent, PopoverPortal, PopoverRoot, PopoverTrigger } from 'reka-ui';
import { computed } from 'vue';
import { counted, listed, number } from '../../shared/figures/words';
import { when } from '../controls/dates';
import MessageText from '../controls/MessageText.vue';
import { beforeProgress, flightProgress, useJobs } from '../stores/jobs';
import { useRuns } from '../stores/runs';
import { useStudy } from '../stores/study';
import { progressDetail, STAGE_WORK } from './steps';

const [study, runs, jobs] = [useStudy(), useRuns(), useJobs()];

const activity = computed(() => {
  const { running, progress, latest, comparing, flying } = runs;
  if (progress)
    return [STAGE_WORK[progress.stage].doing, progressDetail(progress)].filter(Boolean).join(': ');
  if (running) return beforeProgress(jobs.of(running));
  if (comparing) return `Comparing designs: ${flightProgress(jobs.of(comparing))}`;
  if (flying) return `Flying the risk: ${flightProgress(jobs.of(flying))}`;
  if (!latest) return 'Not run yet';
  if (latest.status !== 'done' || !latest.endedAt)
    return `Last run ${latest.status}, ${when(latest.startedAt)}`;
  const seconds = (Date.parse(latest.endedAt) - Date.parse(latest.startedAt)) / 1000;
  const reused = latest.reused.length > 0 ? `; unchanged and reused: ${listed(latest.reused)}` : '';
  return `Last run ${when(latest.startedAt)}, took ${number(seconds, 2)} s${reused}`;
});
const warnings = computed(() => [
  ...new Set([...(study.check?.warnings ?? []), ...(runs.result?.warnings ?? [])]),
]);
</script>

<template>
  <footer class="row muted">
    <LoaderCircle v-if="runs.running || runs.comparing || runs.flying" class="spinning" />
    <span class="clipped" data-testid="activity">{{ activity }}</span>
    <span class="push" />
    <PopoverRoot v-if="warnings.length > 0">
      <PopoverTrigger class="row warnings"
        ><TriangleAlert /> {{ counted(warnings.length, 'warning') }}</PopoverTrigger
      >
      <PopoverPortal>
        <PopoverContent class="popup warning-list" align="end" :side-offset="8">
          <p v-for="warning in warnings" :key="warning"><MessageText :text="warning" /></p>
        </PopoverContent>
      </PopoverPortal>
    </PopoverRoot>
    <span class="saving" data-testid="saving">{{
      study.saveFailure ? 'Not saved' : study.unsaved ? 'Saving…' : 'Saved'
    }}</span>
  </footer>
</template>

<style scoped>
footer {
  flex: none;
  height: 24px;
  padding: 0 16px;
  border-top: 1px solid var(--line);
  background: var(--panel);
  font-size: 11.5px;
  white-space: nowrap;
}

.lucide {
  width: 12px;
  height: 12px;
}

.warnings {
  gap: 4px;
  color: var(--warning);
  font-weight: 500;
}

.saving {
  min-width: 56px;
  text-align: right;
}

:global(.popup.warning-list) {
  max-width: 560px;
  max-height: 60vh;
  overflow: auto;
}

p {
  padding: 6px 8px;
  overflow-wrap: anywhere;
}
</style>
