<script setup lang="ts">
import { computed } from 'vue';
import type { Fact, Finding } from '../../shared/figures/words';
import MessageText from './MessageText.vue';
import WarningList from './WarningList.vue';

const { finding, caveats = [] } = defineProps<{
  finding: Finding;
  facts?: Fact[];
  /** Warnings that undermine it. They stand beside it, and it is not green while there is one. */
  caveats?: readonly string[];
}>();
const tone = computed(() => (finding.tone === 'good' && caveats.length > 0 ? 'warning' : finding.tone));
</script>

<template>
  <header class="finding">
    <div class="words" :class="tone" :data-tone="tone">
      <h2 data-testid="finding"><MessageText :text="finding.text" /></h2>
      <p v-if="finding.detail" class="muted"><MessageText :text="finding.detail" /></p>
    </div>
    <dl v-if="facts?.length">
      <div v-for="fact in facts" :key="fact.label" :title="fact.hint">
        <dt class="muted">{{ fact.label }}</dt>
        <dd>{{ fact.value }}</dd>
      </div>
    </dl>
    <slot />
    <WarningList class="caveats" data-testid="caveats" :warnings="caveats" />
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

.finding > .caveats {
  flex: 1 0 100%;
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
