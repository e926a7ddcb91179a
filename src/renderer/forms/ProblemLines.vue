<script setup lang="ts">
import { computed } from 'vue';
import type { KeyPath } from '../../shared/problems';
import MessageText from '../controls/MessageText.vue';
import { useDraft } from '../stores/draft';
import { useFields } from '../stores/fields';

/** The problems at these keys, for showing beside their fields. */
const { paths } = defineProps<{ paths: KeyPath[] }>();

const MOST_SHOWN = 3;
const [draft, fields] = [useDraft(), useFields()];
// A table that is lacking has a button instead.
const problems = computed(() => [...new Set(paths.flatMap(draft.problemsAt))].filter(({ lacks }) => !lacks));
</script>

<template>
  <p v-for="(problem, i) in problems.slice(0, MOST_SHOWN)" :key="i" class="problem">
    <MessageText :text="fields.describe(problem)" />
  </p>
</template>
