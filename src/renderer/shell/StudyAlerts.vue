<script setup lang="ts">
import { computed } from 'vue';
import { call } from '../api/client';
import CalloutBox from '../controls/CalloutBox.vue';
import MessageText from '../controls/MessageText.vue';
import { useFields } from '../stores/fields';
import { useLibrary } from '../stores/library';
import { useRuns } from '../stores/runs';
import { useStudy } from '../stores/study';

const [study, runs, library, fields] = [useStudy(), useRuns(), useLibrary(), useFields()];

/** A run that left nothing to show, unless the Model step already says why. */
const lostRun = computed(() => {
  const { latest } = runs;
  if (!latest || latest.hasResult || !['failed', 'interrupted'].includes(latest.status)) return undefined;
  return latest.failure?.kind === 'input' && study.check?.problems.length !== 0 ? undefined : latest;
});
const problems = computed(() => lostRun.value?.failure?.problems ?? []);
const cause = computed(
  () => problems.value.map(fields.describe).join('\n') || lostRun.value?.failure?.message,
);
const problem = computed(() => problems.value.find((one) => fields.placeFor(one) ?? one.line));

async function keepAsCopy() {
  if (!study.saved) return;
  const copy = await call('studies.create', { from: { study: study.saved.id, text: study.text } });
  await study.reload(true);
  await library.open(copy.id);
}
</script>

<template>
  <CalloutBox v-if="study.saveFailure?.kind === 'conflict'" tone="failed">
    This study was changed in another window, so your latest edits are not saved.
    <template #actions>
      <button class="button" @click="keepAsCopy">Keep mine as a copy</button>
      <button class="button" @click="study.reload(true)">Load theirs</button>
    </template>
  </CalloutBox>
  <CalloutBox v-else-if="study.saveFailure" tone="failed">
    Your latest edits are not saved. {{ study.saveFailure.message }}
    <template #actions><button class="button" @click="study.save()">Try again</button></template>
  </CalloutBox>
  <CalloutBox v-if="lostRun" :tone="lostRun.status === 'failed' ? 'failed' : 'warning'">
    <MessageText
      :text="
        lostRun.status === 'failed'
          ? `The last run failed. ${cause}`
          : 'The last run was interrupted when Leadline closed.'
      "
    />
    <template #actions>
      <button v-if="problem" class="button" @click="fields.showProblem(problem)">
        {{ fields.placeFor(problem) ? 'Go to the field' : 'Show the line' }}
      </button>
      <button class="button" @click="runs.start()">Run again</button>
    </template>
  </CalloutBox>
</template>
