<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { KeyPath } from '../../shared/problems';
import { spellOutError } from '../fields/errors';
import { NOTATIONS, type Context, type NotationName } from '../fields/notation';
import { markOf } from '../fields/reveal';
import { useDraft } from '../stores/draft';

const {
  path,
  notation = 'value',
  keep = 0,
  unit,
  inputs,
} = defineProps<{
  path: KeyPath;
  notation?: NotationName;
  /** Emptying the field removes its key, but leaves this many of the keys that lead to it. */
  keep?: number;
  unit?: string;
  inputs?: Context['inputs'];
}>();
const emit = defineEmits<{ committed: [] }>();

const draft = useDraft();
const stored = computed(() => NOTATIONS[notation].write(draft.get(path)));
const typed = ref(stored.value);
const read = () => NOTATIONS[notation].read(typed.value.trim(), { unit, inputs });

// "1." is stored as 1, and must not be rewritten under the user's fingers.
watch(stored, (now) => NOTATIONS[notation].write(read()) !== now && (typed.value = now));

function write() {
  if (typed.value.trim() === '') return;
  draft.edit([...spellOutError(draft, path), { path, value: read() }], path.join('.'));
}

/** An emptied key goes only now, so that retyping a value keeps its place and its comment. */
function commit() {
  if (typed.value.trim() === '' && stored.value !== '') {
    draft.edit([keep >= path.length ? { path, value: '' } : draft.removal(path, keep)], path.join('.'));
  }
  // So that the user sees how it was read: "2 km" as 2000.
  typed.value = stored.value;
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
    :data-key="markOf(path)"
    :aria-invalid="draft.problemsAt(path).length > 0"
    :title="typed.length > 16 ? typed : undefined"
    @input="write"
    @change="commit"
  />
</template>
