<script setup lang="ts">
import CalloutBox from '../controls/CalloutBox.vue';
import { useLibrary } from '../stores/library';
import { useStudy } from '../stores/study';

const [study, library] = [useStudy(), useLibrary()];
</script>

<template>
  <CalloutBox v-if="study.erased" tone="failed">
    This study was deleted for good in another window, with its runs and files. Only the text that is open
    here remains.
    <template #actions>
      <button class="button" @click="library.create({ text: study.text })">Keep it as a new study</button>
      <button class="button" @click="study.open(undefined)">Close it</button>
    </template>
  </CalloutBox>
  <CalloutBox v-else-if="study.saved?.deleted" tone="warning">
    This study was deleted in another window. Your edits are still saved, in the deleted list.
    <template #actions>
      <button class="button" @click="library.restore(study.saved.id)">Restore it</button>
      <button class="button" @click="study.open(undefined)">Close it</button>
    </template>
  </CalloutBox>
</template>
