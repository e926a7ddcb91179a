<script setup lang="ts">
import { CircleX, Info, TriangleAlert } from 'lucide-vue-next';

const ICONS = { info: Info, warning: TriangleAlert, failed: CircleX };
defineProps<{ tone: keyof typeof ICONS }>();
</script>

<template>
  <div class="callout" :class="tone" :role="tone === 'failed' ? 'alert' : 'status'">
    <component :is="ICONS[tone]" class="sign" />
    <div class="words"><slot /></div>
    <slot name="actions" />
  </div>
</template>

<style scoped>
.callout {
  display: flex;
  flex: none;
  align-items: flex-start;
  gap: 8px;
  padding: 4px 6px 4px 10px;
  border: 1px solid color-mix(in srgb, var(--tone) 28%, transparent);
  border-radius: 6px;
  background: var(--accent-wash);
  --tone: var(--accent);
}

.warning {
  background: var(--warning-wash);
  --tone: var(--warning);
}

.failed {
  background: var(--failed-wash);
  --tone: var(--failed);
}

.sign {
  margin-top: 6px;
  color: var(--tone);
}

.words {
  flex: 1;
  min-width: 0;
  padding: 4px 0;
  overflow-wrap: anywhere;
  white-space: pre-line;
}
</style>
