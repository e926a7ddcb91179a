<script setup lang="ts">
defineProps<{ label: string; names: string[] }>();
const chosen = defineModel<string>({ required: true });
</script>

<template>
  <label v-if="names.length > 1" class="inline-field">
    <span>{{ label }}</span>
    <select v-model="chosen" :aria-label="label">
      <option v-for="name in names" :key="name">{{ name }}</option>
    </select>
  </label>
</template>

<style scoped>
select {
  max-width: 160px;
}
</style>
