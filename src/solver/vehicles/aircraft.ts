import { clamp, extent } from '../../shared/numbers';
import { InputError } from '../../shared/problems';
import { byName } from '../../shared/records';
import type { Glider } from '../../shared/study/aircraft';
import { valueAt } from '../surrogate/surface';
import { DEGREE, HEATING_CONSTANT, type Aerodynamics } from './airframe';
import { atmosphereKeys, STANDARD_GRAVITY } from './atmosphere';
import { guessFlight, type GuessPoint } from './guess';
import { completeMission, rounded, type Mission } from './mission';
import { objectiveKeys, offset } from './objective';
import { missionWarnings } from './warnings';

/** The error of a side-force table at zero sideslip, as a share of its value at the sideslip limit. */
const SIDE_FORCE_ERROR = 0.02;
/** Degrees. A body that cannot glide flatter than this is diving anyway. */
const STEEPEST_GLIDE = 30;
/** Degrees, and the most cells along each angle. */
const GRID_STEPS = [0.25, 0.5, 1, 2, 2.5, 5, 10, 20, 45];
const GRID_CELLS = { alpha: 15, beta: 5 };

/** The plain data of the ordinary study that a glider section stands for. */
export function expandGlider(glider: Glider, aero: Aerodynamics, constants: ReadonlyMap<string, number>) {
  const atmosphere = atmosphereKeys(glider.atmosphere, constants);
  const mission = completeMission(glider, aero, atmosphere);
  const guess = guessFlight(glider, mission);
  if (!guess.every((point) => Object.values(point).every(Number.isFinite))) {
    const message = 'these numbers give no glide; check that they are in kg, m², m and m/s';
    throw new InputError({ path: ['glider'], message });
  }
  const { mass, area, noseRadius, recovery, keepOut } = glider;
  const duration = guess[guess.length - 1].time;
  const distance = guess
    .slice(1)
    .reduce((sum, { x, y }, i) => sum + Math.hypot(x - guess[i].x, y - guess[i].y), 0);

  const keys = {
    view: {
      position: ['x', 'y', 'h'],
      keepOut: Object.fromEntries(keepOut),
      recovery: recovery && {
        ...recovery,
        altitude: recovery.altitude ?? glider.end.altitude ?? rounded(guess[guess.length - 1].h),
      },
    },
    constants: { mass, area, noseRadius, g0: STANDARD_GRAVITY, ...atmosphere.constants },
    time: {
      final: { min: rounded(duration / 10), max: rounded(duration * 10), guess: rounded(duration) },
      unit: 's',
    },
    states: stateKeys(glider, mission, guess, distance),
    controls: controlKeys(mission, guess),
    define: { ...atmosphere.define, ...forceKeys(glider, aero) },
    coefficients: coefficientKeys(aero, mission),
    minimize: objectiveKeys(glider, mission, guess, distance),
    constraints: { path: pathKeys(glider), final: finalKeys(glider, mission) },
    plan: { controlReserve: glider.controlReserve },
    sensitivity: sensitivityKeys(mission, aero),
  };
  return { keys, warnings: missionWarnings(glider, aero, mission) };
}

function guessOf(guess: GuessPoint[], key: keyof GuessPoint): number | number[] {
  const values = guess.map((point) => rounded(Number(point[key].toFixed(2)), 5));
  return values.every((value) => value === values[0]) ? values[0] : values;
}

function stateKeys(glider: Glider, { airframe, start, end }: Mission, guess: GuessPoint[], distance: number) {
  const state = (name: keyof typeof start, rate: string, unit: string, scale: number, more = {}) => {
    const keys = { rate, initial: start[name], ...more, scale: rounded(scale, 1), unit };
    return { ...keys, guess: guessOf(guess, name) };
  };
  const [lowest, highest] = extent(guess.map((point) => point.h));
  const { altitude, speed, mach, flightPathAngle, heading } = glider.end;
  // The longest glide needs somewhere to stop. A recovery point is that already.
  const longest = glider.recovery === undefined;
  const leastSpeed = longest && mach === undefined ? { min: end.v } : undefined;
  // Left free, it would trade its last height for range in a dive.
  const glideSlope = Math.atan(1 / airframe.glideRatio(end.v / airframe.air(end.h).soundSpeed)) / DEGREE;
  const noDive = longest && glideSlope < STEEPEST_GLIDE ? { min: -rounded(glideSlope, 2) } : undefined;
  const lastHeading = guess[guess.length - 1].psi;
  const nearestHeading =
    heading === undefined ? undefined : heading + 360 * Math.round((lastHeading - heading) / 360);
  return {
    x: state('x', 'v * cos(gamma * deg) * cos(psi * deg)', 'm', distance / 10),
    y: state('y', 'v * cos(gamma * deg) * sin(psi * deg)', 'm', distance / 10),
    h: state('h', 'v * sin(gamma * deg)', 'm', Math.max(highest - lowest, highest / 3, 1), {
      final: longest ? end.h : altitude,
      min: Math.min(0, start.h, end.h),
    }),
    v: state('v', '-drag / mass - g0 * sin(gamma * deg)', 'm/s', start.v / 2, {
      final: speed ?? leastSpeed,
      min: rounded(Math.min(start.v, end.v) / 10, 1),
    }),
    gamma: state('gamma', 'g0 * pullUp / v / deg', 'deg', 10, {
      final: flightPathAngle ?? noDive,
      min: -85,
      max: 85,
    }),
    psi: state('psi', 'turnForce / (mass * v * cos(gamma * deg)) / deg', 'deg', 30, {
      final: nearestHeading,
    }),
  };
}

