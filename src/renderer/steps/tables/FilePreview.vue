<script setup lang="ts">
import type { TablePreview } from '../../../shared/table';

defineProps<{ rows: TablePreview }>();
</script>

<template>
  <div tabindex="0" aria-label="The first rows of the file">
    <table>
      <tbody>
        <tr v-for="(row, i) in rows" :key="i">
          <td v-for="(cell, j) in row" :key="j" :colspan="row.length === 1 ? 99 : undefined">{{ cell }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
table {
  margin: 4px;
  border-collapse: collapse;
  font: 11.5px/1.7 var(--mono);
  white-space: pre;
}

td {
  padding: 0 8px;
}

td + td {
  border-left: 1px solid var(--line);
}
</style>
