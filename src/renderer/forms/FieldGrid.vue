<script setup lang="ts">
import { computed } from 'vue';
import PanelBox from '../controls/PanelBox.vue';
import { titleOf, type GridSpec } from '../fields/field';
import FieldControl from './FieldControl.vue';
import ProblemLines from './ProblemLines.vue';

const { grid } = defineProps<{ grid: GridSpec }>();

/** Later rows may stop short of the first. */
const columns = computed(() => grid.rows.at(0)?.fields ?? []);
const widths = computed(() => columns.value.map(({ span = 1 }) => `minmax(0, ${span}fr)`).join(' '));
</script>

<template>
  <PanelBox :title="grid.title" :hint="grid.hint">
    <slot />
    <div
      v-if="grid.rows.length > 0"
      class="field-rows"
      :style="{ gridTemplateColumns: `fit-content(160px) ${widths}` }"
    >
      <span />
      <span v-for="column in columns" :key="column.label" class="muted small clipped" :title="column.hint">{{
        titleOf(column)
      }}</span>
      <template v-for="{ name, fields } in grid.rows" :key="name">
        <div class="row name">
          <span class="clipped">{{ name }}</span><slot name="beside" :row="name" />
        </div>
        <FieldControl v-for="field in fields" :key="field.label" :field :row="name" />
        <ProblemLines :paths="fields.map(({ path }) => path)" />
      </template>
    </div>
  </PanelBox>
</template>

<style scoped>
.name {
  grid-column: 1;
  min-width: 0;
  padding-right: 8px;
  font-weight: 600;
}
</style>
