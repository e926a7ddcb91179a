<script setup lang="ts">
import { onMounted, ref, useTemplateRef } from 'vue';

const props = defineProps<{ name: string }>();
const emit = defineEmits<{ rename: [name: string]; close: [] }>();

const typed = ref(props.name);
const field = useTemplateRef('field');
let finished = false;

onMounted(() => {
  field.value?.focus();
  field.value?.select();
});

function finish(accept: boolean) {
  const name = typed.value.trim();
  if (accept && !finished && name && name !== props.name) emit('rename', name);
  finished = true;
  emit('close');
}
</script>

<template>
  <input
    ref="field"
    v-model="typed"
    type="text"
    aria-label="New name"
    maxlength="200"
    @keydown.enter="finish(true)"
    @keydown.esc="finish(false)"
    @blur="finish(true)"
  />
</template>
