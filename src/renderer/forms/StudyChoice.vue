<script setup lang="ts">
import { computed } from 'vue';
import type { KeyPath } from '../../shared/problems';
import { markOf } from '../fields/reveal';
import { useDraft } from '../stores/draft';

/** `choices` gives labels by value. The value '' leaves the key out, and 'true' is true. */
const {
  path,
  choices,
  keep = 1,
} = defineProps<{ path: KeyPath; choices: Record<string, string>; keep?: number }>();

const draft = useDraft();
const chosen = computed({
  get: () => String(draft.get(path) || Object.keys(choices)[0]),
  set: (value) =>
    draft.edit([value === '' ? draft.removal(path, keep) : { path, value: value === 'true' || value }]),
});
</script>

<template>
  <select v-model="chosen" :data-key="markOf(path)">
    <option v-for="(label, value) in choices" :key="value" :value>{{ label }}</option>
  </select>
</template>
