<script setup lang="ts">
import { computed } from 'vue';
import PanelBox from '../controls/PanelBox.vue';
import { useDraft } from '../stores/draft';
import type { FieldSpec } from '../fields/field';
import FormulaOrTable from './FormulaOrTable.vue';
import StudyChoice from './StudyChoice.vue';
import StudyInput from './StudyInput.vue';

const { fields, across = 3 } = defineProps<{
  title: string;
  hint?: string;
  fields: FieldSpec[];
  across?: number;
}>();

const draft = useDraft();
const labelOf = ({ label, unit }: FieldSpec) => (unit ? `${label} (${unit})` : label);
const problems = computed(() =>
  fields.flatMap(({ path, label }) => draft.problemsAt(path).map(({ message }) => `${label}: ${message}`)),
);
</script>

<template>
  <PanelBox :title :hint>
    <template #actions><slot name="actions" /></template>
    <div
      v-if="fields.length > 0 || $slots.default"
      class="fields"
      :style="{ gridTemplateColumns: `repeat(${across}, minmax(0, 1fr))` }"
    >
      <component
        :is="field.tabular ? 'div' : 'label'"
        v-for="field in fields"
        :key="field.path.join('.')"
        class="field"
        :title="field.hint"
        :style="{ gridColumn: `span ${field.span ?? 1}` }"
      >
        <span class="clipped">{{ labelOf(field) }}</span>
        <StudyChoice
          v-if="field.choices"
          :path="field.path"
          :choices="field.choices"
          :aria-label="field.label"
        />
        <FormulaOrTable v-else-if="field.tabular" :field :label="labelOf(field)" />
        <StudyInput
          v-else
          :path="field.path"
          :keep="field.keep"
          :notation="field.notation"
          :placeholder="field.placeholder"
        />
      </component>
      <slot />
    </div>
    <p v-for="problem in problems" :key="problem" class="problem">{{ problem }}</p>
  </PanelBox>
</template>
