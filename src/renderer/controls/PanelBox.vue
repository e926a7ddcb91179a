<script setup lang="ts">
defineProps<{ title: string; hint?: string; flush?: boolean }>();
</script>

<template>
  <section class="panel" :aria-label="title">
    <header class="row">
      <h3>{{ title }}</h3>
      <p v-if="hint" class="muted small clipped" :title="hint">{{ hint }}</p>
      <div class="row push"><slot name="actions" /></div>
    </header>
    <div class="stack" :class="flush ? 'flush' : 'padded'"><slot /></div>
  </section>
</template>

<style scoped>
header {
  min-height: 38px;
  padding: 4px 6px 4px 12px;
}

h3 {
  flex: none;
  max-width: 70%;
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}

.padded {
  padding: 0 12px 12px;
}

.padded:empty {
  display: none;
}

.flush {
  gap: 0;
  padding: 0 2px 4px;
}
</style>
