<script setup lang="ts">
import { Plus } from 'lucide-vue-next';
import { computed, ref, watch } from 'vue';
import PanelBox from '../../controls/PanelBox.vue';
import SegmentedChoice from '../../controls/SegmentedChoice.vue';
import { FINAL_TIME, phaseRows } from '../../fields/equations';
import { markOf } from '../../fields/reveal';
import NamedRows from '../../forms/NamedRows.vue';
import OrderButtons from '../../forms/OrderButtons.vue';
import ProblemLines from '../../forms/ProblemLines.vue';
import StudyInput from '../../forms/StudyInput.vue';
import { useDraft } from '../../stores/draft';
import { useFields } from '../../stores/fields';

const [draft, fields] = [useDraft(), useFields()];
const names = computed(() =>
  draft.list(['phases']).map((_, i) => String(draft.get(['phases', i, 'name']) ?? '')),
);
const picked = ref('0');
const shown = computed(() => Math.min(Number(picked.value), names.value.length - 1));
watch(
  () => fields.sought,
  (path) => path?.[0] === 'phases' && path.length > 1 && (picked.value = String(path[1])),
  { immediate: true },
);

/** The first phase takes over the flight's duration. */
function add() {
  const count = names.value.length;
  let number = count + 1;
  while (names.value.includes(`phase ${number}`)) number++;
  const value = { name: `phase ${number}`, duration: draft.get(FINAL_TIME) ?? { guess: 1 } };
  draft.edit([{ path: ['phases', count], value }, draft.removal(FINAL_TIME)]);
  picked.value = String(count);
}

/** The last phase hands its duration back. */
function remove(i: number) {
  const handedBack =
    names.value.length === 1 ? [{ path: FINAL_TIME, value: draft.get(['phases', i, 'duration']) }] : [];
  draft.edit([draft.removal(['phases', i]), ...handedBack]);
}
</script>

<template>
  <PanelBox
    title="Phases"
    :hint="
      names.length > 0
        ? 'Flown in order. A duration is a number, or { min, max, guess } for the planner to choose.'
        : 'For a flight whose equations or limits change on the way, as at staging.'
    "
  >
    <template #actions>
      <button class="button quiet" aria-label="Add phase" :data-key="markOf(['phases'])" @click="add">
        <Plus /> Add
      </button>
    </template>
    <div v-if="names.length > 0" class="field-rows">
      <span class="muted small">Name</span>
      <span class="muted small">Duration</span>
      <span />
      <template v-for="(_, i) in names" :key="i">
        <StudyInput
          :path="['phases', i, 'name']"
          :keep="3"
          notation="words"
          :aria-label="`Phase ${i + 1}: Name`"
        />
        <StudyInput :path="['phases', i, 'duration']" :keep="2" :aria-label="`Phase ${i + 1}: Duration`" />
        <OrderButtons :name="`Phase ${i + 1}`" :list="['phases']" :index="i" @remove="remove(i)" />
        <ProblemLines
          :paths="
            i === shown
              ? [
                  ['phases', i, 'name'],
                  ['phases', i, 'duration'],
                ]
              : [['phases', i]]
          "
        />
      </template>
    </div>
    <div v-if="names.length > 0" class="row choice">
      <span class="muted small">What differs in</span>
      <SegmentedChoice
        :model-value="String(shown)"
        label="Phase shown"
        :options="names.map((label, i) => ({ value: String(i), label }))"
        @update:model-value="picked = $event"
      />
    </div>
    <div v-if="names.length > 0" :key="shown" class="columns pairs">
      <NamedRows v-for="rows in phaseRows(fields.view, shown)" :key="rows.title" :rows />
    </div>
  </PanelBox>
</template>

<style scoped>
.field-rows {
  grid-template-columns: minmax(0, 1fr) minmax(0, 2fr) auto;
  align-items: center;
}

.choice {
  margin: 12px 0 8px;
  overflow-x: auto;
  white-space: nowrap;
}
</style>
