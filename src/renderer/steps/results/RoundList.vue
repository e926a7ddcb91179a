<script setup lang="ts">
import { Ellipsis, Replace, X } from 'lucide-vue-next';
import { roundsTable } from '../../../shared/figures/results';
import type { RoundSummary } from '../../../shared/results/run';
import { entriesOf, withoutEntries } from '../../../shared/rounds';
import ActionMenu from '../../controls/ActionMenu.vue';
import DataTable from '../../controls/DataTable.vue';
import PanelBox from '../../controls/PanelBox.vue';
import { useDraft } from '../../stores/draft';
import { useIntake } from '../../stores/intake';
import { useNotices } from '../../stores/notices';
import { useRuns } from '../../stores/runs';
import { useScreen } from '../../stores/screen';
import { useSheets } from './sheets';

const { rounds = [] } = defineProps<{ rounds?: RoundSummary[] }>();
const [draft, runs, screen, notices] = [useDraft(), useRuns(), useScreen(), useNotices()];

const [intake, sheets] = [useIntake(), useSheets()];

async function remove(round: number) {
  draft.edit(withoutEntries(sheets.value, entriesOf(sheets.value, round)));
  notices.tell(`Round ${round} is removed. Its file stays in the library, and Undo brings it back.`);
  await runs.start();
}

const actionsOn = (round: number) => [
  { label: 'Replace its sheet…', icon: Replace, run: () => intake.measurements(undefined, round) },
  { label: 'Remove from the study', icon: X, run: () => remove(round) },
];
</script>

<template>
  <PanelBox v-if="rounds.length > 0" title="Rounds so far" flush>
    <template #actions
      ><button class="button quiet" @click="screen.step = 'design'">See the next round</button></template
    >
    <DataTable :table="roundsTable(rounds)">
      <template #row="{ index }">
        <ActionMenu
          v-if="entriesOf(sheets, rounds[index].round).length > 0"
          :entries="actionsOn(rounds[index].round)"
        >
          <button
            class="icon-button"
            :aria-label="`Change round ${rounds[index].round}`"
            title="Replace or remove"
          >
            <Ellipsis />
          </button>
        </ActionMenu>
      </template>
    </DataTable>
  </PanelBox>
</template>
