<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import {
  peakSlice,
  sliceFigure,
  volumeFigure,
  type NamedSensitivity,
} from '../../../shared/figures/sensitivity';
import { inputLabel } from '../../../shared/figures/words';
import type { RunResult } from '../../../shared/results/run';
import ChartSection from '../../charts/ChartSection.vue';

const { run, sensitivity } = defineProps<{ run: RunResult; sensitivity: NamedSensitivity }>();

const held = ref(peakSlice(sensitivity));
watch(
  () => sensitivity,
  () => (held.value = peakSlice(sensitivity)),
);
const volume = computed(() => volumeFigure(run, sensitivity));
</script>

<template>
  <ChartSection
    title="Over all its inputs"
    :figures="[volume, sliceFigure(run, sensitivity, held)]"
    :height="300"
  >
    <slot />
    <label v-for="(input, i) in sensitivity.inputs.slice(2)" :key="input" class="inline-field">
      <span>Slice at {{ inputLabel(input) }}</span>
      <input v-model.number="held[i]" type="range" min="0" :max="sensitivity.axes[i + 2].values.length - 1" />
    </label>
  </ChartSection>
</template>
