<script setup lang="ts">
import { CircleHelp, LoaderCircle, X } from 'lucide-vue-next';
import { computed, ref, shallowRef, watch } from 'vue';
import type { FileData } from '../../../shared/api/requests';
import { counted, inputLabel, listed, type Finding } from '../../../shared/figures/words';
import { describeProblem } from '../../../shared/problems';
import { editText } from '../../../shared/study/edit';
import { mergeOptions, type TableOptions } from '../../../shared/table';
import { call } from '../../api/client';
import CalloutBox from '../../controls/CalloutBox.vue';
import FindingHeader from '../../controls/FindingHeader.vue';
import ModalDialog from '../../controls/ModalDialog.vue';
import { useRequest } from '../../controls/request';
import WarningList from '../../controls/WarningList.vue';
import { useDraft } from '../../stores/draft';
import { useScreen } from '../../stores/screen';
import { useStudy } from '../../stores/study';
import CoefficientSources from './CoefficientSources.vue';
import ColumnMapper from './ColumnMapper.vue';
import FilePreview from './FilePreview.vue';
import ReadingOptions from './ReadingOptions.vue';
import { proposeSources, sourceEdits, tidyOptions, type Source } from './sources';

const props = defineProps<{ source: FileData | { study: number; name: string }; given?: TableOptions }>();
const emit = defineEmits<{ close: [] }>();
const [study, draft, screen] = [useStudy(), useDraft(), useScreen()];

const options = shallowRef(props.given ?? {});
const {
  answer: inspection,
  failure,
  waiting,
} = useRequest(
  () => tidyOptions(options.value),
  (asked) => call('tables.inspect', { source: props.source, options: asked }),
);
const table = computed(() => inspection.value?.table ?? null);

/** Each answer so far, with the options as they stood before it. */
const answers = shallowRef<{ label: string; before: TableOptions }[]>([]);

function answer(choice: { label: string; options: TableOptions }) {
  answers.value = [...answers.value, { label: choice.label, before: options.value }];
  options.value = mergeOptions(options.value, choice.options);
}

function takeBack(index: number) {
  options.value = answers.value[index].before;
  answers.value = answers.value.slice(0, index);
}

const sources = ref<Source[]>([]);
watch(table, (read) => {
  const coefficients = draft
    .keys(['coefficients'])
    .map((name) => ({ name, inputs: draft.list(['coefficients', name, 'inputs']).map(String) }));
  sources.value = read ? proposeSources(coefficients, read) : [];
});

const finding = computed((): Finding => {
  const { questions = [], problems = [] } = inspection.value ?? {};
  const trouble =
    failure.value ?? problems.map((problem) => describeProblem({ ...problem, file: undefined })).join('\n');
  if (trouble) return { text: 'This file cannot be read as it stands.', detail: trouble, tone: 'failed' };
  if (questions.length > 0) return { text: 'This file can be read in more than one way.', tone: 'warning' };
  if (!table.value) return { text: 'Reading the file…', tone: 'neutral' };
  const { rowCount, coefficients, axes, notes, checks } = table.value;
  const names = coefficients.map(({ name }) => name);
  const what = names.length > 5 ? counted(names.length, 'coefficient') : listed(names);
  const checked = checks ? [`${checks.passed} of its ${counted(checks.total, 'check case')} pass.`] : [];
  const text = `${counted(rowCount, 'row')} of ${what} over ${listed(axes.map(({ name }) => inputLabel(name)))}.`;
  return { text, detail: [...notes, ...checked].join(' '), tone: 'good' };
});

/** What is wrong with the study's use of the table, found by trying it. */
const refusal = ref<string>();
const importing = ref(false);
watch(options, () => (refusal.value = undefined));
const usable = computed(
  () =>
    table.value &&
    !waiting.value &&
    !importing.value &&
    (draft.isGlider || sources.value.some(({ column }) => column)),
);

