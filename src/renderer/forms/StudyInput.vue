<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { KeyPath } from '../../shared/problems';
import { useDraft } from '../stores/draft';
import { NOTATIONS, type NotationName } from '../fields/notation';

const {
  path,
  notation = 'value',
  keep = 0,
} = defineProps<{
  path: KeyPath;
  notation?: NotationName;
  /** Emptying the field removes its key, but leaves this many of the keys that lead to it. */
  keep?: number;
}>();
const emit = defineEmits<{ committed: [] }>();

const draft = useDraft();
const stored = computed(() => NOTATIONS[notation].write(draft.get(path)));
const typed = ref(stored.value);
const problem = computed(() => draft.problemsAt(path).at(0));
const read = () => NOTATIONS[notation].read(typed.value.trim());

// "1." is stored as 1, and must not be rewritten under the user's fingers.
watch(stored, (now) => NOTATIONS[notation].write(read()) !== now && (typed.value = now));

function write() {
  if (typed.value.trim() !== '') draft.edit([{ path, value: read() }], path.join('.'));
}

/** An emptied key goes only now, so that retyping a value keeps its place and its comment. */
function commit() {
  if (typed.value.trim() === '' && stored.value !== '') {
    draft.edit([keep >= path.length ? { path, value: '' } : draft.removal(path, keep)], path.join('.'));
  }
  emit('committed');
}
</script>

<template>
  <input
    v-model="typed"
    type="text"
    data-study
    spellcheck="false"
    autocomplete="off"
    :aria-invalid="problem !== undefined"
    :title="problem?.message ?? (typed.length > 16 ? typed : undefined)"
    @input="write"
    @change="commit"
  />
</template>
