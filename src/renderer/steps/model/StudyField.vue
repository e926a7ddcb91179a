<script setup lang="ts">
import type { KeyPath } from '../../../shared/problems';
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
  wide?: boolean;
}

defineProps<FieldSpec>();
const draft = useDraft();
</script>

<template>
  <label class="field" :class="{ wide }" :title="hint">
    <span class="clipped">{{ unit ? `${label} (${unit})` : label }}</span>
    <StudyInput :path :notation :placeholder />
    <span v-if="draft.problemsAt(path).length > 0" class="small problem">{{
      draft.problemsAt(path)[0].message
    }}</span>
  </label>
</template>

<style scoped>
.wide {
  grid-column: 1 / -1;
}

.problem {
  color: var(--failed);
  overflow-wrap: anywhere;
}
</style>
