<script setup lang="ts">
import { EVIDENCE, EVIDENCE_LIMIT, ORIGINS, type Origin } from '../../shared/study/origins';
import SegmentedChoice from '../controls/SegmentedChoice.vue';

/** `otherwise` is what holds while there is no answer. */
defineProps<{ otherwise: string }>();
const origin = defineModel<Origin | ''>({ required: true });

const QUESTION = 'Where did the table come from?';
const OPTIONS = ORIGINS.map((value) => ({ value, label: EVIDENCE[value].label }));
</script>

<template>
  <div>
    <div class="row wrapping">
      <strong>{{ QUESTION }}</strong>
      <SegmentedChoice v-model="origin" :label="QUESTION" :options="OPTIONS" />
    </div>
    <p class="muted small" data-testid="origin">
      {{
        origin
          ? `${EVIDENCE[origin].basis} Leadline proposes the same, and as much as in the moment for any other coefficient. ${EVIDENCE_LIMIT}`
          : otherwise
      }}
    </p>
  </div>
</template>

<style scoped>
strong {
  font-weight: 600;
}

p {
  margin-top: 4px;
}
</style>
