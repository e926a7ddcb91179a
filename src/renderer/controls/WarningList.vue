<script setup lang="ts">
import { ref } from 'vue';
import CalloutBox from './CalloutBox.vue';
import MessageText from './MessageText.vue';

const { warnings, shown = 2 } = defineProps<{ warnings: readonly string[]; shown?: number }>();
const all = ref(false);
</script>

<template>
  <CalloutBox v-if="warnings.length > 0" tone="warning">
    <p v-for="(warning, i) in all ? warnings : warnings.slice(0, shown)" :key="i">
      <MessageText :text="warning" />
    </p>
    <template v-if="warnings.length > shown" #actions>
      <button class="button quiet" @click="all = !all">
        {{ all ? 'Fewer' : `${warnings.length - shown} more` }}
      </button>
    </template>
  </CalloutBox>
</template>

<style scoped>
p + p {
  margin-top: 4px;
}
</style>
