<script setup lang="ts">
import { Send } from 'lucide-vue-next';
import { computed, reactive, useTemplateRef } from 'vue';
import { checksTable, FINAL_STATES_HINT, finalStatesTable } from '../../../shared/figures/checks';
import { riskFacts, riskFinding, riskNotes } from '../../../shared/figures/risk';
import {
  assumptionNotes,
  doubtNotes,
  marginNotes,
  successFigure,
  successFinding,
} from '../../../shared/figures/success';
import { number, type Finding } from '../../../shared/figures/words';
import { caveatsOn } from '../../../shared/results/caveats';
import { DEFAULT_RISK, MAX_FLIGHTS } from '../../../shared/results/risk';
import type { RunResult } from '../../../shared/results/run';
import ChartCard from '../../charts/ChartCard.vue';
import CalloutBox from '../../controls/CalloutBox.vue';
import DataTable from '../../controls/DataTable.vue';
import FindingHeader from '../../controls/FindingHeader.vue';
import MessageText from '../../controls/MessageText.vue';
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
const requirements = useTemplateRef('requirements');
const unpredicted = computed((): Finding => ({
  text: 'This run does not say how often flights would keep their limits.',
  detail: run.feedback
    ? 'An earlier version made it. Run the study again for a prediction, or fly the risk.'
    : 'No feedback controller was found that holds its plan.',
  tone: 'warning',
}));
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
  <FindingHeader v-else :finding="unpredicted" />

  <FlightProgress v-if="runs.flying" :entry="runs.flying" stop="Stop flying" />
  <form v-else class="row wrapping settings" @submit.prevent="runs.flyRisk(settings)">
    <label
      class="inline-field"
      title="Truths drawn from the error model. Each is flown before the tests and after them."
      ><span>Flights</span
      ><input v-model="settings.flights" type="number" min="1" :max="MAX_FLIGHTS" required
    /></label>
    <label class="inline-field"
      ><span>Seed</span><input v-model="settings.seed" type="number" min="0" required
    /></label>
    <div class="row push">
      <button type="button" class="button" @click="requirements?.scrollIntoView({ block: 'start' })">
        {{ run.outcomes?.probability === undefined ? 'State requirements' : 'Change requirements' }}
      </button>
      <button class="button primary"><Send /> Fly the risk</button>
    </div>
  </form>
  <CalloutBox v-if="runs.latestRisk?.status === 'failed'" tone="failed"
    ><MessageText :text="`The flights failed: ${runs.latestRisk.failure?.message}`"
  /></CalloutBox>
  <template v-if="outcomes">
    <PanelBox
      v-if="checks?.rows.length"
      title="Requirements and limits"
      :hint="`${source}: today → after the tests.`"
      flush
    >
      <DataTable :table="checks" :max-height="250" />
    </PanelBox>
    <FlownRisk v-if="risk" :risk />
    <div class="columns">
      <ChartCard v-if="curve" :figure="curve" :height="200" />
      <PanelBox title="Final states" :hint="FINAL_STATES_HINT" flush>
        <DataTable :table="finalStatesTable(outcomes, run.study)" />
      </PanelBox>
    </div>
  </template>
  <div ref="requirements"><SectionTitle title="Requirements" /></div>
  <RequirementsForm />
</template>

<style scoped>
.settings {
  gap: 8px 18px;
}

input[type='number'] {
  width: 70px;
}
</style>
