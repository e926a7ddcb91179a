<script setup lang="ts">
import { computed } from 'vue';
import { isRecord } from '../../../shared/records';
import { useDraft } from '../../stores/draft';
import type { FieldSpec } from './field';
import FieldPanel from './FieldPanel.vue';
import NamedRows, { type ColumnSpec } from './NamedRows.vue';

const draft = useDraft();
const FINAL_TIME = ['time', 'final'];
const freeTime = computed(() => isRecord(draft.get(FINAL_TIME)));

function toggleFreeTime() {
  const now = draft.get(FINAL_TIME);
  const value = isRecord(now) ? (now.guess ?? now.max ?? 1) : { guess: now ?? 1 };
  draft.edit([{ path: FINAL_TIME, value }]);
}

const timeFields = computed((): FieldSpec[] => [
  ...(freeTime.value
    ? [
        { path: [...FINAL_TIME, 'min'], label: 'At least' },
        { path: [...FINAL_TIME, 'max'], label: 'At most' },
        { path: [...FINAL_TIME, 'guess'], label: 'First guess' },
      ]
    : [{ path: FINAL_TIME, label: 'Final time' }]),
  { path: ['time', 'unit'], label: 'Unit of time', notation: 'words' },
]);

const OBJECTIVE: FieldSpec[] = [
  { path: ['minimize', 'final'], label: 'At the end', placeholder: 'such as -x' },
  {
    path: ['minimize', 'integral'],
    label: 'Plus the integral of',
    placeholder: 'such as u^2',
  },
];

const RANGE: ColumnSpec[] = [
  { path: ['min'], label: 'Min' },
  { path: ['max'], label: 'Max' },
  { path: ['unit'], label: 'Unit', notation: 'words' },
];
const GUESS: ColumnSpec = { path: ['guess'], label: 'Guess', placeholder: 'automatic', grow: 1.3 };

const STATES: ColumnSpec[] = [
  { path: ['rate'], label: 'Rate of change', grow: 5 },
  { path: ['initial'], label: 'Initial', placeholder: 'free' },
  { path: ['final'], label: 'Final', placeholder: 'free' },
  ...RANGE,
  GUESS,
];

const COEFFICIENTS: ColumnSpec[] = [
  { path: ['inputs'], label: 'Inputs', notation: 'names', grow: 1.6 },
  { path: ['nominal'], label: 'Today’s model: a formula, or import a table', grow: 4.5 },
  { path: ['truth'], label: 'Truth, to rehearse against', placeholder: 'unknown', grow: 4.5 },
];

const single = (label: string, placeholder?: string): ColumnSpec[] => [
  { path: [], label, placeholder, grow: 3.5 },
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
      :columns="[...RANGE, GUESS]"
      :starter="{ min: -1, max: 1 }"
    />
    <NamedRows
      title="Parameters"
      hint="Numbers that the planner chooses."
      noun="parameter"
      :path="['parameters']"
      :columns="[...RANGE, GUESS]"
      :starter="{ min: 0, max: 1 }"
    />
    <FieldPanel title="Duration" :fields="timeFields">
      <label class="row free"
        ><input type="checkbox" :checked="freeTime" @change="toggleFreeTime" /> Free final time</label
      >
    </FieldPanel>
    <FieldPanel title="Minimise" :fields="OBJECTIVE" :across="2" />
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
      hint="Such as v == 0."
      noun="condition"
      :path="['constraints', 'final']"
      :columns="single('Relation', 'such as v == 0')"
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
      hint="Named formulas."
      noun="definition"
      :path="['define']"
      :columns="single('Formula')"
      :starter="0"
    />
  </div>
</template>

<style scoped>
.free {
  align-self: end;
  height: var(--control-height);
  gap: 4px;
}
</style>
