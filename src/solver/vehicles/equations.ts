import { HEATING_CONSTANT } from './airframe';
import { changesMass, FORCES, type Vehicle } from './vehicle';

const [SIN_GAMMA, COS_GAMMA] = ['sin(gamma * deg)', 'cos(gamma * deg)'];
const [SIN_PSI, COS_PSI] = ['sin(psi * deg)', 'cos(psi * deg)'];
const [SIN_LAT, COS_LAT] = ['sin(latitude * deg)', 'cos(latitude * deg)'];
const [SIN_ALPHA, COS_ALPHA] = ['sin(alpha * deg)', 'cos(alpha * deg)'];
const [SIN_BETA, COS_BETA] = ['sin(beta * deg)', 'cos(beta * deg)'];
const [SIN_BANK, COS_BANK] = ['sin(bank * deg)', 'cos(bank * deg)'];

type Formulas = Record<string, string | undefined>;

/**
 * The equations of motion in wind axes, as a study's `define` and the rate of each state. A name is defined only
 * where the vehicle needs it, which leaves the rest to the user.
 */
export function equationsOf(vehicle: Vehicle): { define: Formulas; rates: Formulas } {
  const path = vehicle.earth === 'flat' ? overFlatEarth(vehicle) : overRoundEarth(vehicle);
  const pitch = vehicle.pitch && pitchEquations(vehicle, vehicle.pitch.arm.source);
  const burn = vehicle.engine?.fuelFlow ? '-fuelFlow' : '0';
  return {
    define: { ...forcesOn(vehicle), ...path.define, ...pitch?.define },
    rates: { ...path.rates, ...pitch?.rates, mass: changesMass(vehicle) ? burn : undefined },
  };
}

const has = ({ aero }: Vehicle, name: string) => aero.coefficients.some((one) => one.name === name);

/** A coefficient with the elevator's increment, if there is one. */
const total = (vehicle: Vehicle, name: string) => (has(vehicle, `d${name}`) ? `(${name} + d${name})` : name);

/** Along the path. */
const forwardForce = ({ engine }: Vehicle) => (engine ? 'forwardForce' : '-drag');

/** Thrust acts along the body's axis, through the centre of gravity. */
function forcesOn(vehicle: Vehicle): Formulas {
  const { aero, engine, noseRadius } = vehicle;
  const [first, second] = FORCES[aero.forces].map((name) => total(vehicle, name));
  const [lift, drag] =
    aero.forces === 'wind'
      ? [first, second]
      : [
          `(${first} * ${COS_ALPHA} - ${second} * ${SIN_ALPHA})`,
          `(${first} * ${SIN_ALPHA} + ${second} * ${COS_ALPHA})`,
        ];
  const sideslips = has(vehicle, 'CY');
  const sideThrust = engine ? ` - thrust * ${COS_ALPHA} * ${SIN_BETA}` : '';
  // Drag is tabled at zero sideslip, so along the body's plane of symmetry.
  const [along, across] =
    aero.sideForceAxes === 'wind'
      ? [`(${drag} - CY * ${SIN_BETA}) / ${COS_BETA}`, 'CY']
      : [`(${drag} * ${COS_BETA} - CY * ${SIN_BETA})`, `(${drag} * ${SIN_BETA} + CY * ${COS_BETA})`];
  const sideways = { drag: `qbar * area * ${along}`, sideForce: `qbar * area * ${across}${sideThrust}` };
  const normal = engine ? 'normalForce' : 'lift';
  return {
    mach: 'v / soundSpeed',
    qbar: '0.5 * rho * v^2',
    lift: `qbar * area * ${lift}`,
    ...(sideslips ? sideways : { drag: `qbar * area * ${drag}` }),
    forwardForce: engine && `thrust * ${COS_ALPHA}${sideslips ? ` * ${COS_BETA}` : ''} - drag`,
    normalForce: engine && `lift + thrust * ${SIN_ALPHA}`,
    upForce: `${normal} * ${COS_BANK}${sideslips ? ` - sideForce * ${SIN_BANK}` : ''}`,
    turnForce: `${normal} * ${SIN_BANK}${sideslips ? ` + sideForce * ${COS_BANK}` : ''}`,
    loadFactor: `sqrt(${normal}^2 + ${engine ? 'forwardForce' : 'drag'}^2) / (mass * g0)`,
    heatFlux: noseRadius ? `${HEATING_CONSTANT.toExponential()} * sqrt(rho / noseRadius) * v^3` : undefined,
  };
}

