<script setup lang="ts">
import { FileText, PanelLeft, Play, Redo2, Square, Undo2 } from 'lucide-vue-next';
import { ref } from 'vue';
import RenameField from '../controls/RenameField.vue';
import { useDraft } from '../stores/draft';
import { useLibrary } from '../stores/library';
import { useRuns } from '../stores/runs';
import { useSettings } from '../stores/settings';
import { useStudy } from '../stores/study';
import { MODIFIER } from './commands';

const [study, draft, runs, settings] = [useStudy(), useDraft(), useRuns(), useSettings()];
const library = useLibrary();
const renaming = ref(false);
</script>

<template>
  <header class="row">
    <button
      class="icon-button"
      aria-label="Show or hide the library"
      :title="`Show or hide the library (${MODIFIER} B)`"
      @click="settings.toggleSidebar()"
    >
      <PanelLeft />
    </button>
    <RenameField
      v-if="renaming && study.saved"
      class="name"
      :name="study.saved.name"
      @rename="library.rename(study.saved.id, $event)"
      @close="renaming = false"
    />
    <h1 v-else class="clipped">
      <button class="clipped" title="Rename" @click="renaming = true">{{ study.saved?.name }}</button>
    </h1>
    <p v-if="draft.illustrative" class="row illustrative" :title="draft.illustrative">
      <span class="badge">Illustrative</span>
      <span class="muted small clipped">{{ draft.illustrative }}</span>
    </p>
    <div class="row push history">
      <button
        class="icon-button"
        aria-label="Undo edit"
        :title="`Undo (${MODIFIER} Z)`"
        :disabled="!study.canUndo"
        @click="study.undo()"
      >
        <Undo2 />
      </button>
      <button
        class="icon-button"
        aria-label="Redo edit"
        :title="`Redo (${MODIFIER} Shift Z)`"
        :disabled="!study.canRedo"
        @click="study.redo()"
      >
        <Redo2 />
      </button>
    </div>
    <button
      class="button"
      title="Save a self-contained HTML report"
      :disabled="!runs.result"
      @click="runs.exportReport()"
    >
      <FileText /> Report
    </button>
    <button v-if="runs.running" class="button run" :title="`${MODIFIER} .`" @click="runs.cancel()">
      <Square /> Cancel
    </button>
    <button v-else class="button primary run" :title="`${MODIFIER} Enter`" @click="runs.start()">
      <Play /> Run
    </button>
  </header>
</template>

<style scoped>
header {
  flex: none;
  height: 42px;
  padding: 4px 16px 0 10px;
  background: var(--panel);
}

h1 {
  font-size: 15px;
  letter-spacing: -0.01em;
}

h1 button {
  display: block;
  max-width: 100%;
  cursor: text;
  letter-spacing: inherit;
}

.name {
  width: 320px;
}

.illustrative {
  flex: 1;
  min-width: 84px;
}

.badge {
  padding: 1px 7px;
  border-radius: 9px;
  background: var(--warning-wash);
  color: var(--warning);
  font-size: 11px;
  font-weight: 600;
}

.history {
  gap: 0;
}

.run {
  width: 86px;
}
</style>
