<script setup lang="ts">
import { X } from 'lucide-vue-next';
import { shallowRef } from 'vue';
import { inputLabel, number, withUnit } from '../../../shared/figures/words';
import { mergeOptions, type TableOptions, type TableQuestion } from '../../../shared/table';
import type { ColumnSummary } from '../../../shared/table-samples';
import QuestionBox from './QuestionBox.vue';

defineProps<{
  questions: readonly TableQuestion[];
  /** Axes along which the table varies and the study does not. */
  spareAxes: ColumnSummary[];
  waiting: boolean;
}>();
const options = defineModel<TableOptions>({ required: true });

/** Each answer so far, with the options as they stood before it. */
const answers = shallowRef<{ label: string; before: TableOptions }[]>([]);

function answer(choice: TableQuestion['choices'][number]) {
  answers.value = [...answers.value, { label: choice.label, before: options.value }];
  options.value = mergeOptions(options.value, choice.options);
}

function hold({ name, unit }: ColumnSummary, event: Event) {
  const value = Number(new FormData(event.target as HTMLFormElement).get('value'));
  answer({
    label: `${inputLabel(name)} held at ${withUnit(value, unit, 6)}`,
    options: { fix: { [name]: value } },
  });
}

function takeBack(index: number) {
  options.value = answers.value[index].before;
  answers.value = answers.value.slice(0, index);
}

const askAbout = ({ name, unit, min, max }: ColumnSummary) =>
  `The table also varies with ${inputLabel(name)}, from ${number(min, 6)} to ${withUnit(max, unit, 6)}, and the study does not. At which value should it be held?`;
</script>

<template>
  <div v-if="answers.length > 0" class="row wrapping">
    <span class="muted small">Your answers</span>
    <span v-for="({ label }, i) in answers" :key="i" class="row chip">
      {{ label }}
      <button class="icon-button" :aria-label="`Take back ${label}`" @click="takeBack(i)"><X /></button>
    </span>
  </div>
  <QuestionBox v-for="{ cause, choices } in questions" :key="cause" :question="cause" :disabled="waiting">
    <button v-for="choice in choices" :key="choice.label" class="button" @click="answer(choice)">
      {{ choice.label }}
    </button>
    <span v-if="choices.length === 0" class="muted"
      >Settle it with the columns or the reading options below.</span
    >
  </QuestionBox>
  <QuestionBox v-for="axis in spareAxes" :key="axis.name" :question="askAbout(axis)" :disabled="waiting">
    <form class="row" @submit.prevent="hold(axis, $event)">
      <input
        name="value"
        type="number"
        step="any"
        required
        :min="axis.min"
        :max="axis.max"
        :aria-label="`Value of ${axis.name}`"
      />
      <button class="button">Hold it there</button>
    </form>
  </QuestionBox>
</template>

<style scoped>
input {
  width: 110px;
}
</style>
