<script setup lang="ts">
import { computed } from 'vue';
import { isRecord } from '../../../shared/records';
import type { ImportOptions } from '../../../shared/table';
import LazyInput from '../../controls/LazyInput.vue';
import { NOTATIONS } from '../../fields/notation';

defineProps<{ facilities: string[]; isWorkbook: boolean }>();
const facility = defineModel<string | undefined>('facility');
const options = defineModel<ImportOptions>({ required: true });

const set = (key: keyof ImportOptions, value: unknown) =>
  (options.value = { ...options.value, [key]: value || undefined });

/** Those without a control of their own, in the notation of a study file. */
const others = computed(() => {
  const rest = Object.entries(options.value).filter(([key]) => !['sheet', 'angles', 'negate'].includes(key));
  return rest.length > 0 ? NOTATIONS.value.write(Object.fromEntries(rest)).slice(1, -1).trim() : '';
});

function setOthers(text: string) {
  const given = NOTATIONS.value.read(`{ ${text} }`);
  if (!isRecord(given)) throw new Error('Write options as in a study file, such as where: { flap: 0 }.');
  const { sheet, angles, negate } = options.value;
  options.value = { sheet, angles, negate, ...given };
}
</script>

<template>
  <div class="fields">
    <label v-if="facilities.length > 1" class="field">
      <span>Facility, for rows that name none</span>
      <select v-model="facility">
        <option v-for="name in facilities" :key="name" :value="name">{{ name }}</option>
      </select>
    </label>
    <label v-if="isWorkbook" class="field">
      <span>Worksheet</span>
      <LazyInput placeholder="automatic" :text="options.sheet" @commit="set('sheet', $event)" />
    </label>
    <label class="field">
      <span>Unlabelled angles</span>
      <select
        :value="options.angles ?? ''"
        @change="set('angles', ($event.target as HTMLSelectElement).value)"
      >
        <option value="">as in the study</option>
        <option value="deg">degrees</option>
        <option value="rad">radians</option>
      </select>
    </label>
    <label class="field">
      <span>Negate columns</span>
      <LazyInput
        :text="NOTATIONS.names.write(options.negate)"
        @commit="set('negate', $event && NOTATIONS.names.read($event))"
      />
    </label>
    <label class="field" style="grid-column: span 3">
      <span>Other options</span>
      <LazyInput
        placeholder="such as where: { flap: 0 }, rename: { Lift: CL }"
        :text="others"
        @commit="setOthers"
      />
    </label>
  </div>
</template>
