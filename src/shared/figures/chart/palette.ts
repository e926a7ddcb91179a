import { clamp } from '../../numbers';
import type { ColourScale, Layer, Role } from './figure';

export interface Palette {
  background: string;
  text: string;
  mutedText: string;
  grid: string;
  axis: string;
  roles: Record<Role, string>;
  ramps: Record<ColourScale['ramp'], string[]>;
}

// Hues follow Okabe and Ito's colour-blind-safe set, and each ramp changes steadily in lightness.
export const LIGHT: Palette = {
  background: '#ffffff',
  text: '#1b2430',
  mutedText: '#5a6675',
  grid: '#e9edf1',
  axis: '#c3cad3',
  roles: {
    reference: '#1b2430',
    openLoop: '#d98c00',
    closedLoop: '#0072b2',
    before: '#d98c00',
    after: '#0072b2',
    truth: '#1b2430',
    path: '#0a5fa8',
    overMap: '#ff5c9e',
    limit: '#c2410c',
    chosen: '#4cc9e8',
    forced: '#4cc9e8',
    forbidden: '#1b2430',
    measured: '#ffffff',
    other: '#b85c93',
    ringed: '#b5179e',
    faint: '#9aa5b1',
  },
  ramps: {
    heat: ['#fbfaf5', '#fbe6a8', '#f6b662', '#e87a48', '#b9434b', '#661f47'],
    value: ['#45327d', '#375a8c', '#27808e', '#1fa287', '#5ec962', '#d0e11c'],
  },
};

export const DARK: Palette = {
  background: '#171c23',
  text: '#e3e8ee',
  mutedText: '#97a3b2',
  grid: '#242c37',
  axis: '#3d4754',
  roles: {
    reference: '#e3e8ee',
    openLoop: '#f0ad2e',
    closedLoop: '#56b4e9',
    before: '#f0ad2e',
    after: '#56b4e9',
    truth: '#e3e8ee',
    path: '#7cc7f2',
    overMap: '#ff5c9e',
    limit: '#f2825a',
    chosen: '#3fdcf5',
    forced: '#3fdcf5',
    forbidden: '#e3e8ee',
    measured: '#ffffff',
    other: '#dd93bf',
    ringed: '#ff8de1',
    faint: '#667282',
  },
  ramps: {
    heat: ['#1b2029', '#43234f', '#8a2f5c', '#cf5348', '#f39a3b', '#fbe79b'],
    value: ['#5b4aa0', '#3f6ba5', '#27889a', '#1fa287', '#5ec962', '#d0e11c'],
  },
};

/** Dashes and shapes repeat what colour says, for print and for readers who see no colour. */
export const DASHES: Partial<Record<Role, number[]>> = {
  openLoop: [6, 4],
  truth: [2, 3],
  limit: [5, 3],
};

/** The marks that matter most are outlined, so that they show on any ground. */
export const OUTLINED: Role[] = ['chosen', 'forced', 'measured'];
export const MARKER_OUTLINE = '#10161d';

export const SHAPES: Partial<Record<Role, 'diamond' | 'rect' | 'triangle' | 'cross'>> = {
  forced: 'diamond',
  measured: 'rect',
  other: 'triangle',
  forbidden: 'cross',
};

export function colourAt(palette: Palette, { ramp, min, max }: ColourScale, value: number): string {
  const stops = palette.ramps[ramp];
  const share = max > min && Number.isFinite(value) ? clamp((value - min) / (max - min), 0, 1) : 0;
  const position = share * (stops.length - 1);
  const low = Math.min(Math.floor(position), stops.length - 2);
  const channel = (at: number) => {
    const [from, to] = [stops[low], stops[low + 1]].map((stop) => parseInt(stop.slice(at, at + 2), 16));
    return Math.round(from + (to - from) * (position - low));
  };
  return `rgb(${channel(1)},${channel(3)},${channel(5)})`;
}

export function layerColour(layer: Layer, palette: Palette, scale?: ColourScale): string {
  const scaled = layer.kind === 'line' && layer.value !== undefined && scale;
  return scaled ? colourAt(palette, scale, layer.value ?? 0) : palette.roles[layer.role];
}
