<script setup lang="ts">
import { PopoverAnchor, PopoverContent, PopoverPortal, PopoverRoot } from 'reka-ui';
import { computed, shallowRef } from 'vue';
import { designFigure, designInputs } from '../../../shared/figures/design';
import { unitOfSale } from '../../../shared/figures/purchases';
import { describePoint } from '../../../shared/figures/words';
import { own } from '../../../shared/records';
import type { DesignResult } from '../../../shared/results/design';
import type { RunResult } from '../../../shared/results/run';
import ChartCard from '../../charts/ChartCard.vue';
import type { Spot } from '../../charts/readout';
import { useChoice } from '../../controls/choice';
import NamePicker from '../../controls/NamePicker.vue';
import { useInterim } from '../../stores/interim';
import RulingButtons from './RulingButtons.vue';

const { run, design } = defineProps<{ run: RunResult; design: DesignResult }>();

const MOST_LISTED = 60;

const interim = useInterim();
const across = useChoice(
  () => design.inputs,
  () => designInputs(run)[0],
);
const others = computed(() => design.inputs.filter((input) => input !== across.value));
const up = useChoice(
  () => others.value,
  () => designInputs(run).find((input) => input !== across.value) ?? others.value[0],
);
const inputs = computed(() => (others.value.length > 0 ? [across.value, up.value] : [across.value]));
const figure = computed(() => ({
  ...designFigure(run, design, inputs.value, interim.bestSoFar),
  note: interim.bestSoFar
    ? 'The best points so far. Their order and what they would buy follow in a moment.'
    : unitOfSale(design) === 'sweep'
      ? 'Numbers give the priority; + marks several. Click any point to force its sweep, or to forbid it alone.'
      : 'Numbers give the priority; + marks several points. Click any point to force or forbid it.',
}));

const spot = shallowRef<Spot>();
const candidates = computed(() => {
  const at = spot.value ? [spot.value.x, spot.value.y] : [];
  // Hundreds can share a spot when there are more inputs than the map shows.
  return design.candidates
    .filter((one) => inputs.value.every((input, i) => own(one.inputs, input) === at[i]))
    .sort((a, b) => Number(a.state === 'free') - Number(b.state === 'free'));
});
</script>

<template>
  <ChartCard
    :figure
    :height="240"
    :class="{ current: interim.bestSoFar }"
    :data-testid="interim.bestSoFar && 'best-so-far'"
    pickable
    @pick="spot = $event"
  >
    <template v-if="design.inputs.length > 2" #tools>
      <NamePicker v-model="across" label="Across" :names="design.inputs" />
      <NamePicker v-model="up" label="Up" :names="others" />
    </template>
    <PopoverRoot v-if="spot && candidates.length > 0" open @update:open="spot = undefined">
      <PopoverAnchor class="anchor" :style="{ left: `${spot.pixel[0]}px`, top: `${spot.pixel[1]}px` }" />
      <PopoverPortal>
        <PopoverContent
          class="popup candidates"
          :side-offset="6"
          :collision-padding="12"
          aria-label="Candidates here"
        >
          <div v-for="(candidate, i) in candidates.slice(0, MOST_LISTED)" :key="i" class="row candidate">
            <span :class="{ chosen: candidate.state === 'chosen' }">
              {{ describePoint(candidate.inputs, run.study) }}
              <span class="muted">{{
                [candidate.facility, candidate.state === 'free' ? '' : candidate.state]
                  .filter(Boolean)
                  .join(', ')
              }}</span>
            </span>
            <RulingButtons class="push" :point="candidate" worded @ruled="spot = undefined" />
          </div>
          <p v-if="candidates.length > MOST_LISTED" class="muted small candidate">
            And {{ candidates.length - MOST_LISTED }} more, which differ in the inputs that the map does not
            show.
          </p>
        </PopoverContent>
      </PopoverPortal>
    </PopoverRoot>
  </ChartCard>
</template>

<style scoped>
.anchor {
  position: absolute;
  width: 22px;
  height: 22px;
  border: 2px solid var(--text);
  border-radius: 50%;
  translate: -50% -50%;
}

:global(.popup.candidates) {
  max-width: 520px;
  max-height: 260px;
  overflow: auto;
}

.candidate {
  gap: 14px;
  padding: 3px 3px 3px 8px;
  --control-height: 24px;
}

.chosen {
  font-weight: 600;
}

.muted {
  margin-left: 4px;
  font-weight: 400;
}
</style>
