<script setup lang="ts">
/** Says that only the leading coefficients are drawn, and offers the rest. */
defineProps<{ few: number; all: number }>();
const everyOne = defineModel<boolean>({ required: true });
</script>

<template>
  <p v-if="few < all" class="row muted small">
    <template v-if="!everyOne">Only the {{ few }} coefficients that matter most are drawn.</template>
    <button class="link" @click="everyOne = !everyOne">
      {{ everyOne ? `Show only the first ${few} coefficients` : `Show all ${all}` }}
    </button>
  </p>
</template>
