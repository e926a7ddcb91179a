<script setup lang="ts">
import type { Figure } from '../../shared/figures/chart/figure';
import SectionTitle from '../controls/SectionTitle.vue';
import ChartCard from './ChartCard.vue';
import ChartLegend from './ChartLegend.vue';

/** Small charts under one legend. `across` is how many share a row; by default, the number that leaves fewest gaps. */
const {
  figures,
  height = 170,
  across,
} = defineProps<{ title: string; figures: Figure[]; height?: number; across?: number }>();

function columnCount(): number {
  const gaps = (columns: number) => (columns - (figures.length % columns)) % columns;
  return (
    across ??
    (figures.length === 4 ? 2 : figures.length > 6 && gaps(4) < gaps(3) ? 4 : Math.min(3, figures.length))
  );
}
</script>

<template>
  <template v-if="figures.length > 0">
    <SectionTitle :title><slot /><ChartLegend :figures /></SectionTitle>
    <div
      class="columns"
      :class="{ twos: columnCount() === 2 }"
      :style="{ gridTemplateColumns: `repeat(${columnCount()}, minmax(0, 1fr))` }"
    >
      <ChartCard v-for="(figure, i) in figures" :key="i" :figure :height shared-legend />
    </div>
  </template>
</template>

<style scoped>
.twos > :last-child:nth-child(odd) {
  grid-column: 1 / -1;
}
</style>
