<script setup lang="ts">
import { Table2, X } from 'lucide-vue-next';
import { computed } from 'vue';
import { call } from '../api/client';
import { chooseFiles } from '../api/files';
import { useDraft } from '../stores/draft';
import { useStudy } from '../stores/study';
import type { FieldSpec } from '../fields/field';
import StudyInput from './StudyInput.vue';

const { field, label } = defineProps<{ field: FieldSpec; label: string }>();

const [study, draft] = [useStudy(), useDraft()];
const table = computed(() => draft.get([...field.path, 'table']));

async function choose() {
  const [file] = await chooseFiles();
  if (!file) return;
  const { name } = await study.whenSaved(({ id }) => call('files.add', { study: id, file }));
  draft.edit([{ path: field.path, value: { table: name } }]);
  await study.recheck();
}
</script>

<template>
  <div v-if="table" class="row">
    <button class="button file" title="Choose another table" @click="choose">
      <Table2 /><span class="clipped">{{ table }}</span>
    </button>
    <button
      class="icon-button"
      :aria-label="`${field.label}: use a formula`"
      title="Use a number or a formula"
      @click="draft.edit([draft.removal(field.path, field.keep)])"
    >
      <X />
    </button>
  </div>
  <div v-else class="row">
    <StudyInput :path="field.path" :keep="field.keep" :placeholder="field.placeholder" :aria-label="label" />
    <button
      class="icon-button"
      :aria-label="`${field.label}: use a table`"
      title="Use a table"
      @click="choose"
    >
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
