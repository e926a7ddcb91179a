<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import {
  FIT_NAMES,
  fitCurvesFigure,
  fitFacts,
  fitFinding,
  fitMapFigure,
} from '../../../shared/figures/tables';
import { inputLabel, number } from '../../../shared/figures/words';
import { FIT_METHODS, type FitMethod } from '../../../shared/table';
import type { ViewChoice } from '../../../shared/table-view';
import { call } from '../../api/client';
import ChartCard from '../../charts/ChartCard.vue';
import FindingHeader from '../../controls/FindingHeader.vue';
import NamePicker from '../../controls/NamePicker.vue';
import { useRequest } from '../../controls/request';
import StudyInput from '../../forms/StudyInput.vue';
import { useDraft } from '../../stores/draft';
import { useRuns } from '../../stores/runs';
import { useStudy } from '../../stores/study';
import FitComparison from './FitComparison.vue';
import { pitchPartOf } from './vehicle-tables';

const { coefficient } = defineProps<{ coefficient: string }>();
const [study, draft, runs] = [useStudy(), useDraft(), useRuns()];

const comparing = ref(false);
const choice = ref<ViewChoice>({});
watch(
  () => coefficient,
  () => (choice.value = {}),
);

const {
  answer: view,
  failure,
  waiting,
} = useRequest(
  () => ({ study: study.id ?? 0, text: study.checkedText, coefficient, view: choice.value }),
  (question) => call('tables.view', question),
);

/** A template has one source for several coefficients. */
const source = computed(() => {
  const own = ['coefficients', coefficient, 'nominal'];
  if (!draft.template || draft.get(own) !== undefined) return own;
  const part = [draft.template, 'pitch', pitchPartOf(coefficient) ?? ''];
  return draft.get(part) === undefined ? [draft.template, 'aero'] : part;
});
const method = computed({
  get: () => FIT_METHODS.find((one) => one === draft.get([...source.value, 'fit'])) ?? view.value?.method,
  set(fit?: FitMethod) {
    const options = Object.entries({ fit, degree: undefined, smoothing: undefined });
    draft.edit(options.map(([key, value]) => ({ path: [...source.value, key], value })));
  },
});

const run = computed(() => (runs.result?.plan.status === 'solved' ? runs.result : undefined));
const finding = computed(() => {
  if (view.value) return fitFinding(view.value, run.value);
  const text = failure.value ? `${coefficient} cannot be fitted.` : `Fitting ${coefficient}…`;
  return {
    text,
    detail: failure.value ?? '\u00a0',
    tone: failure.value ? ('failed' as const) : ('neutral' as const),
  };
});
const figures = computed(() =>
  view.value
    ? [fitCurvesFigure, fitMapFigure].flatMap((draw) => (view.value && draw(view.value, run.value)) ?? [])
    : [],
);
const inputs = computed(() =>
  [view.value?.along, view.value?.across, ...(view.value?.held.map(({ name }) => name) ?? [])].filter(
    (name) => name !== undefined,
  ),
);

function hold(name: string, event: Event) {
  choice.value = {
    ...choice.value,
    at: { ...choice.value.at, [name]: Number((event.target as HTMLSelectElement).value) },
  };
}
</script>

<template>
  <FindingHeader :finding :facts="view && fitFacts(view)" :caveats="study.check?.warnings" />
  <div class="row wrapping">
    <slot name="before" />
    <label
      class="inline-field"
      title="Monotone and Spline pass through a grid’s points, and Monotone never overshoots them. The others smooth out scatter."
    >
      <span>Fit</span>
      <select v-model="method" aria-label="Fit">
        <option v-for="one in FIT_METHODS" :key="one" :value="one">{{ FIT_NAMES[one] }}</option>
      </select>
    </label>
    <label v-if="method === 'polynomial'" class="inline-field">
      <span>Degree</span
      ><StudyInput
        class="degree"
        :path="[...source, 'degree']"
        :keep="source.length"
        :placeholder="number(view?.options.degree)"
      />
    </label>
    <button class="button quiet" @click="comparing = true">Compare fits</button>
    <NamePicker
      v-if="view?.along"
      :model-value="view.along"
      label="Curves along"
      :names="inputs"
      @update:model-value="choice = { ...choice, along: $event }"
    />
    <label v-for="{ name, value, levels } in view?.held" :key="name" class="inline-field">
      <span>At {{ inputLabel(name) }}</span>
      <select :value @change="hold(name, $event)">
        <option v-for="level in new Set([...levels, value])" :key="level" :value="level">
          {{ number(level, 5) }}
        </option>
      </select>
    </label>
    <slot />
  </div>
  <div class="columns charts" :aria-busy="waiting">
    <ChartCard v-for="(figure, i) in figures" :key="i" :figure :height="320" />
  </div>
  <FitComparison v-if="comparing" :coefficient @choose="method = $event" @close="comparing = false" />
</template>

<style scoped>
.degree {
  width: 44px;
}

.charts {
  flex-grow: 1;
  max-height: 720px;
}

[aria-busy='true'] {
  opacity: 0.55;
  transition: opacity 0.15s 0.2s;
}
</style>
