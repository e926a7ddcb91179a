<script setup lang="ts">
import { useTemplateRef, watch } from 'vue';
import type { TableOptions } from '../../../shared/table';
import type { TableSummary } from '../../../shared/table-samples';
import type { TableInspection } from '../../../shared/api/responses';
import { OPTION_KEYS } from '../../fields/options';
import OptionFields from '../../forms/OptionFields.vue';
import ColumnMapper from './ColumnMapper.vue';
import FilePreview from './FilePreview.vue';

/** What one file looks like, and every way to change how it is read. */
const props = defineProps<{
  inspection?: TableInspection;
  parts: TableSummary['parts'];
  inTrouble: boolean;
}>();
const options = defineModel<TableOptions>({ required: true });

/** Which part to read has a menu of its own. */
const KEYS = OPTION_KEYS.filter((key) => !['sheet', 'zone', 'case'].includes(key));

const more = useTemplateRef('more');
watch(
  () => props.inTrouble && more.value,
  (fold) => fold && (fold.open = true),
);
</script>

<template>
  <label v-if="parts" class="inline-field">
    <span>Read the {{ parts.option }}</span>
    <select
      :data-option="parts.option"
      :value="options[parts.option] ?? (parts.used.length > 1 ? 'all' : parts.used[0])"
      @change="options = { ...options, [parts.option]: ($event.target as HTMLSelectElement).value }"
    >
      <option v-for="name in [...parts.names, 'all']" :key="name">{{ name }}</option>
    </select>
  </label>
  <div v-if="inspection?.mapping.length || inspection?.preview.length" class="panes">
    <section v-if="inspection.mapping.length > 0">
      <h3 class="eyebrow">Columns and units</h3>
      <div class="panel pane">
        <ColumnMapper v-model="options" :mapping="inspection.mapping" :table="inspection.table" />
      </div>
    </section>
    <section v-if="inspection.preview.length > 0">
      <h3 class="eyebrow">As in the file</h3>
      <FilePreview class="panel pane" :rows="inspection.preview" />
    </section>
  </div>
  <details ref="more">
    <summary class="link">Reading options</summary>
    <OptionFields v-model="options" :keys="KEYS" />
  </details>
</template>

<style scoped>
.panes {
  display: flex;
  gap: var(--gap);
}

.panes > :last-child {
  flex: 1;
  min-width: 0;
}

.pane {
  height: 200px;
  margin-top: 4px;
  overflow: auto;
}

summary {
  width: fit-content;
  cursor: pointer;
}

[open] summary {
  margin-bottom: 6px;
}
</style>
