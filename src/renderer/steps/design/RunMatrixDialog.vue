<script setup lang="ts">
import { computed, reactive } from 'vue';
import { counted } from '../../../shared/figures/words';
import type { DesignResult } from '../../../shared/results/design';
import type { SheetOptions } from '../../../shared/sheet-options';
import { call } from '../../api/client';
import { saveFile } from '../../api/files';
import CalloutBox from '../../controls/CalloutBox.vue';
import ModalDialog from '../../controls/ModalDialog.vue';
import SegmentedChoice from '../../controls/SegmentedChoice.vue';
import { when } from '../../shell/dates';
import { useNotices } from '../../stores/notices';
import { useStudy } from '../../stores/study';

const props = defineProps<{ run: number; design: DesignResult }>();
const emit = defineEmits<{ close: [] }>();

const ORDERS = [
  { value: 'sweep' as const, label: 'Sweep' },
  { value: 'random' as const, label: 'Random' },
];
const COLUMNS = [
  ['priority', 'Priority'],
  ['cost', 'Cost'],
  ['predicted', 'Predicted values'],
  ['results', 'Empty columns for the results'],
] as const;

const [study, notices] = [useStudy(), useNotices()];
const options = reactive<Required<Omit<SheetOptions, 'facility'>> & Pick<SheetOptions, 'facility'>>({
  format: 'xlsx',
  order: 'sweep',
  seed: 1,
  repeats: 1,
  priority: true,
  cost: true,
  predicted: true,
  results: true,
});
const formats = computed(() => [
  { value: 'xlsx' as const, label: 'Excel' },
  { value: 'csv' as const, label: 'CSV' },
  ...(props.design.inputs.includes('mach') ? [{ value: 'cape' as const, label: 'NASA CAPE' }] : []),
]);
const facilities = computed(() => [
  ...new Set(props.design.details.flatMap(({ facility }) => facility ?? [])),
]);
const count = computed(
  () =>
    props.design.details.filter(({ facility }) => !options.facility || facility === options.facility).length,
);

async function save() {
  const file = await call('designs.export', { run: props.run, options });
  if (!(await saveFile(file))) return;
  notices.tell(`Saved ${file.name}. When it is filled in, import it in the Results step.`);
  emit('close');
  await study.reload();
}

const saveAgain = async (design: number) => saveFile(await call('designs.get', { design }));
</script>

<template>
  <ModalDialog
    title="Export run matrix"
    :description="`Round ${design.round}`"
    :width="500"
    @close="emit('close')"
  >
    <CalloutBox v-if="study.check?.steps.design.status !== 'done'" tone="warning"
      >The study has changed since this design was made.</CalloutBox
    >
    <form id="run-matrix" class="options" @submit.prevent="save">
      <span class="muted">Format</span>
      <SegmentedChoice v-model="options.format" label="Format" :options="formats" />
      <span class="muted">Order</span>
      <div class="row">
        <SegmentedChoice v-model="options.order" label="Order" :options="ORDERS" />
        <label v-if="options.order === 'random'" class="inline-field"
          ><span>Seed</span><input v-model="options.seed" type="number" min="0" required
        /></label>
      </div>
      <label class="muted" for="repeats">Runs of each point</label>
      <input id="repeats" v-model="options.repeats" type="number" min="1" max="100" required />
      <template v-if="facilities.length > 1">
        <label class="muted" for="facility">Facility</label>
        <select id="facility" v-model="options.facility">
          <option :value="undefined">All</option>
          <option v-for="name in facilities" :key="name" :value="name">{{ name }}</option>
        </select>
      </template>
      <span class="muted">Columns</span>
      <div>
        <label v-for="[key, label] in COLUMNS" :key class="row column"
          ><input v-model="options[key]" type="checkbox" :disabled="options.format === 'cape'" />
          {{ label }}</label
        >
      </div>
      <template v-if="study.saved?.designs.length">
        <span class="muted">Issued earlier</span>
        <ul>
          <li v-for="issued in study.saved.designs" :key="issued.id" class="row column">
            <button type="button" class="link clipped" @click="saveAgain(issued.id)">
              {{ issued.name }}
            </button>
            <span class="muted small issued">{{ when(issued.issuedAt) }}</span>
          </li>
        </ul>
      </template>
    </form>
    <template #footer>
      <span class="muted"
        >{{ counted(count * (options.repeats || 1), 'run') }}, grouped by facility and set-up</span
      >
      <button class="button push" @click="emit('close')">Cancel</button>
      <button class="button primary" form="run-matrix">Export</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.options {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  justify-items: start;
  gap: 10px 18px;
}

.options > .muted {
  line-height: var(--control-height);
}

input[type='number'] {
  width: 72px;
}

select,
ul {
  max-width: 100%;
}

.column {
  height: 26px;
  gap: 6px;
}

.issued {
  flex: none;
}
</style>
