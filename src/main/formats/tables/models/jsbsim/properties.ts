import type { VehicleData } from '../../../../../shared/table';
import { atmosphereKeys, tabulateAir } from '../../../../../solver/vehicles/atmosphere';
import { childOf, type Element } from '../../cells/xml';
import { DEGREES_IN_A_RADIAN } from '../../columns/angles';
import { FOOT, SLUG } from '../units';
import { measureIn } from './metrics';

/** How the simulator works a property out from others, or from one of our inputs. */
export interface Rule {
  needs: string[];
  formula: (...values: number[]) => number;
  /** Where it is its only need times this, so that its breakpoints are that one's too. */
  scale?: number;
}

/** Our inputs that are known by name. The rates are p b / 2V, q c / 2V and so on, as in a table of derivatives. */
export const KNOWN_INPUTS = new Map<string, { unit?: string; rest?: number }>([
  ['mach', { rest: 0.2 }],
  ['altitude', { unit: 'ft' }],
  ...['alpha', 'beta', 'elevator', 'aileron', 'rudder', 'flap', 'speedbrake', 'spoiler'].map(
    (name) => [name, { unit: 'deg' }] as const,
  ),
  ...['gear', 'phat', 'qhat', 'rhat', 'alphadothat', 'betadothat'].map((name) => [name, {}] as const),
]);

/** A coefficient is a force over the dynamic pressure, so the air must never quite stand still. */
const LEAST_MACH = 1e-3;
/** In feet, spans or chords: far from the ground. */
const HIGH = 1e4;
const KNOT = 1852 / 3600 / FOOT;
const SEA_LEVEL_DENSITY = (1.225 * FOOT ** 3) / SLUG;

const rule = (needs: string[], formula: Rule['formula']): Rule => ({ needs, formula });
const constant = (value: number) => rule([], () => value);
const scaled = (need: string, scale = 1): Rule => ({ needs: [need], formula: (x) => scale * x, scale });
let airAt: ReturnType<typeof tabulateAir> | undefined;
const air = (feet: number) => (airAt ??= tabulateAir(atmosphereKeys('us1976')))(feet * FOOT || 0);

