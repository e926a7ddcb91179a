import type { CustomSeriesOption, LineSeriesOption, ScatterSeriesOption } from 'echarts/charts';
import type { Figure, Layer, LineLayer, MapLayer, PointsLayer } from './figure';
import { cellEdges, type Frame } from './frame';
import { colourAt, DASHES, layerColour, MARKER_OUTLINE, OUTLINED, SHAPES, type Palette } from './palette';
import type { Point } from './scene';
import { number } from '../words';
import { plotted } from './ticks';

export type Series = LineSeriesOption | ScatterSeriesOption | CustomSeriesOption;

export interface Canvas {
  figure: Figure;
  frame: Frame;
  palette: Palette;
}

const CROSS = 'path://M0 1.5L1.5 0L5 3.5L8.5 0L10 1.5L6.5 5L10 8.5L8.5 10L5 6.5L1.5 10L0 8.5L3.5 5Z';

function pairs(layer: LineLayer | PointsLayer, { figure }: Canvas): (number | null)[][] {
  const yAxis = (layer.secondAxis && figure.y2) || figure.y;
  return layer.x.map((x, i) =>
    [plotted(figure.x, x), plotted(yAxis, layer.y[i])].map((value) =>
      Number.isFinite(value) ? value : null,
    ),
  );
}

/** Drops samples that fall on the same pixel as the one before: they cost time and bytes, and show nothing. */
function thinned(layer: LineLayer, canvas: Canvas): (number | null)[][] {
  const { x, y, y2 } = canvas.frame;
  const ruler = (layer.secondAxis && y2) || y;
  let last: Point = [Infinity, Infinity];
  return pairs(layer, canvas).filter((_, i, all) => {
    const at: Point = [x.pixelOf(layer.x[i]), ruler.pixelOf(layer.y[i])];
    if (Math.hypot(at[0] - last[0], at[1] - last[1]) < 1 && i < all.length - 1) return false;
    last = at;
    return true;
  });
}

function line(layer: LineLayer, canvas: Canvas): Series {
  const color = layerColour(layer, canvas.palette, canvas.figure.colour);
  const width = layer.role === 'faint' || layer.role === 'limit' ? 1 : layer.role === 'reference' ? 1.4 : 1.8;
  // A halo keeps the flight visible over any colour of a map.
  const halo = layer.role === 'path' &&
    canvas.figure.colour && { shadowColor: canvas.palette.background, shadowBlur: 3 };
  return {
    type: 'line',
    data: thinned(layer, canvas),
    yAxisIndex: layer.secondAxis ? 1 : 0,
    showSymbol: false,
    z: layer.role === 'faint' ? 3 : halo ? 6 : 4,
    lineStyle: { color, width, type: DASHES[layer.role] ?? 'solid', join: 'round', ...halo },
  };
}

const NUMBERED_SIZE = 17;
const CROWDED_SIZE = 8;

/** A numbered mark that would cover an earlier one loses its number, and the earlier gains a plus. */
function uncrowded({ x, y, labels = [] }: PointsLayer, { frame }: Canvas): string[] {
  const pixels = x.map((_, i) => [frame.x.pixelOf(x[i]), frame.y.pixelOf(y[i])]);
  const shown = [...labels];
  pixels.forEach(([across, down], i) => {
    const covered = pixels.findIndex(
      (other, j) => j < i && shown[j] && Math.hypot(other[0] - across, other[1] - down) < NUMBERED_SIZE - 2,
    );
    if (covered >= 0) [shown[covered], shown[i]] = [shown[covered].replace(/\+?$/, '+'), ''];
  });
  return shown;
}

function points(layer: PointsLayer, canvas: Canvas): Series {
  const { palette, figure } = canvas;
  const { values } = layer;
  const scale = figure.colour;
  const shape = SHAPES[layer.role] ?? 'circle';
  const prominent = OUTLINED.includes(layer.role);
  const inside = prominent && layer.labels !== undefined;
  const labels = inside ? uncrowded(layer, canvas) : layer.labels;
  const sizeOf = (i: number) =>
    !inside
      ? (layer.size ?? (prominent ? 11 : 7))
      : labels?.[i]
        ? NUMBERED_SIZE + (labels[i].length > 2 ? 4 : 0)
        : CROWDED_SIZE;
  const ring = layer.role === 'ringed' && {
    color: 'transparent',
    borderColor: palette.roles.ringed,
    borderWidth: 2,
  };
  const places = pairs(layer, canvas);
  // Numbered marks are drawn last, over those that gave way to them.
  const order = [...places.keys()].sort((i, j) => (inside ? sizeOf(i) - sizeOf(j) : 0));
  return {
    type: 'scatter',
    data: order.map((i) => ({
      value: places[i],
      symbolSize: sizeOf(i) * (shape === 'diamond' ? 1.35 : 1),
      // A label near the top would be cut off.
      label:
        labels && !prominent && canvas.frame.y.pixelOf(layer.y[i]) < canvas.frame.top + 10
          ? { position: 'bottom' }
          : undefined,
      itemStyle: values && scale ? { color: colourAt(palette, scale, values[i]) } : undefined,
    })),
    yAxisIndex: layer.secondAxis ? 1 : 0,
    symbol: shape === 'cross' ? CROSS : shape,
    z: inside ? 8 : prominent || labels || ring ? 7 : 5,
    progressive: 0,
    itemStyle: {
      color: palette.roles[layer.role],
      opacity: 1,
      borderColor: prominent ? MARKER_OUTLINE : values ? palette.axis : palette.background,
      borderWidth: prominent ? 1.2 : 0.5,
      ...ring,
    },
    labelLayout: { hideOverlap: !prominent },
    label: {
      show: labels !== undefined,
      position: inside ? 'inside' : 'top',
      distance: 4,
      // A function, because ECharts reads a string as a template.
      formatter: ({ dataIndex }) => labels?.[order[dataIndex]] ?? '',
      color: inside ? MARKER_OUTLINE : palette.text,
      fontSize: 10,
      fontWeight: prominent ? 600 : 400,
      textBorderColor: palette.background,
      textBorderWidth: inside ? 0 : 3,
    },
  };
}

