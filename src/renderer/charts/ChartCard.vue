<script setup lang="ts">
import { Download, Maximize2, RotateCcw } from 'lucide-vue-next';
import { computed, ref, watch } from 'vue';
import type { Figure } from '../../shared/figures/chart/figure';
import { LIGHT } from '../../shared/figures/chart/palette';
import ActionMenu from '../controls/ActionMenu.vue';
import ModalDialog from '../controls/ModalDialog.vue';
import { useDraft } from '../stores/draft';
import { useNotices } from '../stores/notices';
import ChartCanvas from './ChartCanvas.vue';
import ChartLegend from './ChartLegend.vue';
import { useChartLinks } from './links';
import type { Spot } from './readout';
import { useViewpoint } from './viewpoint';

const { figure, height = 240 } = defineProps<{
  figure: Figure;
  /** The least, in pixels. The chart grows with the window, and to fill its row. */
  height?: number;
  /** The section around it shows one legend for all its charts. */
  sharedLegend?: boolean;
  pickable?: boolean;
}>();
const emit = defineEmits<{ pick: [spot: Spot] }>();

const [links, notices, draft] = [useChartLinks(), useNotices(), useDraft()];
const viewpoint = useViewpoint(() => figure);
const enlarged = ref(false);
/** Menus are slow to set up, so each waits for its chart. */
const drawn = ref(false);
const shown = computed(() => ({
  ...figure,
  layers: figure.layers.filter(
    ({ name, kind, unlisted }) => unlisted || kind === 'map' || !links.hidden.has(name),
  ),
}));
/** Room for the name of every bar. */
const rowsHeight = computed(() => 47 + 14 * (figure.y.categories?.length ?? 0));
const note = computed(() => figure.note ?? (figure.z ? 'Drag to rotate.' : undefined));
watch([() => figure.x.label, () => figure.y.label], () => figure.x.time || viewpoint.reset());

/** Pictures go into documents, so they are light whatever the theme. */
const exports = (['png', 'svg', 'csv'] as const).map((format) => ({
  label: `Save as ${format.toUpperCase()}`,
  run() {
    const { zoom, camera, magnification } = viewpoint;
    const title = figure.title + (draft.illustrative ? ' (illustrative)' : '');
    const view = { width: 880, height: 520, palette: LIGHT, zoom, camera, magnification };
    import('./export')
      .then(({ exportFigure }) => exportFigure({ ...shown.value, title }, view, format))
      .catch(notices.report);
  },
}));
</script>

<template>
  <figure class="panel card" :aria-label="figure.title">
    <figcaption class="row">
      <h3 class="clipped" :title="figure.title">{{ figure.title }}</h3>
      <div class="row push options"><slot name="tools" /></div>
      <div v-if="drawn" class="row tools">
        <button
          v-if="viewpoint.moved"
          class="icon-button"
          aria-label="Reset view"
          title="Reset view"
          @click="viewpoint.reset()"
        >
          <RotateCcw />
        </button>
        <button class="icon-button rare" aria-label="Enlarge" title="Enlarge" @click="enlarged = true">
          <Maximize2 />
        </button>
        <ActionMenu :entries="exports">
          <button class="icon-button rare" aria-label="Save chart" title="Save chart"><Download /></button>
        </ActionMenu>
      </div>
    </figcaption>
    <ChartLegend v-if="!sharedLegend" class="inset" :figures="[figure]" />
    <div
      class="plot"
      :style="{ minHeight: `max(${rowsHeight}px, clamp(${height}px, ${height / 7.8}vh, ${1.5 * height}px))` }"
    >
      <ChartCanvas :figure="shown" :viewpoint :pickable @pick="emit('pick', $event)" @drawn="drawn = true" />
      <slot />
    </div>
    <p v-if="note" class="muted inset note">{{ note }}</p>
    <ModalDialog
      v-if="enlarged"
      :title="figure.title"
      :description="note"
      :width="1600"
      @close="enlarged = false"
    >
      <ChartLegend :figures="[figure]" />
      <ChartCanvas :figure="shown" :viewpoint style="height: calc(95vh - 135px)" />
    </ModalDialog>
  </figure>
</template>

<style scoped>
.card {
  display: flex;
  flex-direction: column;
  padding-bottom: 4px;
}

figcaption {
  height: 32px;
  padding: 2px 4px 0 12px;
  --control-height: 24px;
}

.tools {
  gap: 0;
}

.tools .lucide {
  width: 13px;
  height: 13px;
}

.card:not(:hover, :focus-within) .rare {
  opacity: 0.55;
}

.inset {
  padding: 0 12px 2px;
}

.note {
  font-size: 11.5px;
  overflow-wrap: anywhere;
}

.plot {
  position: relative;
  display: grid;
  flex: 1;
}
</style>
