import { expect, test } from 'vitest';
import { airAt, atmosphereKeys } from '../../src/solver/vehicles/atmosphere';

const standard = atmosphereKeys('us1976');

/** From the tables of the US Standard Atmosphere 1976: geometric altitude, density and speed of sound. */
test.each([
  [0, 1.225, 340.29],
  [5000, 0.73643, 320.55],
  [15_000, 0.19476, 295.07],
  [30_000, 1.841e-2, 301.71],
  [40_000, 3.9957e-3, 317.19],
  [60_000, 3.0968e-4, 315.07],
  [80_000, 1.8458e-5, 282.54],
])('the standard atmosphere at %i m is as published', (altitude, density, soundSpeed) => {
  const air = airAt(standard, altitude);
  expect(air.density / density).toBeCloseTo(1, 3);
  expect(air.soundSpeed / soundSpeed).toBeCloseTo(1, 4);
});

test('rounding the corners moves the density by under 0.6%', () => {
  const sharp = atmosphereKeys('us1976', new Map([['layerBlend', 0.001]]));
  for (let altitude = -1000; altitude <= 86_000; altitude += 250) {
    expect(Math.abs(airAt(standard, altitude).density / airAt(sharp, altitude).density - 1)).toBeLessThan(
      0.006,
    );
  }
});

test('the speed of sound has no corner at the tropopause', () => {
  const slope = (h: number) => airAt(standard, h + 0.5).soundSpeed - airAt(standard, h - 0.5).soundSpeed;
  expect(Math.abs(slope(11_024) - slope(11_014))).toBeLessThan(0.02 * Math.abs(slope(9000)));
});

test("the exponential atmosphere takes a study's own constants", () => {
  const air = airAt(atmosphereKeys('exponential', new Map([['scaleHeight', 8000]])), 8000);
  expect(air).toEqual({ density: expect.closeTo(1.225 / Math.E, 12), soundSpeed: 300 });
});
