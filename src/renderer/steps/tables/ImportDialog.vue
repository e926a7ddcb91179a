<script setup lang="ts">
import { LoaderCircle } from 'lucide-vue-next';
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue';
import type { FileData } from '../../../shared/api/requests';
import { counted, inputLabel, listed, type Finding } from '../../../shared/figures/words';
import { describeProblem } from '../../../shared/problems';
import { isElevatorAxis } from '../../../shared/study/aircraft';
import { editText } from '../../../shared/study/edit';
import type { TableOptions } from '../../../shared/table';
import type { TableSummary } from '../../../shared/table-samples';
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
import { loneForce, proposeSources, sourceEdits, templateEdits, tidyOptions, type Source } from './sources';
import TableQuestions from './TableQuestions.vue';

const props = defineProps<{ source: FileData | { study: number; name: string }; given?: TableOptions }>();
const emit = defineEmits<{ close: [] }>();
const [study, draft, screen] = [useStudy(), useDraft(), useScreen()];

const FLOW_AXES = ['mach', 'alpha', 'beta'];

const coefficients = draft
  .keys(['coefficients'])
  .map((name) => ({ name, inputs: draft.list(['coefficients', name, 'inputs']).map(String) }));
const inputs = draft.template ? undefined : coefficients.flatMap((one) => one.inputs);
const options = shallowRef(props.given ?? {});
const {
  answer: inspection,
  failure,
  waiting,
} = useRequest(
  () => tidyOptions(options.value),
  (asked) => call('tables.inspect', { source: props.source, options: asked, inputs }),
);
const table = computed(() => inspection.value?.table ?? null);

/** The sheets, zones or cases stay on offer when the chosen one does not read. */
const parts = shallowRef<TableSummary['parts']>();
const sources = ref(
  coefficients.map(({ name, inputs }): Source => {
    const nominal = (...keys: string[]) => draft.get(['coefficients', name, 'nominal', ...keys])?.toString();
    const reopened = nominal('table') === props.source.name;
    const links = inputs.map((input) => ({ input, axis: reopened ? nominal('map', input) : undefined }));
    return { coefficient: name, column: reopened ? nominal('column') : undefined, links };
  }),
);
const unassigned = computed(() => !draft.template && !sources.value.some(({ column }) => column));
watch(table, (read) => {
  parts.value = read?.parts ?? parts.value;
  if (read) sources.value = proposeSources(sources.value, read);
});

/** With pitch, or in a table of its increments, the elevator is an input too. */
function elevatorAxes(): string[] {
  const { axes = [], coefficients = [] } = table.value ?? {};
  const hasPitch = draft.get([draft.template ?? '', 'pitch']) !== undefined;
  const isInput = hasPitch || coefficients.some(({ name }) => name === 'dCM');
  return isInput ? axes.map(({ name }) => name).filter(isElevatorAxis) : [];
}

const spareAxes = computed(() => {
  const used = draft.template
    ? [...FLOW_AXES, ...elevatorAxes()]
    : sources.value.flatMap(({ column, links }) => (column ? links.map(({ axis }) => axis) : []));
  return used.length > 0
    ? (table.value?.axes.filter(({ name, count }) => count > 1 && !used.includes(name)) ?? [])
    : [];
});

const finding = computed((): Finding => {
  const { questions = [], problems = [] } = inspection.value ?? {};
  const trouble =
    failure.value ?? problems.map((problem) => describeProblem({ ...problem, file: undefined })).join('\n');
  if (trouble) return { text: 'This file cannot be read as it stands.', detail: trouble, tone: 'failed' };
  if (questions.length > 0) return { text: 'This file can be read in more than one way.', tone: 'warning' };
  if (!table.value) return { text: 'Reading the file…', tone: 'neutral' };
  const { rowCount, coefficients, axes, notes } = table.value;
  const names = coefficients.map(({ name }) => name);
  const what = names.length > 5 ? counted(names.length, 'coefficient') : listed(names);

  const text = `${counted(rowCount, 'row')} of ${what} over ${listed(axes.map(({ name }) => inputLabel(name)))}.`;
  return { text, detail: notes.join(' '), tone: 'good' };
});

/** What is wrong with the study's use of the table, found by trying it. */
const refusal = ref<string>();
const importing = ref(false);
watch(options, () => (refusal.value = undefined));
const usable = computed(
  () =>
    table.value && !waiting.value && !importing.value && spareAxes.value.length === 0 && !unassigned.value,
);

const more = useTemplateRef('more');
watch(
  [finding, refusal],
  () => (finding.value.tone === 'failed' || refusal.value) && more.value?.setAttribute('open', ''),
);

const ownFiles = new Map(
  coefficients
    .map(({ name }) => [name, draft.get(['coefficients', name, 'nominal', 'table'])] as const)
    .filter(([, file]) => file),
);
const half = computed(() => (draft.template && table.value ? loneForce(table.value) : undefined));

async function use(summary: TableSummary) {
  const { source } = props;
  importing.value = true;
  try {
    const { name } =
      'base64' in source
        ? await study.whenSaved(({ id }) => call('files.add', { study: id, file: source }))
        : source;
    const chosen = tidyOptions(options.value);
    const edits = draft.template
      ? templateEdits(draft.template, summary, name, chosen, ownFiles)
      : sourceEdits(sources.value, name, chosen);
    const text = editText(study.text, edits);
    const { problems } = await call('studies.check', { study: study.id ?? 0, text });
    const ours = problems.filter((problem) =>
      edits.some(({ path }) => path.every((key, i) => problem.path?.[i] === key)),
    );
    refusal.value = ours.map(({ message }) => message).join('\n') || undefined;
    // Half a vehicle's forces are refused by the check until the other half comes.
    if (refusal.value && !half.value) return;
    // A new vehicle still needs its mass and area, so the form stays in view.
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
    <TableQuestions v-model="options" :questions="inspection?.questions ?? []" :spare-axes :waiting />
    <CalloutBox v-if="refusal" tone="failed"
      >The study cannot use the table like this: {{ refusal }}</CalloutBox
    >
    <CalloutBox v-if="half" tone="info"
      >This file holds {{ half.name }} alone. Import the file with {{ half.partner }} as well, if the study
      lacks it.</CalloutBox
    >
    <WarningList :warnings="table?.warnings ?? []" />
    <label v-if="parts" class="inline-field">
      <span>Read the {{ parts.option }}</span>
      <select
        :value="options[parts.option] ?? (parts.used.length > 1 ? 'all' : parts.used[0])"
        @change="options = { ...options, [parts.option]: ($event.target as HTMLSelectElement).value }"
      >
        <option v-for="name in [...parts.names, 'all']" :key="name">{{ name }}</option>
      </select>
    </label>
    <CoefficientSources v-if="table && !draft.template" v-model="sources" :table />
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
    <details ref="more">
      <summary class="link">Reading options</summary>
      <ReadingOptions v-model="options" :table />
    </details>
    <template #footer>
      <span class="muted">{{
        table && unassigned
          ? 'Choose the column that a coefficient comes from.'
          : 'The file is kept with the study, byte for byte.'
      }}</span>
      <button class="button push" @click="emit('close')">Cancel</button>
      <button class="button primary" :disabled="!usable" @click="table && use(table)">Use this table</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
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
