<script setup lang="ts">
import { STEPS } from '../../shared/api/steps';
import DataTable from '../controls/DataTable.vue';
import ModalDialog from '../controls/ModalDialog.vue';
import { MODIFIER } from './commands';

const rows = [
  ['Run the study', `${MODIFIER} Enter`],
  ['Cancel the run', `${MODIFIER} .`],
  ['Go to a step', `Alt 1 to Alt ${STEPS.length}`],
  ['Undo, redo', `${MODIFIER} Z, ${MODIFIER} Shift Z`],
  ['Search the library', `${MODIFIER} K`],
  ['Show or hide the library', `${MODIFIER} B`],
  ['Chart: move the cursor, or turn a 3-D view', 'Arrow keys, or drag'],
  ['Chart: zoom', `Drag a box, ${MODIFIER} wheel, + or −`],
  ['Chart: reset the view', 'Double-click, or 0'],
  ['Design map: choose the point under the cursor', 'Click, or Enter'],
];
</script>

<template>
  <ModalDialog title="Keyboard and mouse" :width="560">
    <DataTable :table="{ headings: ['Action', 'Keys'], rows }" />
  </ModalDialog>
</template>
