<script setup lang="ts">
import type { Fact } from '../../shared/figures/words';
import MessageText from './MessageText.vue';

defineProps<{ notes: Fact[] }>();
</script>

<template>
  <dl v-if="notes.length > 0" class="panel notes" data-testid="notes">
    <div v-for="note in notes" :key="note.label">
      <dt class="muted">{{ note.label }}</dt>
      <dd><MessageText :text="note.value" /></dd>
    </div>
  </dl>
</template>

<style scoped>
.notes {
  display: grid;
  flex: none;
  grid-template-columns: repeat(auto-fit, minmax(210px, 1fr));
  gap: 8px 20px;
  padding: 9px 12px;
  font-size: 12px;
}

dt {
  font-size: 11px;
  font-weight: 600;
}

dd {
  overflow-wrap: anywhere;
}
</style>
