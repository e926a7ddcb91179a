/**
 * Writes the tables of the `climb` and `spaceplane` examples: `npx tsx scripts/aircraft-tables.ts`.
 *
 * Both vehicles are made up. Their tables are handbook formulas: a lift slope from the aspect ratio and the Mach
 * number, a parabolic polar, and a rise in drag near the speed of sound.
 */
import { writeFileSync } from 'node:fs';
import { combinations, linspace } from '../src/shared/numbers';

const DEGREE = Math.PI / 180;
const step = (x: number) => 1 / (1 + Math.exp(-x));

function write(
  name: string,
  axes: Record<string, number[]>,
  row: (...point: number[]) => Record<string, number>,
) {
  const points = combinations(Object.values(axes));
  const headings = [...Object.keys(axes), ...Object.keys(row(...points[0]))];
  const lines = points.map((point) =>
    [...point, ...Object.values(row(...point))].map((value) => Number(value.toPrecision(5))),
  );
  writeFileSync(
    new URL(`../resources/examples/${name}`, import.meta.url),
    `${[headings, ...lines].join('\n')}\n`,
  );
}

// A straight-winged jet trainer. Moments are about the quarter chord.
const ASPECT_RATIO = 5.5;
write('climb-aero.csv', { mach: linspace(0.2, 0.8, 7), alpha: linspace(-4, 14, 10) }, (mach, alpha) => {
  const slope = (2 * Math.PI * ASPECT_RATIO) / (2 + Math.sqrt(4 + ASPECT_RATIO ** 2 * (1 - mach ** 2)));
  const CL = 0.1 + slope * alpha * DEGREE * (1 - 0.15 * (alpha / 14) ** 2);
  const CD = 0.02 + CL ** 2 / (0.8 * Math.PI * ASPECT_RATIO) + 0.01 * (mach / 0.8) ** 8;
  return { CL, CD, CM: 0.03 - (0.14 + 0.04 * mach ** 2) * CL + 0.02 * CL ** 3 };
});
write('climb-elevator.csv', { alpha: [-4, 2, 8, 14], elevator: linspace(-15, 15, 7) }, (alpha, elevator) => {
  const dCL = 0.006 * elevator * (1 - 0.1 * (elevator / 15) ** 2) * (1 - 0.15 * (alpha / 14) ** 2);
  return { dCL, dCM: -2.4 * dCL };
});
write(
  'climb-thrust.csv',
  { mach: linspace(0.2, 0.8, 4), 'altitude (m)': linspace(0, 10_000, 6) },
  (mach, altitude) => {
    const density = (1 - altitude / 44_330) ** 4.256;
    return { 'thrust (kN)': 19 * density ** 0.8 * (1 - 0.4 * mach + 0.3 * mach ** 2) };
  },
);

// A delta-winged rocket plane.
const MACHS = [0.1, 0.3, 0.5, 0.7, 0.85, 1, 1.15, 1.3, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5];
write('spaceplane.csv', { mach: MACHS, alpha: linspace(-3, 21, 9) }, (mach, alpha) => {
  const supersonic = step((mach - 1) / 0.15);
  const slope = (1 - supersonic) * (2.6 + 0.5 * mach ** 2) + (supersonic * 4.2) / Math.sqrt(mach ** 2 + 0.5);
  const angle = alpha * DEGREE;
  const CL = slope * angle + 0.8 * angle ** 3;
  const zeroLift = 0.028 + (0.04 * supersonic) / (1 + 0.15 * mach ** 2);
  return { CL, CD: zeroLift + (0.55 + 0.45 * supersonic) * CL * Math.tan(angle) };
});
