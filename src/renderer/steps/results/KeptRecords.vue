<script setup lang="ts">
import { Download } from 'lucide-vue-next';
import { computed, watch } from 'vue';
import { counted, type TextTable } from '../../../shared/figures/words';
import { call } from '../../api/client';
import { saveFile } from '../../api/files';
import DataTable from '../../controls/DataTable.vue';
import { when } from '../../controls/dates';
import PanelBox from '../../controls/PanelBox.vue';
import SectionTitle from '../../controls/SectionTitle.vue';
import { useIntake } from '../../stores/intake';
import { useRuns } from '../../stores/runs';
import { useStudy } from '../../stores/study';
import { useSheets } from './sheets';

const [study, runs, intake, inUse] = [useStudy(), useRuns(), useIntake(), useSheets()];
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
const sheetNamed = (name: string) => study.saved?.sheets.findLast((other) => other.name === name);
/** A sheet that was replaced, or whose round was removed. */
const isRetired = (name: string) => sheetNamed(name) && !inUse.value.some(({ file }) => file === name);
const stored = computed<TextTable>(() => ({
  headings: ['File', 'Measurements', 'SHA-256'],
  rows: files.value.map(({ name, hash }) => {
    const sheet = sheetNamed(name);
    const use = isRetired(name) ? 'not in use' : `round ${sheet?.round}`;
    return [name, sheet ? `${counted(sheet.count, 'row')}, ${use}` : '', hash.slice(0, 12)];
  }),
}));

async function importAgain(name: string) {
  if (study.id !== undefined) await intake.measurements(await call('files.get', { study: study.id, name }));
}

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
          <div class="row">
            <button
              v-if="isRetired(files[index].name)"
              class="button quiet"
              @click="importAgain(files[index].name)"
            >
              Use again…
            </button>
            <button
              class="icon-button push"
              :aria-label="`Save a copy of ${files[index].name}`"
              title="Save a copy"
              @click="saveCopy(files[index].name)"
            >
              <Download />
            </button>
          </div>
        </template>
      </DataTable>
    </PanelBox>
  </div>
</template>
