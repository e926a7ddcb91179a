<script setup lang="ts">
import PanelBox from '../../controls/PanelBox.vue';
import StudyField, { type FieldSpec } from './StudyField.vue';

const { across = 3 } = defineProps<{ title: string; hint?: string; fields: FieldSpec[]; across?: number }>();
</script>

<template>
  <PanelBox :title :hint>
    <div class="fields" :style="{ gridTemplateColumns: `repeat(${across}, minmax(0, 1fr))` }">
      <StudyField v-for="field in fields" :key="field.path.join('.')" v-bind="field" />
      <slot />
    </div>
  </PanelBox>
</template>
