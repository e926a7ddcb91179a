<script setup lang="ts">
import { reactive, ref } from 'vue';
import { comparisonFigure, comparisonFinding, comparisonTable } from '../../../shared/figures/comparison';
import { MAX_COMPARISON_COUNT, type DesignKind } from '../../../shared/results/compare';
import ChartCard from '../../charts/ChartCard.vue';
import CalloutBox from '../../controls/CalloutBox.vue';
import DataTable from '../../controls/DataTable.vue';
import FindingHeader from '../../controls/FindingHeader.vue';
import MessageText from '../../controls/MessageText.vue';
import SectionTitle from '../../controls/SectionTitle.vue';
import WarningList from '../../controls/WarningList.vue';
import { useRuns } from '../../stores/runs';
import { useStudy } from '../../stores/study';
import FlightProgress from './FlightProgress.vue';

defineProps<{ criterion?: DesignKind; hasTruth: boolean }>();
const [study, runs] = [useStudy(), useRuns()];

/** Few enough to wait for. */
const settings = reactive({ random: 30, truths: 10, seed: 1 });
const ownTruth = ref(false);
</script>

<template>
  <SectionTitle title="Against other designs">
    <FlightProgress v-if="runs.comparing" :entry="runs.comparing" stop="Stop comparing" />
    <form
      v-else
      class="row"
      @submit.prevent="
        runs.compare(ownTruth && hasTruth ? { ...settings, truths: 1, truth: 'study' } : settings)
      "
    >
      <label v-if="hasTruth" class="row small"
        ><input v-model="ownTruth" type="checkbox" /> Use the study’s truth</label
      >
      <label class="inline-field"
        ><span>Random designs</span
        ><input v-model="settings.random" type="number" min="1" :max="MAX_COMPARISON_COUNT" required
      /></label>
      <label v-if="!(ownTruth && hasTruth)" class="inline-field"
        ><span>Truths</span
        ><input v-model="settings.truths" type="number" min="1" :max="MAX_COMPARISON_COUNT" required
      /></label>
      <button class="button">Compare</button>
    </form>
  </SectionTitle>
  <CalloutBox v-if="runs.latestComparison?.status === 'failed'" tone="failed"
    ><MessageText :text="`The comparison failed: ${runs.latestComparison.failure?.message}`"
  /></CalloutBox>
  <template v-if="runs.comparison">
    <div class="columns">
      <ChartCard :figure="comparisonFigure(runs.comparison)" :height="260" />
      <div class="panel stack verdict">
        <FindingHeader :finding="comparisonFinding(runs.comparison, criterion)" />
        <DataTable :table="comparisonTable(runs.comparison)" />
        <p v-if="runs.shownComparison?.text !== study.text" class="muted small">
          The study has been edited since this comparison.
        </p>
      </div>
    </div>
    <WarningList :warnings="runs.comparison.warnings" />
  </template>
  <p v-else class="panel muted invitation">
    Compare this design with points along the path, evenly spread points and random ones of the same cost, all
    flown against the same truths.
  </p>
</template>

<style scoped>
input[type='number'] {
  width: 62px;
}

.verdict,
.invitation {
  padding: 12px;
}
</style>
