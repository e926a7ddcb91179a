<script setup lang="ts">
import { CircleMinus, CircleX, Play, Table2 } from 'lucide-vue-next';
import { computed } from 'vue';
import { stateKeyOf } from '../../shared/api/steps';
import type { RunResult } from '../../shared/results/run';
import CalloutBox from '../controls/CalloutBox.vue';
import EmptyState from '../controls/EmptyState.vue';
import MessageText from '../controls/MessageText.vue';
import { tableWanted } from '../fields/wording';
import MendButton from '../forms/MendButton.vue';
import { useDraft } from '../stores/draft';
import { useFields } from '../stores/fields';
import { useInterim } from '../stores/interim';
import { useRuns } from '../stores/runs';
import { useScreen } from '../stores/screen';
import { useStudy } from '../stores/study';
import RunProgress from './RunProgress.vue';

/** What each step needs of a run, and what it will show once it has it. */
const NEEDS = {
  trajectory: { met: () => true, promise: 'the best flight that the model allows' },
  controls: { met: (run) => run.plan.time.length > 0, promise: 'how hard the feedback has to work' },
  sensitivity: { met: (run) => Boolean(run.sensitivities), promise: 'where error in the model costs most' },
  design: { met: (run) => Boolean(run.design), promise: 'which points to test' },
  results: { met: (run) => Boolean(run.design ?? run.improved), promise: 'what the tests buy' },
  risk: { met: (run) => Boolean(run.design), promise: 'whether flights will meet their requirements' },
} satisfies Record<string, { met(run: RunResult): boolean; promise: string }>;

const props = defineProps<{ step: keyof typeof NEEDS }>();
const [study, draft, runs, screen, fields] = [useStudy(), useDraft(), useRuns(), useScreen(), useFields()];
const interim = useInterim();

const state = computed(() => study.check?.steps[stateKeyOf(props.step)]);
const run = computed(() => {
  const { running } = runs;
  const result = interim.resultFor(props.step) ?? runs.result;
  // Old results would say that nothing has been measured.
  const takingIn =
    props.step === 'results' && running && !result?.rounds && draft.list(['measurements']).length > 0;
  return result && NEEDS[props.step].met(result) && !takingIn ? result : undefined;
});
const loading = computed(() => !study.check || runs.loading);
const problem = computed(() => study.check?.problems.at(0));
const certain = computed(
  () => study.check?.outline?.coefficients.length === 0 && !['trajectory', 'controls'].includes(props.step),
);
</script>

<template>
  <template v-if="run">
    <CalloutBox v-if="problem" tone="failed">
      These results are of an earlier version. The study now has a problem.
      <MessageText :text="fields.describe(problem)" />
      <template #actions><MendButton /></template>
    </CalloutBox>
    <CalloutBox v-else-if="state?.status === 'stale' && !runs.running" tone="warning">
      The study has changed since these results. A run repeats only the stages that the change affects.
      <template #actions><button class="button" @click="runs.start()">Bring up to date</button></template>
    </CalloutBox>
    <slot :run />
  </template>
  <RunProgress v-else-if="runs.running" />
  <template v-else-if="loading" />
  <EmptyState
    v-else-if="draft.needsTable || fields.lacking"
    :icon="Table2"
    :title="`This ${draft.template} has no ${fields.lacking ? tableWanted(fields.lacking) : 'table'} yet`"
    text="It flies on lift and drag, or normal and axial force, over Mach and angle of attack."
  >
    <MendButton />
  </EmptyState>
  <EmptyState
    v-else-if="problem"
    :icon="CircleX"
    title="The study cannot run yet"
    :text="fields.describe(problem)"
  >
    <MendButton />
  </EmptyState>
  <EmptyState
    v-else-if="certain"
    :icon="CircleMinus"
    title="Nothing in this study is uncertain"
    text="Add a coefficient to the model, and Leadline will find where it is worth measuring."
  >
    <button class="button" @click="screen.step = 'model'">Go to the model</button>
  </EmptyState>
  <EmptyState
    v-else-if="runs.result?.failure && study.check?.steps.trajectory.status !== 'stale'"
    :icon="CircleX"
    title="The run ended before this step"
    :text="runs.result.failure"
  >
    <button class="button" @click="screen.step = 'trajectory'">See the trajectory</button>
    <button class="button" @click="screen.step = 'model'">Go to the model</button>
  </EmptyState>
  <EmptyState
    v-else
    :icon="Play"
    :title="runs.latest?.status === 'cancelled' ? 'The run was cancelled' : 'Not run yet'"
    :text="`Run the study to see ${NEEDS[step].promise}.`"
  >
    <button class="button primary" @click="runs.start()">Run the study</button>
  </EmptyState>
</template>
