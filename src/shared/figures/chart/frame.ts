import { extent } from '../../numbers';
import type { Axis, ColourScale, Figure, Layer } from './figure';
import { plotted, ticksFor, type Range, type Tick } from './ticks';

export interface Size {
  width: number;
  height: number;
}

/** The part of each axis in view, where the user has zoomed in. */
export interface Zoom {
  x?: Range;
  y?: Range;
}

/** One axis laid out on the page. */
export class Ruler {
  readonly ticks: Tick[];

  constructor(
    readonly axis: Axis,
    readonly range: Range,
    private readonly pixels: [start: number, end: number],
    pixelsPerTick: number,
  ) {
    this.ticks = ticksFor(axis, range, Math.min(MOST_TICKS, Math.abs(pixels[1] - pixels[0]) / pixelsPerTick));
    if (axis.reversed) this.pixels = [pixels[1], pixels[0]];
  }

  pixelOf(value: number): number {
    const [[min, max], [start, end]] = [this.range, this.pixels];
    return start + ((plotted(this.axis, value) - min) / (max - min)) * (end - start);
  }

  /** In plotted units. */
  at(pixel: number): number {
    const [[min, max], [start, end]] = [this.range, this.pixels];
    return min + ((pixel - start) / (end - start)) * (max - min);
  }
}

export interface Frame extends Size {
  left: number;
  top: number;
  x: Ruler;
  y: Ruler;
  y2?: Ruler;
}

export const CHARACTER_WIDTH = 6.4;
const MOST_TICKS = 10;
const [X_TICK_SPACING, Y_TICK_SPACING] = [70, 38];

/** Where the cells around `centres` meet. */
export function cellEdges(centres: number[]): number[] {
  if (centres.length === 1) return [centres[0] - 0.5, centres[0] + 0.5];
  const inner = centres.slice(1).map((centre, i) => (centres[i] + centre) / 2);
  return [2 * centres[0] - inner[0], ...inner, 2 * centres[centres.length - 1] - inner[inner.length - 1]];
}

type Side = 'x' | 'y' | 'y2' | 'z';

function valuesOn(side: Side, layer: Layer): number[] {
  switch (layer.kind) {
    case 'line':
    case 'points':
      if (side === 'x' || side === 'z') return layer[side] ?? [];
      return (side === 'y2') === Boolean(layer.secondAxis) ? layer.y : [];
    case 'band':
      return side === 'x' ? layer.x : side === 'y' ? [...layer.low, ...layer.high] : [];
    case 'map':
      return side === 'x' || side === 'y' ? cellEdges(layer[side]) : [];
    case 'zone':
      return side === 'x' || side === 'y' ? layer[side] : [];
    case 'bars':
      // The bars' labels need room beyond their ends.
      return side === 'x'
        ? [0, ...layer.x.map((value, i) => value * (1.05 + 0.03 * layer.labels[i].length))]
        : [];
    case 'level':
      return side === 'y' ? [layer.y] : [];
    case 'spans':
      return [];
  }
}

/** Widens a range to whole cells and one more at each end, or by a margin where it runs off the map. */
function toCells([min, max]: Range, edges: number[]): Range {
  if (min > max) return extent(edges);
  const margin = (max - min) / 25;
  const [below, above] = [edges.filter((edge) => edge < min), edges.filter((edge) => edge > max)];
  return [below.at(-2) ?? below.at(0) ?? min - margin, above.at(1) ?? above.at(0) ?? max + margin];
}

