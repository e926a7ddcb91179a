<script setup lang="ts">
defineProps<{ title: string }>();
</script>

<template>
  <div class="row wrapping section-title">
    <h2 class="eyebrow">{{ title }}</h2>
    <div class="row wrapping push tools"><slot /></div>
  </div>
</template>

<style scoped>
.section-title {
  min-height: var(--control-height);
  margin-bottom: -6px;
}

.tools {
  gap: 4px 14px;
}
</style>
