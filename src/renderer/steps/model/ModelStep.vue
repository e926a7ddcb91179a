<script setup lang="ts">
import { computed, defineAsyncComponent, ref } from 'vue';
import { counted, listed, type Finding } from '../../../shared/figures/words';
import { call } from '../../api/client';
import CalloutBox from '../../controls/CalloutBox.vue';
import FindingHeader from '../../controls/FindingHeader.vue';
import ModalDialog from '../../controls/ModalDialog.vue';
import SegmentedChoice from '../../controls/SegmentedChoice.vue';
import { useDraft } from '../../stores/draft';
import { useIntake } from '../../stores/intake';
import { useScreen } from '../../stores/screen';
import { useStudy } from '../../stores/study';
import MissingFiles from '../tables/MissingFiles.vue';
import AircraftForm from './AircraftForm.vue';
import CampaignForm from './CampaignForm.vue';
import EquationsForm from './EquationsForm.vue';

const StudyEditor = defineAsyncComponent(() => import('./StudyEditor.vue'));
const MOST_PROBLEMS = 4;
const SUBJECTS = { aircraft: 'An aircraft', glider: 'A glider', equations: 'A model' };
const VIEWS = [
  { value: 'form' as const, label: 'Forms' },
  { value: 'text' as const, label: 'Study file' },
];

const [study, draft, screen, intake] = [useStudy(), useDraft(), useScreen(), useIntake()];
const problems = computed(() => study.check?.problems ?? []);
const expanded = ref<string>();

const finding = computed((): Finding => {
  const outline = study.check?.outline;
  if (draft.needsTable) {
    const detail =
      draft.template === 'glider'
        ? 'Import one, give the vehicle’s mass and reference area, and run. Everything else is optional.'
        : 'Import one. Then give the mass, the engine and the start, and list the segments to fly.';
    return { text: `This ${draft.template} needs its aerodynamic table.`, detail, tone: 'warning' };
  }
  if (!study.check) return { text: 'Checking the study…', detail: '\u00a0', tone: 'neutral' };
  if (!outline) {
    const [{ path, message }] = problems.value;
    const text = `The study has ${counted(problems.value.length, 'problem')} to mend before it can run.`;
    return { text, detail: path?.length ? `${path.join('.')}: ${message}` : message, tone: 'failed' };
  }
  const uncertain = outline.coefficients.map(({ name }) => name);
  const size = `${counted(outline.states.length, 'state')} and ${counted(outline.controls.length, 'control')}`;
  return {
    text: `${SUBJECTS[draft.template ?? 'equations']} with ${size}, in which ${listed(uncertain) || 'nothing'} ${uncertain.length > 1 ? 'are' : 'is'} uncertain.`,
    detail: String(draft.get(['description']) ?? 'It is ready to run.'),
    tone: 'neutral',
  };
});

async function showEquations() {
  expanded.value = (await study.whenSaved(({ id }) => call('studies.expand', { study: id }))).text;
}

function adoptEquations() {
  study.change(expanded.value ?? study.text);
  expanded.value = undefined;
}
</script>

<template>
  <FindingHeader :finding>
    <div class="row">
      <button v-if="draft.needsTable" class="button primary" @click="intake.table()">Import a table…</button>
      <button
        v-else-if="draft.template"
        class="button"
        :disabled="!study.check?.outline"
        @click="showEquations"
      >
        Equations…
      </button>
      <SegmentedChoice v-model="screen.modelView" label="View" :options="VIEWS" />
    </div>
  </FindingHeader>
  <MissingFiles />
  <StudyEditor
    v-if="screen.modelView === 'text'"
    label="Study file"
    :text="study.text"
    :problems
    @change="study.change($event, 'editor')"
  />
  <CalloutBox v-else-if="!draft.data" tone="info"
    >The forms return once the study file is valid YAML again.</CalloutBox
  >
  <template v-else>
    <AircraftForm v-if="draft.template" />
    <EquationsForm v-else />
    <CampaignForm />
  </template>
  <ul v-if="problems.length > 0 && !draft.needsTable" class="panel problems" aria-label="Problems">
    <li v-for="(problem, i) in problems.slice(0, MOST_PROBLEMS)" :key="i">
      <button class="link" @click="screen.showInText(problem)">
        {{ problem.line ? `Line ${problem.line}` : 'Study file' }}
      </button>
      {{ problem.message }}
    </li>
  </ul>
  <ModalDialog
    v-if="expanded !== undefined"
    title="Equations"
    :description="`The ordinary study that this ${draft.template} stands for.`"
    :width="980"
    @close="expanded = undefined"
  >
    <div class="stack" style="height: 68vh"><StudyEditor label="Equations" :text="expanded" readonly /></div>
    <template #footer>
      <span class="muted"
        >Converting replaces the {{ draft.template }}’s forms with these equations. Undo brings them
        back.</span
      >
      <button class="button push" @click="adoptEquations">Convert, to edit them</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.problems {
  padding: 6px 12px;
  border-left: 3px solid var(--failed);
  overflow-wrap: anywhere;
}

.link {
  margin-right: 6px;
}
</style>
