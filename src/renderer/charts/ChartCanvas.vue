<script setup lang="ts">
import { computed, onBeforeUnmount, onMounted, shallowRef, useTemplateRef, watch } from 'vue';
import type { Figure } from '../../shared/figures/chart/figure';
import type { Size } from '../../shared/figures/chart/frame';
import { drawFigure, type Drawing } from '../../shared/figures/chart/option';
import type { Point } from '../../shared/figures/chart/scene';
import { clamp } from '../../shared/numbers';
import ChartReadout from './ChartReadout.vue';
import { init, type EChartsType } from './engine';
import { useChartLinks } from './links';
import { cancelDrawing, drawSoon } from './queue';
import { cursorDots, readAtPixel, spotAt, type Spot } from './readout';
import type { Viewpoint } from './viewpoint';

const props = defineProps<{ figure: Figure; viewpoint: Viewpoint; pickable?: boolean }>();
const emit = defineEmits<{ pick: [spot: Spot]; drawn: [] }>();

const SMALLEST_BOX = 6;
const ARROWS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const ZOOM_KEYS: Record<string, number> = { '+': 1.4, '=': 1.4, '-': 1 / 1.4 };

const links = useChartLinks();
const surface = useTemplateRef('surface');
const size = shallowRef<Size>();
const pointer = shallowRef<Point>();
const dragStart = shallowRef<Point>();

const view = computed(() => {
  const { zoom, camera, magnification } = props.viewpoint;
  return size.value && { ...size.value, palette: links.palette, zoom, camera, magnification };
});
/** What is on the canvas now, and the figure that it came from. */
const drawing = shallowRef<Drawing & { source: Figure }>();

let chart: EChartsType | undefined;
const observer = new ResizeObserver(([{ contentRect }]) => {
  if (contentRect.width > 0)
    size.value = { width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) };
});
onMounted(() => surface.value && observer.observe(surface.value));
onBeforeUnmount(() => {
  observer.disconnect();
  cancelDrawing(draw);
  chart?.dispose();
});
watch([() => props.figure, view], () => drawSoon(draw));

function draw() {
  if (!view.value || !size.value) return;
  drawing.value = { ...drawFigure(props.figure, view.value), source: props.figure };
  // The option places everything in pixels, so a new size starts afresh rather than stretching the old drawing.
  if (chart?.getWidth() !== size.value.width || chart.getHeight() !== size.value.height) {
    chart?.dispose();
    chart = init(surface.value, null, size.value);
  }
  chart.setOption(drawing.value.option, { notMerge: true });
  emit('drawn');
}

const readout = computed(() =>
  drawing.value && pointer.value && !dragStart.value
    ? readAtPixel(drawing.value.source, drawing.value, pointer.value, links.palette)
    : undefined,
);
watch(readout, (now, before) => {
  if (now?.time !== undefined || links.cursorTime === before?.time) links.cursorTime = now?.time;
});
const spot = computed(
  () => props.pickable && drawing.value && pointer.value && spotAt(drawing.value, pointer.value),
);
const dots = computed(() =>
  drawing.value && links.cursorTime !== undefined
    ? cursorDots(drawing.value, links.cursorTime, links.palette)
    : [],
);
const cursorX = computed(() => {
  const { frame } = drawing.value ?? {};
  if (!frame || !props.figure.x.time || links.cursorTime === undefined) return undefined;
  const x = frame.x.pixelOf(links.cursorTime);
  return x >= frame.left && x <= frame.left + frame.width ? x : undefined;
});
const box = computed(() => {
  const [from, to, frame] = [dragStart.value, pointer.value, drawing.value?.frame];
  if (!from || !to || !frame || props.figure.z) return undefined;
  const across = { x: Math.min(from[0], to[0]), width: Math.abs(to[0] - from[0]) };
  if (props.figure.x.time) return { ...across, y: frame.top, height: frame.height };
  return { ...across, y: Math.min(from[1], to[1]), height: Math.abs(to[1] - from[1]) };
});

function placeOf({ clientX, clientY }: MouseEvent): Point {
  const { left = 0, top = 0 } = surface.value?.getBoundingClientRect() ?? {};
  return [clientX - left, clientY - top];
}

