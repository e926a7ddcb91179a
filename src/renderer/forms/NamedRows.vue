<script setup lang="ts">
import { Plus, X } from 'lucide-vue-next';
import { computed, nextTick, useTemplateRef } from 'vue';
import type { KeyPath } from '../../shared/problems';
import LazyInput from '../controls/LazyInput.vue';
import PanelBox from '../controls/PanelBox.vue';
import { useDraft } from '../stores/draft';
import type { NotationName } from '../fields/notation';
import StudyInput from './StudyInput.vue';

export interface ColumnSpec {
  /** Within the row. Empty where the row is a single value. */
  path: KeyPath;
  label: string;
  /** Its share of the width. */
  grow?: number;
  placeholder?: string;
  notation?: NotationName;
}

/** A mapping from the user's names to values, as a table. */
const props = defineProps<{
  title: string;
  hint?: string;
  path: KeyPath;
  columns: ColumnSpec[];
  /** Columns for which there is no room beside the others. They make a second table, below. */
  more?: ColumnSpec[];
  /** What a new row is called, and what it holds. */
  noun: string;
  starter: unknown;
  /** The names that a row may have, if it cannot have any. A new row takes the first that is left. */
  among?: string[];
}>();

const draft = useDraft();
const names = computed(() => draft.keys(props.path));
const rows = useTemplateRef('rows');
const layoutOf = (columns: ColumnSpec[]) => ({
  gridTemplateColumns: `minmax(84px, 1.2fr) ${columns.map(({ grow = 1 }) => `minmax(0, ${grow}fr)`).join(' ')} 24px`,
});

async function add() {
  let count = names.value.length + 1;
  while (names.value.includes(`${props.noun}${count}`)) count++;
  const name = props.among?.find((known) => !names.value.includes(known)) ?? `${props.noun}${count}`;
  draft.edit([{ path: [...props.path, name], value: props.starter }]);
  await nextTick();
  const field = [...(rows.value?.querySelectorAll<HTMLInputElement>('.name') ?? [])].at(
    names.value.indexOf(name),
  );
  field?.focus();
  field?.select();
}

function rename(from: string, to: string) {
  if (to && to !== from) draft.rename(props.path, from, to);
}
</script>

<template>
  <PanelBox :title :hint>
    <template #actions>
      <button class="button quiet" :aria-label="`Add ${noun}`" @click="add"><Plus /> Add</button>
    </template>
    <div v-if="names.length > 0" ref="rows" class="rows" :style="layoutOf(columns)">
      <span
        v-for="{ label } in [{ label: 'Name' }, ...columns]"
        :key="label"
        class="muted small clipped"
        :title="label"
        >{{ label }}</span
      >
      <span />
      <template v-for="(name, row) in names" :key="row">
        <LazyInput class="name" :aria-label="`Name of ${name}`" :text="name" @commit="rename(name, $event)" />
        <StudyInput
          v-for="column in columns"
          :key="column.label"
          :path="[...path, name, ...column.path]"
          :keep="path.length + 1"
          :notation="column.notation"
          :placeholder="column.placeholder"
          :aria-label="`${name}: ${column.label}`"
        />
        <button
          class="icon-button"
          :aria-label="`Remove ${name}`"
          title="Remove"
          @click="draft.edit([draft.removal([...path, name])])"
        >
          <X />
        </button>
        <p v-for="({ message }, i) in draft.problemsAt([...path, name]).slice(0, 2)" :key="i" class="problem">
          {{ message }}
        </p>
      </template>
    </div>
    <div v-if="more && names.length > 0" class="rows more" :style="layoutOf(more)">
      <span
        v-for="{ label } in [{ label: '' }, ...more]"
        :key="label"
        class="muted small clipped"
        :title="label"
        >{{ label }}</span
      >
      <span />
      <template v-for="(name, row) in names" :key="row">
        <span class="clipped again">{{ name }}</span>
        <StudyInput
          v-for="column in more"
          :key="column.label"
          :path="[...path, name, ...column.path]"
          :keep="path.length + 1"
          :notation="column.notation"
          :placeholder="column.placeholder"
          :aria-label="`${name}: ${column.label}`"
        />
        <span />
      </template>
    </div>
  </PanelBox>
</template>

<style scoped>
.rows {
  display: grid;
  gap: 4px 6px;
}

.more {
  margin-top: 10px;
}

.again {
  align-self: center;
  padding-left: 8px;
}

.name,
.again {
  font-weight: 600;
}
</style>
