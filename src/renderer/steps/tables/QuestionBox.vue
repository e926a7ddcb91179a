<script setup lang="ts">
import { CircleHelp } from 'lucide-vue-next';

defineProps<{ question: string }>();
</script>

<template>
  <fieldset :aria-label="question">
    <p class="row"><CircleHelp /> {{ question }}</p>
    <div class="row wrapping choices"><slot /></div>
  </fieldset>
</template>

<style scoped>
fieldset {
  margin: 0;
  padding: 9px 12px 11px;
  border: 0;
  border-radius: 6px;
  background: var(--warning-wash);
}

.choices {
  max-height: 104px;
  margin: 7px 0 0 23px;
  overflow: auto;
}
</style>