/** The range that shows a figure's data on one axis, in plotted units. */
export function dataRange(figure: Figure, side: Side): Range {
  const axis = figure[side] ?? figure.y;
  if (axis.categories) return [-0.6, axis.categories.length - 0.4];
  const spanOf = (keep: (layer: Layer) => boolean) =>
    extent(
      figure.layers
        .filter(keep)
        .flatMap((layer) => valuesOn(side, layer).map((value) => plotted(axis, value)))
        .filter(Number.isFinite),
    );
  const isStray = (layer: Layer) => layer.kind === 'line' && Boolean(layer.stray);
  const isOptional = (layer: Layer) => layer.kind === 'level' && !layer.inView;
  const isBackdrop = (layer: Layer) => layer.kind === 'map' && Boolean(layer.backdrop);
  let [min, max] = spanOf((layer) => !isStray(layer) && !isOptional(layer) && !isBackdrop(layer));
  [min, max] = extent([min, max, ...(axis.include ?? [])].filter(Number.isFinite));
  for (const map of figure.layers)
    if (map.kind === 'map' && map.backdrop && (side === 'x' || side === 'y'))
      [min, max] = toCells([min, max], cellEdges(map[side]));
  if (min > max) return [0, 1];

  const shortfall = Math.max(0, (axis.leastSpan ?? 0) - (max - min));
  [min, max] = [min - shortfall / 2, max + shortfall / 2];

  const reach = max - min || Infinity;
  const [strayMin, strayMax] = spanOf(isStray);
  [min, max] = [
    Math.min(min, Math.max(strayMin, min - reach)),
    Math.max(max, Math.min(strayMax, max + reach)),
  ];
  for (const level of figure.layers.filter(isOptional).flatMap((layer) => valuesOn(side, layer))) {
    if (level >= min - reach / 2 && level <= max + reach / 2) [min, max] = extent([min, max, level]);
  }
  if (axis.fromZero) [min, max] = extent([min, max, 0]);

  const size = Math.max(Math.abs(min), Math.abs(max));
  if (max - min <= size * 1e-9) return [min - (size / 10 || 1), max + (size / 10 || 1)];
  const flush = axis.time || figure.layers.some((layer) => layer.kind === 'map');
  const margin = flush ? 0 : (max - min) * (side === 'x' ? 0.03 : 0.07);
  return [axis.fromZero && min === 0 ? 0 : min - margin, max + margin];
}

/** Widens one range until a unit takes as many pixels on both axes. */
function equalised(x: Range, y: Range, { width, height }: Size): [Range, Range] {
  const perPixel = Math.max((x[1] - x[0]) / width, (y[1] - y[0]) / height);
  const around = ([min, max]: Range, pixels: number): Range => [
    (min + max - perPixel * pixels) / 2,
    (min + max + perPixel * pixels) / 2,
  ];
  return [around(x, width), around(y, height)];
}

function labelWidth(axis: Axis, range: Range, height: number): number {
  const lengths = ticksFor(axis, range, Math.min(MOST_TICKS, height / Y_TICK_SPACING)).map(
    ({ text }) => text.length,
  );
  return Math.max(4, ...lengths) * CHARACTER_WIDTH + (axis.categories ? 16 : 32);
}

export function colourTicks({ min, max }: ColourScale): Tick[] {
  return max > min ? ticksFor({ label: '' }, [min, max], 4) : [];
}

/** The bar, its ticks and its title. */
function colourBarWidth(scale: ColourScale): number {
  return 30 + Math.max(2, ...colourTicks(scale).map(({ text }) => text.length)) * CHARACTER_WIDTH;
}

/** Lays a figure out in `size`, below `headroom` pixels. A projected scene draws its own axes. */
export function frameFor(figure: Figure, size: Size, zoom: Zoom = {}, headroom = 0): Frame {
  let x = zoom.x ?? dataRange(figure, 'x');
  let y = zoom.y ?? dataRange(figure, 'y');
  const y2 = figure.y2 && dataRange(figure, 'y2');
  const top = headroom + 10;
  const height = Math.max(20, size.height - top - (figure.z ? 8 : 37));
  const left = figure.z ? 8 : labelWidth(figure.y, y, height);
  const secondAxis = figure.y2 && y2 ? labelWidth(figure.y2, y2, height) : 16;
  const width = Math.max(
    20,
    size.width - left - secondAxis - (figure.colour ? colourBarWidth(figure.colour) : 0),
  );
  if (figure.equalScale) [x, y] = equalised(x, y, { width, height });
  const upwards: Range = [top + height, top];
  return {
    left,
    top,
    width,
    height,
    x: new Ruler(figure.x, x, [left, left + width], X_TICK_SPACING),
    y: new Ruler(figure.y, y, upwards, Y_TICK_SPACING),
    y2: figure.y2 && y2 && new Ruler(figure.y2, y2, upwards, Y_TICK_SPACING),
  };
}
