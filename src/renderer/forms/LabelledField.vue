<script setup lang="ts">
import { titleOf, type FieldSpec } from '../fields/field';
import FieldControl from './FieldControl.vue';

defineProps<{ field: FieldSpec; row?: string }>();
</script>

<template>
  <component
    :is="field.tabular ? 'div' : 'label'"
    class="field"
    :title="field.hint"
    :style="{ gridColumn: `span ${field.span ?? 1}` }"
  >
    <span class="clipped">{{ titleOf(field) }}</span>
    <FieldControl :field :row />
  </component>
</template>
