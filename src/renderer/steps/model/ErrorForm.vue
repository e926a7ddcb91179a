<script setup lang="ts">
import { X } from 'lucide-vue-next';
import { computed } from 'vue';
import type { Origin } from '../../../shared/study/origins';
import { errorGrid, originEdits, originOf, statesError, tabledNames, UNANSWERED } from '../../fields/errors';
import { markOf } from '../../fields/reveal';
import FieldGrid from '../../forms/FieldGrid.vue';
import OriginChoice from '../../forms/OriginChoice.vue';
import { useDraft } from '../../stores/draft';
import { useFields } from '../../stores/fields';

const [draft, fields] = [useDraft(), useFields()];
const tabled = computed(() => tabledNames(fields.view));
const origin = computed({
  get: (): Origin | '' => originOf(draft, tabled.value) ?? '',
  set: (chosen) => chosen && draft.edit(originEdits(draft, tabled.value, chosen)),
});
const isLeftOver = (name: string) =>
  fields.view.coefficients.length > 0 && !fields.view.coefficients.some((one) => one.name === name);
</script>

<template>
  <FieldGrid :grid="errorGrid(fields.view)">
    <OriginChoice
      v-if="tabled.length > 0"
      v-model="origin"
      :otherwise="statesError(draft) ? 'An answer replaces the relative errors below.' : UNANSWERED"
    />
    <p v-if="fields.view.coefficients.length === 0" class="muted">
      {{
        draft.template ? 'The coefficients appear here once the tables are in.' : 'Nothing is uncertain yet.'
      }}
    </p>
    <template #beside="{ row: name }">
      <button
        v-if="isLeftOver(name)"
        class="icon-button"
        :aria-label="`Remove ${name}`"
        title="The vehicle no longer has it. Remove"
        :data-key="markOf(['coefficients', name])"
        @click="draft.edit([draft.removal(['coefficients', name])])"
      >
        <X />
      </button>
    </template>
  </FieldGrid>
</template>
