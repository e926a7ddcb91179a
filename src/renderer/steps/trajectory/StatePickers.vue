<script setup lang="ts">
import NamePicker from '../../controls/NamePicker.vue';

/** The axes of a phase plane or space. */
defineProps<{ names: string[]; none: string }>();
const across = defineModel<string>('across', { required: true });
const up = defineModel<string>('up', { required: true });
const depth = defineModel<string>('depth', { required: true });
</script>

<template>
  <NamePicker v-model="across" label="Across" :names />
  <NamePicker v-model="up" label="Against" :names />
  <NamePicker v-model="depth" label="Third axis" :names="[none, ...names]" />
</template>
