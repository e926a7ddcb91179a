<script setup lang="ts">
import CalloutBox from '../controls/CalloutBox.vue';
import { useIntake } from '../stores/intake';
import { useStudy } from '../stores/study';

const [study, intake] = [useStudy(), useIntake()];
</script>

<template>
  <CalloutBox v-for="name in study.check?.missingFiles.filter(Boolean)" :key="name" tone="warning">
    The study names <code>{{ name }}</code>, which is not in the library yet. Drop it here.
    <template #actions
      ><button class="button" @click="intake.supply(name)">Choose the file…</button></template
    >
  </CalloutBox>
</template>
