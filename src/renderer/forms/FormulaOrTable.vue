<script setup lang="ts">
import { Table2, X } from 'lucide-vue-next';
import { computed } from 'vue';
import { tableSourceKeys } from '../../shared/table';
import { call } from '../api/client';
import { chooseFiles } from '../api/files';
import type { FieldSpec } from '../fields/field';
import { markOf } from '../fields/reveal';
import { useDraft } from '../stores/draft';
import { useIntake } from '../stores/intake';
import { useStudy } from '../stores/study';
import StudyInput from './StudyInput.vue';

/** `name` is the field's for a screen reader, and `label` the same with its unit. */
const { field, name, label } = defineProps<{ field: FieldSpec; name: string; label: string }>();

const [study, draft, intake] = [useStudy(), useDraft(), useIntake()];
/** A table of σ has its keys among the error's own, and cannot be a formula. */
const isInline = computed(() => field.path.at(-1) === 'table');
const source = computed(() => (isInline.value ? field.path.slice(0, -1) : field.path));
const table = computed(() => draft.get([...source.value, 'table']));

/** An engine's or an elevator's table names its own columns. A coefficient's needs the dialog to choose one. */
async function choose() {
  if (field.path[0] === 'coefficients') return intake.tableInto(source.value);
  const [file] = await chooseFiles();
  if (!file) return;
  const added = await study.whenSaved(({ id }) => call('files.add', { study: id, file }));
  draft.edit([{ path: field.path, value: { table: added.name } }]);
  await study.recheck();
  if (draft.problemsAt(field.path).length > 0) intake.reopen(field.path);
}

function remove() {
  const paths = isInline.value ? tableSourceKeys.map((key) => [...source.value, key]) : [field.path];
  for (const path of paths.filter((one) => draft.get(one) !== undefined))
    draft.edit([draft.removal(path, field.keep)], 'table');
}
</script>

<template>
  <div v-if="table" class="row">
    <button
      class="button file"
      title="See how the file is read, and change it"
      :data-key="markOf(field.path)"
      @click="intake.reopen(source)"
    >
      <Table2 /><span class="clipped">{{ table }}</span>
    </button>
    <button
      class="icon-button"
      :aria-label="`${name}: remove the table`"
      title="Remove the table"
      @click="remove"
    >
      <X />
    </button>
  </div>
  <div v-else-if="isInline" class="row">
    <button
      class="button quiet"
      :aria-label="`${name}: choose a table`"
      :data-key="markOf(field.path)"
      @click="choose"
    >
      <Table2 /> Choose…
    </button>
  </div>
  <div v-else class="row">
    <StudyInput
      :path="field.path"
      :keep="field.keep"
      :unit="field.unit"
      :placeholder="field.placeholder"
      :aria-label="label"
    />
    <button class="icon-button" :aria-label="`${name}: use a table`" title="Use a table" @click="choose">
      <Table2 />
    </button>
  </div>
</template>

<style scoped>
.row {
  gap: 2px;
}

input,
.file {
  flex: 1;
  width: 0;
  justify-content: flex-start;
}
</style>
