<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import { byUrgency, describeTally, residualsTable } from '../../../shared/figures/residuals';
import { number, type TextTable } from '../../../shared/figures/words';
import type { Residual, UpdateReport } from '../../../shared/results/design';
import type { StudySummary } from '../../../shared/results/run';
import { tallyOf } from '../../../shared/results/tally';
import { describeSelection, roundsOf } from '../../../shared/rounds';
import DataTable from '../../controls/DataTable.vue';
import PanelBox from '../../controls/PanelBox.vue';
import { useDraft } from '../../stores/draft';
import { useRuns } from '../../stores/runs';
import RulingDialog from './RulingDialog.vue';
import { useSheets } from './sheets';

const PAGE = 100;
const OUTLIERS = ['design', 'outliers'];
const POLICIES = { 'exclude-wild': 'wild values', exclude: 'every outlier', keep: 'nothing' };

const { update, study } = defineProps<{ update: UpdateReport; study: StudySummary }>();
const [draft, runs, sheets] = [useDraft(), useRuns(), useSheets()];

const pages = ref(1);
const shown = computed(() => byUrgency(update.residuals).slice(0, pages.value * PAGE));
const total = computed(() => tallyOf(update).values);
/** Without a value, the dialog asks which. */
const ruling = shallowRef<{ value?: Residual }>();

const policy = computed({
  get: () => String(draft.get(OUTLIERS) ?? 'exclude-wild'),
  set(value) {
    draft.edit([{ path: OUTLIERS, value }]);
    void runs.start();
  },
});

const rulings = computed(() =>
  sheets.value.flatMap(({ rulings }, entry) => rulings.map((one, index) => ({ entry, index, one }))),
);
const rulingsTable = computed((): TextTable => {
  const rounds = roundsOf(sheets.value);
  return {
    headings: ['Values', 'Round', 'Ruling', 'Reason'],
    rows: rulings.value.map(({ entry, one }) => [
      describeSelection(one),
      String(rounds[entry]),
      one.exclude === undefined ? 'restored' : 'excluded',
      String(one.exclude ?? one.restore),
    ]),
  };
});

function withdraw({ entry, index }: { entry: number; index: number }) {
  draft.edit([draft.removal(['measurements', entry, 'rulings', index], 2)]);
  return runs.start();
}
</script>

<template>
  <PanelBox
    title="Measurements"
    :hint="`${describeTally(update)}. Surprise is how far a value lies from what the others predict.`"
    flush
  >
    <template #actions>
      <label class="inline-field">
        <span>Leave out</span>
        <select v-model="policy" aria-label="Leave out">
          <option v-for="(label, value) in POLICIES" :key="value" :value>{{ label }}</option>
        </select>
      </label>
      <button class="button" :disabled="sheets.length === 0" @click="ruling = {}">Exclude or restore…</button>
    </template>
    <DataTable :table="residualsTable(shown, study)" :max-height="250">
      <template #row="{ index }">
        <button class="button quiet" @click="ruling = { value: shown[index] }">
          {{ shown[index].used ? 'Exclude…' : 'Restore…' }}
        </button>
      </template>
    </DataTable>
    <p v-if="shown.length < total" class="row muted small more">
      {{ number(shown.length, 9) }} of {{ number(total, 9) }} are shown, those that stand out first.
      <button v-if="shown.length < update.residuals.length" class="link" @click="pages *= 3">
        Show more
      </button>
    </p>
  </PanelBox>
  <PanelBox
    v-if="rulings.length > 0"
    title="Your rulings"
    hint="Where two apply to a value, the later holds."
    flush
  >
    <DataTable :table="rulingsTable" :max-height="180">
      <template #row="{ index }">
        <button class="button quiet" @click="withdraw(rulings[index])">Withdraw</button>
      </template>
    </DataTable>
  </PanelBox>
  <RulingDialog v-if="ruling" :value="ruling.value" :update :study @close="ruling = undefined" />
</template>

<style scoped>
.more {
  padding: 6px 10px 2px;
}
</style>