/** `pullUp` is the acceleration, in g, that bends the path away from the horizon. */
const CLIMB_RATES = { h: `v * ${SIN_GAMMA}`, gamma: 'g0 * pullUp / v / deg' };

function overFlatEarth(vehicle: Vehicle) {
  return {
    define: { pullUp: `upForce / (mass * g0) - ${COS_GAMMA}` },
    rates: {
      ...CLIMB_RATES,
      x: `v * ${COS_GAMMA} * ${COS_PSI}`,
      y: `v * ${COS_GAMMA} * ${SIN_PSI}`,
      v: `${forwardForce(vehicle)} / mass - g0 * ${SIN_GAMMA}`,
      psi: `turnForce / (mass * v * ${COS_GAMMA}) / deg`,
    },
  };
}

/** Over a sphere whose air turns with it. Speed and angles are relative to the ground. */
function overRoundEarth(vehicle: Vehicle) {
  const spins = vehicle.earth === 'rotating';
  const apparent = (terms: string) => (spins ? ` + ${terms}` : '');
  const forward = apparent(
    `centrifugal * (${SIN_GAMMA} * ${COS_LAT} - ${COS_GAMMA} * ${SIN_LAT} * ${COS_PSI})`,
  );
  const upward = apparent(
    `coriolis * ${COS_LAT} * ${SIN_PSI} + centrifugal * (${COS_GAMMA} * ${COS_LAT} + ${SIN_GAMMA} * ${SIN_LAT} * ${COS_PSI})`,
  );
  const rightward = apparent(
    `coriolis * (${COS_GAMMA} * ${SIN_LAT} - ${SIN_GAMMA} * ${COS_LAT} * ${COS_PSI}) + centrifugal * ${SIN_LAT} * ${SIN_PSI}`,
  );
  return {
    define: {
      latitude: 'latitude0 + x / earthRadius / deg',
      longitude: 'longitude0 + y / (earthRadius * cos(latitude0 * deg)) / deg',
      radius: 'earthRadius + h',
      gravity: 'earthGravity / radius^2',
      coriolis: spins ? '2 * earthRate * v' : undefined,
      centrifugal: spins ? `earthRate^2 * radius * ${COS_LAT}` : undefined,
      upAcceleration: `upForce / mass - gravity * ${COS_GAMMA}${upward}`,
      turnAcceleration: `turnForce / mass${rightward}`,
      pullUp: `(upAcceleration + v^2 / radius * ${COS_GAMMA}) / g0`,
    },
    rates: {
      ...CLIMB_RATES,
      x: `v * ${COS_GAMMA} * ${COS_PSI} * earthRadius / radius`,
      y: `v * ${COS_GAMMA} * ${SIN_PSI} * earthRadius * cos(latitude0 * deg) / (radius * ${COS_LAT})`,
      v: `${forwardForce(vehicle)} / mass - gravity * ${SIN_GAMMA}${forward}`,
      psi: `(turnAcceleration / (v * ${COS_GAMMA}) + v / radius * ${COS_GAMMA} * ${SIN_PSI} * tan(latitude * deg)) / deg`,
    },
  };
}

/** Without sideslip, the angle of attack grows by the body's rate of pitch less the path's. */
function pitchEquations(vehicle: Vehicle, arm: string) {
  const [first, second] = FORCES[vehicle.aero.forces].map((name) => total(vehicle, name));
  const normal =
    vehicle.aero.forces === 'body' ? first : `(${first} * ${COS_ALPHA} + ${second} * ${SIN_ALPHA})`;
  const [up, turn] =
    vehicle.earth === 'flat' ? ['g0 * pullUp', 'turnForce / mass'] : ['upAcceleration', 'turnAcceleration'];
  return {
    define: {
      cgOffset: arm,
      normalCoefficient: normal,
      staticMoment: `CM${has(vehicle, 'dCM') ? ' + dCM' : ''} + cgOffset * normalCoefficient`,
      pathPitchRate: `(${up} * ${COS_BANK} + ${turn} * ${SIN_BANK}) / v / deg`,
      pitchAcceleration:
        'qbar * area * chord * (staticMoment + CMq * q * deg * chord / (2 * v)) / inertia / deg',
    },
    rates: { alpha: 'q - pathPitchRate', q: 'pitchAcceleration' },
  };
}
