<script setup lang="ts">
import { Copy, Download, Ellipsis, Pencil, Trash2, Undo2 } from 'lucide-vue-next';
import { computed, ref } from 'vue';
import type { StudyEntry } from '../../shared/api/records';
import ActionMenu from '../controls/ActionMenu.vue';
import { when } from '../controls/dates';
import RenameField from '../controls/RenameField.vue';
import { useJobs } from '../stores/jobs';
import { useLibrary } from '../stores/library';
import { useStudy } from '../stores/study';

const props = defineProps<{ entry: StudyEntry; deleted: boolean }>();
const [library, study, jobs] = [useLibrary(), useStudy(), useJobs()];
const status = computed(() =>
  jobs.isWaiting(props.entry.id) ? 'waiting' : (props.entry.status ?? 'not run'),
);
const renaming = ref(false);
const startRenaming = () => (renaming.value = true);

const actions = [
  { label: 'Rename', icon: Pencil, run: startRenaming },
  { label: 'Duplicate', icon: Copy, run: () => library.create({ study: props.entry.id }) },
  { label: 'Export…', icon: Download, run: () => library.exportStudy(props.entry.id) },
  { label: 'Delete', icon: Trash2, run: () => library.remove(props.entry) },
];
</script>

<template>
  <li class="row" :class="{ current: entry.id === study.id }">
    <RenameField
      v-if="renaming"
      :name="entry.name"
      @rename="library.rename(entry.id, $event)"
      @close="renaming = false"
    />
    <button
      v-else
      class="name"
      :title="entry.name"
      :disabled="deleted"
      :aria-current="entry.id === study.id"
      @click="library.open(entry.id)"
      @dblclick="startRenaming"
      @keydown.f2="startRenaming"
    >
      <span class="clipped">{{ entry.name }}</span>
      <span class="muted clipped status" :class="entry.status">
        {{ when(entry.updatedAt) }}{{ entry.status === 'done' ? '' : ` · ${status}` }}
      </span>
    </button>
    <button
      v-if="deleted"
      class="icon-button"
      :aria-label="`Restore ${entry.name}`"
      title="Restore"
      @click="library.restore(entry.id)"
    >
      <Undo2 />
    </button>
    <ActionMenu v-else :entries="actions" align="start">
      <button class="icon-button more" :aria-label="`Actions for ${entry.name}`"><Ellipsis /></button>
    </ActionMenu>
  </li>
</template>

<style scoped>
li {
  gap: 0;
  height: 44px;
  border-radius: 6px;
}

li:hover {
  background: var(--hover);
}

li.current {
  background: var(--accent-wash);
}

.name,
input {
  flex: 1;
  min-width: 0;
}

.name {
  display: grid;
  padding: 4px 0 4px 8px;
  font-weight: 500;
  opacity: 1;
}

.status {
  font-size: 11px;
  font-weight: 400;
}

.failed {
  color: var(--failed);
}

li:not(:hover, :focus-within, .current) .more[data-state='closed'] {
  opacity: 0;
}
</style>
