<script setup lang="ts">
import { computed, shallowRef, watchEffect } from 'vue';
import type { StudyOutline } from '../../../shared/api/responses';
import { inputLabel } from '../../../shared/figures/words';
import { isRecord } from '../../../shared/records';
import { DEFAULT_RELATIVE_ERROR } from '../../../shared/study/analysis';
import { useDraft } from '../../stores/draft';
import { useStudy } from '../../stores/study';
import FieldPanel, { type FieldSpec } from './FieldPanel.vue';
import NamedRows, { type ColumnSpec } from './NamedRows.vue';

const [study, draft] = [useStudy(), useDraft()];

/** From the last valid text, so that columns do not vanish while a value is half typed. */
const coefficients = shallowRef<StudyOutline['coefficients']>([]);
watchEffect(() => study.check?.outline && (coefficients.value = study.check.outline.coefficients));

const uncertainty = computed((): FieldSpec[] => [
  ...coefficients.value.map(({ name }): FieldSpec => {
    const path = ['coefficients', name, 'error'];
    // A glider's coefficient may have an absolute error that the template supplies, and that must stay.
    const keyed = isRecord(draft.get(path)) || (draft.isGlider && draft.get(path) === undefined);
    const placeholder = String(100 * DEFAULT_RELATIVE_ERROR);
    return {
      path: keyed ? [...path, 'relative'] : path,
      label: `Error in ${name}`,
      unit: '%, 1σ',
      notation: 'percent',
      placeholder,
    };
  }),
  {
    path: ['tracking', 'controlWeight'],
    label: 'Price of feedback',
    placeholder: 'automatic',
    hint: 'Higher makes the controller gentler, and lets it stray further from the plan.',
  },
]);

const columns = computed((): ColumnSpec[] => [
  ...[...new Set(coefficients.value.flatMap(({ inputs }) => inputs))].map((input): ColumnSpec => ({
    path: ['candidates', input],
    label: `${inputLabel(input)} settings`,
    notation: 'sweep',
    placeholder: 'any',
    grow: 1.7,
  })),
  { path: ['cost'], label: 'Cost a point', placeholder: '1' },
  { path: ['setupCost'], label: 'Set-up cost', placeholder: '0' },
  { path: ['noise'], label: 'Noise (%)', notation: 'percent', placeholder: '0' },
  { path: ['measures'], label: 'Measures', notation: 'names', placeholder: 'everything', grow: 1.2 },
]);
</script>

<template>
  <NamedRows
    title="Test facilities"
    hint="Without one, any point can be tested. Write settings as “2, 3, 5” or “0 to 12 by 2”."
    noun="facility"
    :path="['facilities']"
    :columns
    :starter="{ cost: 1 }"
  />
  <div class="columns pairs">
    <FieldPanel
      title="Uncertainty"
      hint="How wrong the model may be before any test."
      :fields="uncertainty"
    />
    <FieldPanel
      title="Notes"
      :fields="[{ path: ['description'], label: 'Description, for the report', notation: 'words' }]"
      :across="1"
    />
  </div>
</template>
