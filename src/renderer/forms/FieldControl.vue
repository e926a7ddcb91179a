<script setup lang="ts">
import { computed } from 'vue';
import { titleOf, type FieldSpec } from '../fields/field';
import FormulaOrTable from './FormulaOrTable.vue';
import StudyChoice from './StudyChoice.vue';
import StudyInput from './StudyInput.vue';

/** The control that suits a field. `row` names the row of a table that it is in. */
const { field, row } = defineProps<{ field: FieldSpec; row?: string }>();

const name = computed(() => (row === undefined ? field.label : `${row}: ${field.label}`));
const label = computed(() => (row === undefined ? titleOf(field) : name.value));
</script>

<template>
  <StudyChoice
    v-if="field.choices"
    :path="field.path"
    :choices="field.choices"
    :keep="field.keep"
    :aria-label="label"
  />
  <FormulaOrTable v-else-if="field.tabular" :field :name :label />
  <StudyInput
    v-else
    :path="field.path"
    :keep="field.keep"
    :unit="field.unit"
    :inputs="field.inputs"
    :notation="field.notation"
    :placeholder="field.placeholder"
    :aria-label="label"
  />
</template>
