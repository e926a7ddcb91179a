import { computed, reactive, ref } from 'vue';
import type { Figure } from '../../shared/figures/chart/figure';
import type { Frame, Ruler, Zoom } from '../../shared/figures/chart/frame';
import { HOME_CAMERA, type Point } from '../../shared/figures/chart/scene';
import type { Range } from '../../shared/figures/chart/ticks';
import { clamp, extent } from '../../shared/numbers';
import { useChartLinks } from './links';

const RADIANS_PER_PIXEL = 0.008;
/** Beyond this, neighbouring ticks would round to the same number. */
const NARROWEST = 1e-9;

const tooNarrow = ([min, max]: Range) => max - min <= NARROWEST * Math.max(Math.abs(min), Math.abs(max));

/** How one chart is zoomed, or one scene turned. Time axes all zoom together. */
export function useViewpoint(figure: () => Figure) {
  const links = useChartLinks();
  const ownZoom = ref<Zoom>({});
  const camera = ref(HOME_CAMERA);
  const magnification = ref(1);
  const zoom = computed((): Zoom => (figure().x.time ? { x: links.timeZoom } : ownZoom.value));

  function show(x: Range, y: Range) {
    if (tooNarrow(x) || tooNarrow(y)) return;
    if (figure().x.time) links.timeZoom = x;
    else ownZoom.value = { x, y };
  }

  function zoomToBox(frame: Frame, from: Point, to: Point) {
    const y = figure().x.time ? frame.y.range : extent([from[1], to[1]].map((pixel) => frame.y.at(pixel)));
    show(extent([from[0], to[0]].map((pixel) => frame.x.at(pixel))), y);
  }

  function zoomAbout(frame: Frame, [x, y]: Point, factor: number) {
    if (figure().z) return void (magnification.value = clamp(magnification.value * factor, 0.6, 6));
    const about = (ruler: Ruler, pixel: number) =>
      extent(ruler.range.map((end) => ruler.at(pixel) + (end - ruler.at(pixel)) / factor));
    show(about(frame.x, x), about(frame.y, y));
  }

  function turn(across: number, down: number) {
    const { azimuth, elevation } = camera.value;
    camera.value = {
      azimuth: azimuth + across * RADIANS_PER_PIXEL,
      elevation: clamp(elevation + down * RADIANS_PER_PIXEL, 0, Math.PI / 2),
    };
  }

  function reset() {
    [ownZoom.value, camera.value, magnification.value] = [{}, HOME_CAMERA, 1];
    if (figure().x.time) links.timeZoom = undefined;
  }

  const moved = computed(
    () =>
      zoom.value.x !== undefined ||
      magnification.value !== 1 ||
      camera.value.azimuth !== HOME_CAMERA.azimuth ||
      camera.value.elevation !== HOME_CAMERA.elevation,
  );
  return reactive({ zoom, camera, magnification, moved, zoomToBox, zoomAbout, turn, reset });
}

export type Viewpoint = ReturnType<typeof useViewpoint>;
