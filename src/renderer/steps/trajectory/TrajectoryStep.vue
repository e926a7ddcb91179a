<script setup lang="ts">
import { computed } from 'vue';
import { leadingStates, phaseFigure, vehicleViews } from '../../../shared/figures/flight-path';
import { flown, planChoices } from '../../../shared/figures/histories';
import { outputFigures, trimFigures } from '../../../shared/figures/readings';
import {
  constraintFigures,
  solverFigures,
  stateFigures,
  trajectoryFacts,
  trajectoryFinding,
} from '../../../shared/figures/trajectory';
import { caveatsOn } from '../../../shared/results/caveats';
import type { RunResult } from '../../../shared/results/run';
import ChartCard from '../../charts/ChartCard.vue';
import ChartLegend from '../../charts/ChartLegend.vue';
import ChartSection from '../../charts/ChartSection.vue';
import { useChoice } from '../../controls/choice';
import FindingHeader from '../../controls/FindingHeader.vue';
import SectionTitle from '../../controls/SectionTitle.vue';
import SegmentedChoice from '../../controls/SegmentedChoice.vue';
import StatePickers from './StatePickers.vue';

const { run } = defineProps<{ run: RunResult }>();

const NONE = '(none)';
const PLANS = [
  { value: 'nominal' as const, label: 'Before the tests' },
  { value: 'improved' as const, label: 'After the tests' },
];

const choice = useChoice(
  () => planChoices(run),
  () => run.analysedPlan,
);
const names = computed(() => run.study.states.map(({ name }) => name));
const leading = computed(() => leadingStates(run.study));
const across = useChoice(
  () => names.value,
  () => leading.value[0],
);
const up = useChoice(
  () => names.value,
  () => leading.value[1],
);
const depth = useChoice(
  () => [NONE, ...names.value],
  () => leading.value.at(2) ?? NONE,
);

const hasPath = computed(() => flown(run, choice.value).plan.time.length > 0);
const views = computed(() => vehicleViews(run, choice.value));
const phase = computed(() => {
  if (run.study.view || names.value.length < 2) return undefined;
  return phaseFigure(
    run,
    choice.value,
    [across.value, up.value, depth.value].filter((name) => name !== NONE),
  );
});
const states = computed(() => stateFigures(run, choice.value));
const trim = computed(() => trimFigures(run, choice.value));
const outputs = computed(() => outputFigures(run, choice.value));
const constraints = computed(() => constraintFigures(run, choice.value));
const solver = computed(() => solverFigures(run, choice.value));
/** Up to three states fit beside their phase plane. */
const beside = computed(() =>
  views.value.length > 0 ? views.value.slice(1) : states.value.length <= 3 && phase.value ? states.value : [],
);
/** Among more states than that, no one plane tells the story. */
const main = computed(() => views.value.at(0) ?? (states.value.length <= 3 ? phase.value : undefined));
const histories = computed(() => [
  ...outputs.value.slice(0, 1),
  ...(beside.value === states.value ? [] : states.value),
  ...outputs.value.slice(1),
]);
</script>

<template>
  <FindingHeader
    :finding="trajectoryFinding(run, choice)"
    :facts="trajectoryFacts(run, choice)"
    :caveats="caveatsOn(run, choice)"
  />
  <div v-if="run.improved || (main && hasPath)" class="row wrapping">
    <SegmentedChoice v-if="run.improved" v-model="choice" label="Model" :options="PLANS" />
    <StatePickers
      v-if="phase && names.length === 3"
      v-model:across="across"
      v-model:up="up"
      v-model:depth="depth"
      :names
      :none="NONE"
    />
    <ChartLegend v-if="main && hasPath" class="push" :figures="[main, ...beside]" />
  </div>
  <template v-if="hasPath">
    <div v-if="main" class="overview">
      <ChartCard
        class="main"
        :figure="main"
        :height="320"
        shared-legend
        :style="{ gridRow: `span ${beside.length}` }"
      />
      <ChartCard v-for="(figure, i) in beside" :key="i" :figure :height="112" shared-legend />
    </div>
    <ChartSection title="Along the flight" :figures="histories" />
    <ChartSection
      v-if="phase && phase !== main"
      title="One state against another"
      :figures="[phase]"
      :height="300"
    >
      <StatePickers v-model:across="across" v-model:up="up" v-model:depth="depth" :names :none="NONE" />
    </ChartSection>
    <ChartSection title="Trim" :figures="trim" />
    <ChartSection title="Path constraints" :figures="constraints" />
  </template>
  <template v-if="flown(run, choice).plan.iterations.length > 0">
    <SectionTitle title="Solver" />
    <div class="columns"><ChartCard v-for="(figure, i) in solver" :key="i" :figure :height="170" /></div>
  </template>
</template>

<style scoped>
.overview {
  display: grid;
  grid-auto-rows: 1fr;
  grid-template-columns: minmax(0, 8fr) minmax(0, 5fr);
  gap: 8px var(--gap);
  min-height: min(100vh - 232px, 640px);
  margin-top: -4px;
}
</style>
