<script setup lang="ts">
import { computed } from 'vue';
import { isRecord } from '../../../shared/records';
import SegmentedChoice from '../../controls/SegmentedChoice.vue';
import type { FieldSpec } from '../../fields/field';
import FieldPanel from '../../forms/FieldPanel.vue';
import NamedRows, { type ColumnSpec } from '../../forms/NamedRows.vue';
import { useDraft } from '../../stores/draft';
import { CONTROL_LIMITS, GUESS, LIMITS, single, UNIT } from './equation-columns';
import PhaseRows from './PhaseRows.vue';

const draft = useDraft();
const FINAL_TIME = ['time', 'final'];
const freeTime = computed(() => isRecord(draft.get(FINAL_TIME)));

function toggleFreeTime() {
  const now = draft.get(FINAL_TIME);
  const value = isRecord(now) ? (now.guess ?? now.max ?? 1) : { guess: now ?? 1 };
  draft.edit([{ path: FINAL_TIME, value }]);
}

const hasPhases = computed(() => draft.list(['phases']).length > 0);
const durationFields = computed((): FieldSpec[] =>
  freeTime.value
    ? [
        { path: [...FINAL_TIME, 'min'], label: 'At least' },
        { path: [...FINAL_TIME, 'max'], label: 'At most' },
        { path: [...FINAL_TIME, 'guess'], label: 'First guess' },
      ]
    : [{ path: FINAL_TIME, label: 'Final time' }],
);
const timeFields = computed((): FieldSpec[] => [
  ...(hasPhases.value && draft.get(FINAL_TIME) === undefined ? [] : durationFields.value),
  { path: ['time', 'unit'], label: 'Unit of time', notation: 'words' },
]);

const SENSES = [
  { value: 'minimize', label: 'Minimise' },
  { value: 'maximize', label: 'Maximise' },
];
const sense = computed({
  get: () => (draft.keys([]).includes('maximize') ? 'maximize' : 'minimize'),
  set(key) {
    if (draft.keys([]).includes(sense.value)) draft.rename([], sense.value, key);
    else draft.edit([{ path: [key], value: {} }]);
  },
});
const objective = computed((): FieldSpec[] => [
  { path: [sense.value, 'final'], label: 'At the end', placeholder: 'such as x', keep: 1 },
  { path: [sense.value, 'integral'], label: 'Plus the integral of', placeholder: 'such as u^2', keep: 1 },
]);

const STATES: ColumnSpec[] = [
  { path: ['rate'], label: 'Rate of change', grow: 5 },
  { path: ['initial'], label: 'Initial', placeholder: 'free' },
  { path: ['final'], label: 'Final', placeholder: 'free' },
  ...LIMITS,
  UNIT,
  GUESS,
];

const COEFFICIENTS: ColumnSpec[] = [
  { path: ['inputs'], label: 'Inputs', notation: 'names', grow: 1.6 },
  { path: ['nominal'], label: 'Today’s model: a formula, or import a table', grow: 4.5 },
  { path: ['truth'], label: 'Truth, to rehearse against', placeholder: 'unknown', grow: 4.5 },
];
</script>

<template>
  <NamedRows
    title="States"
    noun="state"
    :path="['states']"
    :columns="STATES"
    :starter="{ rate: 0, initial: 0 }"
  />
  <NamedRows
    title="Uncertain coefficients"
    hint="What a test can measure."
    noun="coefficient"
    :path="['coefficients']"
    :columns="COEFFICIENTS"
    :starter="{ inputs: draft.keys(['states']).slice(0, 1), nominal: 1 }"
  />
  <div class="columns pairs">
    <NamedRows
      title="Controls"
      noun="control"
      :path="['controls']"
      :columns="[...CONTROL_LIMITS, UNIT, GUESS]"
      :starter="{ min: -1, max: 1 }"
    />
    <NamedRows
      title="Parameters"
      hint="Numbers that the planner chooses."
      noun="parameter"
      :path="['parameters']"
      :columns="[...LIMITS, UNIT, GUESS]"
      :starter="{ min: 0, max: 1 }"
    />
    <FieldPanel title="Duration" :hint="hasPhases ? 'The phases set it.' : undefined" :fields="timeFields">
      <label v-if="!hasPhases" class="row free"
        ><input type="checkbox" :checked="freeTime" @change="toggleFreeTime" /> Free final time</label
      >
    </FieldPanel>
    <FieldPanel title="Objective" :fields="objective" :across="2">
      <template #actions
        ><SegmentedChoice v-model="sense" label="Sense of the objective" :options="SENSES"
      /></template>
    </FieldPanel>
    <NamedRows
      title="Limits along the flight"
      hint="Such as q <= 70."
      noun="limit"
      :path="['constraints', 'path']"
      :columns="single('Relation', 'such as q <= 70')"
      starter=""
    />
    <NamedRows
      title="Conditions at the end"
      hint="Such as v == 0, or v == initial(v)."
      noun="condition"
      :path="['constraints', 'final']"
      :columns="single('Relation', 'such as v == 0')"
      starter=""
    />
    <NamedRows
      title="Conditions at the start"
      hint="Such as x^2 + y^2 == 1."
      noun="start"
      :path="['constraints', 'initial']"
      :columns="single('Relation', 'such as u == 0')"
      starter=""
    />
    <NamedRows
      title="Limits on integrals"
      hint="Such as heatFlux <= 4e7, over the whole flight."
      noun="total"
      :path="['constraints', 'integral']"
      :columns="single('Relation', 'such as u^2 <= 5')"
      starter=""
    />
    <NamedRows
      title="Constants"
      hint="Named numbers."
      noun="constant"
      :path="['constants']"
      :columns="single('Value')"
      :starter="1"
    />
    <NamedRows
      title="Definitions"
      hint="Named formulas, or { table, inputs } for known data."
      noun="definition"
      :path="['define']"
      :columns="single('Formula')"
      :starter="0"
    />
  </div>
  <PhaseRows />
</template>

<style scoped>
.free {
  align-self: end;
  height: var(--control-height);
  gap: 4px;
}
</style>
