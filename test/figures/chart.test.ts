import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Figure } from '../../src/shared/figures/chart/figure';
import { dataRange, frameFor } from '../../src/shared/figures/chart/frame';
import { colourAt, DARK, LIGHT } from '../../src/shared/figures/chart/palette';
import { figureRows } from '../../src/shared/figures/chart/rows';
import { projectScene } from '../../src/shared/figures/chart/scene';
import { figureSvg } from '../../src/shared/figures/chart/svg';
import { ticksFor } from '../../src/shared/figures/chart/ticks';

const SIZE = { width: 600, height: 300 };
const line = (x, y, more = {}) => ({ kind: 'line', name: 'a', role: 'reference', x, y, ...more });
const figure = (layers, more = {}) =>
  ({ title: 'T', x: { label: 'x' }, y: { label: 'y' }, layers, ...more }) as Figure;

describe('a map', () => {
  const cells = Array.from({ length: 21 }, (_, i) => i);
  const map = { kind: 'map', name: 'm', role: 'faint', x: cells, y: [0, 1], values: [], backdrop: true };

  it('frames the flight, and shows it whole where it leaves the cells', () => {
    expect(dataRange(figure([map, line([4, 7], [0, 1])]), 'x')).toEqual([2.5, 8.5]);
    expect(dataRange(figure([map, line([15, 40], [0, 1])]), 'x')).toEqual([13.5, 41]);
    expect(dataRange(figure([map]), 'x')).toEqual([-0.5, 20.5]);
  });

  it('numbers only the first of marks that would cover each other, until there is room', () => {
    const marks = {
      kind: 'points',
      name: 'p',
      role: 'chosen',
      x: [5, 5.1, 15],
      y: [0, 0, 1],
      labels: ['A', 'B', 'C'],
    };
    const labels = (zoom) =>
      figureSvg(figure([marks]), { ...SIZE, palette: LIGHT, zoom }).match(/(?<=>)[A-C]\+?(?=<)/g);
    expect(labels(undefined)).toEqual(['A+', 'C']);
    expect(labels({ x: [4.9, 5.2] })).toEqual(['A', 'B']);
  });
});

describe('axes', () => {
  it('have ticks inside their range that say where they are, at any scale', () => {
    const read = (text) =>
      parseFloat(text.replace('−', '-')) * (text.endsWith('k') ? 1e3 : text.endsWith('M') ? 1e6 : 1);
    fc.assert(
      fc.property(
        fc.integer({ min: -999, max: 999 }),
        fc.integer({ min: 1, max: 999 }),
        fc.integer({ min: -12, max: 12 }),
        (start, length, power) => {
          const [min, span] = [start * 10 ** power, length * 10 ** power];
          const ticks = ticksFor({ label: '' }, [min, min + span], 6);
          expect(ticks.length).toBeGreaterThanOrEqual(2);
          for (const { at, text } of ticks) {
            expect(Math.abs(at - min - span / 2)).toBeLessThanOrEqual(span * 0.50001);
            expect(Math.abs(read(text) - at)).toBeLessThan(span * 1e-6);
          }
        },
      ),
      { seed: 1, numRuns: 500 },
    );
  });

  it('keep the plan readable when a flight runs away', () => {
    const [min, max] = dataRange(
      figure([line([0, 1], [0, 1]), line([0, 1], [0, 1e12], { stray: true })]),
      'y',
    );
    expect(min).toBeLessThanOrEqual(0);
    expect(max).toBeLessThan(3);
  });

  it('show a near limit and leave out a far one', () => {
    const levels = [1.5, -1000].map((y) => ({ kind: 'level', name: 'limit', role: 'limit', y }));
    const [min, max] = dataRange(figure([line([0, 1], [0, 1]), ...levels]), 'y');
    expect([min > -1, max > 1.5]).toEqual([true, true]);
  });

  it('keep circles round when asked to', () => {
    const { x, y } = frameFor(figure([line([0, 100], [0, 3])], { equalScale: true }), SIZE);
    expect(x.pixelOf(1) - x.pixelOf(0)).toBeCloseTo(y.pixelOf(0) - y.pixelOf(1), 9);
  });
});

describe('a scene', () => {
  const z = { label: 'z' };
  const seen = (camera) => {
    const axes = [
      line([0, 1], [0, 0], { z: [0, 0] }),
      line([0, 0], [0, 1], { z: [0, 0] }),
      line([0, 0], [0, 0], { z: [0, 1] }),
    ];
    const { layers } = projectScene(figure(axes, { z }), z, camera).figure;
    return layers
      .slice(0, 3)
      .map(({ x, y }) => [x[1] - x[0], y[1] - y[0]].map((step) => Math.sign(Math.round(step * 1e9)) + 0));
  };

  it('looks like a side view from the side, and like a map from above', () => {
    expect(seen({ azimuth: 0, elevation: 0 })).toEqual([
      [1, 0],
      [0, 0],
      [0, 1],
    ]);
    expect(seen({ azimuth: 0, elevation: Math.PI / 2 })).toEqual([
      [1, 0],
      [0, 1],
      [0, 0],
    ]);
  });
});

it('has colour ramps whose lightness only ever rises, or only ever falls', () => {
  for (const palette of [LIGHT, DARK]) {
    for (const ramp of ['heat', 'value'] as const) {
      const lightness = [0, 1, 2, 3, 4, 5].map((value) => {
        const [r, g, b] = colourAt(palette, { label: '', min: 0, max: 5, ramp }, value)
          .match(/\d+/g)
          .map((c) => (c / 255) ** 2.2);
        return 0.2126 * r + 0.7152 * g + 0.0722 * b;
      });
      expect(new Set(lightness.slice(1).map((value, i) => Math.sign(value - lightness[i]))).size).toBe(1);
    }
  }
});

it('exports a map cell by cell, under headings with units', () => {
  const map = { kind: 'map', name: 'm', role: 'faint', x: [1, 2], y: [10, 20], values: [5, 6, 7, 8] };
  const colour = { label: 'heat', min: 0, max: 8, ramp: 'heat' };
  expect(figureRows(figure([map], { y: { label: 'α', unit: 'deg' }, colour }))).toEqual([
    ['series', 'x', 'α (deg)', 'heat'],
    ['m', 1, 10, 5],
    ['m', 1, 20, 6],
    ['m', 2, 10, 7],
    ['m', 2, 20, 8],
  ]);
});

it.each([
  ['nothing', []],
  ['one point', [line([3], [4])]],
  ['a constant', [line([0, 1], [0, 0])]],
  ['gaps', [line([0, 1, 2], [NaN, 1, Infinity])]],
])('draws %s without a NaN on the page', (_, layers) => {
  for (const more of [{}, { y: { label: 'y', log: true } }, { z: { label: 'z' } }]) {
    const svg = figureSvg(figure(layers, more), { ...SIZE, palette: LIGHT });
    expect(svg).toContain('>T<');
    expect(svg).not.toMatch(/NaN|Infinity/);
  }
});
