<script setup lang="ts">
import { MapPinPlus, Plus, X } from 'lucide-vue-next';
import { computed } from 'vue';
import type { KeyPath } from '../../../shared/problems';
import { SEGMENT_KINDS, type SegmentKind } from '../../../shared/study/aircraft';
import PanelBox from '../../controls/PanelBox.vue';
import { templateTools } from '../../fields/aircraft';
import { titleOf } from '../../fields/field';
import { markOf } from '../../fields/reveal';
import { segmentTable } from '../../fields/segments';
import FieldControl from '../../forms/FieldControl.vue';
import OrderButtons from '../../forms/OrderButtons.vue';
import ProblemLines from '../../forms/ProblemLines.vue';
import StudyChoice from '../../forms/StudyChoice.vue';
import { useDraft } from '../../stores/draft';
import { useFields } from '../../stores/fields';

const [draft, fields] = [useDraft(), useFields()];

const KINDS = Object.fromEntries(SEGMENT_KINDS.map((kind) => [kind, kind[0].toUpperCase() + kind.slice(1)]));
const USUALLY_NEXT = { boost: 'glide', climb: 'cruise', cruise: 'descent' } as Record<string, SegmentKind>;

const table = computed(() => segmentTable(fields.view));
const segments = computed(() => table.value.rows);
const isPowered = computed(() => templateTools(fields.view).has('engine'));

const hint = computed(() => {
  if (segments.value.length > 0)
    return 'Flown in order. Say where each ends; what is left empty is the planner’s to choose.';
  return `Without segments, the flight is one ${isPowered.value ? 'climb, cruise or descent' : 'glide'} from its start to its end.`;
});

function add() {
  const last = segments.value.at(-1)?.kind;
  const kind = last ? (USUALLY_NEXT[last] ?? 'approach') : isPowered.value ? 'climb' : 'glide';
  append(table.value.path, { kind });
}

const append = (list: KeyPath, value: object) =>
  draft.edit([{ path: [...list, draft.list(list).length], value }]);
</script>

<template>
  <PanelBox title="Segments" :hint>
    <template #actions>
      <button class="button quiet" aria-label="Add segment" :data-key="markOf(table.path)" @click="add">
        <Plus /> Add
      </button>
    </template>
    <div v-if="segments.length > 0" class="field-rows">
      <span class="group muted small" :style="{ gridColumn: `2 / span ${table.ends.length}` }">Ends at</span>
      <span class="group muted small" :style="{ gridColumn: `span ${table.ways.length}` }">Flown with</span>
      <span class="first muted small">Kind</span>
      <span
        v-for="column in [...table.ends, ...table.ways]"
        :key="column.label"
        class="muted small clipped"
        :title="titleOf(column)"
        >{{ titleOf(column) }}</span
      >
      <template v-for="({ path: at, name, cells, waypoints }, i) in segments" :key="i">
        <StudyChoice
          class="first kind"
          :path="[...at, 'kind']"
          :choices="KINDS"
          :aria-label="`${name}: Kind`"
        />
        <template v-for="(field, k) in cells" :key="k"
          ><FieldControl v-if="field" :field :row="name" /><span v-else
        /></template>
        <OrderButtons :name :list="table.path" :index="i" @remove="draft.edit([draft.removal(at, 1)])">
          <button
            class="icon-button"
            :aria-label="`${name}: add a waypoint`"
            title="Add a waypoint on the way"
            @click="append([...at, 'waypoints'], {})"
          >
            <MapPinPlus />
          </button>
        </OrderButtons>
        <template v-for="(waypoint, k) in waypoints" :key="k">
          <span class="first via muted small">via waypoint {{ k + 1 }}</span>
          <FieldControl v-for="field in waypoint.fields" :key="field.label" :field :row="waypoint.name" />
          <button
            class="icon-button"
            :aria-label="`${name}, waypoint ${k + 1}: remove`"
            title="Remove"
            @click="draft.edit([draft.removal(waypoint.path, at.length)])"
          >
            <X />
          </button>
        </template>
        <ProblemLines :paths="[at]" />
      </template>
    </div>
  </PanelBox>
</template>

<style scoped>
.field-rows {
  grid-template-columns: 96px repeat(6, minmax(0, 1.2fr)) repeat(4, minmax(0, 0.9fr)) auto;
  align-items: center;
}

.first {
  grid-column: 1;
}

.group {
  border-bottom: 1px solid var(--line-strong);
}

.kind {
  font-weight: 600;
}

.via {
  text-align: right;
}
</style>
