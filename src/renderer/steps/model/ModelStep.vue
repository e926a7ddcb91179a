<script setup lang="ts">
import { computed, defineAsyncComponent, ref } from 'vue';
import { counted, listed, type Finding } from '../../../shared/figures/words';
import { call } from '../../api/client';
import CalloutBox from '../../controls/CalloutBox.vue';
import FindingHeader from '../../controls/FindingHeader.vue';
import MessageText from '../../controls/MessageText.vue';
import ModalDialog from '../../controls/ModalDialog.vue';
import SegmentedChoice from '../../controls/SegmentedChoice.vue';
import { tableWanted } from '../../fields/wording';
import MissingFiles from '../../forms/MissingFiles.vue';
import { useDraft } from '../../stores/draft';
import { useFields } from '../../stores/fields';
import { useScreen } from '../../stores/screen';
import { useStudy } from '../../stores/study';
import ModelSections from './ModelSections.vue';

const StudyEditor = defineAsyncComponent(() => import('./StudyEditor.vue'));
const MOST_PROBLEMS = 4;
const SUBJECTS = { aircraft: 'An aircraft', glider: 'A glider', equations: 'A model' };
const VIEWS = [
  { value: 'form' as const, label: 'Forms' },
  { value: 'text' as const, label: 'Study file' },
];

const [study, draft, screen, fields] = [useStudy(), useDraft(), useScreen(), useFields()];
const problems = computed(() => study.check?.problems ?? []);
const expanded = ref<string>();

/** What a new vehicle has yet to be told, if that is all that is wrong with it. */
const blanks = computed(() => {
  const names = problems.value.map((problem) => {
    const field = fields.placeFor(problem)?.field;
    const isBlank = field?.placeholder === 'needed' && (draft.get(field.path) ?? null) === null;
    return isBlank ? field.label.toLowerCase() : '';
  });
  return names.length > 0 && names.every(Boolean) ? names : undefined;
});

const finding = computed((): Finding => {
  const outline = study.check?.outline;
  if (fields.lacking) {
    const text = `This ${draft.template} still needs its ${tableWanted(fields.lacking)}.`;
    return {
      text,
      detail: `No table so far has ${fields.lacking}. Choose the file, or drop it here.`,
      tone: 'warning',
    };
  }
  if (draft.needsTable) {
    const detail =
      draft.template === 'glider'
        ? 'Choose or drop its files, then give its mass and reference area. Everything else is optional.'
        : 'Import one. Then give the mass, the engine and the start, and list the segments to fly.';
    return { text: `This ${draft.template} needs its aerodynamic table.`, detail, tone: 'warning' };
  }
  if (!study.check) return { text: 'Checking the study…', detail: '\u00a0', tone: 'neutral' };
  if (blanks.value) {
    const detail = 'Whatever else you leave empty, Leadline works out and shows in grey.';
    return { text: `Next, give the ${listed(blanks.value)}.`, detail, tone: 'warning' };
  }
  if (!outline) {
    const text = `The study has ${counted(problems.value.length, 'problem')} to mend before it can run.`;
    return { text, detail: fields.describe(problems.value[0]), tone: 'failed' };
  }
  const uncertain = outline.coefficients.map(({ name }) => name);
  const size = `${counted(outline.states.length, 'state')} and ${counted(outline.controls.length, 'control')}`;
  return {
    text: `${SUBJECTS[draft.template ?? 'equations']} with ${size}, in which ${listed(uncertain) || 'nothing'} ${uncertain.length > 1 ? 'are' : 'is'} uncertain.`,
    detail: String(
      draft.get(['description']) ??
        `It is ready to run.${outline.facilities.length > 0 || uncertain.length === 0 ? '' : ' Under Tests, say what you can buy and at what price.'}`,
    ),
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
  <FindingHeader :finding :caveats="study.check?.warnings">
    <div class="row">
      <button
        v-if="draft.template && !draft.needsTable"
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
  <ModelSections v-else />
  <ul
    v-if="problems.length > 0 && !draft.needsTable && !fields.lacking && !blanks"
    class="panel problems"
    aria-label="Problems"
  >
    <li v-for="(problem, i) in problems.slice(0, MOST_PROBLEMS)" :key="i">
      <button class="link" @click="screen.showInText(problem)">
        {{ problem.line ? `Line ${problem.line}` : 'Study file' }}
      </button>
      <template v-if="screen.modelView === 'text'">{{ problem.message }}</template>
      <MessageText v-else :text="fields.describe({ ...problem, line: undefined })" />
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
