import { extent } from '../../numbers';
import { axisTitle, type Axis, type Figure, type Layer, type ZoneLayer } from './figure';
import { dataRange } from './frame';
import { shorten, ticksFor, type Range } from './ticks';

/** Radians. At azimuth 0 and elevation 0, x runs to the right and z upwards. */
export interface Camera {
  azimuth: number;
  elevation: number;
}

export const HOME_CAMERA: Camera = { azimuth: -0.5, elevation: 0.42 };

type Point3 = [number, number, number];
export type Point = [x: number, y: number];

/** The box behind a scene, in the coordinates of its projected layers. */
export interface Backdrop {
  gridLines: Point[][];
  edges: Point[][];
  /** `away` is the direction, of length 1, in which the text stands off from its place. */
  labels: { at: Point; away: Point; text: string; title: boolean }[];
}

export interface Projection {
  /** Flat. Its first layers are the scene's own, in their order. */
  figure: Figure;
  backdrop: Backdrop;
  /** The part of the plane that holds the box. */
  x: Range;
  y: Range;
}

function convexHull(points: Point[]): Point[] {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const half = (list: Point[]) => {
    const chain: Point[] = [];
    for (const [x, y] of list) {
      while (chain.length > 1) {
        const [[ax, ay], [bx, by]] = chain.slice(-2);
        if ((bx - ax) * (y - ay) > (by - ay) * (x - ax)) break;
        chain.pop();
      }
      chain.push([x, y]);
    }
    return chain.slice(0, -1);
  };
  return [...half(sorted), ...half(sorted.toReversed())];
}

const columns = (points: Point[]) => ({ x: points.map(([x]) => x), y: points.map(([, y]) => y) });

/** The scene's data ranges as a box about the origin, seen without perspective. */
class Box {
  readonly ranges: Range[];
  private readonly halfSides: number[];

  constructor(
    scene: Figure,
    readonly axes: Axis[],
    private readonly camera: Camera,
  ) {
    this.ranges = (['x', 'y', 'z'] as const).map((side) => dataRange(scene, side));
    const [across, along] = this.ranges.map(([min, max]) => max - min);
    const longest = Math.max(across, along);
    const floor = [across, along].map((side) => (scene.equalScale ? Math.max(0.4, side / longest) : 1));
    if (scene.equalScale) {
      floor.forEach((share, i) => {
        const middle = (this.ranges[i][0] + this.ranges[i][1]) / 2;
        this.ranges[i] = [middle - (share * longest) / 2, middle + (share * longest) / 2];
      });
    }
    this.halfSides = [...floor, scene.equalScale ? 0.38 : 0.6];
  }

  /** Right, up, and away from the viewer. */
  view(point: number[]): Point3 {
    const [x, y, z] = point.map((value, i) => {
      const [min, max] = this.ranges[i];
      return ((2 * value - min - max) / (max - min)) * this.halfSides[i] * (this.axes[i].reversed ? -1 : 1);
    });
    const { azimuth, elevation } = this.camera;
    const back = x * Math.sin(azimuth) + y * Math.cos(azimuth);
    return [
      x * Math.cos(azimuth) - y * Math.sin(azimuth),
      z * Math.cos(elevation) + back * Math.sin(elevation),
      back * Math.cos(elevation) - z * Math.sin(elevation),
    ];
  }

  project(point: number[]): Point {
    const [right, up] = this.view(point);
    return [right, up];
  }

  /** For each axis, the end of its range that is farther from the viewer, then the nearer. */
  ends(): Range[] {
    const corner = this.ranges.map(([min]) => min);
    return this.ranges.map(([min, max], i) =>
      this.view(corner.with(i, max))[2] > this.view(corner)[2] ? [max, min] : [min, max],
    );
  }
}

function backdropOf(box: Box): Backdrop {
  const ends = box.ends();
  const far = ends.map(([end]) => end);
  const backdrop: Backdrop = { gridLines: [], edges: [], labels: [] };
  const wallEnds = [0, 1].map((i) => far.with(i, ends[i][1]));
  const leftmost = box.project(wallEnds[0])[0] < box.project(wallEnds[1])[0] ? 0 : 1;

  box.axes.forEach((axis, i) => {
    const [j, k] = [0, 1, 2].filter((other) => other !== i);
    const overWalls = (at: number) =>
      [far.with(j, ends[j][1]), far, far.with(k, ends[k][1])].map((point) => box.project(point.with(i, at)));
    // Floor axes are labelled along the floor's near edges, and height along the leftmost upright.
    const outward = i === 2 ? leftmost : 1 - i;
    const onEdge = (at: number) => box.project(wallEnds[outward].with(i, at));
    const [[fromX, fromY], [toX, toY]] = box.ranges[i].map(onEdge);
    const length = Math.hypot(toX - fromX, toY - fromY);
    const ticks = ticksFor(axis, box.ranges[i], 2 + 2.2 * length);
    backdrop.gridLines.push(...ticks.map(({ at }) => overWalls(at)));
    backdrop.edges.push(...box.ranges[i].map(overWalls));
    if (length < 0.2) return;

    const side = Math.sign((fromX + toX) * (toY - fromY) - (fromY + toY) * (toX - fromX)) || 1;
    const away: Point = [(side * (toY - fromY)) / length, (-side * (toX - fromX)) / length];
    for (const { at, text } of ticks) backdrop.labels.push({ at: onEdge(at), away, text, title: false });
    const middle: Point = [(fromX + toX) / 2, (fromY + toY) / 2];
    backdrop.labels.push({ at: middle, away, text: shorten(axisTitle(axis), 30), title: true });
  });
  return backdrop;
}

/** A standing zone as its silhouette, then its two rims. */
function standing(zone: ZoneLayer, box: Box): Layer[] {
  const rims = box.ranges[2].map((z) => zone.x.map((x, i) => box.project([x, zone.y[i], z])));
  return [convexHull(rims.flat()), ...rims].map((outline) => ({ ...zone, ...columns(outline) }));
}

/** Projects a scene onto the plane, so that an ordinary chart can draw it. */
export function projectScene(scene: Figure, z: Axis, camera: Camera): Projection {
  const box = new Box(scene, [scene.x, scene.y, z], camera);
  const floor = box.ranges[2][z.reversed ? 1 : 0];
  const extras: Layer[] = [];
  const layers = scene.layers.map((layer): Layer => {
    if (layer.kind === 'zone') {
      const [silhouette, ...rims] = standing(layer, box);
      extras.push(...rims);
      return silhouette;
    }
    if (layer.kind !== 'line' && layer.kind !== 'points') return layer;
    const at = (height: (i: number) => number) =>
      columns(layer.x.map((x, i) => box.project([x, layer.y[i], height(i)])));
    // The track over the floor is the only cue to depth in a still picture.
    if (layer.kind === 'line' && !layer.stray) {
      extras.push({ kind: 'line', name: layer.name, role: 'faint', unlisted: true, ...at(() => floor) });
    }
    return { ...layer, ...at((i) => layer.z?.[i] ?? floor) };
  });

  const backdrop = backdropOf(box);
  const corners = columns(backdrop.edges.flat());
  return {
    figure: {
      ...scene,
      x: { label: '' },
      y: { label: '' },
      equalScale: true,
      layers: [...layers, ...extras],
    },
    backdrop,
    x: extent(corners.x),
    y: extent(corners.y),
  };
}
