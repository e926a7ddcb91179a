<script setup lang="ts">
import { Ban, Download, Pin, X } from 'lucide-vue-next';
import { computed, ref } from 'vue';
import { benefitFigure, designFacts } from '../../../shared/figures/design';
import {
  allQuantities,
  byPriority,
  designTable,
  designTableHint,
  designTitle,
  leadingQuantities,
} from '../../../shared/figures/design-table';
import { predictionFinding, predictionNotes } from '../../../shared/figures/prediction';
import { unitOfSale } from '../../../shared/figures/purchases';
import { successFigure, successFinding } from '../../../shared/figures/success';
import { inputLabel, number } from '../../../shared/figures/words';
import { caveatsOn } from '../../../shared/results/caveats';
import { isForSuccess } from '../../../shared/results/design';
import type { RunResult } from '../../../shared/results/run';
import type { CriterionName } from '../../../shared/study/campaign';
import ChartCard from '../../charts/ChartCard.vue';
import DataTable from '../../controls/DataTable.vue';
import FindingHeader from '../../controls/FindingHeader.vue';
import NoteList from '../../controls/NoteList.vue';
import PanelBox from '../../controls/PanelBox.vue';
import SegmentedChoice from '../../controls/SegmentedChoice.vue';
import { NOTATIONS } from '../../fields/notation';
import StudyInput from '../../forms/StudyInput.vue';
import { useDraft } from '../../stores/draft';
import { useRuns } from '../../stores/runs';
import { useScreen } from '../../stores/screen';
import { useChoices, type Choice } from './choices';
import DesignMap from './DesignMap.vue';
import RulingButtons from './RulingButtons.vue';

const { run } = defineProps<{ run: RunResult }>();

const CRITERIA: { value: CriterionName; label: string }[] = [
  { value: 'expected-effort', label: 'Expected effort' },
  { value: 'requirements', label: 'Requirements' },
  { value: 'hdsa', label: 'HDSA' },
];
const CRITERION_HINT =
  'Expected effort minimises the feedback that is left after the tests. Requirements goes for the errors that would make a flight fail. HDSA covers the most sensitive places, as in the published method.';

const [draft, runs, screen, choices] = [useDraft(), useRuns(), useScreen(), useChoices()];
const design = computed(() => run.design);
const rows = computed(() => (design.value ? byPriority(design.value) : []));
const unit = computed(() => (design.value ? unitOfSale(design.value) : 'point'));
const everyValue = ref(false);
const quantities = computed(() => (design.value ? allQuantities(design.value) : []));

const criterion = computed(
  () =>
    CRITERIA.find(({ value }) => value === draft.get(['design', 'criterion']))?.value ?? CRITERIA[0].value,
);

function chooseCriterion(value: CriterionName) {
  draft.edit([{ path: ['design', 'criterion'], value }]);
  return runs.start();
}

function describe({ inputs, facility }: Choice): string {
  const place = Object.entries(inputs).map(
    ([name, value]) =>
      `${inputLabel(name)} ${typeof value === 'number' ? number(value, 4) : NOTATIONS.value.write(value)}`,
  );
  return [...place, facility].filter(Boolean).join(', ') || 'the sweep';
}
</script>

<template>
  <template v-if="design">
    <FindingHeader
      :finding="
        isForSuccess(design) && run.outcomes
          ? successFinding(run, run.outcomes)
          : predictionFinding(run, design)
      "
      :facts="designFacts(design)"
      :caveats="caveatsOn(run, 'design')"
    />
    <NoteList :notes="predictionNotes(run, design)" />
    <div class="row wrapping settings">
      <label
        class="inline-field"
        title="For this round, in the unit of the facilities’ costs. Without them, a point costs 1. Write “least” for the cheapest campaign that meets the requirements."
      >
        <span>Budget</span>
        <StudyInput
          class="budget"
          :path="['design', 'budget']"
          :placeholder="number(design.budget, 5)"
          @committed="runs.start()"
        />
      </label>
      <label
        class="inline-field"
        title="Repeats are paid for from the budget, and average out noise. A facility may set its own."
      >
        <span>Runs of each {{ unit }}</span>
        <StudyInput class="repeats" :path="['design', 'repeats']" placeholder="1" @committed="runs.start()" />
      </label>
      <div class="inline-field" :title="CRITERION_HINT">
        <span>Criterion</span>
        <SegmentedChoice
          :model-value="criterion"
          label="Criterion"
          :options="CRITERIA"
          @update:model-value="chooseCriterion"
        />
      </div>
      <button
        class="button primary push"
        :disabled="rows.length === 0 || runs.running !== undefined"
        @click="screen.dialog = { name: 'run-matrix' }"
      >
        <Download /> Export run matrix…
      </button>
    </div>
    <div class="charts">
      <DesignMap v-if="design.inputs.length > 0" :run :design />
      <ChartCard
        :figure="
          (isForSuccess(design) && successFigure(design, run.outcomes?.probability)) ||
          benefitFigure(run, design)
        "
        :height="250"
      />
    </div>
    <div v-if="choices.all.value.length > 0" class="row wrapping">
      <span
        v-for="choice in choices.all.value"
        :key="choice.path.join('.')"
        class="row chip"
        data-testid="choice"
      >
        <component :is="choice.ruling === 'forced' ? Pin : Ban" />
        <span class="muted">{{ choice.ruling === 'forced' ? 'Forced' : 'Forbidden' }}</span>
        {{ describe(choice) }}
        <button
          class="icon-button"
          :aria-label="`Withdraw ${describe(choice)}`"
          @click="choices.withdraw(choice)"
        >
          <X />
        </button>
      </span>
    </div>
    <PanelBox
      v-if="rows.length > 0"
      :title="`${designTitle(design)} for round ${design.round}`"
      :hint="designTableHint(run, design)"
      flush
    >
      <template v-if="leadingQuantities(run, design).length < quantities.length" #actions>
        <label class="row small every"
          ><input v-model="everyValue" type="checkbox" /> All {{ quantities.length }} expected values</label
        >
      </template>
      <DataTable :table="designTable(run, design, everyValue ? quantities : undefined)">
        <template #row="{ index }"
          ><RulingButtons :point="rows[index]" :noun="rows[index].along && 'sweep'"
        /></template>
      </DataTable>
    </PanelBox>
  </template>
</template>

<style scoped>
.settings {
  gap: 8px 18px;
}

.budget {
  width: 84px;
}

.every {
  margin-right: 6px;
  white-space: nowrap;
}

.repeats {
  width: 48px;
}

.charts {
  display: grid;
  grid-template-columns: minmax(0, 5fr) minmax(0, 3fr);
  gap: var(--gap);
  min-height: min(100vh - 560px, 520px);
}
</style>
