<script setup lang="ts">
import { computed } from 'vue';
import { tableWanted } from '../fields/wording';
import { useDraft } from '../stores/draft';
import { useFields } from '../stores/fields';
import { useIntake } from '../stores/intake';
import { useStudy } from '../stores/study';

/** The next thing to do for a study that cannot run. For one that can, it gives way to its slot. */
const [study, draft, fields, intake] = [useStudy(), useDraft(), useFields(), useIntake()];

const action = computed(() => {
  const [problem, missing] = [study.check?.problems.at(0), study.check?.missingFiles.find(Boolean)];
  if (fields.lacking) return { label: `Add the ${tableWanted(fields.lacking)}…`, run: () => intake.table() };
  if (draft.needsTable) return { label: 'Import a table…', run: () => intake.table() };
  if (missing) return { label: `Add ${missing}…`, run: () => intake.supply(missing) };
  if (!problem) return undefined;
  const place = fields.placeFor(problem);
  return { label: place ? `Go to ${place.name}` : 'Show the line', run: () => fields.showProblem(problem) };
});
</script>

<template>
  <button v-if="action" class="button primary" @click="action.run">
    <span class="clipped">{{ action.label }}</span>
  </button>
  <slot v-else />
</template>

<style scoped>
button {
  max-width: 320px;
}
</style>
