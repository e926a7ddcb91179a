<script setup lang="ts">
import { defineAsyncComponent, onMounted, ref, watchEffect } from 'vue';
import { connect, desktop } from '../api/client';
import LibrarySidebar from '../library/LibrarySidebar.vue';
import WelcomeScreen from '../library/WelcomeScreen.vue';
import { useJobs } from '../stores/jobs';
import { useLibrary } from '../stores/library';
import { useRuns } from '../stores/runs';
import { useScreen } from '../stores/screen';
import { useSettings } from '../stores/settings';
import { useStudy } from '../stores/study';
import { listenForCommands } from './commands';
import DropZone from './DropZone.vue';
import NoticeStack from './NoticeStack.vue';
import { keepPlace } from './place';

const loadWorkspace = () => import('./StudyWorkspace.vue');
const StudyWorkspace = defineAsyncComponent(loadWorkspace);
const ShortcutsDialog = defineAsyncComponent(() => import('./ShortcutsDialog.vue'));

const [library, study, runs, screen, settings] = [
  useLibrary(),
  useStudy(),
  useRuns(),
  useScreen(),
  useSettings(),
];

const jobs = useJobs();
const returning = ref(true);

connect(() => Promise.all([jobs.catchUp(), runs.catchUp()]));
listenForCommands();
desktop?.onClosing(study.save);
if (!desktop) addEventListener('beforeunload', (event) => study.unsaved && event.preventDefault());
watchEffect(() => (document.title = study.saved ? `${study.saved.name} – Leadline` : 'Leadline'));

onMounted(async () => {
  const returned = keepPlace().finally(() => (returning.value = false));
  await Promise.all([settings.load(), library.load(), jobs.catchUp(), returned]);
  // The charts load while the user reads the first screen.
  await loadWorkspace();
});
</script>

<template>
  <DropZone class="shell">
    <LibrarySidebar v-show="!settings.sidebarHidden || !study.saved" />
    <StudyWorkspace v-if="study.saved" :key="study.id" />
    <WelcomeScreen v-else-if="!returning" />
    <ShortcutsDialog v-if="screen.dialog?.name === 'shortcuts'" @close="screen.dialog = undefined" />
    <NoticeStack />
  </DropZone>
</template>

<style scoped>
.shell {
  display: flex;
  height: 100%;
}
</style>
