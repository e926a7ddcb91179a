<script setup lang="ts">
import type { Component } from 'vue';
import MessageText from './MessageText.vue';

defineProps<{ icon: Component; title: string; text?: string }>();
</script>

<template>
  <div class="empty">
    <component :is="icon" class="picture" />
    <h2>{{ title }}</h2>
    <p v-if="text" class="muted"><MessageText :text="text" /></p>
    <div class="row actions"><slot /></div>
  </div>
</template>

<style scoped>
.empty {
  display: flex;
  flex-direction: column;
  align-items: center;
  gap: 6px;
  max-width: 560px;
  margin: 12vh auto 24px;
  overflow-wrap: anywhere;
  text-align: center;
}

.picture {
  width: 30px;
  height: 30px;
  margin-bottom: 6px;
  color: var(--placeholder);
  stroke-width: 1.4;
}

h2 {
  font-size: 16px;
}

p {
  white-space: pre-line;
}

.actions {
  margin-top: 10px;
}
</style>
