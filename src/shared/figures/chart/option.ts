import type { EChartsCoreOption } from 'echarts/core';
import { clamp } from '../../numbers';
import { axisTitle, legendLayers, type ColourScale, type Figure, type Layer } from './figure';
import {
  CHARACTER_WIDTH,
  colourTicks,
  frameFor,
  type Frame,
  type Ruler,
  type Size,
  type Zoom,
} from './frame';
import { layerColour, type Palette } from './palette';
import { HOME_CAMERA, projectScene, type Backdrop, type Camera, type Point, type Projection } from './scene';
import { font, FONT_FAMILY, seriesFor, shapes, type Canvas, type Series } from './series';
import { swatchOf } from './swatch';
import { shorten, type Range } from './ticks';

export interface View extends Size {
  palette: Palette;
  zoom?: Zoom;
  camera?: Camera;
  /** Of a scene. */
  magnification?: number;
  /** Draws the title and legend too, for a picture that leaves the screen. */
  standalone?: boolean;
}

export interface Drawing {
  option: EChartsCoreOption;
  frame: Frame;
  /** As drawn: a scene's layers are projected. */
  figure: Figure;
}

// No style here sets `rich`, so ECharts draws every name as plain text.
const text = (content: string, x: number, y: number, style: object) => ({
  type: 'text',
  style: { text: content, x, y, font: font(11), verticalAlign: 'middle', ...style },
});

function axisOption(ruler: Ruler, side: 'bottom' | 'left' | 'right', { figure, frame, palette }: Canvas) {
  const customValues = ruler.ticks.map(({ at }) => at);
  const nearest = (value: number) =>
    ruler.ticks.reduce((best, tick) => (Math.abs(tick.at - value) < Math.abs(best.at - value) ? tick : best));
  const widest = Math.max(4, ...ruler.ticks.map((tick) => tick.text.length)) * CHARACTER_WIDTH;
  return {
    type: 'value',
    show: !figure.z,
    position: side,
    min: ruler.range[0],
    max: ruler.range[1],
    inverse: Boolean(ruler.axis.reversed),
    name: ruler.axis.categories
      ? ''
      : shorten(axisTitle(ruler.axis), (side === 'bottom' ? frame.width : frame.height + 30) / 5.2),
    nameLocation: 'middle',
    nameGap: side === 'bottom' ? 22 : widest + 12,
    nameMoveOverlap: false,
    nameTextStyle: { color: palette.mutedText, fontSize: 11 },
    axisLine: { show: side === 'bottom', onZero: false, lineStyle: { color: palette.axis } },
    axisTick: { show: side === 'bottom', length: 3, customValues },
    axisLabel: {
      show: customValues.length > 0,
      color: palette.mutedText,
      fontSize: 10.5,
      margin: 6,
      customValues,
      formatter: (value: number) => (customValues.length > 0 ? nearest(value).text : ''),
    },
    splitLine: { show: side !== 'right' && !ruler.axis.categories, lineStyle: { color: palette.grid } },
  };
}

function colourBar(scale: ColourScale, { frame, palette }: Canvas, size: Size): object[] {
  const height = Math.min(frame.height, 240);
  const [x, y] = [frame.left + frame.width + 12, frame.top + (frame.height - height) / 2];
  const stops = palette.ramps[scale.ramp];
  const colorStops = stops.map((color, i) => ({ color, offset: i / (stops.length - 1) }));
  const fill = { type: 'linear', x: 0, y: 1, x2: 0, y2: 0, colorStops };
  const ticks = colourTicks(scale);
  const heightOf = (at: number) => y + height * (1 - (at - scale.min) / (scale.max - scale.min));
  const style = { fill: palette.mutedText, font: font(10) };
  const title = text(shorten(scale.label, height / 5.5), 0, 0, { ...style, align: 'center' });
  return [
    {
      type: 'rect',
      shape: { x, y, width: 8, height },
      style: { fill, stroke: palette.axis, lineWidth: 0.5 },
    },
    ...ticks.map((tick) => text(tick.text, x + 12, heightOf(tick.at), style)),
    { ...title, x: size.width - 12, y: y + height / 2, rotation: Math.PI / 2 },
  ];
}

function backdropShapes({ gridLines, edges, labels }: Backdrop, { frame, palette }: Canvas): object[] {
  const pixel = ([x, y]: Point) => [frame.x.pixelOf(x), frame.y.pixelOf(y)];
  const polyline = (stroke: string) => (corners: Point[]) => ({
    type: 'polyline',
    shape: { points: corners.map(pixel) },
    style: { stroke, fill: 'none', lineWidth: 1 },
  });
  return [
    ...gridLines.map(polyline(palette.grid)),
    ...edges.map(polyline(palette.axis)),
    ...labels.map(({ at, away, text: content, title }) => {
      const [x, y] = pixel(at);
      const [across, up] = title ? [46, 32] : [18, 11];
      const style = { fill: palette.mutedText, align: 'center', font: title ? font(11, 500) : font(10) };
      const label = text(content, 0, 0, style);
      const tilt = Math.atan(away[0] / -(away[1] || 1e-9));
      const rotation = !title ? 0 : Math.abs(tilt) > 1.5 ? Math.PI / 2 : tilt;
      return { ...label, x: x + away[0] * across, y: y - away[1] * up, rotation };
    }),
  ];
}

