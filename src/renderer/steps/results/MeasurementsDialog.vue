<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import type { FileData } from '../../../shared/api/requests';
import { byUrgency, describeLikeness, residualsTable } from '../../../shared/figures/residuals';
import {
  counted,
  inputLabel,
  listed,
  number,
  type Finding,
  type TextTable,
} from '../../../shared/figures/words';
import { own } from '../../../shared/records';
import { tallyOf } from '../../../shared/results/tally';
import { roundsOf } from '../../../shared/rounds';
import type { ImportOptions } from '../../../shared/table';
import { call } from '../../api/client';
import CalloutBox from '../../controls/CalloutBox.vue';
import DataTable from '../../controls/DataTable.vue';
import FindingHeader from '../../controls/FindingHeader.vue';
import ModalDialog from '../../controls/ModalDialog.vue';
import { useRequest } from '../../controls/request';
import WarningList from '../../controls/WarningList.vue';
import { useDraft } from '../../stores/draft';
import { useRuns } from '../../stores/runs';
import { useScreen } from '../../stores/screen';
import { useStudy } from '../../stores/study';
import SheetOptions from './SheetOptions.vue';
import { useSheets } from './sheets';

const MOST_SHOWN = 100;

const props = defineProps<{ file: FileData }>();
const emit = defineEmits<{ close: [] }>();
const [study, draft, runs, screen] = [useStudy(), useDraft(), useRuns(), useScreen()];

const facility = ref<string>();
const options = shallowRef<ImportOptions>({});
const sheets = useSheets();
const rounds = computed(() => [...new Set(roundsOf(sheets.value))].sort((a, b) => a - b));
const replace = ref(screen.dialog?.name === 'measurements' ? screen.dialog.replace : undefined);
const importing = ref(false);
const request = computed(() => ({
  file: props.file,
  replace: replace.value,
  facility: facility.value,
  options: options.value,
}));
const {
  answer: preview,
  failure,
  waiting,
} = useRequest(
  () => request.value,
  (asked) => study.whenSaved(({ id }) => call('measurements.preview', { study: id, ...asked })),
);

const likeness = computed(() => preview.value?.likeness);
// A correction is offered as a replacement, once, and the user may choose otherwise.
watch(
  likeness,
  (twin) => {
    if (twin?.kind === 'corrected') replace.value ??= twin.round;
  },
  { once: true },
);

/** What the review says of this round alone. */
const review = computed(() => {
  const { review: update, round, study: summary } = preview.value ?? {};
  if (!update || !summary) return undefined;
  const flagged = byUrgency(update.residuals.filter((one) => one.round === round && one.outlier));
  return {
    ...tallyOf(update, round),
    questions: (update.doubts ?? []).filter((doubt) => doubt.round === round).length,
    table: residualsTable(flagged.slice(0, MOST_SHOWN), summary),
  };
});

/** The options open by themselves once they may be the cure. */
const wasNeeded = ref(false);
watch([failure, review], () => (wasNeeded.value ||= Boolean(failure.value || review.value?.questions)));

const finding = computed((): Finding => {
  if (failure.value)
    return { text: 'These measurements cannot be read.', detail: failure.value, tone: 'failed' };
  if (!preview.value) return { text: 'Reading the sheet…', tone: 'neutral' };
  const { count, round, replaces } = preview.value;
  const { outliers = 0, leftOut = 0, questions = 0 } = review.value ?? {};
  const doubts = [
    ...(questions > 0 ? [counted(questions, 'question')] : []),
    ...(leftOut > 0 ? [`${counted(leftOut, 'value')} left out`] : []),
    ...(outliers > leftOut ? [counted(outliers - leftOut, 'outlier')] : []),
  ];
  const replaced =
    replaces.length > 0 ? `They take the place of ${listed(replaces)}, which stays in the library. ` : '';
  return {
    text: `${counted(count, 'measured point')} for round ${round}${doubts.length > 0 ? `, with ${listed(doubts)}` : ''}.`,
    detail: `${replaced}Importing them updates the model, plans again, and designs the next round.`,
    tone: doubts.length > 0 ? 'warning' : 'good',
  };
});

const table = computed((): TextTable => {
  const measurements = preview.value?.measurements.slice(0, MOST_SHOWN) ?? [];
  const [inputs, coefficients] = (['inputs', 'values'] as const).map((part) => [
    ...new Set(measurements.flatMap((one) => Object.keys(one[part]))),
  ]);
  const named = measurements.some((one) => one.facility !== null);
  const rows = measurements.map((one, i) => [
    String(i + 1),
    ...(named ? [one.facility ?? '–'] : []),
    ...inputs.map((name) => number(own(one.inputs, name), 5)),
    ...coefficients.map((name) => number(own(one.values, name), 5)),
  ]);
  return {
    headings: ['Point', ...(named ? ['Facility'] : []), ...inputs.map(inputLabel), ...coefficients],
    rows,
  };
});

async function accept() {
  importing.value = true;
  await study
    .rewrite(({ id, revision }) => call('measurements.import', { study: id, revision, ...request.value }))
    .finally(() => (importing.value = false));
  screen.step = 'results';
  emit('close');
  await runs.start();
}
</script>

<template>
  <ModalDialog title="Import measurements" :description="file.name" :width="900" @close="emit('close')">
    <FindingHeader :finding />
    <CalloutBox
      v-if="likeness"
      :tone="likeness.kind === 'corrected' && replace !== likeness.round ? 'warning' : 'info'"
    >
      {{ describeLikeness(likeness) }}
      <template v-if="replace !== likeness.round" #actions>
        <button class="button quiet" @click="replace = likeness.round">
          Replace round {{ likeness.round }}
        </button>
      </template>
    </CalloutBox>
    <WarningList
      :warnings="[...(preview?.review?.warnings ?? []), ...(preview?.warnings ?? [])]"
      :shown="3"
    />
    <details :open="wasNeeded">
      <summary class="link">Reading options</summary>
      <SheetOptions
        v-model="options"
        v-model:facility="facility"
        :facilities="draft.keys(['facilities'])"
        :is-workbook="/\.xlsx$/i.test(file.name)"
      />
    </details>
    <DataTable v-if="review?.outliers" class="panel" :table="review.table" :max-height="160" />
    <DataTable v-if="preview" class="panel" :table :max-height="review?.outliers ? 180 : 300" />
    <p v-if="preview && preview.count > MOST_SHOWN" class="muted small">
      The first {{ MOST_SHOWN }} points are shown.
    </p>
    <template #footer>
      <label v-if="rounds.length > 0" class="inline-field">
        <span>Import</span>
        <select v-model="replace" aria-label="Import as">
          <option :value="undefined">as a new round</option>
          <option v-for="round in rounds" :key="round" :value="round">in place of round {{ round }}</option>
        </select>
      </label>
      <button class="button push" @click="emit('close')">Cancel</button>
      <button class="button primary" :disabled="!preview || waiting || importing" @click="accept">
        {{ replace ? 'Replace and run' : 'Import and run' }}
      </button>
    </template>
  </ModalDialog>
</template>
