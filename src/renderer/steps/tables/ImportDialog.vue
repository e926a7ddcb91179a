<script setup lang="ts">
import { LoaderCircle } from 'lucide-vue-next';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Origin } from '../../../shared/study/origins';
import type { TableOptions } from '../../../shared/table';
import CalloutBox from '../../controls/CalloutBox.vue';
import FindingHeader from '../../controls/FindingHeader.vue';
import MessageText from '../../controls/MessageText.vue';
import ModalDialog from '../../controls/ModalDialog.vue';
import SegmentedChoice from '../../controls/SegmentedChoice.vue';
import { statesError, UNANSWERED } from '../../fields/errors';
import { tableWanted } from '../../fields/wording';
import OriginChoice from '../../forms/OriginChoice.vue';
import { useDraft } from '../../stores/draft';
import { useFields } from '../../stores/fields';
import { useIntake } from '../../stores/intake';
import { useScreen, type TableRequest } from '../../stores/screen';
import { useStudy } from '../../stores/study';
import CoefficientSources from './CoefficientSources.vue';
import FileReading from './FileReading.vue';
import { clashAmong, importFinding } from './import-finding';
import { importTables } from './import-tables';
import { openTableFile, type Answer, type TableFile } from './table-file';
import TableQuestions from './TableQuestions.vue';
import { lackingForce, needsPitch, ownTablePath } from './vehicle-tables';

const { request } = defineProps<{ request: TableRequest }>();
const emit = defineEmits<{ close: [] }>();
const [study, draft, fields, screen, intake] = [
  useStudy(),
  useDraft(),
  useFields(),
  useScreen(),
  useIntake(),
];

const TITLES: Record<string, string> = {
  against: 'Import a second model',
  error: 'Import a table of σ',
  truth: 'Import a truth',
};

const answers = shallowRef<readonly Answer[]>([]);
const files = shallowRef<TableFile[]>([]);
// More files can be dropped on the dialog.
let opened = 0;
watch(
  () => request.sources,
  (sources) => {
    const added = sources
      .slice(opened)
      .map((source, i) =>
        openTableFile(source, opened + i === 0 ? request : { into: request.into }, answers),
      );
    [files.value, opened] = [[...files.value, ...added], sources.length];
  },
  { immediate: true },
);

/** Unless the user has picked one, the file on show is the first that needs attention. */
const picked = shallowRef<TableFile>();
watch([answers, files], () => (picked.value = undefined));
watch(
  () => fields.soughtFile,
  (sought) => (picked.value = files.value.find(({ source }) => source.name === sought?.name) ?? picked.value),
);
const shown = computed(
  () => picked.value ?? files.value.find(({ isSettled }) => !isSettled) ?? files.value[0],
);
const tabs = computed(() =>
  files.value.map(({ source, isSettled }, i) => ({
    value: String(i),
    label: `${source.name}${isSettled ? '' : ' ?'}`,
  })),
);

function change(file: TableFile, options: TableOptions) {
  [picked.value, file.options] = [file, options];
}

const finding = computed(() => importFinding(files.value, shown.value));
const warnings = computed(() =>
  files.value.flatMap(
    (file) =>
      file.table?.warnings.map((text) => (files.value.length > 1 ? `${file.source.name}: ${text}` : text)) ??
      [],
  ),
);
const isSettled = computed(() => files.value.every((file) => file.isSettled) && !clashAmong(files.value));
const isNew = computed(() => !request.into && files.value.some(({ source }) => 'base64' in source));
const uses = computed(() => files.value.flatMap((file) => file.uses));

/** The force that a vehicle would still lack. */
const lacking = computed(() => {
  if (!isNew.value || !isSettled.value) return undefined;
  const given = uses.value.flatMap(({ columns }) => columns);
  const own = draft.keys(['coefficients']).filter((name) => draft.get(ownTablePath(name)));
  const keepsLift = !draft.needsTable && !uses.value.some(({ path }) => path[1] === 'aero');
  if (!keepsLift) return lackingForce([...given, ...own]);
  return fields.lacking && !given.includes(fields.lacking) ? fields.lacking : undefined;
});
const addsPitch = computed(
  () => uses.value.some(needsPitch) && draft.get([draft.template ?? '', 'pitch']) === undefined,
);

const origin = ref<Origin | ''>('');
const asksOrigin = computed(() => isNew.value && isSettled.value && !lacking.value && !statesError(draft));

/** What is wrong with the study's use of the tables, found by trying it. */
const refusal = ref<string>();
watch(
  () => files.value.map(({ options }) => options),
  () => (refusal.value = undefined),
);
const importing = ref(false);

async function use() {
  const wasWhole = !draft.needsTable && !fields.lacking;
  importing.value = true;
  refusal.value = await importTables(files.value, (asksOrigin.value && origin.value) || undefined).finally(
    () => (importing.value = false),
  );
  if (refusal.value) return;
  // A new vehicle still needs its mass and area, so the form stays in view.
  if (isNew.value) screen.step = wasWhole && study.check?.outline ? 'tables' : 'model';
  emit('close');
}
</script>

<template>
  <ModalDialog
    :title="TITLES[String(request.into?.at(-1))] ?? (files.length > 1 ? 'Import tables' : 'Import a table')"
    :description="files.map(({ source }) => source.name).join(', ')"
    :width="1040"
    @close="emit('close')"
  >
    <FindingHeader :finding :caveats="warnings"
      ><LoaderCircle v-if="shown.waiting" class="spinning muted"
    /></FindingHeader>
    <TableQuestions v-model="answers" :file="shown" />
    <CalloutBox v-if="refusal" tone="failed"
      ><MessageText :text="`The study cannot use this as it is read: ${refusal}`"
    /></CalloutBox>
    <CalloutBox v-if="lacking" tone="info">
      A flight also needs {{ lacking }}, which no table so far has. Add it now, or afterwards.
      <template #actions
        ><button class="button" @click="intake.table()">Add the {{ tableWanted(lacking) }}…</button></template
      >
    </CalloutBox>
    <CalloutBox v-if="addsPitch" tone="info">
      With a table for pitch the vehicle is flown as a rigid body, which needs its inertia, chord, elevator
      and damping.
    </CalloutBox>
    <OriginChoice v-if="asksOrigin" v-model="origin" :otherwise="UNANSWERED" />
    <div v-if="files.length > 1" class="row files">
      <SegmentedChoice
        :model-value="String(files.indexOf(shown))"
        label="File shown"
        :options="tabs"
        @update:model-value="picked = files[Number($event)]"
      />
      <button class="button quiet" @click="files = files.filter((file) => file !== shown)">
        Leave this file out
      </button>
    </div>
    <CoefficientSources v-if="shown.table && shown.role" v-model="shown.sources" :table="shown.table" />
    <FileReading
      :model-value="shown.options"
      :inspection="shown.inspection"
      :parts="shown.parts"
      :in-trouble="finding.tone === 'failed' || refusal !== undefined"
      @update:model-value="change(shown, $event)"
    />
    <template #footer>
      <span class="muted">{{
        shown.table && shown.role && shown.isUnused
          ? 'Choose the column that a coefficient comes from.'
          : 'Files are kept with the study, byte for byte.'
      }}</span>
      <button class="button push" @click="emit('close')">Cancel</button>
      <button
        class="button primary"
        :disabled="!isSettled || importing || files.some(({ waiting }) => waiting)"
        @click="use"
      >
        {{ files.length > 1 ? 'Use these tables' : 'Use this table' }}
      </button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.files {
  flex: none;
  overflow-x: auto;
}
</style>
