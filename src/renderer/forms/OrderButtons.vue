<script setup lang="ts">
import { ArrowUp, X } from 'lucide-vue-next';
import type { KeyPath } from '../../shared/problems';
import { useDraft } from '../stores/draft';

/** For item `index` of a `list` whose items are flown in order. */
const { name, list, index } = defineProps<{ name: string; list: KeyPath; index: number }>();
const emit = defineEmits<{ remove: [] }>();

const draft = useDraft();
</script>

<template>
  <div class="buttons">
    <slot />
    <button
      class="icon-button"
      :aria-label="`${name}: fly earlier`"
      title="Fly earlier"
      :disabled="index === 0"
      @click="draft.raise(list, index)"
    >
      <ArrowUp />
    </button>
    <button class="icon-button" :aria-label="`${name}: remove`" title="Remove" @click="emit('remove')">
      <X />
    </button>
  </div>
</template>

<style scoped>
.buttons {
  display: flex;
}
</style>
