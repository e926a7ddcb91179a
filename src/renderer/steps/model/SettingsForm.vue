<script setup lang="ts">
import { computed } from 'vue';
import FoldBox from '../../controls/FoldBox.vue';
import { settingFields } from '../../fields/settings';
import FieldGrid from '../../forms/FieldGrid.vue';
import FieldPanel from '../../forms/FieldPanel.vue';
import { useFields } from '../../stores/fields';

const fields = useFields();
const settings = computed(() => settingFields(fields.view));
</script>

<template>
  <FieldPanel :panel="settings.notes" />
  <FoldBox title="Feedback and solver" hint="Weights, scales, outliers, the sensitivity grid and the planner">
    <div class="columns pairs">
      <FieldPanel v-for="panel in settings.panels" :key="panel.title" :panel />
      <FieldGrid v-for="grid in settings.grids" :key="grid.title" :grid />
    </div>
  </FoldBox>
</template>
