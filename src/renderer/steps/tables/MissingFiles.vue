<script setup lang="ts">
import { call } from '../../api/client';
import { chooseFiles } from '../../api/files';
import CalloutBox from '../../controls/CalloutBox.vue';
import { useStudy } from '../../stores/study';

const study = useStudy();

async function supply(name: string) {
  const [file] = await chooseFiles();
  if (!file) return;
  await study.whenSaved(({ id }) => call('files.add', { study: id, file: { ...file, name } }));
  await study.reload();
}
</script>

<template>
  <CalloutBox v-for="name in study.check?.missingFiles.filter(Boolean)" :key="name" tone="warning">
    The study names <code>{{ name }}</code>, which is not in the library yet.
    <template #actions><button class="button" @click="supply(name)">Choose the file…</button></template>
  </CalloutBox>
</template>
