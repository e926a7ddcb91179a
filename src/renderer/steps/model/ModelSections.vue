<script setup lang="ts">
import { ArrowRight } from 'lucide-vue-next';
import { computed, useTemplateRef } from 'vue';
import MendButton from '../../forms/MendButton.vue';
import RequirementsForm from '../../forms/RequirementsForm.vue';
import { useDraft } from '../../stores/draft';
import { useFields } from '../../stores/fields';
import { useRuns } from '../../stores/runs';
import { useScreen } from '../../stores/screen';
import { useStudy } from '../../stores/study';
import EquationsForm from './EquationsForm.vue';
import ErrorForm from './ErrorForm.vue';
import FacilityRows from './FacilityRows.vue';
import FlightForm from './FlightForm.vue';
import SettingsForm from './SettingsForm.vue';
import VehicleForm from './VehicleForm.vue';

const QUESTIONS = {
  Vehicle: 'What flies?',
  Flight: 'Where does it go?',
  Equations: 'What moves, and to what end?',
  Error: 'How wrong may the model be?',
  Tests: 'What can you buy?',
  Requirements: 'What must a flight achieve?',
  More: 'Anything else?',
};
type Section = keyof typeof QUESTIONS;

const [study, draft, fields, runs, screen] = [useStudy(), useDraft(), useFields(), useRuns(), useScreen()];
const sections = computed((): Section[] => [
  ...(draft.template ? (['Vehicle', 'Flight'] as const) : (['Equations'] as const)),
  ...(['Error', 'Tests', 'Requirements', 'More'] as const),
]);
const page = useTemplateRef('page');
const goTo = (section: Section) => page.value?.querySelector(`[data-section="${section}"]`)?.scrollIntoView();

const isUncertain = computed(() => fields.view.coefficients.length > 0);

async function runAndShow() {
  await study.recheck();
  if (!study.check?.outline) return;
  await runs.start();
  screen.step = isUncertain.value ? 'design' : 'trajectory';
}
</script>

<template>
  <div ref="page" class="stack">
    <nav class="row" aria-label="Parts of the model">
      <button v-for="section in sections" :key="section" class="button quiet" @click="goTo(section)">
        {{ section }}
      </button>
      <span class="push" />
      <MendButton>
        <button class="button primary" :disabled="!study.check" @click="runAndShow">
          {{ isUncertain ? 'Choose the tests' : 'Plan the flight' }} <ArrowRight />
        </button>
      </MendButton>
    </nav>
    <div v-for="section in sections" :key="section" class="stack section" :data-section="section">
      <h2 class="eyebrow">{{ QUESTIONS[section] }}</h2>
      <VehicleForm v-if="section === 'Vehicle'" />
      <FlightForm v-else-if="section === 'Flight'" />
      <EquationsForm v-else-if="section === 'Equations'" />
      <ErrorForm v-else-if="section === 'Error'" />
      <FacilityRows v-else-if="section === 'Tests'" />
      <RequirementsForm v-else-if="section === 'Requirements'" being-written />
      <SettingsForm v-else />
    </div>
  </div>
</template>

<style scoped>
nav {
  position: sticky;
  z-index: 2;
  /* The page's own padding, so that nothing shows above it. */
  top: -14px;
  gap: 0;
  margin: -4px -16px -6px;
  padding: 6px 16px 6px 6px;
  border-bottom: 1px solid var(--line);
  background: var(--canvas);
}

.section,
.section :deep(:is(input, select, button)) {
  scroll-margin-top: 48px;
}

h2 {
  margin: 8px 0 -4px;
}
</style>
