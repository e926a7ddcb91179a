<script setup lang="ts">
import { shallowRef } from 'vue';
import type { StudyEntry } from '../../shared/api/records';
import { counted, listed } from '../../shared/figures/words';
import { call } from '../api/client';
import ModalDialog from '../controls/ModalDialog.vue';

const MOST_NAMED = 8;

defineProps<{ entries: StudyEntry[] }>();
/** Those that the user is asked about. Any that is deleted meanwhile is spared. */
const doomed = shallowRef<StudyEntry[]>();

function names(studies: StudyEntry[]): string {
  const rest = studies.length - MOST_NAMED;
  const named = studies.slice(0, MOST_NAMED).map(({ name }) => `“${name}”`);
  return listed(rest > 0 ? [...named, counted(rest, 'other')] : named);
}

async function erase(studies: StudyEntry[]) {
  await call('studies.purge', { studies: studies.map(({ id }) => id) });
  doomed.value = undefined;
}
</script>

<template>
  <button class="button" @click="doomed = entries">Empty this list…</button>
  <ModalDialog v-if="doomed" title="Delete for good?" :width="460" @close="doomed = undefined">
    <p>
      This erases {{ names(doomed) }}, with all runs, tables, imported results and issued run matrices. It
      cannot be undone.
    </p>
    <template #footer>
      <button class="button" @click="doomed = undefined">Cancel</button>
      <button class="button primary" @click="erase(doomed)">Delete for good</button>
    </template>
  </ModalDialog>
</template>
