<script setup lang="ts">
import PanelBox from '../../controls/PanelBox.vue';
import StudyField, { type FieldSpec } from './StudyField.vue';

defineProps<{ title: string; hint?: string; fields: FieldSpec[] }>();
</script>

<template>
  <PanelBox :title :hint>
    <div class="fields">
      <StudyField v-for="field in fields" :key="field.path.join('.')" v-bind="field" />
      <slot />
    </div>
  </PanelBox>
</template>

<style scoped>
.fields {
  grid-template-columns: repeat(3, minmax(0, 1fr));
}
</style>
