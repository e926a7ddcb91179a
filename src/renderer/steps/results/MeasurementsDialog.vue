<script setup lang="ts">
import { computed, ref } from 'vue';
import type { FileData } from '../../../shared/api/requests';
import {
  counted,
  inputLabel,
  listed,
  number,
  type Finding,
  type TextTable,
} from '../../../shared/figures/words';
import { own } from '../../../shared/records';
import { call } from '../../api/client';
import DataTable from '../../controls/DataTable.vue';
import FindingHeader from '../../controls/FindingHeader.vue';
import ModalDialog from '../../controls/ModalDialog.vue';
import { useRequest } from '../../controls/request';
import WarningList from '../../controls/WarningList.vue';
import { useDraft } from '../../stores/draft';
import { useRuns } from '../../stores/runs';
import { useScreen } from '../../stores/screen';
import { useStudy } from '../../stores/study';

const props = defineProps<{ file: FileData }>();
const emit = defineEmits<{ close: [] }>();
const [study, draft, runs, screen] = [useStudy(), useDraft(), useRuns(), useScreen()];

const facility = ref<string>();
const sheet = ref('');
const importing = ref(false);
const request = computed(() => ({
  file: props.file,
  facility: facility.value,
  sheet: sheet.value.trim() || undefined,
}));
const {
  answer: preview,
  failure,
  waiting,
} = useRequest(
  () => request.value,
  (asked) => study.whenSaved(({ id }) => call('measurements.preview', { study: id, ...asked })),
);

const outliers = computed(
  () =>
    preview.value?.review?.residuals.filter(
      ({ outlier, round }) => outlier && round === preview.value?.round,
    ) ?? [],
);

const finding = computed((): Finding => {
  if (failure.value)
    return { text: 'These measurements cannot be read.', detail: failure.value, tone: 'failed' };
  if (!preview.value) return { text: 'Reading the sheet…', tone: 'neutral' };
  const { measurements, round } = preview.value;
  const doubt = outliers.value.length > 0;
  return {
    text: `${counted(measurements.length, 'measured point')} for round ${round}${doubt ? `, with ${counted(outliers.value.length, 'outlier')}` : ''}.`,
    detail: 'Importing them updates the model, plans again, and designs the next round.',
    tone: doubt ? 'warning' : 'good',
  };
});

const table = computed((): TextTable => {
  const measurements = preview.value?.measurements ?? [];
  const [inputs, coefficients] = (['inputs', 'values'] as const).map((part) => [
    ...new Set(measurements.flatMap((one) => Object.keys(one[part]))),
  ]);
  const named = measurements.some((one) => one.facility !== null);
  const rows = measurements.map((one, i) => {
    const doubted = outliers.value
      .filter(({ source }) => source === one.source)
      .map(({ coefficient }) => coefficient);
    return [
      String(i + 1),
      ...(named ? [one.facility ?? '–'] : []),
      ...inputs.map((name) => number(own(one.inputs, name), 5)),
      ...coefficients.map((name) => number(own(one.values, name), 5)),
      doubted.length > 0 ? `outlier in ${listed(doubted)}` : '',
    ];
  });
  return {
    headings: ['Point', ...(named ? ['Facility'] : []), ...inputs.map(inputLabel), ...coefficients, ''],
    rows,
  };
});

const OUTLIERS = ['design', 'outliers'];
const exclude = ref(draft.get(OUTLIERS) === 'exclude');

async function accept() {
  importing.value = true;
  await study
    .rewrite(({ id, revision }) => call('measurements.import', { study: id, revision, ...request.value }))
    .finally(() => (importing.value = false));
  if (outliers.value.length > 0) draft.edit([{ path: OUTLIERS, value: exclude.value ? 'exclude' : 'keep' }]);
  screen.step = 'results';
  emit('close');
  await runs.start();
}
</script>

<template>
  <ModalDialog title="Import measurements" :description="file.name" :width="780" @close="emit('close')">
    <FindingHeader :finding />
    <WarningList :warnings="[...(preview?.warnings ?? []), ...(preview?.review?.warnings ?? [])]" />
    <div v-if="failure || facility || sheet" class="row wrapping">
      <label v-if="draft.keys(['facilities']).length > 1" class="inline-field">
        <span>Facility, for rows that name none</span>
        <select v-model="facility">
          <option v-for="name in draft.keys(['facilities'])" :key="name" :value="name">{{ name }}</option>
        </select>
      </label>
      <label v-if="/\.xlsx$/i.test(file.name)" class="inline-field"
        ><span>Worksheet</span><input v-model.lazy="sheet" type="text" placeholder="automatic"
      /></label>
    </div>
    <DataTable v-if="preview" class="panel" :table :max-height="300" />
    <template #footer>
      <label v-if="outliers.length > 0" class="row"
        ><input v-model="exclude" type="checkbox" /> Leave outliers out of the model</label
      >
      <button class="button push" @click="emit('close')">Cancel</button>
      <button class="button primary" :disabled="!preview || waiting || importing" @click="accept">
        Import and run
      </button>
    </template>
  </ModalDialog>
</template>
