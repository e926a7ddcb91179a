<script setup lang="ts">
import type { Fact } from '../../shared/figures/words';
import MessageText from './MessageText.vue';

defineProps<{ notes: Fact[] }>();
</script>

<template>
  <dl v-if="notes.length > 0" class="panel notes" data-testid="notes">
    <div v-for="note in notes" :key="note.label" :style="{ flexGrow: note.value.length }">
      <dt class="muted">{{ note.label }}</dt>
      <dd><MessageText :text="note.value" /></dd>
    </div>
  </dl>
</template>

<style scoped>
.notes {
  display: flex;
  flex: none;
  flex-wrap: wrap;
  gap: 8px 20px;
  padding: 9px 12px;
  font-size: 12px;
}

/* Each is as wide as it is long, so that all take the same few lines. */
.notes > div {
  flex-basis: 90px;
  min-width: 0;
}

dt {
  font-size: 11px;
  font-weight: 600;
}

dd {
  overflow-wrap: anywhere;
}
</style>
