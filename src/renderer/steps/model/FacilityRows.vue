<script setup lang="ts">
import { X } from 'lucide-vue-next';
import { computed } from 'vue';
import FoldBox from '../../controls/FoldBox.vue';
import LazyInput from '../../controls/LazyInput.vue';
import PanelBox from '../../controls/PanelBox.vue';
import { budgetFields, offerOf } from '../../fields/campaign';
import type { FieldSpec } from '../../fields/field';
import LabelledField from '../../forms/LabelledField.vue';
import ProblemLines from '../../forms/ProblemLines.vue';
import { useDraft } from '../../stores/draft';
import { useFields } from '../../stores/fields';

const [draft, fields] = [useDraft(), useFields()];
const names = computed(() => draft.keys(['facilities']));

/** The last row is blank, and becomes a facility when anything is typed into it. */
const offers = computed(() => {
  let count = names.value.length + 1;
  while (names.value.includes(`Tunnel ${count}`)) count++;
  return [...names.value, `Tunnel ${count}`].map((name) => offerOf(fields.view, name));
});
const common = computed(() => {
  const { main, more, name } = offerOf(fields.view, null);
  return { name, fields: [...main, ...more] };
});

const budget = computed(() => budgetFields(fields.view));

const stated = (some: FieldSpec[]) => some.filter(({ path }) => draft.get(path) !== undefined);
/** What a fold holds is said beside it, so that nothing in force is out of sight. */
const summary = (some: FieldSpec[], otherwise: string) =>
  stated(some).length > 0
    ? `Given: ${stated(some)
        .map(({ label }) => label.toLowerCase())
        .join(', ')}`
    : otherwise;

function rename(from: string, to: string) {
  if (!to || to === from) return;
  if (names.value.includes(from)) draft.rename(['facilities'], from, to);
  else if (names.value.includes(to)) throw new Error(`The name “${to}” is taken.`);
  else draft.edit([{ path: ['facilities', to], value: {} }]);
}
</script>

<template>
  <PanelBox
    title="Test facilities"
    :hint="`Type into the blank row to add one. Write settings as “2, 3, 5” or “0 to 12 by 2”.${names.length > 0 ? '' : ' Without one, any point can be tested.'}`"
  >
    <div
      v-for="({ name, path, main, more }, i) in offers"
      :key="i"
      class="stack offer"
      :class="{ blank: i === names.length }"
    >
      <div class="row top">
        <div class="fields">
          <label class="field">
            <span>{{ i === names.length ? 'New facility' : 'Name' }}</span>
            <LazyInput
              class="name"
              :aria-label="`Name of ${name}`"
              :text="i === names.length ? '' : name"
              :placeholder="name"
              @commit="rename(name, $event)"
            />
          </label>
          <LabelledField v-for="field in main" :key="field.label" :field :row="name" />
        </div>
        <button
          class="icon-button"
          :aria-label="`Remove ${name}`"
          title="Remove"
          @click="draft.edit([draft.removal(path)])"
        >
          <X />
        </button>
      </div>
      <FoldBox
        v-if="i < names.length"
        title="More terms"
        :hint="summary(more, 'Noise, bias, repeats, forbidden regions, nested set-ups')"
      >
        <div class="fields">
          <LabelledField v-for="field in more" :key="field.label" :field :row="name" />
        </div>
      </FoldBox>
      <ProblemLines :paths="[path]" />
    </div>
    <FoldBox
      title="Terms for every facility"
      :hint="summary(common.fields, 'Also for a study that lists none')"
    >
      <div class="fields">
        <LabelledField v-for="field in common.fields" :key="field.label" :field :row="common.name" />
      </div>
    </FoldBox>
    <div class="row budget">
      <LabelledField v-for="field in budget" :key="field.label" :field />
      <p class="muted small">
        The budget is for one round. Left empty, it is the price of about six typical points or sweeps, with
        three set-ups.
      </p>
    </div>
    <ProblemLines :paths="[...common.fields, ...budget].map(({ path }) => path)" />
  </PanelBox>
</template>

<style scoped>
.offer {
  gap: 6px;
  padding-bottom: 10px;
  border-bottom: 1px solid var(--line);
}

.top {
  align-items: flex-end;
  gap: 4px;
}

.top .fields {
  flex: 1;
  grid-template-columns: repeat(auto-fit, minmax(108px, 1fr));
}

.budget {
  align-items: flex-end;
}

.budget .field {
  flex: 0 0 150px;
}

.budget p {
  padding-bottom: 5px;
}

.name {
  font-weight: 600;
}

.blank :deep(:is(input, select)) {
  border-style: dashed;
}

.blank .icon-button {
  visibility: hidden;
}
</style>
