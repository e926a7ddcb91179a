import { computed, ref, type WritableComputedRef } from 'vue';

/** The user's pick for as long as it is on offer, and otherwise `fallback` or the first option. */
export function useChoice<Value>(
  options: () => readonly Value[],
  fallback?: () => Value,
): WritableComputedRef<Value> {
  const picked = ref<Value>();
  return computed({
    get: () => options().find((option) => option === picked.value) ?? fallback?.() ?? options()[0],
    set: (value) => (picked.value = value),
  });
}
