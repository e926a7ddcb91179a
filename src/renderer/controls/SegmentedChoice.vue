<script setup lang="ts" generic="Value extends string">
import { useId } from 'vue';

defineProps<{ label: string; options: { value: Value; label: string }[] }>();
const chosen = defineModel<Value>({ required: true });
const group = useId();
</script>

<template>
  <div class="segments" role="radiogroup" :aria-label="label">
    <label v-for="option in options" :key="option.value">
      <input v-model="chosen" type="radio" :name="group" :value="option.value" />
      {{ option.label }}
    </label>
  </div>
</template>

<style scoped>
.segments {
  display: inline-flex;
  flex: none;
  height: var(--control-height);
  padding: 2px;
  border-radius: 6px;
  background: var(--hover);
}

label {
  position: relative;
  display: flex;
  align-items: center;
  padding: 0 10px;
  border-radius: 4px;
  color: var(--muted);
  font-weight: 500;
  white-space: nowrap;
}

label:has(:checked) {
  background: var(--raised);
  box-shadow: 0 0 0 1px var(--line);
  color: var(--text);
}

label:has(:focus-visible) {
  outline: 2px solid var(--accent);
}

label > input[type='radio'] {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  margin: 0;
  opacity: 0;
  cursor: pointer;
}
</style>
