<script setup lang="ts">
import { computed } from 'vue';
import type { TablePreview } from '../../../shared/table';

const { rows } = defineProps<{ rows: TablePreview }>();

/** A title or a comment has far fewer cells than the data, and reads better as one line. */
const width = computed(() => Math.max(...rows.map((row) => row.length)));
const isProse = (row: string[]) => row.length === 1 || row.length < width.value / 2;
</script>

<template>
  <div tabindex="0" aria-label="The first rows of the file">
    <table>
      <tbody>
        <tr v-for="(row, i) in rows" :key="i">
          <td v-if="isProse(row)" class="muted" :colspan="width">{{ row.join(' ') }}</td>
          <td v-for="(cell, j) in row" v-else :key="j">{{ cell }}</td>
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
