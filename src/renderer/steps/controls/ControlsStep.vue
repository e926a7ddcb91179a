<script setup lang="ts">
import { computed } from 'vue';
import {
  controlsFacts,
  controlsFinding,
  flownControlFigure,
  predictedControlFigures,
} from '../../../shared/figures/controls';
import { planChoices } from '../../../shared/figures/histories';
import { caveatsOn } from '../../../shared/results/caveats';
import type { RunResult } from '../../../shared/results/run';
import ChartSection from '../../charts/ChartSection.vue';
import FindingHeader from '../../controls/FindingHeader.vue';

const { run } = defineProps<{ run: RunResult }>();

const flown = computed(() =>
  run.study.controls.flatMap((control) =>
    planChoices(run).map((choice) => flownControlFigure(run, control, choice)),
  ),
);
const predicted = computed(() =>
  run.study.controls.flatMap((control) => predictedControlFigures(run, control)),
);
const height = computed(() => (run.study.controls.length > 1 ? 150 : run.flight ? 190 : 320));
</script>

<template>
  <FindingHeader
    :finding="controlsFinding(run)"
    :facts="controlsFacts(run)"
    :caveats="caveatsOn(run, 'controls')"
  />
  <ChartSection
    v-if="run.flight"
    title="Flown against the truth"
    :figures="flown"
    :across="planChoices(run).length"
    :height
  />
  <ChartSection title="Predicted from the model’s expected error" :figures="predicted" :across="2" :height />
  <ChartSection
    v-if="!run.flight && (run.improved || !run.feedback)"
    title="Planned"
    :figures="flown"
    :across="planChoices(run).length"
    :height
  />
</template>
