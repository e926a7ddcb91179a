<script setup lang="ts">
import type { TextTable } from '../../shared/figures/words';

const { maxHeight = 420 } = defineProps<{ table: TextTable; maxHeight?: number }>();
</script>

<template>
  <div class="scroller" :style="{ maxHeight: `${maxHeight}px` }" tabindex="0">
    <table class="data-table">
      <thead>
        <tr>
          <th v-for="(heading, i) in table.headings" :key="i" scope="col">{{ heading }}</th>
          <td v-if="$slots.row" />
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, index) in table.rows" :key="index">
          <td v-for="(cell, i) in row" :key="i">{{ cell }}</td>
          <td v-if="$slots.row" class="actions"><slot name="row" :index="index" /></td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.scroller {
  overflow: auto;
}

.data-table td.actions {
  position: sticky;
  right: 0;
  width: 1%;
  background: var(--panel);
  padding: 0 4px;
  --control-height: 24px;
}

thead td {
  position: sticky;
  z-index: 1;
  top: 0;
  right: 0;
  background: var(--panel);
}
</style>
