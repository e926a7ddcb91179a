<script setup lang="ts">
import { X } from 'lucide-vue-next';
import {
  DialogClose,
  DialogContent,
  DialogDescription,
  DialogOverlay,
  DialogPortal,
  DialogRoot,
  DialogTitle,
} from 'reka-ui';

defineProps<{ title: string; description?: string; width: number }>();
const emit = defineEmits<{ close: [] }>();

/** Otherwise the close button would take the focus, and Enter would throw the dialog away. */
function focusSelf(event: Event) {
  event.preventDefault();
  (event.target as HTMLElement).focus();
}
</script>

<template>
  <DialogRoot open @update:open="emit('close')">
    <DialogPortal>
      <DialogOverlay class="dialog-overlay" />
      <DialogContent
        class="dialog"
        :style="{ width: `${width}px` }"
        @interact-outside.prevent
        @open-auto-focus="focusSelf"
      >
        <header class="row">
          <DialogTitle class="clipped">{{ title }}</DialogTitle>
          <DialogDescription class="muted clipped">{{ description }}</DialogDescription>
          <DialogClose class="icon-button push" aria-label="Close"><X /></DialogClose>
        </header>
        <div class="stack dialog-body"><slot /></div>
        <footer v-if="$slots.footer" class="row"><slot name="footer" /></footer>
      </DialogContent>
    </DialogPortal>
  </DialogRoot>
</template>

<style>
.dialog-overlay {
  position: fixed;
  z-index: 20;
  inset: 0;
  background: light-dark(#1b243059, #000000a6);
}

.dialog {
  position: fixed;
  z-index: 20;
  /* Anchored at the top, so that buttons stay put while the content below them changes. */
  top: 5vh;
  left: 50%;
  display: flex;
  flex-direction: column;
  max-width: calc(100vw - 40px);
  max-height: calc(95vh - 20px);
  border-radius: 9px;
  outline: none;
  background: var(--panel);
  box-shadow: var(--shadow);
  translate: -50% 0;
}

.dialog > header {
  padding: 9px 10px 9px 16px;
  border-bottom: 1px solid var(--line);
}

.dialog > header h2 {
  font-size: 14px;
}

.dialog-body {
  padding: 14px 16px;
  overflow: auto;
}

.dialog > footer {
  justify-content: flex-end;
  padding: 10px 16px;
  border-top: 1px solid var(--line);
}
</style>
