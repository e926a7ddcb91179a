<script setup lang="ts">
import { Plus, X } from 'lucide-vue-next';
import { computed } from 'vue';
import type { FieldSpec } from '../../fields/field';
import FieldPanel from '../../forms/FieldPanel.vue';
import { useDraft } from '../../stores/draft';
import { useAircraftFields } from './aircraft-fields';

const draft = useDraft();
const { pathOf, has, field } = useAircraftFields();

const table = (spec: FieldSpec, span: number) => ({ ...spec, tabular: true, span });
const CHORDS = 'In chords, aft of any one datum, such as the leading edge.';

const parts = computed(() => [
  {
    key: 'engine',
    title: 'Engine',
    hint: has('engine')
      ? 'At full throttle. A formula may use mach, h and rho.'
      : 'None: the flight is unpowered.',
    fields: [
      table(field('engine.thrust', 'Thrust', 'N', 'a number or a formula'), 2),
      field('engine.fuel', 'Fuel on board', 'kg', 'no limit', 'It is part of the mass.'),
      field('engine.isp', 'Specific impulse', 's', 'burns nothing'),
      table(field('engine.fuelFlow', 'or fuel flow', 'kg/s'), 2),
    ],
  },
  {
    key: 'pitch',
    title: 'Pitch',
    hint: has('pitch')
      ? 'The base CM is the aerodynamic table’s.'
      : 'None: the plan sets α itself, and trim is left out.',
    fields: [
      table(field('pitch.elevator', 'Elevator increment, dCM', undefined, 'such as -0.02 * elevator'), 2),
      table(
        field('pitch.damping', 'Damping, CMq', undefined, 'the table’s', 'Per radian of q × chord / 2v.'),
        2,
      ),
      field('pitch.inertia', 'Inertia', 'kg m²'),
      field('pitch.chord', 'Chord', 'm'),
      field(
        'pitch.cg',
        'CG',
        'chords',
        'at reference',
        `The centre of gravity. ${CHORDS} It may be a formula in mass.`,
      ),
      field(
        'pitch.momentReference',
        'CM about',
        'chords',
        undefined,
        `The table’s moment reference. ${CHORDS}`,
      ),
    ],
  },
]);

function add(key: string) {
  if (key === 'engine' && draft.template === 'glider') draft.rename([], 'glider', 'aircraft');
  draft.edit([{ path: pathOf(key), value: {} }]);
}
</script>

<template>
  <FieldPanel
    v-for="{ key, title, hint, fields } in parts"
    :key
    :title
    :hint
    :style="{ alignSelf: has(key) ? undefined : 'start' }"
    :across="key === 'pitch' ? 4 : 3"
    :fields="has(key) ? fields.map((one) => ({ ...one, keep: 2 })) : []"
  >
    <template #actions>
      <button
        v-if="has(key)"
        class="icon-button"
        :aria-label="`Remove ${key}`"
        title="Remove"
        @click="draft.edit([{ path: pathOf(key), value: undefined }])"
      >
        <X />
      </button>
      <button v-else class="button quiet" :aria-label="`Add ${key}`" @click="add(key)"><Plus /> Add</button>
    </template>
  </FieldPanel>
</template>
