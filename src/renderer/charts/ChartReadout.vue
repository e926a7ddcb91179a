<script setup lang="ts">
import { computed } from 'vue';
import type { Size } from '../../shared/figures/chart/frame';
import type { Point } from '../../shared/figures/chart/scene';
import type { Readout } from './readout';

const props = defineProps<{ readout: Readout; pointer: Point; size: Size }>();

/** Beside the pointer, on the side with more room. */
const place = computed(() => {
  const [[x, y], { width, height }] = [props.pointer, props.size];
  return {
    ...(x < width / 2 ? { left: `${x + 14}px` } : { right: `${width - x + 14}px` }),
    ...(y < height / 2 ? { top: `${y + 8}px` } : { bottom: `${height - y + 8}px` }),
  };
});
</script>

<template>
  <div class="readout" :style="place" role="tooltip">
    <strong>{{ readout.title }}</strong>
    <div v-for="(row, i) in readout.rows" :key="i" class="row">
      <i v-if="row.colour" :style="{ background: row.colour }" />
      <span class="muted clipped">{{ row.label }}</span>
      <span class="push value">{{ row.value }}</span>
    </div>
  </div>
</template>

<style scoped>
.readout {
  position: absolute;
  z-index: 5;
  width: max-content;
  max-width: 260px;
  padding: 6px 9px;
  border-radius: var(--radius);
  background: var(--raised);
  box-shadow: var(--shadow);
  font-size: 11.5px;
  overflow-wrap: anywhere;
  pointer-events: none;
}

strong {
  font-weight: 600;
}

i {
  flex: none;
  width: 7px;
  height: 7px;
  border-radius: 50%;
}

.value {
  padding-left: 8px;
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}
</style>
