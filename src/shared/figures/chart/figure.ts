import type { TimeSpan } from '../../results/plan';

/** What a layer stands for. The palette gives each role one look, the same in every figure. */
export type Role =
  | 'reference'
  | 'openLoop'
  | 'closedLoop'
  | 'before'
  | 'after'
  | 'truth'
  | 'path'
  | 'overMap'
  | 'limit'
  | 'chosen'
  | 'forced'
  | 'forbidden'
  | 'measured'
  | 'other'
  | 'ringed'
  | 'faint';

export interface Axis {
  label: string;
  unit?: string;
  /** Shares its cursor and zoom with every other time axis on the screen. */
  time?: boolean;
  /** Named stretches of an x axis, such as the phases of a flight. */
  stretches?: (TimeSpan & { name: string })[];
  log?: boolean;
  /** Counts things, so its ticks are whole. */
  whole?: boolean;
  fromZero?: boolean;
  /** Values to keep in view, so that figures side by side can share a scale. */
  include?: number[];
  /** The narrowest range to show, so that rounding noise is not blown up into a signal. */
  leastSpan?: number;
  reversed?: boolean;
  /** Names for the positions 0, 1, 2, …. */
  categories?: string[];
}

interface Drawn {
  /** Layers of one name share a legend entry. */
  name: string;
  role: Role;
  /** Kept out of the legend. */
  unlisted?: boolean;
}

interface Samples {
  x: number[];
  y: number[];
  z?: number[];
  /** When the flight passes each sample. It lets the time cursor travel along the layer. */
  time?: number[];
  /** Drawn against `Figure.y2`. */
  secondAxis?: boolean;
}

export interface LineLayer extends Drawn, Samples {
  kind: 'line';
  /** Colours the line from the figure's colour scale instead of by its role. */
  value?: number;
  /** May leave the frame, so that a flight that diverges does not flatten the others. */
  stray?: boolean;
}

export interface PointsLayer extends Drawn, Samples {
  kind: 'points';
  /** Colours each point from the figure's colour scale. */
  values?: number[];
  /** Written beside each point. */
  labels?: string[];
  /** Shown only under the pointer. */
  details?: string[];
  size?: number;
}

interface BandLayer extends Drawn {
  kind: 'band';
  x: number[];
  low: number[];
  high: number[];
}

/** A horizontal line. One that is far from the data is only noted at the frame's edge, unless `inView`. */
export interface LevelLayer extends Drawn {
  kind: 'level';
  y: number;
  inView?: boolean;
}

interface SpansLayer extends Drawn {
  kind: 'spans';
  spans: TimeSpan[];
}

/** Cells centred on a grid. `y` varies fastest in `values`, and NaN leaves a cell blank. */
export interface MapLayer extends Drawn {
  kind: 'map';
  x: number[];
  y: number[];
  values: number[];
  /** The frame holds the other layers, and only as much of this one as lies about them. */
  backdrop?: boolean;
}

/** A filled outline. In three dimensions it stands from the floor to the ceiling. */
export interface ZoneLayer extends Drawn {
  kind: 'zone';
  x: number[];
  y: number[];
}

/** One horizontal bar for each of the y axis's categories. */
interface BarsLayer extends Drawn {
  kind: 'bars';
  x: number[];
  labels: string[];
  /** Of each bar, where they differ. */
  roles?: Role[];
}

export type Layer =
  LineLayer | PointsLayer | BandLayer | LevelLayer | SpansLayer | MapLayer | ZoneLayer | BarsLayer;

export interface ColourScale {
  label: string;
  min: number;
  max: number;
  /** `heat` fades into the background at its low end; `value` is visible throughout. */
  ramp: 'heat' | 'value';
}

/** A chart as plain data. The screens, the report and the exports all draw from it. */
export interface Figure {
  title: string;
  /** How to read it, in a sentence. */
  note?: string;
  x: Axis;
  y: Axis;
  y2?: Axis;
  /** Makes this a three-dimensional scene. */
  z?: Axis;
  /** One unit is as long on x as on y, so that circles stay round. */
  equalScale?: boolean;
  colour?: ColourScale;
  layers: Layer[];
}

export function axisTitle({ label, unit }: Pick<Axis, 'label' | 'unit'>): string {
  return unit ? `${label} (${unit})` : label;
}

/** One layer for each legend entry. */
export function legendLayers(layers: Layer[]): Layer[] {
  const listed = layers.filter((layer) => !layer.unlisted && layer.kind !== 'map');
  return listed.filter((layer, i) => listed.findIndex((other) => other.name === layer.name) === i);
}
