/**
 * Writes resources/examples/x43.csv: `npx tsx scripts/x43-table.ts`.
 *
 * The table is illustrative. The X-43A's flight data is not public, so this is a dozen flat panels of about
 * its size, with its inlet closed: oblique shocks and expansions by small-disturbance theory, turbulent skin
 * friction, base drag and blunt leading edges. It leaves out trim, interference and real-gas effects.
 */
import { writeFileSync } from 'node:fs';
import { linspace } from '../src/shared/numbers';

type Vector = [forward: number, right: number, down: number];

const DEGREE = Math.PI / 180;
const GAMMA = 1.4;
/** Areas in m². The reference area is the planform's. */
const REFERENCE_AREA = 3.36;
const BASE_AREA = 0.04;
const BLUNT_EDGE_AREA = 0.008;
/** On the vehicle's length. It changes little along a glide at steady dynamic pressure. */
const REYNOLDS = 1e7;

/** A panel that faces `towards` and is tilted into the flow by `slope` degrees. */
function panel(area: number, towards: 'up' | 'down' | 'left' | 'right', slope: number) {
  const [sin, cos] = [Math.sin(slope * DEGREE), Math.cos(slope * DEGREE)];
  const normals = { up: [0, -cos], down: [0, cos], left: [-cos, 0], right: [cos, 0] };
  return { area, normal: [sin, ...normals[towards]] as Vector };
}

const PANELS = [
  panel(1.0, 'up', 3), // forebody
  panel(1.0, 'down', 7), // compression ramp
  panel(1.6, 'up', 0), // back
  panel(0.08, 'down', 20), // closed cowl door
  panel(0.62, 'down', 0), // engine
  panel(0.9, 'down', -11), // nozzle
  panel(0.76, 'up', 0), // wings
  panel(0.76, 'down', 0),
  panel(1.1, 'left', 2), // sides
  panel(1.1, 'right', 2),
  panel(0.4, 'left', 0), // fins
  panel(0.4, 'right', 0),
];

/** On a surface inclined at `angle` to the flow. The similarity parameter takes Van Dyke's √(M² − 1). */
function pressureCoefficient(mach: number, angle: number): number {
  const root = Math.sqrt(mach ** 2 - 1);
  const similarity = root * angle;
  const half = (GAMMA + 1) / 2;
  if (angle > 0) return angle ** 2 * (half + Math.sqrt(half ** 2 + 4 / similarity ** 2));
  const pressureRatio = Math.max(0, 1 + ((GAMMA - 1) / 2) * similarity) ** ((2 * GAMMA) / (GAMMA - 1));
  return (2 * (pressureRatio - 1)) / (GAMMA * root ** 2);
}

/** What does not depend on attitude: friction on a flat plate, the base at 0.3 of ambient, and the edges. */
function parasiteAxialForce(mach: number): number {
  const friction = 0.455 / Math.log10(REYNOLDS) ** 2.58 / (1 + 0.144 * mach ** 2) ** 0.65;
  const wettedArea = PANELS.reduce((sum, { area }) => sum + area, 0);
  const baseSuction = (2 * 0.7) / (GAMMA * mach ** 2);
  const cylinderDrag = (2 / 3) * 1.8;
  return friction * wettedArea + baseSuction * BASE_AREA + cylinderDrag * BLUNT_EDGE_AREA;
}

function coefficients(mach: number, alphaDegrees: number, betaDegrees: number): number[] {
  const [alpha, beta] = [alphaDegrees * DEGREE, betaDegrees * DEGREE];
  const velocity = [Math.cos(alpha) * Math.cos(beta), Math.sin(beta), Math.sin(alpha) * Math.cos(beta)];
  const force: Vector = [-parasiteAxialForce(mach), 0, 0];
  for (const { area, normal } of PANELS) {
    const angle = Math.asin(normal.reduce((sum, part, i) => sum + part * velocity[i], 0));
    normal.forEach((part, i) => (force[i] -= pressureCoefficient(mach, angle) * area * part));
  }
  return [-force[2], -force[0], force[1]].map((value) => Number((value / REFERENCE_AREA).toFixed(6)));
}

const lines = [
  '# Illustrative, not flight data: a panel model of a vehicle the size of the X-43A, by scripts/x43-table.ts.',
  'mach,alpha (deg),beta (deg),CN,CA,CY',
];
for (const mach of [2, 2.5, 3, 3.5, 4, 5, 6, 7, 8]) {
  for (const alpha of linspace(-4, 16, 11)) {
    for (const beta of linspace(-4, 4, 5)) {
      lines.push([mach, alpha, beta, ...coefficients(mach, alpha, beta)].join(','));
    }
  }
}
writeFileSync(new URL('../resources/examples/x43.csv', import.meta.url), `${lines.join('\n')}\n`);
