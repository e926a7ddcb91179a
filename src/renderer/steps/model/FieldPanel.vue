<script setup lang="ts">
import { computed } from 'vue';
import type { KeyPath } from '../../../shared/problems';
import PanelBox from '../../controls/PanelBox.vue';
import { useDraft } from '../../stores/draft';
import type { NotationName } from './notation';
import StudyInput from './StudyInput.vue';

export interface FieldSpec {
  path: KeyPath;
  label: string;
  unit?: string;
  /** What an empty field means. */
  placeholder?: string;
  hint?: string;
  notation?: NotationName;
}

const { fields, across = 3 } = defineProps<{
  title: string;
  hint?: string;
  fields: FieldSpec[];
  across?: number;
}>();

const draft = useDraft();
const problems = computed(() =>
  fields.flatMap(({ path, label }) => draft.problemsAt(path).map(({ message }) => `${label}: ${message}`)),
);
</script>

<template>
  <PanelBox :title :hint>
    <div class="fields" :style="{ gridTemplateColumns: `repeat(${across}, minmax(0, 1fr))` }">
      <label v-for="field in fields" :key="field.path.join('.')" class="field" :title="field.hint">
        <span class="clipped">{{ field.unit ? `${field.label} (${field.unit})` : field.label }}</span>
        <StudyInput :path="field.path" :notation="field.notation" :placeholder="field.placeholder" />
      </label>
      <slot />
    </div>
    <p v-for="problem in problems" :key="problem" class="problem">{{ problem }}</p>
  </PanelBox>
</template>