/** A line where each stretch starts, and its name if there is room. */
function stretchMarks({ figure, frame, palette }: Canvas): object[] {
  const { left, top, width, height } = frame;
  return (figure.x.stretches ?? []).flatMap(({ name, from, to }, i) => {
    const [start, end] = [from, to].map((at) => clamp(frame.x.pixelOf(at), left, left + width));
    const shape = { x1: start, x2: start, y1: top, y2: top + height };
    const line = {
      type: 'line',
      shape,
      style: { stroke: palette.roles.faint, lineWidth: 1, lineDash: [2, 3] },
    };
    const room = (end - start - 4) / 5.5;
    const halo = { stroke: palette.background, lineWidth: 3 };
    const style = { fill: palette.mutedText, align: 'center', font: font(10), ...halo };
    const middle = (start + end) / 2;
    const across = text(shorten(name, room), middle, top + 7, style);
    const upright = text(shorten(name, height / 11), 0, 0, { ...style, align: 'right' });
    return [
      ...(i > 0 && start > left && start < left + width ? [line] : []),
      ...(room >= Math.min(name.length, 8)
        ? [across]
        : end - start >= 8
          ? [{ ...upright, x: middle, y: top + 2, rotation: Math.PI / 2 }]
          : []),
    ];
  });
}

function heading(figure: Figure, { width, palette }: View): { height: number; elements: object[] } {
  const style = { fill: palette.text, font: font(12.5, 600) };
  const elements: object[] = [text(shorten(figure.title, width / 7), 10, 14, style)];
  let [x, y] = [10, 33];
  const entry = (layer: Layer) => {
    const name = shorten(layer.name, 40);
    const length = 34 + name.length * 5.9;
    if (x > 10 && x + length > width) [x, y] = [10, y + 16];
    const { path, ...paint } = swatchOf(layer, layerColour(layer, palette, figure.colour));
    elements.push(
      { type: 'path', x, y: y - 5, shape: { pathData: path }, style: paint },
      text(name, x + 21, y, { fill: palette.mutedText }),
    );
    x += length;
  };
  const entries = legendLayers(figure.layers);
  entries.forEach(entry);
  return { height: entries.length > 0 ? y + 8 : 24, elements };
}

/** Fits a scene's box in the frame, with room around it for the labels. */
function sceneZoom({ x, y }: Projection, { width, height }: Frame, magnification: number): Zoom {
  const [left, right, below] = [52, 40, 36];
  const fits = Math.max(
    (x[1] - x[0]) / Math.max(20, width - left - right),
    (y[1] - y[0]) / Math.max(20, height - below),
  );
  const around = ([min, max]: Range, pixels: number, shift: number): Range => {
    const [middle, half] = [(min + max - shift * fits) / 2, (pixels * fits) / magnification / 2];
    return [middle - half, middle + half];
  };
  return { x: around(x, width, left - right), y: around(y, height, below) };
}

/** The ECharts option that draws `source`, and where its data then lies on the page. */
export function drawFigure(source: Figure, view: View): Drawing {
  const { palette, magnification = 1 } = view;
  const scene = source.z && projectScene(source, source.z, view.camera ?? HOME_CAMERA);
  const figure = scene?.figure ?? source;
  const head = view.standalone ? heading(source, view) : { height: 0, elements: [] };
  const zoom = scene ? sceneZoom(scene, frameFor(figure, view, {}, head.height), magnification) : view.zoom;
  const frame = frameFor(figure, view, zoom, head.height);
  const canvas = { figure, frame, palette };

  const series: Series[] = figure.layers.map((layer) => seriesFor(layer, canvas));
  if (figure.x.stretches) series.push(shapes(stretchMarks(canvas), 3));
  if (scene) series.push(shapes(backdropShapes(scene.backdrop, canvas), 0, false));
  series.push(
    shapes([...head.elements, ...(figure.colour ? colourBar(figure.colour, canvas, view) : [])], 9, false),
  );

  const { left, top, width, height } = frame;
  const option = {
    animation: false,
    backgroundColor: view.standalone ? palette.background : 'transparent',
    textStyle: { fontFamily: FONT_FAMILY },
    grid: { left, top, width, height, outerBoundsMode: 'none' },
    xAxis: axisOption(frame.x, 'bottom', canvas),
    yAxis: [
      axisOption(frame.y, 'left', canvas),
      ...(frame.y2 ? [axisOption(frame.y2, 'right', canvas)] : []),
    ],
    series: series.map((one) => ({ ...one, silent: true, emphasis: { disabled: true } })),
  };
  return { option, frame, figure };
}
