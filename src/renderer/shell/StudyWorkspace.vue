<script setup lang="ts">
import { ArrowRight } from 'lucide-vue-next';
import { TabsContent, TabsRoot } from 'reka-ui';
import { computed } from 'vue';
import { STEPS } from '../../shared/api/steps';
import ControlsStep from '../steps/controls/ControlsStep.vue';
import DesignStep from '../steps/design/DesignStep.vue';
import RunMatrixDialog from '../steps/design/RunMatrixDialog.vue';
import ModelStep from '../steps/model/ModelStep.vue';
import DatabaseDialog from '../steps/results/DatabaseDialog.vue';
import MeasurementsDialog from '../steps/results/MeasurementsDialog.vue';
import ResultsStep from '../steps/results/ResultsStep.vue';
import RiskStep from '../steps/risk/RiskStep.vue';
import SensitivityStep from '../steps/sensitivity/SensitivityStep.vue';
import ImportDialog from '../steps/tables/ImportDialog.vue';
import TablesStep from '../steps/tables/TablesStep.vue';
import TrajectoryStep from '../steps/trajectory/TrajectoryStep.vue';
import { useInterim } from '../stores/interim';
import { useRuns } from '../stores/runs';
import { useScreen } from '../stores/screen';
import DeletedAlert from './DeletedAlert.vue';
import ResultGate from './ResultGate.vue';
import StatusBar from './StatusBar.vue';
import { STEP_TITLES } from './steps';
import StepTabs from './StepTabs.vue';
import StudyAlerts from './StudyAlerts.vue';
import StudyHeader from './StudyHeader.vue';

const RESULT_STEPS = {
  trajectory: TrajectoryStep,
  controls: ControlsStep,
  sensitivity: SensitivityStep,
  design: DesignStep,
  results: ResultsStep,
  risk: RiskStep,
};

const [screen, runs, interim] = [useScreen(), useRuns(), useInterim()];
const next = computed(() => STEPS.at(STEPS.indexOf(screen.step) + 1));
const close = () => (screen.dialog = undefined);
</script>

<template>
  <TabsRoot
    v-model="screen.step"
    as="main"
    class="workspace"
    :data-run="runs.running ? undefined : runs.shown?.id"
  >
    <StudyHeader />
    <StepTabs />
    <TabsContent
      :key="screen.step"
      :value="screen.step"
      class="stack page"
      :class="{ outdated: runs.running && screen.step in RESULT_STEPS && !interim.resultFor(screen.step) }"
    >
      <DeletedAlert />
      <StudyAlerts />
      <ModelStep v-if="screen.step === 'model'" />
      <TablesStep v-else-if="screen.step === 'tables'" />
      <ResultGate v-else v-slot="{ run }" :step="screen.step">
        <component :is="RESULT_STEPS[screen.step]" :run />
        <button v-if="next" class="button quiet push" @click="screen.step = next">
          Next: {{ STEP_TITLES[next] }} <ArrowRight />
        </button>
      </ResultGate>
    </TabsContent>
    <StatusBar />
    <ImportDialog v-if="screen.dialog?.name === 'table'" :request="screen.dialog" @close="close" />
    <MeasurementsDialog
      v-if="screen.dialog?.name === 'measurements'"
      :file="screen.dialog.file"
      @close="close"
    />
    <DatabaseDialog v-if="screen.dialog?.name === 'database'" :study="screen.dialog.study" @close="close" />
    <RunMatrixDialog
      v-if="screen.dialog?.name === 'run-matrix' && runs.shown && runs.result?.design"
      :run="runs.shown.id"
      :design="runs.result.design"
      @close="close"
    />
  </TabsRoot>
</template>

<style scoped>
.workspace {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-width: 0;
}

.page {
  flex: 1;
  padding: 14px 16px;
  overflow: hidden auto;
  outline: none;
  scrollbar-gutter: stable;
}

.page > :deep(*) {
  flex-shrink: 0;
}

.outdated :deep(:is(.panel, .finding):not(.current)) {
  opacity: 0.55;
  transition: opacity 0.15s 0.3s;
}
</style>
