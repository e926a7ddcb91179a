<script setup lang="ts">
import { computed, reactive } from 'vue';
import { counted, number } from '../../../shared/figures/words';
import type { DesignResult } from '../../../shared/results/design';
import { hasSweeps, purchases, type Purchase } from '../../../shared/results/purchases';
import type { SettledSheetOptions } from '../../../shared/sheet-options';
import { call } from '../../api/client';
import { saveFile } from '../../api/files';
import CalloutBox from '../../controls/CalloutBox.vue';
import { when } from '../../controls/dates';
import ModalDialog from '../../controls/ModalDialog.vue';
import SegmentedChoice from '../../controls/SegmentedChoice.vue';
import { useNotices } from '../../stores/notices';
import { useStudy } from '../../stores/study';

const props = defineProps<{ run: number; design: DesignResult }>();
const emit = defineEmits<{ close: [] }>();

const ORDERS = [
  { value: 'sweep' as const, label: 'Fewest changes' },
  { value: 'random' as const, label: 'Random' },
];
const PARTS = [
  { value: 'matrix' as const, label: 'Run matrix' },
  { value: 'results' as const, label: 'Sheet for the results' },
];
const COLUMNS = [
  ['priority', 'Priority'],
  ['cost', 'Cost'],
  ['predicted', 'Predicted values'],
  ['results', 'Empty columns for the results'],
] as const;

const [study, notices] = [useStudy(), useNotices()];
const options = reactive<SettledSheetOptions>({
  format: 'xlsx',
  order: 'sweep',
  seed: 1,
  part: 'matrix',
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
const swept = computed(() => hasSweeps(props.design, options.facility));
const inTwoFiles = computed(() => swept.value && options.format === 'csv');
const bought = computed(() =>
  purchases(props.design).filter(({ facility }) => !options.facility || facility === options.facility),
);
const summary = computed(() => {
  const total = (amount: (one: Purchase) => number) =>
    bought.value.reduce((sum, one) => sum + amount(one), 0);
  const points = swept.value
    ? `, ${counted(
        total(({ points, repeats }) => points.length * repeats),
        'point',
      )}`
    : '';
  const cost = number(
    total(({ cost, setupCost }) => cost + setupCost),
    5,
  );
  return `${counted(
    total(({ repeats }) => repeats),
    'run',
  )}${points}, costing ${cost}`;
});

async function save() {
  const part = inTwoFiles.value ? options.part : 'matrix';
  const file = await call('designs.export', { run: props.run, options: { ...options, part } });
  if (!(await saveFile(file))) return;
  if (inTwoFiles.value && part === 'matrix') {
    notices.tell(`Saved ${file.name}. The sheet for its results is a second file.`);
    options.part = 'results';
  } else {
    notices.tell(`Saved ${file.name}. When it is filled in, import it in the Results step.`);
    emit('close');
  }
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
      <template v-if="swept && options.format !== 'cape'">
        <span class="muted">Sheets</span>
        <SegmentedChoice v-if="inTwoFiles" v-model="options.part" label="Sheet" :options="PARTS" />
        <span v-else class="sheets">One with a row for each sweep, and one for the results</span>
      </template>
      <span class="muted">Order</span>
      <div class="row">
        <SegmentedChoice v-model="options.order" label="Order" :options="ORDERS" />
        <label v-if="options.order === 'random'" class="inline-field"
          ><span>Seed</span><input v-model="options.seed" type="number" min="0" required
        /></label>
      </div>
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
      <span class="muted">{{ summary }}</span>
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

.options > .muted,
.sheets {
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
