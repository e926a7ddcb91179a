<script setup lang="ts">
import { CircleX, X } from 'lucide-vue-next';
import MessageText from '../controls/MessageText.vue';
import { useNotices } from '../stores/notices';

const store = useNotices();
</script>

<template>
  <div class="stack notices" aria-live="polite">
    <div
      v-for="{ id, text, failed, action } in store.notices"
      :key="id"
      class="row notice"
      :data-testid="failed ? 'failure' : 'notice'"
    >
      <CircleX v-if="failed" class="sign" />
      <p><MessageText :text="text" /></p>
      <button v-if="action" class="button quiet" @click="(store.dismiss(id), action.run())">
        {{ action.label }}
      </button>
      <button class="icon-button" aria-label="Dismiss" @click="store.dismiss(id)"><X /></button>
    </div>
  </div>
</template>

<style scoped>
.notices {
  position: fixed;
  z-index: 50;
  right: 16px;
  bottom: 36px;
  gap: 8px;
  width: 420px;
  pointer-events: auto;
}

.notice {
  padding: 6px 6px 6px 12px;
  border-radius: 7px;
  background: var(--raised);
  box-shadow: var(--shadow);
}

.sign {
  color: var(--failed);
}

p {
  flex: 1;
  max-height: 180px;
  overflow: auto;
  overflow-wrap: anywhere;
  white-space: pre-line;
}
</style>