/** The properties that JSBSim itself supplies, in steady flight in standard air, in its own units. */
export function simulatorProperties(root: Element, vehicle: VehicleData): Map<string, Rule> {
  const metrics = childOf(root, 'metrics');
  const [span, chord] = [vehicle.span, vehicle.chord].map((length) => (length ?? FOOT) / FOOT);
  const incidence = measureIn(metrics, 'wing_incidence', 'angle') ?? 0;
  const [speed, density, alpha, beta] = [
    'velocities/vt-fps',
    'atmosphere/rho-slugs_ft3',
    'aero/alpha-rad',
    'aero/beta-rad',
  ];
  const rules = new Map<string, Rule>(
    Object.entries({
      'velocities/mach': scaled('mach'),
      'position/h-sl-ft': scaled('altitude'),
      'position/h-sl-meters': scaled('altitude', FOOT),
      'atmosphere/density-altitude': scaled('altitude'),
      'atmosphere/pressure-altitude': scaled('altitude'),
      'gear/gear-pos-norm': scaled('gear'),
      'position/h-agl-ft': constant(HIGH),
      'aero/h_b-cg-ft': constant(HIGH),
      'aero/h_b-mac-ft': constant(HIGH),
      'metrics/Sw-sqft': constant((vehicle.area ?? FOOT ** 2) / FOOT ** 2),
      'metrics/bw-ft': constant(span),
      'metrics/cbarw-ft': constant(chord),
      'metrics/iw-rad': constant(incidence),
      'metrics/iw-deg': constant(incidence * DEGREES_IN_A_RADIAN),
      [density]: rule(['altitude'], (h) => (air(h).density * FOOT ** 3) / SLUG),
      'atmosphere/sigma': scaled(density, 1 / SEA_LEVEL_DENSITY),
      'atmosphere/a-fps': rule(['altitude'], (h) => air(h).soundSpeed / FOOT),
      [speed]: rule(['mach', 'atmosphere/a-fps'], (mach, sound) => Math.max(mach, LEAST_MACH) * sound),
      'velocities/vtrue-fps': scaled(speed),
      'velocities/vtrue-kts': scaled(speed, 1 / KNOT),
      'velocities/ve-fps': rule([speed, 'atmosphere/sigma'], (v, sigma) => v * Math.sqrt(sigma)),
      'velocities/ve-kts': scaled('velocities/ve-fps', 1 / KNOT),
      'velocities/u-aero-fps': rule([speed, alpha, beta], (v, a, b) => v * Math.cos(a) * Math.cos(b)),
      'velocities/v-aero-fps': rule([speed, beta], (v, b) => v * Math.sin(b)),
      'velocities/w-aero-fps': rule([speed, alpha, beta], (v, a, b) => v * Math.sin(a) * Math.cos(b)),
      'aero/qbar-psf': rule([density, speed], (rho, v) => 0.5 * rho * v * v),
      'aero/qbar-area': rule(['aero/qbar-psf', 'metrics/Sw-sqft'], (qbar, area) => qbar * area),
      'aero/qbarUW-psf': rule(['aero/qbar-psf', beta], (qbar, b) => qbar * Math.cos(b) ** 2),
      'aero/qbarUV-psf': rule(
        ['aero/qbar-psf', alpha, beta],
        (qbar, a, b) => qbar * (1 - (Math.sin(a) * Math.cos(b)) ** 2),
      ),
      'aero/Re': rule(['altitude', speed], (h, v) => (v * chord * FOOT ** 2) / kinematicViscosity(h)),
      'aero/bi2vel': rule([speed], (v) => span / (2 * v)),
      'aero/ci2vel': rule([speed], (v) => chord / (2 * v)),
      'aero/alpha-wing-rad': rule([alpha], (a) => a + incidence),
      'aero/cl-squared': rule(['CL'], (lift) => lift * lift),
    }),
  );
  for (const [property, tag, dimension, unit] of [
    ['Sh-sqft', 'htailarea', 'area', FOOT ** 2],
    ['Sv-sqft', 'vtailarea', 'area', FOOT ** 2],
    ['lh-ft', 'htailarm', 'length', FOOT],
    ['lv-ft', 'vtailarm', 'length', FOOT],
  ] as const) {
    rules.set(`metrics/${property}`, constant((measureIn(metrics, tag, dimension) ?? 0) / unit));
  }
  for (const axis of ['u', 'v', 'w'])
    rules.set(`velocities/${axis}-fps`, scaled(`velocities/${axis}-aero-fps`));

  const addAngle = (group: string, name: string, input: string, sign = 1) => {
    for (const [unit, scale] of [
      ['deg', 1],
      ['rad', 1 / DEGREES_IN_A_RADIAN],
    ] as const) {
      rules.set(`${group}/${name}-${unit}`, scaled(input, sign * scale));
      rules.set(
        `${group}/mag-${name}-${unit}`,
        rule([input], (x) => Math.abs(x) * scale),
      );
    }
  };
  for (const name of ['alpha', 'beta']) addAngle('aero', name, name);
  for (const name of ['elevator', 'rudder', 'flap', 'speedbrake', 'spoiler'])
    addAngle('fcs', `${name}-pos`, name);
  addAngle('fcs', 'left-aileron-pos', 'aileron');
  addAngle('fcs', 'right-aileron-pos', 'aileron', -1);

  const rate = (input: string, length: number) => rule([input, speed], (hat, v) => (2 * v * hat) / length);
  for (const axis of ['p', 'q', 'r']) {
    for (const kind of ['', '-aero'])
      rules.set(`velocities/${axis}${kind}-rad_sec`, rate(`${axis}hat`, axis === 'q' ? chord : span));
  }
  rules.set('aero/alphadot-rad_sec', rate('alphadothat', chord));
  rules.set('aero/betadot-rad_sec', rate('betadothat', span));
  return rules;
}

/** In m²/s, by Sutherland's law. */
function kinematicViscosity(feet: number): number {
  const { density, soundSpeed } = air(feet);
  const temperature = soundSpeed ** 2 / (1.4 * 287.053);
  return (1.458e-6 * temperature ** 1.5) / (temperature + 110.4) / density;
}
