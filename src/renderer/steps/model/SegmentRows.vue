<script setup lang="ts">
import { ArrowUp, MapPinPlus, Plus, X } from 'lucide-vue-next';
import { computed } from 'vue';
import type { KeyPath } from '../../../shared/problems';
import { SEGMENT_KINDS, SLOPED_KINDS, type SegmentKind } from '../../../shared/study/aircraft';
import PanelBox from '../../controls/PanelBox.vue';
import StudyChoice from '../../forms/StudyChoice.vue';
import StudyInput from '../../forms/StudyInput.vue';
import { useDraft } from '../../stores/draft';
import { useAircraftFields } from './aircraft-fields';

const draft = useDraft();
const { pathOf, has, coordinates } = useAircraftFields();

const KINDS = Object.fromEntries(SEGMENT_KINDS.map((kind) => [kind, kind[0].toUpperCase() + kind.slice(1)]));
const USUALLY_NEXT = { boost: 'glide', climb: 'cruise', cruise: 'descent' } as Record<string, SegmentKind>;

interface Column {
  keys: string[];
  label: string;
  unit?: string;
  /** What an empty field means in a segment of this kind. Undefined where the key does not apply. */
  empty(kind: string): string | undefined;
}

const ending = (key: string, label: string, unit?: string, empty: Column['empty'] = () => ''): Column => ({
  keys: ['to', key],
  label,
  unit,
  empty,
});

const ends = computed(() => [
  ending('altitude', 'Altitude', 'm', (kind) => (kind === 'cruise' ? 'level' : '')),
  ...coordinates.value.map(({ key, label, unit }) => ending(key, label, unit)),
  ending('speed', 'Speed', 'm/s'),
  ending('mach', 'or Mach'),
  ending('heading', 'Heading', '°'),
]);
const HOW: Column[] = [
  { keys: ['duration'], label: 'Time', unit: 's', empty: () => 'free' },
  {
    keys: ['throttle'],
    label: 'Throttle',
    empty: (kind) => (kind === 'glide' || !has('engine') ? undefined : kind === 'boost' ? 'full' : 'auto'),
  },
  {
    keys: ['slope'],
    label: 'Slope',
    unit: '°',
    empty: (kind) => (SLOPED_KINDS.includes(kind) ? 'auto' : undefined),
  },
  { keys: ['drop'], label: 'Drop', unit: 'kg', empty: () => '' },
];
const columns = computed(() => [...ends.value, ...HOW]);
const titleOf = ({ label, unit }: Column) => (unit ? `${label} (${unit})` : label);

const path = computed(() => pathOf('segments'));
const segments = computed(() =>
  draft.list(path.value).map((_, i) => {
    const at = [...path.value, i];
    const waypoints = draft.list([...at, 'waypoints']).map((_, k) => [...at, 'waypoints', k]);
    return { at, name: `Segment ${i + 1}`, kind: String(draft.get([...at, 'kind'])), waypoints };
  }),
);

const hint = computed(() => {
  if (segments.value.length > 0)
    return 'Flown in order. Say where each ends; what is left empty is the planner’s to choose.';
  return `Without segments, the flight is one ${has('engine') ? 'climb, cruise or descent' : 'glide'} from its start to its end.`;
});

function add() {
  const last = segments.value.at(-1)?.kind;
  const kind = last ? (USUALLY_NEXT[last] ?? 'approach') : has('engine') ? 'climb' : 'glide';
  append(path.value, { kind });
}

const append = (list: KeyPath, value: object) =>
  draft.edit([{ path: [...list, draft.list(list).length], value }]);
</script>

<template>
  <PanelBox title="Segments" :hint>
    <template #actions>
      <button class="button quiet" aria-label="Add segment" @click="add"><Plus /> Add</button>
    </template>
    <div v-if="segments.length > 0" class="rows">
      <span class="group muted small" :style="{ gridColumn: `2 / span ${ends.length}` }">Ends at</span>
      <span class="group muted small" :style="{ gridColumn: `span ${HOW.length}` }">Flown with</span>
      <span class="first muted small">Kind</span>
      <span
        v-for="column in columns"
        :key="column.label"
        class="muted small clipped"
        :title="titleOf(column)"
        >{{ titleOf(column) }}</span
      >
      <template v-for="({ at, name, kind, waypoints }, i) in segments" :key="i">
        <StudyChoice
          class="first kind"
          :path="[...at, 'kind']"
          :choices="KINDS"
          :aria-label="`${name}: Kind`"
        />
        <template v-for="column in columns" :key="column.label">
          <StudyInput
            v-if="column.empty(kind) !== undefined || draft.get([...at, ...column.keys]) !== undefined"
            :path="[...at, ...column.keys]"
            :keep="at.length"
            :placeholder="column.empty(kind)"
            :aria-label="`${name}: ${column.label}`"
          />
          <span v-else />
        </template>
        <div class="buttons">
          <button
            class="icon-button"
            :aria-label="`${name}: add a waypoint`"
            title="Add a waypoint on the way"
            @click="append([...at, 'waypoints'], {})"
          >
            <MapPinPlus />
          </button>
          <button
            class="icon-button"
            :aria-label="`${name}: fly earlier`"
            title="Fly earlier"
            :disabled="i === 0"
            @click="draft.raise(path, i)"
          >
            <ArrowUp />
          </button>
          <button
            class="icon-button"
            :aria-label="`${name}: remove`"
            title="Remove"
            @click="draft.edit([draft.removal(at, 1)])"
          >
            <X />
          </button>
        </div>
        <template v-for="(waypoint, k) in waypoints" :key="k">
          <span class="first via muted small">via waypoint {{ k + 1 }}</span>
          <StudyInput
            v-for="{ keys, label } in ends.slice(0, 3)"
            :key="label"
            :path="[...waypoint, keys[1]]"
            :keep="waypoint.length"
            :aria-label="`${name}, waypoint ${k + 1}: ${label}`"
          />
          <button
            class="icon-button"
            :aria-label="`${name}, waypoint ${k + 1}: remove`"
            title="Remove"
            @click="draft.edit([draft.removal(waypoint, at.length)])"
          >
            <X />
          </button>
        </template>
        <p v-for="({ message }, k) in draft.problemsAt(at).slice(0, 2)" :key="k" class="problem">
          {{ message }}
        </p>
      </template>
    </div>
  </PanelBox>
</template>

<style scoped>
.rows {
  display: grid;
  grid-template-columns: 96px repeat(6, minmax(0, 1.2fr)) repeat(4, minmax(0, 0.9fr)) auto;
  align-items: center;
  gap: 4px 6px;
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

.buttons {
  display: flex;
}
</style>
