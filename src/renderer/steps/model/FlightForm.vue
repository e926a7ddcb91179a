<script setup lang="ts">
import { computed } from 'vue';
import { flightFields, zoneRows } from '../../fields/aircraft';
import FieldPanel from '../../forms/FieldPanel.vue';
import NamedRows from '../../forms/NamedRows.vue';
import { useFields } from '../../stores/fields';
import SegmentRows from './SegmentRows.vue';

const fields = useFields();
const panels = computed(() => flightFields(fields.view));
</script>

<template>
  <div class="columns pairs">
    <FieldPanel :panel="panels.start" />
    <FieldPanel :panel="panels.end" />
  </div>
  <SegmentRows />
  <div class="columns pairs">
    <div class="stack">
      <FieldPanel :panel="panels.recovery" />
      <NamedRows :rows="zoneRows(fields.view)" />
    </div>
    <FieldPanel :panel="panels.limits" />
  </div>
</template>
