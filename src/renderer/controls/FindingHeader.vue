<script setup lang="ts">
import type { Fact, Finding } from '../../shared/figures/words';

defineProps<{ finding: Finding; facts?: Fact[] }>();
</script>

<template>
  <header class="finding">
    <div class="words" :class="finding.tone">
      <h2 data-testid="finding">{{ finding.text }}</h2>
      <p v-if="finding.detail" class="muted">{{ finding.detail }}</p>
    </div>
    <dl v-if="facts?.length">
      <div v-for="fact in facts" :key="fact.label" :title="fact.hint">
        <dt class="muted">{{ fact.label }}</dt>
        <dd>{{ fact.value }}</dd>
      </div>
    </dl>
    <slot />
  </header>
</template>

<style scoped>
.finding {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 8px 28px;
}

.words {
  flex: 1 1 440px;
  min-width: 0;
  padding-left: 11px;
  border-left: 3px solid var(--accent);
  overflow-wrap: anywhere;
}

.good {
  border-color: var(--good);
}

.warning {
  border-color: var(--warning);
}

.failed {
  border-color: var(--failed);
}

h2 {
  font-size: 16px;
  letter-spacing: -0.011em;
  line-height: 1.35;
}

p {
  margin-top: 2px;
  white-space: pre-line;
}

dl {
  display: flex;
  flex-wrap: wrap;
  gap: 4px 20px;
}

dt {
  font-size: 11px;
}

dd {
  font-variant-numeric: tabular-nums;
  font-weight: 600;
}
</style>