function controlKeys({ controls }: Mission, guess: GuessPoint[]) {
  return byName(controls, ({ name, bounds: [min, max] }) => ({
    min,
    max,
    scale: rounded((max - min) / 2, 2) || 1,
    unit: 'deg',
    guess: name === 'beta' ? (min + max) / 2 : guessOf(guess, name),
  }));
}

function forceKeys({ noseRadius }: Glider, { forces, coefficients }: Aerodynamics) {
  const [lift, drag] =
    forces === 'wind'
      ? ['CL', 'CD']
      : [
          '(CN * cos(alpha * deg) - CA * sin(alpha * deg))',
          '(CN * sin(alpha * deg) + CA * cos(alpha * deg))',
        ];
  const sideslips = coefficients.some(({ name }) => name === 'CY');
  const sideways = {
    drag: `qbar * area * (${drag} * cos(beta * deg) - CY * sin(beta * deg))`,
    sideForce: `qbar * area * (${drag} * sin(beta * deg) + CY * cos(beta * deg))`,
  };
  return {
    mach: 'v / soundSpeed',
    qbar: '0.5 * rho * v^2',
    lift: `qbar * area * ${lift}`,
    ...(sideslips ? sideways : { drag: `qbar * area * ${drag}` }),
    upForce: `lift * cos(bank * deg)${sideslips ? ' - sideForce * sin(bank * deg)' : ''}`,
    turnForce: `lift * sin(bank * deg)${sideslips ? ' + sideForce * cos(bank * deg)' : ''}`,
    pullUp: 'upForce / (mass * g0) - cos(gamma * deg)',
    loadFactor: 'sqrt(lift^2 + drag^2) / (mass * g0)',
    heatFlux: noseRadius && `${HEATING_CONSTANT.toExponential()} * sqrt(rho / noseRadius) * v^3`,
  };
}

function coefficientKeys(aero: Aerodynamics, { airframe, start, controls }: Mission) {
  return byName(aero.coefficients, ({ name, inputs, source, surface }) => {
    const keys = { inputs, nominal: source };
    if (name !== 'CY') return keys;
    // A relative error would vanish with CY itself, just where the plan flies.
    const mach = start.v / airframe.air(start.h).soundSpeed;
    const beta = Math.max(...controls[1].bounds.map(Math.abs));
    const at = inputs.map((input) =>
      input === 'mach' ? mach : input === 'beta' ? beta : airframe.glideAlpha(mach),
    );
    return { ...keys, error: { absolute: rounded(SIDE_FORCE_ERROR * Math.abs(valueAt(surface, at)), 1) } };
  });
}

function pathKeys({ limits, keepOut }: Glider) {
  const zones = [...keepOut].map(([name, { north, east, radius }]) => [
    `keepOut_${name}`,
    `sqrt(${offset('x', north)}^2 + ${offset('y', east)}^2) >= ${radius}`,
  ]);
  return {
    heating: limits.heating && `heatFlux <= ${limits.heating}`,
    dynamicPressure: limits.dynamicPressure && `qbar <= ${limits.dynamicPressure}`,
    load: limits.load && `loadFactor <= ${limits.load}`,
    ...Object.fromEntries(zones),
  };
}

/** The feedback may use any angle within the limits, so the grid spans them, not only what the plan uses. */
function sensitivityKeys({ controls }: Mission, { ranges }: Aerodynamics) {
  const axes = controls.flatMap(({ name, bounds }) => {
    const tabled = name === 'bank' ? undefined : ranges[name];
    if (name === 'bank' || !tabled) return [];
    const [min, max] = bounds.map((bound) => clamp(bound, ...tabled));
    const width = GRID_STEPS.find((step) => (max - min) / step <= GRID_CELLS[name]);
    if (width === undefined || max - min < 2 * width) return [];
    const [first, last] = [Math.ceil(min / width), Math.floor(max / width)];
    // Adding 0 turns -0 into 0.
    return [[name, { from: first * width + 0, to: last * width, count: last - first + 1 }]];
  });
  return { grid: Object.fromEntries(axes) };
}

function finalKeys({ end, recovery }: Glider, { leastMach }: Mission) {
  if (end.mach !== undefined) return { endMach: `mach == ${end.mach}` };
  const bounded = recovery && end.speed === undefined && leastMach !== undefined;
  return bounded ? { insideTable: `mach >= ${leastMach}` } : {};
}
