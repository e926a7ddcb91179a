<script setup lang="ts">
import { computed, reactive } from 'vue';
import { checksTable, FINAL_STATES_HINT, finalStatesTable } from '../../../shared/figures/checks';
import { riskFacts, riskFinding, riskNotes } from '../../../shared/figures/risk';
import {
  assumptionNotes,
  doubtNotes,
  marginNotes,
  successFigure,
  successFinding,
} from '../../../shared/figures/success';
import { number } from '../../../shared/figures/words';
import { caveatsOn } from '../../../shared/results/caveats';
import { DEFAULT_RISK, MAX_FLIGHTS } from '../../../shared/results/risk';
import type { RunResult } from '../../../shared/results/run';
import ChartCard from '../../charts/ChartCard.vue';
import CalloutBox from '../../controls/CalloutBox.vue';
import DataTable from '../../controls/DataTable.vue';
import FindingHeader from '../../controls/FindingHeader.vue';
import NoteList from '../../controls/NoteList.vue';
import PanelBox from '../../controls/PanelBox.vue';
import SectionTitle from '../../controls/SectionTitle.vue';
import RequirementsForm from '../../forms/RequirementsForm.vue';
import { useRuns } from '../../stores/runs';
import FlightProgress from '../results/FlightProgress.vue';
import FlownRisk from './FlownRisk.vue';

const { run } = defineProps<{ run: RunResult }>();
const runs = useRuns();

const settings = reactive({ ...DEFAULT_RISK });
/** Flights of another version of the study say nothing of this one. */
const risk = computed(() =>
  run === runs.result && runs.shownRisk?.text === runs.shown?.text ? runs.risk : undefined,
);
const outcomes = computed(() => risk.value ?? run.outcomes);
const checks = computed(() => outcomes.value && checksTable(outcomes.value, run.study));
const curve = computed(() => run.design && successFigure(run.design, run.outcomes?.probability));
const source = computed(() =>
  risk.value ? `From ${number(risk.value.flights, 9)} nonlinear flights` : 'From the linearised closed loop',
);
</script>

<template>
  <template v-if="risk">
    <FindingHeader :finding="riskFinding(risk)" :facts="riskFacts(risk)" :caveats="caveatsOn(run, 'risk')" />
    <NoteList :notes="riskNotes(risk)" />
  </template>
  <template v-else-if="run.outcomes">
    <FindingHeader :finding="successFinding(run, run.outcomes)" :caveats="caveatsOn(run, 'risk')" />
    <NoteList
      :notes="[...assumptionNotes(run.prediction?.errors), ...doubtNotes(run.outcomes), ...marginNotes(run)]"
    />
  </template>
  <CalloutBox v-else tone="warning">
    This run has no prediction of its outcomes: an earlier version made it, or no feedback holds its plan.
  </CalloutBox>

  <SectionTitle title="Fly the risk">
    <FlightProgress v-if="runs.flying" :entry="runs.flying" stop="Stop flying" />
    <form v-else class="row" @submit.prevent="runs.flyRisk(settings)">
      <label
        class="inline-field"
        title="Truths drawn from the error model. Each is flown before the tests and after them."
        ><span>Flights</span
        ><input v-model="settings.flights" type="number" min="1" :max="MAX_FLIGHTS" required
      /></label>
      <label class="inline-field"
        ><span>Seed</span><input v-model="settings.seed" type="number" min="0" required
      /></label>
      <button class="button" :class="{ primary: !risk }">Fly</button>
    </form>
  </SectionTitle>
  <CalloutBox v-if="runs.latestRisk?.status === 'failed'" tone="failed"
    >The flights failed: {{ runs.latestRisk.failure?.message }}</CalloutBox
  >
  <template v-if="outcomes">
    <PanelBox
      v-if="checks?.rows.length"
      title="Requirements and limits"
      :hint="`${source}: today → after the tests.`"
      flush
    >
      <DataTable :table="checks" :max-height="240" />
    </PanelBox>
    <FlownRisk v-if="risk" :risk />
    <div class="columns">
      <ChartCard v-if="curve" :figure="curve" :height="200" />
      <PanelBox title="Final states" :hint="FINAL_STATES_HINT" flush>
        <DataTable :table="finalStatesTable(outcomes, run.study)" />
      </PanelBox>
    </div>
  </template>
  <SectionTitle title="Requirements" />
  <RequirementsForm />
</template>

<style scoped>
input[type='number'] {
  width: 70px;
}
</style>
