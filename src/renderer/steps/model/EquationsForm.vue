<script setup lang="ts">
import { computed } from 'vue';
import { isRecord } from '../../../shared/records';
import SegmentedChoice from '../../controls/SegmentedChoice.vue';
import { equationPanels, equationRows, FINAL_TIME, senseOf } from '../../fields/equations';
import FieldPanel from '../../forms/FieldPanel.vue';
import NamedRows from '../../forms/NamedRows.vue';
import { useDraft } from '../../stores/draft';
import { useFields } from '../../stores/fields';
import PhaseRows from './PhaseRows.vue';

const SENSES = [
  { value: 'minimize', label: 'Minimise' },
  { value: 'maximize', label: 'Maximise' },
];

const [draft, fields] = [useDraft(), useFields()];
const rows = computed(() => equationRows(fields.view));
const panels = computed(() => equationPanels(fields.view));

function toggleFreeTime() {
  const now = draft.get(FINAL_TIME);
  const value = isRecord(now) ? (now.guess ?? now.max ?? 1) : { guess: now ?? 1 };
  draft.edit([{ path: FINAL_TIME, value }]);
}

const sense = computed({
  get: () => senseOf(fields.view),
  set(key) {
    if (draft.keys([]).includes(sense.value)) draft.rename([], sense.value, key);
    else draft.edit([{ path: [key], value: {} }]);
  },
});
</script>

<template>
  <NamedRows :rows="rows.variables.states" />
  <NamedRows :rows="rows.variables.coefficients" />
  <div class="columns pairs">
    <NamedRows :rows="rows.variables.controls" />
    <NamedRows :rows="rows.variables.parameters" />
    <FieldPanel :panel="panels.duration">
      <label v-if="draft.list(['phases']).length === 0" class="row free"
        ><input type="checkbox" :checked="isRecord(draft.get(FINAL_TIME))" @change="toggleFreeTime" /> Free
        final time</label
      >
    </FieldPanel>
    <FieldPanel :panel="panels.objective">
      <template #actions
        ><SegmentedChoice v-model="sense" label="Sense of the objective" :options="SENSES"
      /></template>
    </FieldPanel>
    <NamedRows v-for="one in rows.others" :key="one.title" :rows="one" />
  </div>
  <PhaseRows />
</template>

<style scoped>
.free {
  align-self: end;
  height: var(--control-height);
  gap: 4px;
}
</style>
