<script setup lang="ts">
import { nextTick, ref, watch } from 'vue';

/** Keeps what is being typed through redraws, and hands it over on Enter or on leaving. */
const props = defineProps<{ text?: string | number }>();
const emit = defineEmits<{ commit: [text: string] }>();

const typed = ref(props.text ?? '');
const restore = () => (typed.value = props.text ?? '');
watch(() => props.text, restore);

async function commit() {
  emit('commit', String(typed.value).trim());
  // If the owner refused it, the field goes back to what holds.
  await nextTick(restore);
}
</script>

<template>
  <input v-model="typed" type="text" spellcheck="false" autocomplete="off" @change="commit" />
</template>
