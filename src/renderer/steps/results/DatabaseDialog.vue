<script setup lang="ts">
import { ref, watch } from 'vue';
import type { DatabaseFormat } from '../../../shared/database';
import { counted } from '../../../shared/figures/words';
import { call } from '../../api/client';
import { saveFile } from '../../api/files';
import CalloutBox from '../../controls/CalloutBox.vue';
import MessageText from '../../controls/MessageText.vue';
import ModalDialog from '../../controls/ModalDialog.vue';
import { useRequest } from '../../controls/request';
import SegmentedChoice from '../../controls/SegmentedChoice.vue';
import WarningList from '../../controls/WarningList.vue';
import { useNotices } from '../../stores/notices';

const { study } = defineProps<{ study: number }>();
const emit = defineEmits<{ close: [] }>();

const FORMATS: { value: DatabaseFormat; label: string }[] = [
  { value: 'csv', label: 'CSV' },
  { value: 'xlsx', label: 'Excel' },
  { value: 'dml', label: 'DAVE-ML' },
  { value: 'mat', label: 'MATLAB' },
];
const SHOWN = ['rounds', 'omitted', 'illustrative'];

const notices = useNotices();
const format = ref<DatabaseFormat>('csv');
const table = ref<string>();
const refine = ref(false);
const saving = ref(false);
const {
  answer: summary,
  failure,
  waiting,
} = useRequest(
  () => ({ table: table.value, refine: refine.value }),
  (options) => call('database.preview', { study, options }),
);

/** Kept through a failure, so that another table can still be chosen. */
const tables = ref<string[]>([]);
watch(summary, (latest) => (tables.value = latest?.tables ?? tables.value));

function choose(event: Event) {
  [table.value, refine.value] = [(event.target as HTMLSelectElement).value, false];
}

async function save() {
  saving.value = true;
  const options = { table: table.value, refine: refine.value };
  const file = await call('database.export', { study, options, format: format.value }).finally(
    () => (saving.value = false),
  );
  if (!(await saveFile(file))) return;
  notices.tell(`Saved ${file.name}.`);
  emit('close');
}
</script>

<template>
  <ModalDialog
    title="Export updated table"
    description="With its uncertainty"
    :width="560"
    @close="emit('close')"
  >
    <form id="database" class="options" @submit.prevent="save">
      <span class="muted">Format</span>
      <SegmentedChoice v-model="format" label="Format" :options="FORMATS" />
      <template v-if="tables.length > 1">
        <label class="muted" for="database-table">Table</label>
        <select id="database-table" :value="table ?? summary?.table" @change="choose">
          <option v-for="name in tables" :key="name" :value="name">{{ name }}</option>
        </select>
      </template>
      <template v-if="summary">
        <span class="muted">Coefficients</span>
        <span>{{ summary.coefficients.join(', ') }}</span>
        <span class="muted">Breakpoints</span>
        <div>
          {{ summary.axes.map(({ name, levels }) => `${levels} of ${name}`).join(', ') }}
          <label v-if="refine || summary.coarse" class="row"
            ><input v-model="refine" type="checkbox" /> Add finer ones where the update needs them</label
          >
        </div>
        <template
          v-for="[label, text] in summary.provenance.filter(([one]) => SHOWN.includes(one))"
          :key="label"
        >
          <span class="muted label">{{ label }}</span>
          <span>{{ text }}</span>
        </template>
      </template>
    </form>
    <CalloutBox v-if="failure" tone="failed"><MessageText :text="failure" /></CalloutBox>
    <WarningList
      v-if="summary"
      :warnings="[...(summary.coarse ? [summary.coarse.reason] : []), ...summary.warnings]"
    />
    <template #footer>
      <span class="muted" role="status">{{
        waiting ? 'Working out the update…' : summary && counted(summary.rowCount, 'row')
      }}</span>
      <button class="button push" @click="emit('close')">Cancel</button>
      <button class="button primary" form="database" :disabled="!summary || waiting || saving">Export</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.options {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  align-items: baseline;
  justify-items: start;
  gap: 10px 18px;
}

.label {
  text-transform: capitalize;
}

select {
  max-width: 100%;
}

.row {
  margin-top: 6px;
  gap: 6px;
}
</style>
