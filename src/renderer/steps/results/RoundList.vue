<script setup lang="ts">
import { X } from 'lucide-vue-next';
import { computed } from 'vue';
import { roundsTable } from '../../../shared/figures/results';
import type { RoundSummary } from '../../../shared/results/run';
import DataTable from '../../controls/DataTable.vue';
import PanelBox from '../../controls/PanelBox.vue';
import { useDraft } from '../../stores/draft';
import { useNotices } from '../../stores/notices';
import { useRuns } from '../../stores/runs';
import { useScreen } from '../../stores/screen';

const { rounds = [] } = defineProps<{ rounds?: RoundSummary[] }>();
const [draft, runs, screen, notices] = [useDraft(), useRuns(), useScreen(), useNotices()];

const roundOfEach = computed(() =>
  draft
    .list(['measurements'])
    .reduce<number[]>(
      (earlier, _, i) => [
        ...earlier,
        Number(draft.get(['measurements', i, 'round']) ?? Math.max(0, ...earlier) + 1),
      ],
      [],
    ),
);

/** Only the last round can go: a later design was made knowing the earlier ones. */
async function leaveOut(round: number) {
  const entries = [...roundOfEach.value.keys()].filter((i) => roundOfEach.value[i] === round);
  draft.edit(entries.reverse().map((i) => draft.removal(['measurements', i])));
  notices.tell(`Round ${round} is left out. Its file stays in the library, and Undo brings it back.`);
  await runs.start();
}
</script>

<template>
  <PanelBox v-if="rounds.length > 0" title="Rounds so far" flush>
    <template #actions
      ><button class="button quiet" @click="screen.step = 'design'">See the next round</button></template
    >
    <DataTable :table="roundsTable(rounds)">
      <template #row="{ index }">
        <button
          v-if="index === rounds.length - 1 && roundOfEach.includes(rounds[index].round)"
          class="icon-button"
          aria-label="Leave this round out"
          title="Leave this round out"
          @click="leaveOut(rounds[index].round)"
        >
          <X />
        </button>
      </template>
    </DataTable>
  </PanelBox>
</template>
