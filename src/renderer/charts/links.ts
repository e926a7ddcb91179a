import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { DARK, LIGHT } from '../../shared/figures/chart/palette';
import type { Range } from '../../shared/figures/chart/ticks';
import { useScreen } from '../stores/screen';
import { useSettings } from '../stores/settings';
import { useStudy } from '../stores/study';

/** What the charts on one screen share. */
export const useChartLinks = defineStore('chart-links', () => {
  const [settings, screen, study] = [useSettings(), useScreen(), useStudy()];
  const palette = computed(() => (settings.dark ? DARK : LIGHT));
  const cursorTime = ref<number>();
  const timeZoom = ref<Range>();
  /** Names of the layers that were switched off in a legend. */
  const hidden = ref(new Set<string>());

  function toggle(name: string) {
    if (!hidden.value.delete(name)) hidden.value.add(name);
  }

  watch([() => screen.step, () => study.id], () => {
    [cursorTime.value, timeZoom.value] = [undefined, undefined];
    hidden.value.clear();
  });

  return { palette, cursorTime, timeZoom, hidden, toggle };
});
