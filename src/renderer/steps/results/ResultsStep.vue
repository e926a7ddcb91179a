<script setup lang="ts">
import { Download, Upload } from 'lucide-vue-next';
import { computed, ref } from 'vue';
import { notedResults } from '../../../shared/figures/outcome';
import { effortFigure, modelFigures, modelNames } from '../../../shared/figures/results';
import { leadingFew } from '../../../shared/figures/sensitivity';
import { caveatsOn } from '../../../shared/results/caveats';
import type { RunResult } from '../../../shared/results/run';
import ChartCard from '../../charts/ChartCard.vue';
import ChartSection from '../../charts/ChartSection.vue';
import FindingHeader from '../../controls/FindingHeader.vue';
import NoteList from '../../controls/NoteList.vue';
import ShowAll from '../../controls/ShowAll.vue';
import { useIntake } from '../../stores/intake';
import { useScreen } from '../../stores/screen';
import { useStudy } from '../../stores/study';
import DesignComparison from './DesignComparison.vue';
import KeptRecords from './KeptRecords.vue';
import MeasuredValues from './MeasuredValues.vue';
import ResidualCharts from './ResidualCharts.vue';
import RoundList from './RoundList.vue';
import RunsSideBySide from './RunsSideBySide.vue';

const { run } = defineProps<{ run: RunResult }>();
const [intake, screen, study] = [useIntake(), useScreen(), useStudy()];

const finding = computed(() => notedResults(run));
const everyOne = ref(false);
const names = computed(() => modelNames(run));
const leading = computed(() => leadingFew(names.value, 3));
const models = computed(() => modelFigures(run, everyOne.value ? names.value : leading.value));
const measured = computed(() => (run.improved?.source === 'measurements' ? run.improved : undefined));
/** The first model figure stands beside the effort, unless the rounds do or it is one of a set. */
const lead = computed(() => (!run.rounds && models.value.length === 1 ? models.value[0] : undefined));
</script>

<template>
  <FindingHeader :finding :caveats="caveatsOn(run, 'results')" />
  <NoteList :notes="finding.notes ?? []" />
  <div class="row wrapping">
    <p class="muted small">
      {{
        measured
          ? 'Import each further round as its sheet comes in.'
          : 'When the tests are run, bring their sheet here.'
      }}
    </p>
    <span class="push" />
    <button class="button" :class="{ primary: !measured }" @click="intake.measurements()">
      <Upload /> Import measurements…
    </button>
    <button
      v-if="measured && study.id"
      class="button primary"
      @click="screen.dialog = { name: 'database', study: study.id }"
    >
      <Download /> Export updated table…
    </button>
  </div>
  <div class="columns">
    <ChartCard v-if="lead" :figure="lead" :height="260" />
    <RoundList :rounds="run.rounds" />
    <ChartCard :figure="effortFigure(run)" :height="140" />
  </div>
  <template v-if="measured">
    <MeasuredValues :update="measured.update" :study="run.study" />
    <ResidualCharts :update="measured.update" :study="run.study" />
  </template>
  <ChartSection
    v-if="!lead"
    title="The model, before and after"
    :figures="models"
    :across="Math.min(2, models.length)"
    :height="190"
  />
  <ShowAll v-model="everyOne" :few="leading.length" :all="names.length" />
  <DesignComparison :criterion="run.design?.criterion" :has-truth="run.flight !== undefined" />
  <RunsSideBySide />
  <KeptRecords />
</template>
