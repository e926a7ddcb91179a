<script setup lang="ts">
import { computed } from 'vue';
import type { KeyPath } from '../../shared/problems';
import { useDraft } from '../stores/draft';

/** `choices` gives labels by value. The value '' leaves the key out. */
const { path, choices } = defineProps<{ path: KeyPath; choices: Record<string, string> }>();

const draft = useDraft();
const chosen = computed({
  get: () => String(draft.get(path) ?? Object.keys(choices)[0]),
  set: (value) => draft.edit([{ path, value: value || undefined }]),
});
</script>

<template>
  <select v-model="chosen">
    <option v-for="(label, value) in choices" :key="value" :value>{{ label }}</option>
  </select>
</template>
