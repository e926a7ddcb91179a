<script setup lang="ts">
import { computed } from 'vue';
import type { RunEntry } from '../../../shared/api/records';
import { flightProgress, useJobs } from '../../stores/jobs';
import { useRuns } from '../../stores/runs';

/** A comparison or a risk that is going, and the button that stops it. */
const { entry } = defineProps<{ entry: RunEntry; stop: string }>();
const [runs, jobs] = [useRuns(), useJobs()];
const job = computed(() => jobs.of(entry));
</script>

<template>
  <div class="row">
    <span class="muted small">{{ flightProgress(job) }}</span>
    <progress :value="job?.flights?.done" :max="job?.flights?.total || 1" aria-label="Flights flown" />
    <button class="button push" @click="runs.cancel(entry)">{{ stop }}</button>
  </div>
</template>

<style scoped>
progress {
  width: 220px;
  accent-color: var(--accent-fill);
}
</style>
