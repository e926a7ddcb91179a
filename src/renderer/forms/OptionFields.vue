<script setup lang="ts">
import { isRecord } from '../../shared/records';
import type { ImportOptions } from '../../shared/table';
import LazyInput from '../controls/LazyInput.vue';
import { NOTATIONS } from '../fields/notation';
import { OPTIONS, type OptionKey } from '../fields/options';

/** Fields for some of the options that say how a file is read. */
defineProps<{ keys: readonly OptionKey[] }>();
const options = defineModel<ImportOptions>({ required: true });

const notationOf = (key: OptionKey) => NOTATIONS[OPTIONS[key].notation ?? 'words'];

function set(key: OptionKey, text: string) {
  const { label, notation, placeholder } = OPTIONS[key];
  const value = text === '' ? undefined : notationOf(key).read(text);
  if (notation === 'pairs' && value !== undefined && !isRecord(value))
    throw new Error(`“${label}” takes names with their values, ${placeholder}.`);
  options.value = { ...options.value, [key]: value };
}
</script>

<template>
  <div class="fields">
    <slot />
    <label v-for="key in keys" :key class="field">
      <span class="clipped">{{ OPTIONS[key].label }}</span>
      <select
        v-if="OPTIONS[key].choices"
        :aria-label="OPTIONS[key].label"
        :data-option="key"
        :value="options[key] ?? ''"
        @change="set(key, ($event.target as HTMLSelectElement).value)"
      >
        <option value="">automatic</option>
        <option v-for="(text, value) in OPTIONS[key].choices" :key="value" :value>{{ text }}</option>
      </select>
      <LazyInput
        v-else
        :data-option="key"
        :placeholder="OPTIONS[key].placeholder"
        :text="notationOf(key).write(options[key])"
        @commit="set(key, $event)"
      />
    </label>
  </div>
</template>

<style scoped>
.fields {
  grid-template-columns: repeat(auto-fill, minmax(160px, 1fr));
}
</style>
