<script setup lang="ts">
import { X } from 'lucide-vue-next';
import { inputLabel, number, withUnit } from '../../../shared/figures/words';
import type { ColumnSummary } from '../../../shared/table-samples';
import { readNumber } from '../../fields/quantities';
import QuestionBox from './QuestionBox.vue';
import { causeOfHolding, type Answer, type TableFile } from './table-file';

defineProps<{ file: TableFile }>();
const answers = defineModel<readonly Answer[]>({ required: true });

const answer = (given: Answer) => (answers.value = [...answers.value, given]);

function hold(axis: ColumnSummary, event: Event) {
  const { name, unit, min, max } = axis;
  const input = (event.target as HTMLFormElement).elements.namedItem('value') as HTMLInputElement;
  const value = readNumber(input.value, unit);
  if (value !== undefined && value >= min && value <= max) {
    const label = `${inputLabel(name)} held at ${withUnit(value, unit, 6)}`;
    return answer({ cause: causeOfHolding(axis), label, options: { fix: { [name]: value } } });
  }
  input.setCustomValidity(`Give a number from ${number(min, 6)} to ${number(max, 6)}.`);
  input.reportValidity();
}

const askAbout = ({ name, unit, min, max }: ColumnSummary) =>
  `The table also varies with ${inputLabel(name)}, from ${number(min, 6)} to ${withUnit(max, unit, 6)}, and the study does not. At which value should it be held?`;
</script>

<template>
  <div v-if="answers.length > 0" class="row wrapping">
    <span class="muted small">Your answers</span>
    <span v-for="({ label }, i) in answers" :key="i" class="row chip">
      {{ label }}
      <button class="icon-button" :aria-label="`Take back ${label}`" @click="answers = answers.slice(0, i)">
        <X />
      </button>
    </span>
  </div>
  <QuestionBox
    v-for="{ cause, choices } in file.questions"
    :key="cause"
    :question="cause"
    :disabled="file.waiting"
  >
    <button
      v-for="choice in choices"
      :key="choice.label"
      class="button"
      @click="answer({ cause, ...choice })"
    >
      {{ choice.label }}
    </button>
    <span v-if="choices.length === 0" class="muted"
      >Settle it with the columns or the reading options below.</span
    >
  </QuestionBox>
  <QuestionBox
    v-for="axis in file.spareAxes"
    :key="axis.name"
    :question="askAbout(axis)"
    :disabled="file.waiting"
  >
    <form class="row" @submit.prevent="hold(axis, $event)">
      <input
        name="value"
        type="text"
        autocomplete="off"
        :aria-label="`Value of ${axis.name}`"
        @input="($event.target as HTMLInputElement).setCustomValidity('')"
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
