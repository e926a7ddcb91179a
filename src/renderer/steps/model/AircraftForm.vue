<script setup lang="ts">
import { Table2 } from 'lucide-vue-next';
import { computed } from 'vue';
import { DEFAULT_RATES } from '../../../shared/study/aircraft';
import type { FieldSpec } from '../../fields/field';
import FieldPanel from '../../forms/FieldPanel.vue';
import NamedRows from '../../forms/NamedRows.vue';
import { useDraft } from '../../stores/draft';
import { useIntake } from '../../stores/intake';
import { IN_DEGREES, useAircraftFields } from './aircraft-fields';
import AircraftParts from './AircraftParts.vue';
import SegmentRows from './SegmentRows.vue';

const [draft, intake] = [useDraft(), useIntake()];
const { pathOf, has, field, isRound, coordinates } = useAircraftFields();

const vehicle = computed((): FieldSpec[] => [
  field('mass', 'Mass', 'kg', 'if not in the file', 'At the start, with any fuel.'),
  field('area', 'Reference area', 'm²', 'if not in the file'),
  field('noseRadius', 'Nose radius', 'm', 'for heating'),
  { ...field('atmosphere', 'Atmosphere'), choices: { us1976: 'US 1976', exponential: 'Exponential' } },
  { ...field('earth', 'Earth'), choices: { flat: 'Flat', round: 'Round', rotating: 'Round, rotating' } },
]);

const condition = (end: 'start' | 'end', altitude = 'automatic') => [
  field(`${end}.altitude`, 'Altitude', 'm', altitude),
  field(`${end}.mach`, 'Mach', undefined, 'automatic'),
  field(`${end}.speed`, 'or speed', 'm/s'),
  field(
    `${end}.flightPathAngle`,
    'Path angle',
    '°',
    'automatic',
    'The flight-path angle: positive in a climb.',
  ),
  field(`${end}.heading`, 'Heading', '°', 'automatic', 'From north towards east.'),
];

const start = computed(() => [
  ...condition('start', has('engine') ? '' : 'automatic'),
  ...IN_DEGREES.map(({ key, label, unit }) => field(`start.${key}`, label, unit, '0')).filter(
    ({ path }) => isRound.value || draft.get(path) !== undefined,
  ),
]);

const OBJECTIVES = {
  '': 'Automatic',
  range: 'Longest range',
  time: 'Least time',
  fuel: 'Least fuel',
  smooth: 'Gentlest flight',
};
const end = computed(() => [...condition('end'), { ...field('objective', 'Plan for'), choices: OBJECTIVES }]);

const recovery = computed(() => [
  ...coordinates.value.map(({ key, label, unit }) => field(`recovery.${key}`, label, unit)),
  field('recovery.altitude', 'Altitude', 'm', 'any'),
]);

const travel = (
  name: keyof typeof DEFAULT_RATES,
  label: string,
  unit?: string,
  ends = ['the table’s', 'the table’s'],
) => [
  field(`limits.${name}.min`, `Least ${label}`, unit, ends[0]),
  field(`limits.${name}.max`, `Greatest ${label}`, unit, ends[1]),
  field(`limits.${name}.rate`, `Rate of ${label}`, `${unit ?? '1'}/s`, String(DEFAULT_RATES[name])),
];
const incidence = () => travel('alpha', 'α', '°', ['the table’s', 'the stall']);

const limits = computed((): FieldSpec[] => [
  // With pitch, α is a state: it has bounds, and the elevator has the rate.
  ...(has('pitch') ? [...travel('elevator', 'elevator', '°'), ...incidence().slice(0, 2)] : incidence()),
  ...(has('pitch') ? [reserve.value] : travel('beta', 'β', '°', ['−5', '5'])),
  ...travel('bank', 'bank', '°', ['−60', '60']),
  ...(has('engine') ? travel('throttle', 'throttle', undefined, ['0', '1']) : []),
  field('limits.load', 'Load', 'g', 'no limit'),
  field('limits.dynamicPressure', 'Dynamic pressure', 'Pa', 'no limit'),
  field('limits.heating', 'Heat flux', 'W/m²', 'no limit'),
  ...(has('pitch') ? [] : [reserve.value]),
]);

const reserve = computed((): FieldSpec => {
  const hint = 'The share of each control’s range, at either end, that the plan leaves to the feedback.';
  return { ...field('controlReserve', 'Control reserve', '%', '5', hint), notation: 'percent' };
});

const zoneColumns = computed(() => [
  ...coordinates.value.map(({ key, label, unit }) => ({ path: [key], label: `${label} (${unit})` })),
  { path: ['radius'], label: 'Radius (m)' },
]);
const firstZone = computed(() => {
  if (coordinates.value !== IN_DEGREES) return { north: 100000, east: 20000, radius: 10000 };
  const [latitude, longitude] = IN_DEGREES.map(({ key }) => Number(draft.get(pathOf('start', key))) || 0);
  return { latitude: Math.round(latitude) + 1, longitude, radius: 10000 };
});
</script>

<template>
  <div class="columns pairs">
    <FieldPanel title="Vehicle" :fields="vehicle">
      <div class="field">
        <span>Aerodynamic table</span>
        <button
          class="button table"
          :title="draft.needsTable ? undefined : 'Import another'"
          @click="intake.table()"
        >
          <Table2 />
          <span class="clipped">{{
            draft.needsTable ? 'Choose a file…' : draft.get(pathOf('aero', 'table'))
          }}</span>
        </button>
      </div>
    </FieldPanel>
    <FieldPanel
      title="Start"
      hint="What is left empty is worked out from the table."
      :fields="start"
      :across="start.length > 6 ? 4 : 3"
    />
    <AircraftParts />
  </div>
  <SegmentRows />
  <div class="columns pairs">
    <div class="stack">
      <FieldPanel title="End of the flight" :fields="end" />
      <FieldPanel
        title="Recovery point"
        hint="Where the flight ends. Without one, a glide goes as far as it can."
        :fields="recovery"
      />
    </div>
    <FieldPanel title="Limits" :fields="limits" />
  </div>
  <NamedRows
    title="Keep-out zones"
    hint="Upright cylinders that the plan must fly around."
    noun="zone"
    :path="pathOf('keepOut')"
    :columns="zoneColumns"
    :starter="firstZone"
  />
</template>

<style scoped>
.table {
  justify-content: flex-start;
}
</style>
