<script setup lang="ts">
import { Download } from 'lucide-vue-next';
import { computed, watch } from 'vue';
import { counted, type TextTable } from '../../../shared/figures/words';
import { call } from '../../api/client';
import { saveFile } from '../../api/files';
import DataTable from '../../controls/DataTable.vue';
import PanelBox from '../../controls/PanelBox.vue';
import SectionTitle from '../../controls/SectionTitle.vue';
import { when } from '../../shell/dates';
import { useRuns } from '../../stores/runs';
import { useStudy } from '../../stores/study';

const [study, runs] = [useStudy(), useRuns()];
// The list of files is as old as the opening of the study, and an import is always followed by a run.
watch(
  () => runs.shown?.id,
  () => study.reload(),
  { immediate: true },
);

const history = computed<TextTable>(() => ({
  headings: ['Started', 'Kind', 'Status', 'Seed', 'Version'],
  rows: runs.entries.map((run) => [
    when(run.startedAt),
    run.kind,
    run.status,
    `${run.seed ?? ''}`,
    run.version,
  ]),
}));

const files = computed(() => study.saved?.files ?? []);
const stored = computed<TextTable>(() => ({
  headings: ['File', 'Measurements', 'SHA-256'],
  rows: files.value.map(({ name, hash }) => {
    const sheet = study.saved?.sheets.findLast((other) => other.name === name);
    return [name, sheet ? `${counted(sheet.count, 'row')}, round ${sheet.round}` : '', hash.slice(0, 12)];
  }),
}));

async function saveCopy(name: string) {
  if (study.id !== undefined) await saveFile(await call('files.get', { study: study.id, name }));
}
</script>

<template>
  <SectionTitle title="Kept in the library" />
  <div class="columns">
    <PanelBox title="Runs" hint="Repeat runs the study and files as they were then." flush>
      <DataTable :table="history" :max-height="220">
        <template #row="{ index }">
          <button class="button quiet" @click="runs.repeat(runs.entries[index].id)">Repeat</button>
        </template>
      </DataTable>
    </PanelBox>
    <PanelBox v-if="files.length > 0" title="Imported files" hint="Byte for byte, as they came." flush>
      <DataTable :table="stored" :max-height="220">
        <template #row="{ index }">
          <button
            class="icon-button"
            :aria-label="`Save a copy of ${files[index].name}`"
            title="Save a copy"
            @click="saveCopy(files[index].name)"
          >
            <Download />
          </button>
        </template>
      </DataTable>
    </PanelBox>
  </div>
</template>
