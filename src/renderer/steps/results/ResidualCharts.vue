<script setup lang="ts">
import { computed, ref } from 'vue';
import { residualFigures } from '../../../shared/figures/residuals';
import type { UpdateReport } from '../../../shared/results/design';
import type { StudySummary } from '../../../shared/results/run';
import ChartSection from '../../charts/ChartSection.vue';
import NamePicker from '../../controls/NamePicker.vue';

const { update, study } = defineProps<{ update: UpdateReport; study: StudySummary }>();

const names = computed(() => [
  ...new Set(update.residuals.filter(({ used }) => used).map(({ coefficient }) => coefficient)),
]);
const chosen = ref('');
const name = computed({
  get: () => (names.value.includes(chosen.value) ? chosen.value : (names.value[0] ?? '')),
  set: (value) => (chosen.value = value),
});
const figures = computed(() => residualFigures(update, name.value, study));
</script>

<template>
  <ChartSection title="Measured against predicted" :figures :height="190">
    <NamePicker v-model="name" label="Coefficient" :names />
  </ChartSection>
</template>