/** Shapes placed in pixels, and clipped to the frame. */
export function shapes(children: object[], z: number, clip = true): Series {
  return {
    type: 'custom',
    data: [0],
    clip,
    z,
    renderItem: () => ({ type: 'group', children: children as never[] }),
  };
}

function rectangle([x0, y0]: Point, [x1, y1]: Point, style: object) {
  const shape = {
    x: Math.min(x0, x1),
    y: Math.min(y0, y1),
    width: Math.abs(x1 - x0),
    height: Math.abs(y1 - y0),
  };
  return { type: 'rect', shape, style };
}

function cells(layer: MapLayer, { figure, frame, palette }: Canvas): object[] {
  // Whole pixels, or the background shows through as seams.
  const xs = cellEdges(layer.x).map((x) => Math.round(frame.x.pixelOf(x)));
  const ys = cellEdges(layer.y).map((y) => Math.round(frame.y.pixelOf(y)));
  return layer.values.flatMap((value, index) => {
    if (Number.isNaN(value)) return [];
    const [i, j] = [Math.floor(index / layer.y.length), index % layer.y.length];
    const fill = figure.colour ? colourAt(palette, figure.colour, value) : palette.grid;
    return rectangle([xs[i], ys[j]], [xs[i + 1], ys[j + 1]], { fill, stroke: fill, lineWidth: 0.5 });
  });
}

export function seriesFor(layer: Layer, canvas: Canvas): Series {
  const { frame, palette } = canvas;
  const colour = palette.roles[layer.role];
  const outline = (xs: number[], ys: number[]) =>
    xs
      .map((x, i): Point => [frame.x.pixelOf(x), frame.y.pixelOf(ys[i])])
      .filter(([x, y]) => Number.isFinite(x + y));
  const polygon = (corners: Point[], style: object) => ({
    type: 'polygon',
    shape: { points: corners },
    style,
  });

  switch (layer.kind) {
    case 'line':
      return line(layer, canvas);
    case 'points':
      return points(layer, canvas);
    case 'map':
      return shapes(cells(layer, canvas), 1);
    case 'band': {
      const corners = [...outline(layer.x, layer.low), ...outline(layer.x, layer.high).reverse()];
      return shapes([polygon(corners, { fill: colour, opacity: layer.role === 'after' ? 0.45 : 0.26 })], 2);
    }
    case 'zone': {
      const style = { fill: colour, fillOpacity: 0.09, stroke: colour, strokeOpacity: 0.6, lineWidth: 1 };
      return shapes([polygon(outline(layer.x, layer.y), style)], 2);
    }
    case 'level': {
      const y = frame.y.pixelOf(layer.y);
      const above = y < frame.top;
      if ((above || y > frame.top + frame.height) && layer.role === 'limit') {
        const place = {
          x: frame.left + 4,
          y: frame.top + (above ? -5 : frame.height - 7),
          verticalAlign: 'middle',
        };
        const text = `${above ? '↑' : '↓'} ${layer.name} ${number(layer.y)}`;
        return shapes([{ type: 'text', style: { text, ...place, fill: colour, font: font(10) } }], 7, false);
      }
      const shape = { x1: frame.left, x2: frame.left + frame.width, y1: y, y2: y };
      const style = { stroke: colour, lineWidth: 1.1, lineDash: DASHES.limit };
      return shapes([{ type: 'line', shape, style }], 3);
    }
    case 'spans': {
      const stripes = layer.spans.map(({ from, to }) => {
        const start = frame.x.pixelOf(from);
        const end = Math.max(frame.x.pixelOf(to), start + 2);
        return rectangle([start, frame.top], [end, frame.top + frame.height], {
          fill: colour,
          opacity: 0.15,
        });
      });
      return shapes(stripes, 1);
    }
    case 'bars': {
      const half = Math.min(11, (0.3 * frame.height) / layer.x.length);
      const bars = layer.x.flatMap((value, i) => {
        const [x, y] = [frame.x.pixelOf(value), frame.y.pixelOf(i)];
        const text = { text: layer.labels[i], x: x + 6, y, verticalAlign: 'middle', fill: palette.text };
        return [
          rectangle([frame.x.pixelOf(0), y - half], [x, y + half], {
            fill: palette.roles[layer.roles?.[i] ?? layer.role],
          }),
          { type: 'text', style: { ...text, font: font(11) } },
        ];
      });
      return shapes(bars, 3);
    }
  }
}

export const FONT_FAMILY = "'Inter Variable', Inter, system-ui, sans-serif";
export const font = (size: number, weight = 400) => `${weight} ${size}px ${FONT_FAMILY}`;
