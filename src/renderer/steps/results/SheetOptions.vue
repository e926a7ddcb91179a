<script setup lang="ts">
import { computed } from 'vue';
import type { ImportOptions } from '../../../shared/table';
import { OPTION_KEYS } from '../../fields/options';
import OptionFields from '../../forms/OptionFields.vue';

const { isWorkbook } = defineProps<{ facilities: string[]; isWorkbook: boolean }>();
const facility = defineModel<string | undefined>('facility');
const options = defineModel<ImportOptions>({ required: true });

/** Results are rows as they were measured, never a model to sample or a sweep to tidy. */
const FOR_TABLES = ['sample', 'drift', 'branch'];
const keys = computed(() =>
  OPTION_KEYS.filter((key) => !FOR_TABLES.includes(key) && (isWorkbook || key !== 'sheet')),
);
</script>

<template>
  <OptionFields v-model="options" :keys>
    <label v-if="facilities.length > 1" class="field">
      <span>Facility, for rows that name none</span>
      <select v-model="facility">
        <option v-for="name in facilities" :key="name" :value="name">{{ name }}</option>
      </select>
    </label>
  </OptionFields>
</template>
