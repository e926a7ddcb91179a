import type { Layer } from './figure';
import { DASHES, MARKER_OUTLINE, OUTLINED, SHAPES } from './palette';

const MARKERS = {
  circle: 'M4 5a4 4 0 1 0 8 0a4 4 0 1 0 -8 0Z',
  diamond: 'M8 0L13 5L8 10L3 5Z',
  rect: 'M4 1H12V9H4Z',
  triangle: 'M8 1L12.5 9H3.5Z',
  cross: 'M4 2L5 1L8 4L11 1L12 2L9 5L12 8L11 9L8 6L5 9L4 8L7 5Z',
};

/** A layer's mark in a legend: an SVG path in a box of 16 by 10. */
interface Swatch {
  path: string;
  fill: string;
  stroke?: string;
  lineWidth?: number;
  lineDash?: number[];
  opacity?: number;
}

export function swatchOf({ kind, role }: Layer, colour: string): Swatch {
  if (kind === 'line' || kind === 'level') {
    const lineDash = DASHES[kind === 'level' ? 'limit' : role];
    return { path: 'M0 5H16', fill: 'none', stroke: colour, lineWidth: 1.8, lineDash };
  }
  if (kind !== 'points') return { path: 'M1 0H15V10H1Z', fill: colour, opacity: 0.35 };
  if (role === 'ringed') return { path: MARKERS.circle, fill: 'none', stroke: colour, lineWidth: 2 };
  const outline = OUTLINED.includes(role) && { stroke: MARKER_OUTLINE, lineWidth: 1 };
  return { path: MARKERS[SHAPES[role] ?? 'circle'], fill: colour, ...outline };
}