function press(event: PointerEvent) {
  if (event.button !== 0) return;
  dragStart.value = pointer.value = placeOf(event);
  (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
}

function move(event: PointerEvent) {
  const [from, to] = [pointer.value, placeOf(event)];
  if (dragStart.value && from && props.figure.z) props.viewpoint.turn(to[0] - from[0], to[1] - from[1]);
  pointer.value = to;
}

function release() {
  const [from, to, drawn] = [dragStart.value, pointer.value, box.value];
  dragStart.value = undefined;
  if (!from || !to || !drawn || !drawing.value) return;
  if (Math.min(drawn.width, drawn.height) >= SMALLEST_BOX)
    props.viewpoint.zoomToBox(drawing.value.frame, from, to);
  else if (spot.value) emit('pick', spot.value);
}

/** A plain wheel is left to scroll the page. */
function wheel(event: WheelEvent) {
  if (!(event.ctrlKey || event.metaKey) || !drawing.value) return;
  event.preventDefault();
  props.viewpoint.zoomAbout(
    drawing.value.frame,
    placeOf(event),
    Math.exp(clamp(-event.deltaY / 300, -0.4, 0.4)),
  );
}

function key(event: KeyboardEvent) {
  const frame = drawing.value?.frame;
  if (!frame || event.ctrlKey || event.metaKey || event.altKey) return;
  const [x, y] = pointer.value ?? [frame.left + frame.width / 2, frame.top + frame.height / 2];
  const [across, down] = ARROWS[event.key]?.map((sign) => sign * (event.shiftKey ? 2 : 12)) ?? [];
  if (across !== undefined && props.figure.z) props.viewpoint.turn(across, down);
  else if (across !== undefined) {
    pointer.value = [
      clamp(x + across, frame.left, frame.left + frame.width),
      clamp(y + down, frame.top, frame.top + frame.height),
    ];
  } else if (event.key in ZOOM_KEYS) props.viewpoint.zoomAbout(frame, [x, y], ZOOM_KEYS[event.key]);
  else if (event.key === '0') props.viewpoint.reset();
  else if (event.key === 'Enter' && spot.value) emit('pick', spot.value);
  else return;
  event.preventDefault();
}
</script>

<template>
  <div
    class="chart"
    :class="{ turnable: figure.z, picking: spot }"
    tabindex="0"
    role="img"
    :aria-label="figure.title"
    @pointerdown="press"
    @pointermove="move"
    @pointerup="release"
    @pointercancel="dragStart = undefined"
    @pointerleave="pointer = undefined"
    @blur="pointer = undefined"
    @dblclick="viewpoint.reset()"
    @wheel="wheel"
    @keydown="key"
  >
    <div ref="surface" class="layer" />
    <svg v-if="drawing" class="layer" aria-hidden="true">
      <path
        v-if="cursorX !== undefined"
        class="cursor"
        :d="`M${cursorX} ${drawing.frame.top}v${drawing.frame.height}`"
      />
      <circle
        v-for="({ at, colour }, i) in dots"
        :key="i"
        class="dot"
        :cx="at[0]"
        :cy="at[1]"
        r="4"
        :fill="colour"
      />
      <circle v-if="readout?.at" class="ring" :cx="readout.at[0]" :cy="readout.at[1]" r="8" />
      <rect v-if="box" class="box" v-bind="box" />
    </svg>
    <ChartReadout v-if="readout && pointer && size" :readout :pointer :size />
  </div>
</template>

<style scoped>
.chart {
  position: relative;
  border-radius: var(--radius);
  cursor: crosshair;
  touch-action: pan-y;
  user-select: none;
}

.turnable {
  cursor: grab;
}

.picking {
  cursor: pointer;
}

.layer {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  overflow: hidden;
  pointer-events: none;
}

.cursor,
.ring {
  fill: none;
  stroke: var(--muted);
}

.dot {
  stroke: var(--panel);
  stroke-width: 1.5;
}

.box {
  fill: var(--accent-wash);
  stroke: var(--accent);
}
</style>
