<script setup lang="ts">
import { computed } from 'vue';
import type { RunEntry } from '../../../shared/api/records';
import { sideBySideFigures, sideBySideTable, type NamedRun } from '../../../shared/figures/comparison';
import { counted } from '../../../shared/figures/words';
import { call } from '../../api/client';
import ChartSection from '../../charts/ChartSection.vue';
import CalloutBox from '../../controls/CalloutBox.vue';
import { useChoice } from '../../controls/choice';
import DataTable from '../../controls/DataTable.vue';
import { when } from '../../controls/dates';
import PanelBox from '../../controls/PanelBox.vue';
import { useRequest } from '../../controls/request';
import SectionTitle from '../../controls/SectionTitle.vue';
import { useRuns } from '../../stores/runs';

const MOST_LINES = 12;

const runs = useRuns();
const entries = computed(() => runs.entries.filter(({ kind, hasResult }) => kind === 'run' && hasResult));
const ids = computed(() => entries.value.map(({ id }) => id));
const first = useChoice(() => ids.value);
const second = useChoice(
  () => ids.value,
  () => ids.value[1],
);

const nameOf = (id: number) => `Run ${ids.value.length - ids.value.indexOf(id)}`;

function describe({ id, startedAt, headline: { points, round } }: RunEntry): string {
  const parts = [
    nameOf(id),
    when(startedAt),
    points !== undefined && counted(points, 'point'),
    round && `after round ${round}`,
  ];
  return parts.filter(Boolean).join(' · ');
}

const { answer: pair, failure } = useRequest(
  () => (ids.value.length > 1 ? `${first.value} ${second.value}` : undefined),
  async (asked) => {
    if (!asked) return undefined;
    const records = await Promise.all([first.value, second.value].map((run) => call('runs.get', { run })));
    const [one, other] = records.map((record) =>
      record.kind === 'run' && record.result
        ? { name: nameOf(record.id), run: record.result, text: record.text }
        : undefined,
    );
    return one && other && ([one, other] satisfies [NamedRun, NamedRun]);
  },
);

/** The lines of each study that the other lacks. */
const differences = computed(() => {
  const lines =
    pair.value?.map(({ text }) => [...new Set(text.split('\n').map((line) => line.trim()))]) ?? [];
  const squeezed = (line: string) => line.replace(/\s/g, '');
  const known = lines.map((own) => new Set(own.map(squeezed)));
  return lines.map((own, i) => own.filter((line) => line && !known[1 - i].has(squeezed(line))));
});
</script>

<template>
  <SectionTitle title="Two runs side by side">
    <div v-if="ids.length > 1" class="row">
      <select v-model="first" aria-label="First run">
        <option v-for="entry in entries" :key="entry.id" :value="entry.id">{{ describe(entry) }}</option>
      </select>
      <span class="muted">against</span>
      <select v-model="second" aria-label="Second run">
        <option v-for="entry in entries" :key="entry.id" :value="entry.id">{{ describe(entry) }}</option>
      </select>
    </div>
  </SectionTitle>
  <CalloutBox v-if="failure" tone="failed">{{ failure }}</CalloutBox>
  <template v-else-if="pair">
    <div class="columns">
      <PanelBox title="Outcome" flush><DataTable :table="sideBySideTable(pair)" /></PanelBox>
      <PanelBox title="What differs in the study">
        <p v-if="differences.flat().length === 0" class="muted">Nothing.</p>
        <template v-for="(lines, i) in differences" :key="i">
          <div v-if="lines.length > 0" class="lines">
            <span class="muted small">Only in {{ pair[i].name }}</span>
            <code v-for="line in lines.slice(0, MOST_LINES)" :key="line" class="clipped" :title="line">{{
              line
            }}</code>
            <span v-if="lines.length > MOST_LINES" class="muted small"
              >and {{ counted(lines.length - MOST_LINES, 'more line') }}</span
            >
          </div>
        </template>
      </PanelBox>
    </div>
    <ChartSection title="Their plans" :figures="sideBySideFigures(pair)" :height="140" />
  </template>
  <p v-else-if="ids.length < 2" class="panel muted invitation">
    Every run is kept. Change the study and run it again to set two of them side by side.
  </p>
</template>

<style scoped>
.invitation {
  padding: 12px;
}

.lines {
  display: grid;
  gap: 2px;
}
</style>
