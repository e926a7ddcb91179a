<script setup lang="ts">
import { FolderOpen, Keyboard, Moon, Plane, PlaneTakeoff, Plus, Sigma, Sun, Trash2 } from 'lucide-vue-next';
import { computed, ref } from 'vue';
import ActionMenu, { type MenuEntry } from '../controls/ActionMenu.vue';
import icon from '../icon.svg';
import { useIntake } from '../stores/intake';
import { useLibrary } from '../stores/library';
import { useScreen } from '../stores/screen';
import { useSettings } from '../stores/settings';
import { useStudy } from '../stores/study';
import EmptyDeleted from './EmptyDeleted.vue';
import StudyRow from './StudyRow.vue';

/** A library can hold thousands, and search reaches them all. */
const PAGE = 60;

const [library, study, settings, screen, intake] = [
  useLibrary(),
  useStudy(),
  useSettings(),
  useScreen(),
  useIntake(),
];
const limit = ref(PAGE);
const entries = computed(() => library.entries ?? []);

const newEntries = computed((): MenuEntry[] => [
  'Template',
  { label: 'Aircraft', icon: PlaneTakeoff, run: () => library.create({ template: 'aircraft' }) },
  { label: 'Glider', icon: Plane, run: () => library.create({ template: 'glider' }) },
  { label: 'Your own equations', icon: Sigma, run: () => library.create({ template: 'equations' }) },
  'Example',
  ...library.examples.map(({ id, name }) => ({ label: name, run: () => library.runExample(id) })),
]);

const nothing = computed(() => {
  if (library.search) return 'No study matches.';
  return library.showDeleted ? 'Nothing has been deleted.' : 'Your studies will be kept here.';
});
</script>

<template>
  <nav aria-label="Library">
    <div class="row">
      <button class="row brand" title="First screen" @click="study.open(undefined)">
        <img :src="icon" alt="" width="22" height="22" /> Leadline
      </button>
      <ActionMenu :entries="newEntries" align="start">
        <button class="button push"><Plus /> New</button>
      </ActionMenu>
    </div>
    <input
      id="library-search"
      v-model="library.search"
      type="search"
      placeholder="Search studies"
      aria-label="Search studies"
      maxlength="200"
      @keydown.enter="entries[0] && !library.showDeleted && library.open(entries[0].id)"
    />
    <h2 class="eyebrow">{{ library.showDeleted ? 'Deleted' : 'Studies' }}</h2>
    <ul>
      <StudyRow
        v-for="entry in entries.slice(0, limit)"
        :key="entry.id"
        :entry
        :deleted="library.showDeleted"
      />
      <li v-if="entries.length > limit">
        <button class="button quiet" @click="limit += PAGE">{{ entries.length - limit }} more</button>
      </li>
      <li v-if="library.entries?.length === 0" class="muted small nothing">{{ nothing }}</li>
    </ul>
    <EmptyDeleted v-if="library.showDeleted && entries.length > 0" :entries />
    <div class="row tools">
      <button
        class="icon-button"
        aria-label="Import a study"
        title="Import a study"
        @click="intake.studyFiles()"
      >
        <FolderOpen />
      </button>
      <button
        class="icon-button"
        aria-label="Deleted studies"
        title="Deleted studies"
        :aria-pressed="library.showDeleted"
        @click="library.showDeleted = !library.showDeleted"
      >
        <Trash2 />
      </button>
      <button
        class="icon-button push"
        aria-label="Keyboard shortcuts"
        title="Keyboard shortcuts"
        @click="screen.dialog = { name: 'shortcuts' }"
      >
        <Keyboard />
      </button>
      <button
        class="icon-button"
        aria-label="Switch theme"
        title="Switch theme"
        @click="settings.toggleTheme()"
      >
        <component :is="settings.dark ? Sun : Moon" />
      </button>
    </div>
  </nav>
</template>

<style scoped>
nav {
  display: flex;
  flex: none;
  flex-direction: column;
  gap: 9px;
  width: 216px;
  padding: 9px 10px 6px;
  border-right: 1px solid var(--line);
  background: var(--sidebar);
}

nav > input {
  flex: none;
}

.brand {
  font-size: 14px;
  font-weight: 650;
}

h2,
.nothing {
  padding: 4px 4px 0;
}

ul {
  flex: 1;
  margin: -4px -4px 0;
  overflow: auto;
}

.nothing {
  padding-left: 8px;
}

.tools {
  gap: 2px;
}
</style>
