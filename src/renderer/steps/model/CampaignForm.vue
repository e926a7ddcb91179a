<script setup lang="ts">
import { computed, shallowRef, watchEffect } from 'vue';
import type { StudyOutline } from '../../../shared/api/responses';
import { inputLabel } from '../../../shared/figures/words';
import { isRecord } from '../../../shared/records';
import { DEFAULT_RELATIVE_ERROR } from '../../../shared/study/analysis';
import type { FieldSpec } from '../../fields/field';
import { NOTATIONS, type NotationName } from '../../fields/notation';
import FieldPanel from '../../forms/FieldPanel.vue';
import NamedRows, { type ColumnSpec } from '../../forms/NamedRows.vue';
import { useDraft } from '../../stores/draft';
import { useStudy } from '../../stores/study';

const [study, draft] = [useStudy(), useDraft()];

/** From the last valid text, so that columns do not vanish while a value is half typed. */
const coefficients = shallowRef<StudyOutline['coefficients']>([]);
watchEffect(() => study.check?.outline && (coefficients.value = study.check.outline.coefficients));

const inputs = computed(() => [...new Set(coefficients.value.flatMap((one) => one.inputs))]);

const uncertainty = computed((): FieldSpec[] => [
  ...coefficients.value.map(({ name }): FieldSpec => {
    const path = ['coefficients', name, 'error'];
    // A template's coefficient may have an absolute error that the template supplies, and that must stay.
    const keyed = isRecord(draft.get(path)) || (draft.template && draft.get(path) === undefined);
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

/** A facility takes from `design` whatever it leaves out. */
function facilityColumn(
  path: string[],
  label: string,
  otherwise: string,
  notation: NotationName = 'value',
  grow = 1,
): ColumnSpec {
  return {
    path,
    label,
    notation,
    grow,
    placeholder: NOTATIONS[notation].write(draft.get(['design', ...path])) || otherwise,
  };
}

const columns = computed(() => [
  ...inputs.value.map((input) =>
    facilityColumn(['candidates', input], `${inputLabel(input)} settings`, 'any', 'sweep', 1.7),
  ),
  facilityColumn(['cost'], 'Cost a point', '1'),
  facilityColumn(['setupCost'], 'Set-up cost', '0'),
  facilityColumn(['noise'], 'Noise (%)', '0', 'percent'),
  facilityColumn(['measures'], 'Measures', 'everything', 'names', 1.2),
]);

const terms = computed(() => [
  facilityColumn(['sweep'], 'Sweeps along', 'single points', 'words', 1.2),
  facilityColumn(['sweepCost'], 'Cost a sweep', '0'),
  facilityColumn(['setups'], 'Nested set-up costs', 'input: cost, input: cost', 'pairs', 2),
  facilityColumn(['repeats'], 'Runs of each', '1'),
  facilityColumn(['bias'], 'Bias (%)', '0', 'percent'),
  facilityColumn(['reads'], 'Sums that it reads', 'name: formula', 'pairs', 2),
]);

const LENGTH = ['design', 'length'];
const reach = computed((): FieldSpec[] => {
  const hint = 'How far from a test point its result still says something about the model.';
  if (draft.get(LENGTH) !== undefined && !isRecord(draft.get(LENGTH)))
    return [{ path: LENGTH, label: 'Reach of a test', hint }];
  return inputs.value.map((input) => ({
    path: [...LENGTH, input],
    label: `Reach in ${inputLabel(input)}`,
    placeholder: 'automatic',
    hint,
  }));
});

const testing = computed((): FieldSpec[] => [
  ...reach.value,
  {
    path: ['design', 'noise'],
    label: 'Noise',
    unit: '%, 1σ',
    notation: 'percent',
    placeholder: '0',
    hint: 'Of one measurement, unless its facility says otherwise.',
  },
  {
    path: ['design', 'timeLimit'],
    label: 'Time for a proof',
    unit: 's',
    placeholder: 'a moment',
    hint: 'How long the design may spend closing its optimality gap.',
  },
]);

const NOTES: FieldSpec[] = [
  { path: ['description'], label: 'Description, for the report', notation: 'words' },
  {
    path: ['illustrative'],
    label: 'What is made up, if anything: shown with every result',
    notation: 'words',
  },
];
</script>

<template>
  <NamedRows
    title="Test facilities"
    hint="Without one, any point can be tested. Write settings as “2, 3, 5” or “0 to 12 by 2”."
    noun="facility"
    :path="['facilities']"
    :columns
    :more="terms"
    :starter="{ cost: 1 }"
  />
  <div class="columns pairs">
    <FieldPanel
      title="Uncertainty"
      hint="How wrong the model may be before any test."
      :fields="uncertainty"
    />
    <FieldPanel title="Testing" hint="What one measurement teaches." :fields="testing" />
  </div>
  <FieldPanel title="Notes" :fields="NOTES" :across="2" />
</template>
