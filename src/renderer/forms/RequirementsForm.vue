<script setup lang="ts">
import { computed } from 'vue';
import type { KeyPath } from '../../shared/problems';
import { DEFAULT_PROBABILITY } from '../../shared/study/problem';
import { useDraft } from '../stores/draft';
import { useRuns } from '../stores/runs';
import NamedRows from './NamedRows.vue';
import StudyInput from './StudyInput.vue';

const [draft, runs] = [useDraft(), useRuns()];

const SWITCHES: { label: string; hint: string; path: KeyPath; value: string }[] = [
  {
    label: 'Back the plan off its limits',
    hint: 'A plan that rides a limit breaks it half the time, however good the table is.',
    path: ['plan', 'margins'],
    value: 'auto',
  },
  {
    label: 'Find the least budget',
    hint: 'The cheapest campaign that reaches the probability, in place of a fixed budget.',
    path: ['design', 'budget'],
    value: 'least',
  },
];

/** A new row must be a relation that the study can read. */
const starter = computed(() => `${runs.result?.study.states[0]?.name ?? 't'} >= 0`);

function toggle({ path, value }: (typeof SWITCHES)[number]) {
  // Leaving `least` keeps the budget that it found.
  const off = value === 'least' ? { path, value: runs.result?.design?.budget } : draft.removal(path, 0);
  draft.edit([draft.get(path) === value ? off : { path, value }]);
  return runs.start();
}
</script>

<template>
  <div class="stack">
    <div class="panel row wrapping settings">
      <label class="inline-field" title="The share of flights that must succeed.">
        <span>Probability</span>
        <StudyInput
          class="probability"
          :path="['requirements', 'probability']"
          :placeholder="String(DEFAULT_PROBABILITY)"
          @committed="runs.start()"
        />
      </label>
      <label v-for="one in SWITCHES" :key="one.value" class="row" :title="one.hint">
        <input type="checkbox" :checked="draft.get(one.path) === one.value" @change="toggle(one)" />
        {{ one.label }}
      </label>
    </div>
    <NamedRows
      title="Required at the end"
      hint="They judge the flights, and do not constrain the plan."
      :path="['requirements', 'final']"
      :columns="[{ path: [], label: 'Relation', grow: 4, notation: 'words' }]"
      noun="end"
      :starter
    />
    <NamedRows
      title="Required all the way"
      :path="['requirements', 'path']"
      :columns="[{ path: [], label: 'Relation', grow: 4, notation: 'words' }]"
      noun="rule"
      :starter
    />
  </div>
</template>

<style scoped>
.settings {
  gap: 8px 22px;
  padding: 8px 12px;
}

.probability {
  width: 70px;
}
</style>
