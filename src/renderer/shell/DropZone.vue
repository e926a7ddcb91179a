<script setup lang="ts">
import { FileUp } from 'lucide-vue-next';
import { onBeforeUnmount, ref } from 'vue';
import { readFile } from '../api/files';
import { useIntake } from '../stores/intake';
import { useNotices } from '../stores/notices';

const [intake, notices] = [useIntake(), useNotices()];
const hovering = ref(false);

function hover(event: DragEvent) {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  hovering.value = true;
}

async function drop(event: DragEvent) {
  hovering.value = false;
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length === 0) return;
  event.preventDefault();
  await intake.dropped(await Promise.all(files.map(readFile)));
}
const onDrop = (event: DragEvent) => drop(event).catch(notices.report);

// On the window, because a dialog lies outside this element.
addEventListener('dragover', hover);
addEventListener('drop', onDrop);
onBeforeUnmount(() => {
  removeEventListener('dragover', hover);
  removeEventListener('drop', onDrop);
});
</script>

<template>
  <div>
    <slot />
    <div v-if="hovering" class="target" @dragleave="hovering = false">
      <p class="row">
        <FileUp /> Drop {{ intake.expectsMeasurements() ? 'filled-in run matrices' : 'one or more tables' }},
        or a study file
      </p>
    </div>
  </div>
</template>

<style scoped>
.target {
  position: fixed;
  z-index: 40;
  inset: 0;
  display: grid;
  place-items: center;
  outline: 2px dashed var(--accent);
  outline-offset: -12px;
  background: color-mix(in srgb, var(--canvas) 88%, transparent);
  font-size: 16px;
  font-weight: 600;
}

p {
  pointer-events: none;
}
</style>
