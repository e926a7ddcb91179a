<script setup lang="ts">
import type { TableSummary } from '../../../shared/table-samples';
import type { Source } from './sources';

defineProps<{ table: TableSummary }>();
const sources = defineModel<Source[]>({ required: true });
</script>

<template>
  <p v-if="sources.length === 0" class="muted">
    This study has no coefficient to take a table. Add one in the Model step first.
  </p>
  <div v-for="source in sources" :key="source.coefficient" class="row wrapping">
    <label class="inline-field">
      <span
        ><strong>{{ source.coefficient }}</strong> comes from</span
      >
      <select v-model="source.column" :aria-label="`Column for ${source.coefficient}`">
        <option :value="undefined">what it has now</option>
        <option v-for="{ name } in table.coefficients" :key="name" :value="name">{{ name }}</option>
      </select>
    </label>
    <template v-if="source.column">
      <label v-for="link in source.links" :key="link.input" class="inline-field">
        <span>{{ link.input }} is</span>
        <select v-model="link.axis" :aria-label="`Axis for ${link.input} of ${source.coefficient}`">
          <option :value="undefined">not in the table</option>
          <option v-for="{ name } in table.axes" :key="name" :value="name">{{ name }}</option>
        </select>
      </label>
    </template>
  </div>
</template>

<style scoped>
strong {
  color: var(--text);
}
</style>
