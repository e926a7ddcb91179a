<script setup lang="ts">
import { computed, reactive, ref } from 'vue';
import { describePoint, number } from '../../../shared/figures/words';
import type { Residual, UpdateReport } from '../../../shared/results/design';
import type { StudySummary } from '../../../shared/results/run';
import { describeSelection, roundsOf, selectionOf, type Selection } from '../../../shared/rounds';
import CalloutBox from '../../controls/CalloutBox.vue';
import ModalDialog from '../../controls/ModalDialog.vue';
import SegmentedChoice from '../../controls/SegmentedChoice.vue';
import { useDraft } from '../../stores/draft';
import { useRuns } from '../../stores/runs';
import { useSheets } from './sheets';

const { value, update, study } = defineProps<{
  value?: Residual;
  update: UpdateReport;
  study: StudySummary;
}>();
const emit = defineEmits<{ close: [] }>();
const [draft, runs, sheets] = [useDraft(), useRuns(), useSheets()];

const VERBS = [
  { value: 'exclude' as const, label: 'Exclude' },
  { value: 'restore' as const, label: 'Restore' },
];
const verb = ref<'exclude' | 'restore'>(value?.used === false ? 'restore' : 'exclude');
const action = computed(() => (verb.value === 'exclude' ? 'Exclude' : 'Restore'));
const reason = ref('');
const rounds = computed(() => roundsOf(sheets.value));

/** The study's list may have changed since the run, so the entry is found by the value's source. */
const entryOf = ({ source = '', round }: Residual) =>
  sheets.value.findIndex(
    ({ file }, i) =>
      rounds.value[i] === round &&
      (source.startsWith(`measurements.${i}.points.`) ||
        (file !== undefined && source.startsWith(`${file}, `))),
  );
const entry = ref(value ? entryOf(value) : sheets.value.length - 1);

function scopesOf(one: Residual): [label: string, selection: Selection][] {
  const { coefficient, run } = one;
  const [facility, { line }] = [one.facility ?? undefined, selectionOf(one)];
  return [
    ['This value', selectionOf(one)],
    ['Its whole row', { run, line }],
    ...(run === undefined
      ? []
      : ([
          [`${coefficient} of run ${run}`, { facility, run, coefficient }],
          [`All of run ${run}`, { facility, run }],
        ] as [string, Selection][])),
    [
      `All of ${coefficient} ${facility === undefined ? 'on' : `from ${facility} on`} this sheet`,
      { facility, coefficient },
    ],
  ];
}
const scopes = value ? scopesOf(value) : [];
const scope = ref(0);

const typed = reactive({ facility: '', run: '', line: '' as number | '', coefficient: '' });
const choices = (key: 'facility' | 'coefficient') =>
  [...new Set(update.residuals.map((one) => one[key]))].filter((name) => name !== null);
const selection = computed((): Selection =>
  value
    ? scopes[scope.value][1]
    : Object.fromEntries(Object.entries(typed).filter(([, part]) => part !== '')),
);
const isComplete = computed(() => entry.value >= 0 && reason.value.trim() !== '');

async function accept() {
  if (!isComplete.value) return;
  const path = ['measurements', entry.value, 'rulings', sheets.value[entry.value].rulings.length];
  draft.edit([{ path, value: { ...selection.value, [verb.value]: reason.value.trim() } }]);
  emit('close');
  await runs.start();
}
</script>

<template>
  <ModalDialog
    :title="`${action} results`"
    :description="
      value && `${value.coefficient} = ${number(value.measured, 5)} at ${describePoint(value.inputs, study)}`
    "
    :width="560"
    @close="emit('close')"
  >
    <CalloutBox v-if="entry < 0" tone="warning">
      The study no longer lists the sheet that this value came from. Run it again.
    </CalloutBox>
    <form id="ruling" class="stack" @submit.prevent="accept">
      <div v-if="value" class="stack scopes" role="radiogroup" aria-label="Which values">
        <label v-for="([label], i) in scopes" :key="i" class="row">
          <input v-model="scope" type="radio" name="scope" :value="i" /> {{ label }}
        </label>
      </div>
      <template v-else>
        <div class="row">
          <SegmentedChoice v-model="verb" label="Ruling" :options="VERBS" />
          <span class="muted clipped">{{ describeSelection(selection) }}</span>
        </div>
        <div class="fields">
          <label class="field">
            <span>Sheet</span>
            <select v-model="entry" aria-label="Sheet">
              <option v-for="({ file }, i) in sheets" :key="i" :value="i">
                Round {{ rounds[i] }}: {{ file ?? 'typed points' }}
              </option>
            </select>
          </label>
          <template v-for="key in ['facility', 'coefficient'] as const" :key>
            <label v-if="choices(key).length > 1" class="field">
              <span>{{ key === 'facility' ? 'Facility' : 'Coefficient' }}</span>
              <select v-model="typed[key]">
                <option value="">any</option>
                <option v-for="name in choices(key)" :key="name">{{ name }}</option>
              </select>
            </label>
          </template>
          <label class="field"
            ><span>Run</span><input v-model.trim="typed.run" type="text" placeholder="any"
          /></label>
          <label class="field">
            <span>Line</span
            ><input v-model.number="typed.line" type="number" min="0" step="1" placeholder="any" />
          </label>
        </div>
      </template>
      <label class="field">
        <span>Reason</span>
        <input
          v-model="reason"
          type="text"
          :placeholder="verb === 'exclude' ? 'such as: balance fouled' : 'such as: the stall is real'"
        />
      </label>
      <p class="muted small">
        The ruling and its reason are kept in the study. The sheet itself does not change.
      </p>
    </form>
    <template #footer>
      <button class="button" @click="emit('close')">Cancel</button>
      <button class="button primary" form="ruling" :disabled="!isComplete">{{ action }} and run</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.scopes {
  gap: 6px;
}
</style>
