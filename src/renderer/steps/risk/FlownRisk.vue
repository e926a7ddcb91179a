<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import {
  envelopeFigures,
  footprintFigure,
  sourcesTable,
  STANCE_TITLES,
  stancesOf,
  tellingStance,
  worstTable,
  type Stance,
} from '../../../shared/figures/risk';
import type { RiskResult } from '../../../shared/results/risk';
import ChartSection from '../../charts/ChartSection.vue';
import DataTable from '../../controls/DataTable.vue';
import PanelBox from '../../controls/PanelBox.vue';
import SegmentedChoice from '../../controls/SegmentedChoice.vue';

const { risk } = defineProps<{ risk: RiskResult }>();

const stances = computed(() => stancesOf(risk));
const stance = ref<Stance>('before');
const picked = ref(0);
watch(
  () => risk,
  () => (stance.value = tellingStance(risk)),
  { immediate: true },
);
watch([stance, stances], () => (picked.value = 0));

const worst = computed(() => risk[stance.value].worst);
const sources = computed(() => sourcesTable(risk));
const footprints = computed(() => stances.value.flatMap((one) => footprintFigure(risk, one) ?? []));
const envelopes = computed(() =>
  (['controls', 'states'] as const).flatMap((kind) =>
    envelopeFigures(risk, kind, worst.value.at(picked.value)),
  ),
);
</script>

<template>
  <ChartSection title="Landing footprint" :figures="footprints" :across="footprints.length" :height="230" />
  <div class="columns">
    <PanelBox title="Where the failures come from" hint="To first order." flush>
      <DataTable v-if="sources.rows.length > 0" :table="sources" />
      <p v-else class="muted nothing">No flight failed through an error that could be traced.</p>
    </PanelBox>
    <PanelBox title="The worst flights" flush>
      <template v-if="stances.length > 1" #actions>
        <SegmentedChoice
          v-model="stance"
          label="Which flights"
          :options="stances.map((value) => ({ value, label: STANCE_TITLES[value] }))"
        />
      </template>
      <DataTable :table="worstTable(risk, stance)">
        <template #row="{ index }">
          <input
            v-if="!worst[index].lost"
            v-model="picked"
            type="radio"
            :value="index"
            :aria-label="`Show flight ${worst[index].flight}`"
            title="Show it in the envelopes"
          />
        </template>
      </DataTable>
    </PanelBox>
  </div>
  <ChartSection title="Envelopes" :figures="envelopes" :height="150" />
</template>

<style scoped>
.nothing {
  padding: 12px;
}
</style>
