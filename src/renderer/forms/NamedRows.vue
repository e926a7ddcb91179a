<script setup lang="ts">
import { Plus, X } from 'lucide-vue-next';
import { computed, nextTick, useTemplateRef } from 'vue';
import LazyInput from '../controls/LazyInput.vue';
import PanelBox from '../controls/PanelBox.vue';
import { cellOf, titleOf, type RowsSpec } from '../fields/field';
import { markOf } from '../fields/reveal';
import { useDraft } from '../stores/draft';
import FieldControl from './FieldControl.vue';
import ProblemLines from './ProblemLines.vue';

const { rows } = defineProps<{ rows: RowsSpec }>();
const emit = defineEmits<{ adding: [] }>();

const draft = useDraft();
const names = computed(() => draft.keys(rows.path));
const table = useTemplateRef('table');
const widths = computed(() => rows.columns.map(({ grow = 1 }) => `minmax(0, ${grow}fr)`).join(' '));

async function add() {
  emit('adding');
  let count = names.value.length + 1;
  while (names.value.includes(`${rows.noun}${count}`)) count++;
  const name = rows.among?.find((known) => !names.value.includes(known)) ?? `${rows.noun}${count}`;
  draft.edit([{ path: [...rows.path, name], value: rows.starter }], 'row');
  await nextTick();
  const field = table.value?.querySelectorAll<HTMLInputElement>('.name')[names.value.indexOf(name)];
  field?.focus();
  field?.select();
}

function rename(from: string, to: string) {
  if (to && to !== from) draft.rename(rows.path, from, to);
}
</script>

<template>
  <PanelBox :title="rows.title" :hint="rows.hint">
    <template #actions>
      <button
        class="button quiet"
        :aria-label="`Add ${rows.noun}`"
        :data-key="markOf(rows.path)"
        @click="add"
      >
        <Plus /> Add
      </button>
    </template>
    <div
      v-if="names.length > 0"
      ref="table"
      class="field-rows"
      :style="{ gridTemplateColumns: `minmax(84px, 1.2fr) ${widths} 24px` }"
    >
      <span class="muted small">Name</span>
      <span
        v-for="column in rows.columns"
        :key="column.label"
        class="muted small clipped"
        :title="column.hint ?? column.label"
        >{{ titleOf(column) }}</span
      >
      <span />
      <template v-for="(name, row) in names" :key="row">
        <LazyInput class="name" :aria-label="`Name of ${name}`" :text="name" @commit="rename(name, $event)" />
        <FieldControl
          v-for="column in rows.columns"
          :key="column.label"
          :field="cellOf(rows, name, column)"
          :row="name"
        />
        <button
          class="icon-button"
          :aria-label="`Remove ${name}`"
          title="Remove"
          @click="draft.edit([draft.removal([...rows.path, name])])"
        >
          <X />
        </button>
        <ProblemLines :paths="[[...rows.path, name]]" />
      </template>
    </div>
  </PanelBox>
</template>

<style scoped>
.name {
  font-weight: 600;
}
</style>