async function use() {
  const { source } = props;
  importing.value = true;
  try {
    const { name } =
      'base64' in source
        ? await study.whenSaved(({ id }) => call('files.add', { study: id, file: source }))
        : source;
    const chosen = tidyOptions(options.value);
    const edits = draft.isGlider
      ? [{ path: ['glider', 'aero'], value: { table: name, ...chosen } }]
      : sourceEdits(sources.value, name, chosen);
    const text = editText(study.text, edits);
    const { problems } = await call('studies.check', { study: study.id ?? 0, text });
    const ours = problems.filter((problem) =>
      edits.some(({ path }) => path.every((key, i) => problem.path?.[i] === key)),
    );
    refusal.value = ours.map(({ message }) => message).join('\n') || undefined;
    if (refusal.value) return;
    // A new glider still needs its mass and area, so the form stays in view.
    if (!draft.needsTable) screen.step = 'tables';
    study.change(text);
    await study.recheck();
    emit('close');
  } finally {
    importing.value = false;
  }
}
</script>

<template>
  <ModalDialog title="Import a table" :description="source.name" :width="1040" @close="emit('close')">
    <FindingHeader :finding><LoaderCircle v-if="waiting" class="spinning muted" /></FindingHeader>
    <div v-if="answers.length > 0" class="row wrapping">
      <span class="muted small">Your answers</span>
      <span v-for="({ label }, i) in answers" :key="i" class="row chip">
        {{ label }}
        <button class="icon-button" :aria-label="`Take back ${label}`" @click="takeBack(i)"><X /></button>
      </span>
    </div>
    <fieldset
      v-for="question in inspection?.questions"
      :key="question.cause"
      class="question"
      :disabled="waiting"
    >
      <p class="row"><CircleHelp /> {{ question.cause }}</p>
      <div class="row wrapping choices">
        <button v-for="choice in question.choices" :key="choice.label" class="button" @click="answer(choice)">
          {{ choice.label }}
        </button>
        <span v-if="question.choices.length === 0" class="muted"
          >Settle it with the columns or the reading options below.</span
        >
      </div>
    </fieldset>
    <CalloutBox v-if="refusal" tone="failed"
      >The study cannot use the table like this: {{ refusal }}</CalloutBox
    >
    <WarningList :warnings="table?.warnings ?? []" />
    <CoefficientSources v-if="table && !draft.isGlider" v-model="sources" :table />
    <div v-if="inspection?.mapping.length || inspection?.preview.length" class="panes">
      <section v-if="inspection.mapping.length > 0">
        <h3 class="eyebrow">Columns and units</h3>
        <div class="panel pane"><ColumnMapper v-model="options" :mapping="inspection.mapping" :table /></div>
      </section>
      <section v-if="inspection.preview.length > 0">
        <h3 class="eyebrow">As in the file</h3>
        <FilePreview class="panel pane" :rows="inspection.preview" />
      </section>
    </div>
    <details :open="finding.tone === 'failed' || refusal !== undefined || undefined">
      <summary class="link">Reading options</summary>
      <ReadingOptions v-model="options" :table />
    </details>
    <template #footer>
      <span class="muted">The file is kept with the study, byte for byte.</span>
      <button class="button push" @click="emit('close')">Cancel</button>
      <button class="button primary" :disabled="!usable" @click="use">Use this table</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.question {
  margin: 0;
  padding: 9px 12px 11px;
  border: 0;
  border-radius: 6px;
  background: var(--warning-wash);
}

.choices {
  max-height: 104px;
  margin: 7px 0 0 23px;
  overflow: auto;
}

.panes {
  display: flex;
  gap: var(--gap);
}

.panes > :last-child {
  flex: 1;
  min-width: 0;
}

.pane {
  height: 236px;
  margin-top: 4px;
  overflow: auto;
}

summary {
  width: fit-content;
  cursor: pointer;
}

[open] summary {
  margin-bottom: 6px;
}
</style>
