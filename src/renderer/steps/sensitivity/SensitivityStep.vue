<script setup lang="ts">
import { computed, ref } from 'vue';
import {
  alongPathFigures,
  basisFigure,
  defaultRateState,
  leadingFew,
  rankedSensitivities,
  rankingFigure,
  sensitivityFigure,
  sensitivityFinding,
  singularFigure,
} from '../../../shared/figures/sensitivity';
import { caveatsOn } from '../../../shared/results/caveats';
import type { RunResult } from '../../../shared/results/run';
import ChartSection from '../../charts/ChartSection.vue';
import { useChoice } from '../../controls/choice';
import FindingHeader from '../../controls/FindingHeader.vue';
import NamePicker from '../../controls/NamePicker.vue';
import ShowAll from '../../controls/ShowAll.vue';
import SliceViewer from './SliceViewer.vue';

const { run } = defineProps<{ run: RunResult }>();

const ranked = computed(() => rankedSensitivities(run));
const names = computed(() => ranked.value.map(({ name }) => name));
const states = computed(() => run.study.states.map(({ name }) => name));
const coefficient = useChoice(() => names.value);
const state = useChoice(
  () => states.value,
  () => defaultRateState(run),
);
const chosen = computed(() => ranked.value.find(({ name }) => name === coefficient.value));

const everyOne = ref(false);
const leading = computed(() => leadingFew(ranked.value, 3));
const maps = computed(() => {
  const shown = everyOne.value ? ranked.value : leading.value;
  const figures = shown.flatMap((one) => sensitivityFigure(run, one) ?? []);
  // The ranking stands in the first row, unless that would part a pair of maps.
  return ranked.value.length > 1
    ? figures.toSpliced(figures.length === 2 ? 2 : 1, 0, rankingFigure(run))
    : figures;
});
const deep = computed(() => ranked.value.filter(({ inputs }) => inputs.length > 2));
const deepNames = computed(() => deep.value.map(({ name }) => name));
const deepName = useChoice(() => deepNames.value);
const sliced = computed(() => deep.value.find(({ name }) => name === deepName.value));
const along = computed(() => (chosen.value ? alongPathFigures(run, chosen.value, state.value) : []));
const method = computed(() => [
  singularFigure(run),
  ...(chosen.value?.inputs.length ? [basisFigure(run, chosen.value)] : []),
]);
</script>

<template>
  <FindingHeader :finding="sensitivityFinding(run)" :caveats="caveatsOn(run, 'sensitivity')" />
  <ChartSection
    title="Where error matters"
    :figures="maps"
    :across="Math.min(2, maps.length)"
    :height="maps.length > 2 ? 200 : 260"
  />
  <ShowAll v-model="everyOne" :few="leading.length" :all="ranked.length" />
  <ChartSection title="Along the flight" :figures="along" :height="220">
    <NamePicker v-model="coefficient" label="Coefficient" :names />
    <NamePicker v-model="state" label="Rate of" :names="states" />
  </ChartSection>
  <SliceViewer v-if="sliced" :run :sensitivity="sliced">
    <NamePicker v-model="deepName" label="Show" :names="deepNames" />
  </SliceViewer>
  <ChartSection title="Behind the numbers" :figures="method" :height="190" />
</template>
