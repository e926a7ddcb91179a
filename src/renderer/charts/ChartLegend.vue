<script setup lang="ts">
import { computed } from 'vue';
import { legendLayers, type Figure } from '../../shared/figures/chart/figure';
import { layerColour } from '../../shared/figures/chart/palette';
import { swatchOf } from '../../shared/figures/chart/swatch';
import { useChartLinks } from './links';

const props = defineProps<{ figures: Figure[] }>();
const links = useChartLinks();

const entries = computed(() =>
  legendLayers(props.figures.flatMap(({ layers }) => layers)).map((layer) => {
    const { path, lineWidth, lineDash, ...paint } = swatchOf(layer, layerColour(layer, links.palette));
    const mark = { d: path, 'stroke-width': lineWidth, 'stroke-dasharray': lineDash?.join(' '), ...paint };
    return { name: layer.name, mark };
  }),
);
</script>

<template>
  <div v-if="entries.length > 0" class="legend">
    <button
      v-for="{ name, mark } in entries"
      :key="name"
      :aria-pressed="!links.hidden.has(name)"
      title="Show or hide"
      @click="links.toggle(name)"
    >
      <svg width="16" height="10" aria-hidden="true"><path v-bind="mark" /></svg>
      <span class="clipped">{{ name }}</span>
    </button>
  </div>
</template>

<style scoped>
.legend {
  display: flex;
  flex-wrap: wrap;
  gap: 0 12px;
  color: var(--muted);
  font-size: 11.5px;
}

button {
  display: flex;
  align-items: center;
  gap: 5px;
  max-width: 240px;
}

svg {
  flex: none;
}

[aria-pressed='false'] {
  opacity: 0.5;
  text-decoration: line-through;
}
</style>
