import type { Layer } from './figure';
import { SHAPES } from './palette';

const MARKERS = {
  circle: 'M4 5a4 4 0 1 0 8 0a4 4 0 1 0 -8 0Z',
  diamond: 'M8 0L13 5L8 10L3 5Z',
  rect: 'M4 1H12V9H4Z',
  triangle: 'M8 1L12.5 9H3.5Z',
  cross: 'M4 2L5 1L8 4L11 1L12 2L9 5L12 8L11 9L8 6L5 9L4 8L7 5Z',
};

/** A layer's mark in a legend: an SVG path in a box of 16 by 10. */
export function swatchPath(layer: Layer): { path: string; stroked: boolean; opacity: number } {
  if (layer.kind === 'line' || layer.kind === 'level') return { path: 'M0 5H16', stroked: true, opacity: 1 };
  if (layer.kind === 'points')
    return { path: MARKERS[SHAPES[layer.role] ?? 'circle'], stroked: false, opacity: 1 };
  return { path: 'M1 0H15V10H1Z', stroked: false, opacity: layer.kind === 'bars' ? 1 : 0.32 };
}
