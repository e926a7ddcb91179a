<script setup lang="ts">
import { computed } from 'vue';
import type { KeyPath } from '../../shared/problems';
import { requirementFields } from '../fields/campaign';
import { titleOf, type FieldSpec } from '../fields/field';
import { markOf } from '../fields/reveal';
import { useDraft } from '../stores/draft';
import { useFields } from '../stores/fields';
import { useRuns } from '../stores/runs';
import NamedRows from './NamedRows.vue';
import ProblemLines from './ProblemLines.vue';
import StudyInput from './StudyInput.vue';

/** Beside results, a change runs the study again. While the study is `beingWritten` it does not. */
const { beingWritten } = defineProps<{ beingWritten?: boolean }>();

const [draft, fields, runs] = [useDraft(), useFields(), useRuns()];
const form = computed(() => requirementFields(fields.view));
const numbers = computed((): FieldSpec[] =>
  [form.value.miss, form.value.probability].filter((field) => field !== undefined),
);

const switches = computed(() => [
  {
    ...form.value.margins,
    hint: 'A plan that rides a limit breaks it half the time, however good the table is.',
    value: 'auto',
  },
  {
    label: 'Find the least budget',
    hint: 'The cheapest campaign that reaches the probability, in place of a fixed budget.',
    path: ['design', 'budget'],
    value: 'least',
  },
]);

const changed = () => (beingWritten ? undefined : runs.start());

function toggle({ path, value }: { path: KeyPath; value: string }) {
  // Leaving `least` keeps the budget that it found.
  const found = value === 'least' ? fields.view.designed?.design?.budget : undefined;
  const off = found === undefined ? draft.removal(path) : { path, value: found };
  draft.edit([draft.get(path) === value ? off : { path, value }]);
  return changed();
}

/** A first requirement at the end would displace the automatic miss distance, unless that is written down. */
function keepMissDistance() {
  const { miss, final } = form.value;
  const value = fields.view.settled?.missDistance;
  if (
    miss &&
    value !== undefined &&
    draft.keys(final.path).length === 0 &&
    draft.get(miss.path) === undefined
  )
    draft.edit([{ path: miss.path, value }], 'row');
}
</script>

<template>
  <div class="stack">
    <div class="panel row wrapping settings">
      <label v-for="field in numbers" :key="field.label" class="inline-field" :title="field.hint">
        <span>{{ titleOf(field) }}</span>
        <StudyInput
          :path="field.path"
          :unit="field.unit"
          :placeholder="field.placeholder"
          @committed="changed"
        />
      </label>
      <label v-for="one in switches" :key="one.value" class="row" :title="one.hint">
        <input
          type="checkbox"
          :checked="draft.get(one.path) === one.value"
          :data-key="one.value === 'auto' ? markOf(one.path) : undefined"
          @change="toggle(one)"
        />
        {{ one.label }}
      </label>
      <ProblemLines :paths="numbers.map(({ path }) => path)" />
    </div>
    <NamedRows :rows="form.final" @adding="keepMissDistance" />
    <NamedRows :rows="form.path" />
  </div>
</template>

<style scoped>
.settings {
  gap: 8px 22px;
  padding: 8px 12px;
}

.inline-field input {
  width: 104px;
}
</style>
