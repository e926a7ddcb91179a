<script setup lang="ts">
import { computed } from 'vue';
import PanelBox from '../controls/PanelBox.vue';
import type { PanelSpec } from '../fields/field';
import LabelledField from './LabelledField.vue';
import ProblemLines from './ProblemLines.vue';

const { panel } = defineProps<{ panel: PanelSpec }>();

const paths = computed(() => [...(panel.path ? [panel.path] : []), ...panel.fields.map(({ path }) => path)]);
</script>

<template>
  <PanelBox :title="panel.title" :hint="panel.hint">
    <template #actions><slot name="actions" /></template>
    <slot name="before" />
    <div
      v-if="panel.fields.length > 0 || $slots.default"
      class="fields"
      :style="{ gridTemplateColumns: `repeat(${panel.across ?? 3}, minmax(0, 1fr))` }"
    >
      <LabelledField v-for="field in panel.fields" :key="field.path.join('.')" :field />
      <slot />
    </div>
    <ProblemLines :paths />
  </PanelBox>
</template>
