import type { Axis, Figure, Layer, LineLayer, PointsLayer } from '../../shared/figures/chart/figure';
import type { Drawing } from '../../shared/figures/chart/option';
import { layerColour, type Palette } from '../../shared/figures/chart/palette';
import type { Point } from '../../shared/figures/chart/scene';
import { nearestIndex } from '../../shared/figures/grids';
import { interpolate } from '../../shared/figures/histories';
import { number, withUnit } from '../../shared/figures/words';
import { denoised, magnitude } from '../../shared/numbers';

/** The values under the pointer. */
export interface Readout {
  title: string;
  rows: { label: string; value: string; colour?: string }[];
  /** Where the cursor of every linked chart should stand. */
  time?: number;
  /** The sample that was picked out, in pixels. */
  at?: Point;
}

/** A point that the user can choose, in the units of its figure. */
export interface Spot {
  x: number;
  y: number;
  pixel: Point;
}

const REACH = 22;
/** A point wins over a line unless the line is nearer by this many pixels. */
const POINT_ADVANTAGE = 8;

const hasSamples = (layer: Layer): layer is LineLayer | PointsLayer =>
  layer.kind === 'line' || layer.kind === 'points';
const cleanOn = (axis: Axis, values: number[], value: number) =>
  axis.log ? value : denoised(value, Math.max(magnitude(values), axis.leastSpan ?? 0));
const axisRow = (axis: Axis, values: number[], index: number) => ({
  label: axis.label,
  value: withUnit(cleanOn(axis, values, values[index]), axis.unit, 4),
});
const yAxisOf = (layer: LineLayer | PointsLayer, figure: Figure) =>
  (layer.secondAxis && figure.y2) || figure.y;
const covers = (times: number[], time: number) => time >= times[0] && time <= times[times.length - 1];

function pixelOf(layer: LineLayer | PointsLayer, x: number, y: number, { frame }: Drawing): Point {
  return [frame.x.pixelOf(x), ((layer.secondAxis && frame.y2) || frame.y).pixelOf(y)];
}

function inFrame([x, y]: Point, { frame }: Drawing): boolean {
  const [across, down] = [x - frame.left, y - frame.top];
  return across >= -1 && across <= frame.width + 1 && down >= -1 && down <= frame.height + 1;
}

/** Where each line is at `time`. */
export function cursorDots(
  drawing: Drawing,
  time: number,
  palette: Palette,
): { at: Point; colour: string }[] {
  return drawing.figure.layers.flatMap((layer) => {
    if (layer.kind !== 'line') return [];
    const times = drawing.figure.x.time ? layer.x : layer.time;
    if (!times || !covers(times, time)) return [];
    const at = pixelOf(layer, interpolate(times, layer.x, time), interpolate(times, layer.y, time), drawing);
    return inFrame(at, drawing) ? [{ at, colour: layerColour(layer, palette, drawing.figure.colour) }] : [];
  });
}

function readAtTime(figure: Figure, time: number, palette: Palette): Readout {
  const rows = figure.layers.flatMap((layer) => {
    if ((layer.kind !== 'line' && layer.kind !== 'band') || !covers(layer.x, time)) return [];
    const at = (values: number[]) => cleanOn(figure.y, values, interpolate(layer.x, values, time));
    const value =
      layer.kind === 'line'
        ? withUnit(at(layer.y), yAxisOf(layer, figure).unit, 4)
        : `± ${withUnit((at(layer.high) - at(layer.low)) / 2, figure.y.unit)}`;
    return [{ label: layer.name, value, colour: layerColour(layer, palette, figure.colour) }];
  });
  return { title: `t = ${withUnit(time, figure.x.unit, 4)}`, rows, time };
}

function nearestSample(
  drawing: Drawing,
  layerCount: number,
  [x, y]: Point,
  among: (layer: Layer) => boolean,
) {
  let best: { layer: number; index: number; at: Point } | undefined;
  let least = REACH;
  drawing.figure.layers.slice(0, layerCount).forEach((layer, position) => {
    if (!hasSamples(layer) || !among(layer)) return;
    layer.x.forEach((value, index) => {
      const at = pixelOf(layer, value, layer.y[index], drawing);
      const distance = Math.hypot(at[0] - x, at[1] - y) + (layer.kind === 'line' ? POINT_ADVANTAGE : 0);
      if (distance <= least) [best, least] = [{ layer: position, index, at }, distance];
    });
  });
  return best;
}

function readCell(figure: Figure, { frame }: Drawing, [across, down]: Point): Readout | undefined {
  const map = figure.layers.find((layer) => layer.kind === 'map');
  if (!map) return undefined;
  const [i, j] = [nearestIndex(map.x, frame.x.at(across)), nearestIndex(map.y, frame.y.at(down))];
  const value = {
    label: figure.colour?.label ?? map.name,
    value: number(denoised(map.values[i * map.y.length + j], magnitude(map.values)), 4),
  };
  return { title: map.name, rows: [axisRow(figure.x, map.x, i), axisRow(figure.y, map.y, j), value] };
}

export function readAtPixel(
  figure: Figure,
  drawing: Drawing,
  pixel: Point,
  palette: Palette,
): Readout | undefined {
  if (!inFrame(pixel, drawing)) return undefined;
  if (figure.x.time) return readAtTime(figure, drawing.frame.x.at(pixel[0]), palette);
  const found = nearestSample(drawing, figure.layers.length, pixel, () => true);
  const layer = found && figure.layers[found.layer];
  if (!found || !layer || !hasSamples(layer)) return readCell(figure, drawing, pixel);

  const { index, at } = found;
  const time = layer.time?.[index];
  const value = layer.kind === 'points' ? layer.values?.[index] : undefined;
  const detail = layer.kind === 'points' ? layer.details?.[index] : undefined;
  const rows = [
    time !== undefined && { label: 'Time', value: number(time, 4) },
    axisRow(figure.x, layer.x, index),
    axisRow(yAxisOf(layer, figure), layer.y, index),
    figure.z && layer.z && axisRow(figure.z, layer.z, index),
    figure.colour && value !== undefined && { label: figure.colour.label, value: number(value, 4) },
  ].filter((row) => typeof row === 'object');
  return { title: detail ? `${layer.name}: ${detail}` : layer.name, rows, time, at };
}

export function spotAt(drawing: Drawing, pixel: Point): Spot | undefined {
  const { layers } = drawing.figure;
  const found = nearestSample(drawing, layers.length, pixel, ({ kind }) => kind === 'points');
  const layer = found && layers[found.layer];
  if (!found || layer?.kind !== 'points') return undefined;
  return { x: layer.x[found.index], y: layer.y[found.index], pixel: found.at };
}
