import { stringify } from 'yaml';

export const STARTER_KINDS = ['aircraft', 'glider', 'equations'] as const;
export type StarterKind = (typeof STARTER_KINDS)[number];

const GLIDER = `# Units are SI and angles are in degrees. What is left out is worked out from the table.
glider:
  mass: # kg
  area: # m², the table's reference area
  aero:
    table: '' # CL and CD, or CN and CA, over Mach and angle of attack
  # start: { altitude: 29000, mach: 7 }
  # recovery: { north: 400000, east: 50000 } # without one, the plan is the longest glide
  limits:
    bank: { min: -60, max: 60 }
    load: 3 # g
# Without a budget, a round buys about six points or sweeps at the facilities' prices.
`;

const AIRCRAFT = `# Units are SI and angles are in degrees. What is left out is worked out from the table.
aircraft:
  mass: # kg, with the fuel
  area: # m², the table's reference area
  aero:
    table: '' # CL and CD, or CN and CA, over Mach and angle of attack
  engine:
    thrust: # N at full throttle: a number, a formula in mach and h, or { table: thrust.csv }
  start:
    altitude: # m
  # pitch: { inertia: 17000, chord: 1.8, elevator: -0.015 * elevator, damping: -11 }
  # segments:
  #   - { kind: climb, to: { altitude: 6000 } }
  #   - { kind: cruise, to: { north: 150000, east: 0, mach: 0.6 } }
# Without a budget, a round buys about six points or sweeps at the facilities' prices.
`;

const EQUATIONS = `description: A cart with uncertain drag moves 100 m in 20 s on the least force.
illustrative: These equations are a placeholder. Replace them with your own, and remove this line.
constants:
  mass: 50
time: { final: 20, unit: s }
states:
  x: { rate: v, initial: 0, final: 100, unit: m }
  v: { rate: (force - drag * v^2) / mass, initial: 0, final: 0, unit: m/s }
controls:
  force: { min: -150, max: 150, unit: N }
coefficients:
  drag:
    inputs: [v]
    nominal: 0.4 + 0.01 * v # or { table: drag.csv, column: drag }
minimize: { integral: (force / 100)^2 }
design:
  budget: 3 # test points
`;

/** The text of a new study. A template's holds no figure of any vehicle. */
export function starterText(kind: StarterKind, name: string): string {
  return (
    stringify({ format: 1, name }, { lineWidth: 0 }) +
    { aircraft: AIRCRAFT, glider: GLIDER, equations: EQUATIONS }[kind]
  );
}
