<script setup lang="ts">
import { CircleX, Table2, Upload } from 'lucide-vue-next';
import { computed, shallowRef, watchEffect } from 'vue';
import type { StudyOutline } from '../../../shared/api/responses';
import { useChoice } from '../../controls/choice';
import EmptyState from '../../controls/EmptyState.vue';
import SegmentedChoice from '../../controls/SegmentedChoice.vue';
import { tableWanted } from '../../fields/wording';
import MendButton from '../../forms/MendButton.vue';
import MissingFiles from '../../forms/MissingFiles.vue';
import { useDraft } from '../../stores/draft';
import { useFields } from '../../stores/fields';
import { useIntake } from '../../stores/intake';
import { useScreen } from '../../stores/screen';
import { useStudy } from '../../stores/study';
import FitViewer from './FitViewer.vue';

const [study, draft, screen, intake] = [useStudy(), useDraft(), useScreen(), useIntake()];
const fields = useFields();

/** From the last valid text, so that an option that turns out wrong can be put right where it was set. */
const outline = shallowRef<StudyOutline>();
watchEffect(() => study.check?.outline && (outline.value = study.check.outline));

const tabulated = computed(
  () => outline.value?.coefficients.flatMap(({ name, table }) => (table ? [{ name, table }] : [])) ?? [],
);
const name = useChoice(() => tabulated.value.map((one) => one.name));
const table = computed(() => tabulated.value.find((one) => one.name === name.value)?.table);
const problem = computed(() => (draft.needsTable ? undefined : study.check?.problems.at(0)));

function reopen() {
  if (!table.value || study.id === undefined) return;
  const options = { ...table.value.options };
  // The template holds β at 0 for lift and drag alone; for the whole table that would lose the side force.
  if (draft.template && options.fix && draft.get([draft.template, 'aero', 'fix', 'beta']) === undefined) {
    options.fix = Object.fromEntries(Object.entries(options.fix).filter(([axis]) => axis !== 'beta'));
  }
  screen.dialog = { name: 'table', sources: [{ study: study.id, name: table.value.name }], options };
}
</script>

<template>
  <MissingFiles />
  <EmptyState
    v-if="fields.lacking"
    :icon="Table2"
    :title="`This ${draft.template} still needs its ${tableWanted(fields.lacking)}`"
    text="Choose the file, or drop it here."
    ><MendButton
  /></EmptyState>
  <FitViewer v-else-if="table && !draft.needsTable" :coefficient="name">
    <template #before>
      <SegmentedChoice
        v-model="name"
        label="Coefficient"
        :options="tabulated.map((one) => ({ value: one.name, label: one.name }))"
      />
    </template>
    <button class="button push file" title="See how the file is read, and change it" @click="reopen">
      <Table2 /> <span class="clipped">{{ table.name }}</span>
    </button>
    <button class="button" @click="intake.table()"><Upload /> Import a table…</button>
  </FitViewer>
  <EmptyState
    v-else-if="problem"
    :icon="CircleX"
    title="The tables cannot be shown yet"
    :text="fields.describe(problem)"
  >
    <MendButton />
    <button class="button" @click="intake.table()">Import a table…</button>
  </EmptyState>
  <EmptyState
    v-else-if="study.check"
    :icon="Table2"
    :title="draft.needsTable ? 'Bring the table that you have' : 'This study uses no tables'"
    :text="`${draft.needsTable ? '' : 'Any coefficient can come from a table in place of a formula. '}Choose a file or drop it here: CSV, text, Excel, RASAero II, NASA CAPE, VSPAERO, Tecplot, DATCOM or DAVE-ML.`"
  >
    <button class="button" :class="{ primary: draft.needsTable }" @click="intake.table()">
      Import a table…
    </button>
  </EmptyState>
</template>

<style scoped>
.file {
  max-width: 220px;
}
</style>
