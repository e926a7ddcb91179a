<script setup lang="ts">
import { Ban, Pin } from 'lucide-vue-next';
import type { TestPoint } from '../../../shared/results/design';
import { useChoices, type Ruling } from './choices';

const props = defineProps<{ point: TestPoint; worded?: boolean; noun?: string }>();
const emit = defineEmits<{ ruled: [] }>();

const BUTTONS = [
  { ruling: 'forced', icon: Pin, label: 'Force', hint: 'Always include' },
  { ruling: 'forbidden', icon: Ban, label: 'Forbid', hint: 'Never include' },
] as const;

const choices = useChoices();
const holds = (ruling: Ruling) => choices.about(props.point)?.ruling === ruling;

async function rule(ruling: Ruling) {
  const designing = choices.toggle(props.point, ruling);
  emit('ruled');
  await designing;
}
</script>

<template>
  <span class="row rulings">
    <button
      v-for="{ ruling, icon, label, hint } in BUTTONS"
      :key="ruling"
      :class="worded ? 'button' : 'icon-button'"
      :aria-label="label"
      :aria-pressed="holds(ruling)"
      :title="holds(ruling) ? `Set this ${noun ?? 'point'} free again` : `${hint} this ${noun ?? 'point'}`"
      @click="rule(ruling)"
    >
      <component :is="icon" /><template v-if="worded">{{ label }}</template>
    </button>
  </span>
</template>

<style scoped>
.rulings {
  gap: 4px;
}

.lucide {
  width: 13px;
  height: 13px;
}

[aria-pressed='true'] {
  background: var(--accent-wash);
  color: var(--accent);
}
</style>
