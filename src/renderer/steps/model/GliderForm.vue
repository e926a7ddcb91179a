<script setup lang="ts">
import { Table2 } from 'lucide-vue-next';
import { useIntake } from '../../shell/intake';
import { useDraft } from '../../stores/draft';
import FieldPanel, { type FieldSpec } from './FieldPanel.vue';
import NamedRows from './NamedRows.vue';

const [draft, intake] = [useDraft(), useIntake()];

const field = (keys: string, label: string, unit?: string, placeholder?: string): FieldSpec => ({
  path: ['glider', ...keys.split('.')],
  label,
  unit,
  placeholder,
});

const condition = (end: 'start' | 'end', placeholder: string) => [
  field(`${end}.altitude`, 'Altitude', 'm', placeholder),
  field(`${end}.mach`, 'Mach', undefined, placeholder),
  field(`${end}.speed`, 'or speed', 'm/s'),
  field(`${end}.flightPathAngle`, 'Flight-path angle', '°', placeholder),
  field(`${end}.heading`, 'Heading', '°', placeholder),
];

const bounds = (side: 'min' | 'max', word: string) =>
  Object.entries({ alpha: 'α', beta: 'β', bank: 'bank' }).map(([control, label]) =>
    field(`limits.${control}.${side}`, `${word} ${label}`, '°', 'automatic'),
  );

const VEHICLE = [
  field('mass', 'Mass', 'kg'),
  field('area', 'Reference area', 'm²'),
  field('noseRadius', 'Nose radius', 'm', 'for heating'),
];

const LIMITS: FieldSpec[] = [
  ...bounds('min', 'Least'),
  ...bounds('max', 'Greatest'),
  field('limits.load', 'Load', 'g', 'no limit'),
  field('limits.dynamicPressure', 'Dynamic pressure', 'Pa', 'no limit'),
  field('limits.heating', 'Heat flux', 'W/m²', 'no limit'),
  {
    ...field('controlReserve', 'Control reserve', '%', '5'),
    notation: 'percent',
    hint: 'The share of each control’s range, at either end, that the plan leaves to the feedback.',
  },
];

const RECOVERY = [
  field('recovery.north', 'North', 'm'),
  field('recovery.east', 'East', 'm'),
  field('recovery.altitude', 'Altitude', 'm', 'any'),
];

const ZONE_COLUMNS = [
  { path: ['north'], label: 'North (m)' },
  { path: ['east'], label: 'East (m)' },
  { path: ['radius'], label: 'Radius (m)' },
];

const ATMOSPHERE = ['glider', 'atmosphere'];
</script>

<template>
  <div class="columns pairs">
    <FieldPanel title="Vehicle" :fields="VEHICLE">
      <label class="field">
        <span>Atmosphere</span>
        <select
          :value="draft.get(ATMOSPHERE) ?? 'us1976'"
          @change="draft.edit([{ path: ATMOSPHERE, value: ($event.target as HTMLSelectElement).value }])"
        >
          <option value="us1976">US 1976</option>
          <option value="exponential">Exponential</option>
        </select>
      </label>
      <div class="field table">
        <span>Aerodynamic table</span>
        <button
          class="button"
          :title="draft.needsTable ? undefined : 'Import another'"
          @click="intake.table()"
        >
          <Table2 />
          <span class="clipped">{{
            draft.needsTable ? 'Choose a file…' : draft.get(['glider', 'aero', 'table'])
          }}</span>
        </button>
      </div>
    </FieldPanel>
    <FieldPanel
      title="Release"
      hint="What is left empty is worked out from the table."
      :fields="condition('start', 'automatic')"
    />
    <FieldPanel title="Limits" :fields="LIMITS" />
    <div class="stack">
      <FieldPanel title="End of the glide" :fields="condition('end', 'automatic')" />
      <FieldPanel
        title="Recovery point"
        hint="Without one, the plan is the longest glide."
        :fields="RECOVERY"
      />
    </div>
  </div>
  <NamedRows
    title="Keep-out zones"
    hint="Upright cylinders that the plan must fly around."
    noun="zone"
    :path="['glider', 'keepOut']"
    :columns="ZONE_COLUMNS"
    :starter="{ north: 100000, east: 20000, radius: 10000 }"
  />
</template>

<style scoped>
.table {
  grid-column: span 2;
}

.table .button {
  justify-content: flex-start;
}
</style>
