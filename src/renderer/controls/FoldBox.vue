<script setup lang="ts">
/** Folded unless it starts `open`. After that it is the user's to fold. */
const props = defineProps<{ title: string; hint?: string; open?: boolean }>();
const startsOpen = props.open;
</script>

<template>
  <details :open="startsOpen">
    <summary>
      <span class="link">{{ title }}</span> <span v-if="hint" class="muted small">{{ hint }}</span>
    </summary>
    <div class="stack"><slot /></div>
  </details>
</template>

<style scoped>
summary {
  width: fit-content;
  color: var(--accent);
  cursor: pointer;
}

.muted {
  margin-left: 6px;
}

.stack {
  margin-top: 8px;
}
</style>
