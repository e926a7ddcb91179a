import { clamp, linspace } from '../../shared/numbers';
import { CEILING, type Air } from './atmosphere';
import { valueOf } from './formulas';
import type { Ground } from './ground';
import { DEGREE, FORCES, type Range, type Vehicle } from './vehicle';

/** Sutton and Graves' constant for air: the stagnation heat flux is this times √(ρ / nose radius) v³. */
export const HEATING_CONSTANT = 1.7415e-4;

/** The share of a limit that an automatic start or guess may use. */
const LIMIT_MARGIN = 0.85;
const POLAR_POINTS = 25;
const MACH_POINTS = 25;

interface Polar {
  lift: number[];
  drag: number[];
  elevator: number[];
  /** Positions in the polar of the best lift-to-drag ratio, and of the first peak of lift after it. */
  best: number;
  stall: number;
}

/** Lift and drag over Mach number and angle of attack, roughly; with pitch, as trimmed by the elevator. */
export class Polars {
  private readonly alphas: number[];
  private readonly polars: Polar[];

  constructor(
    private readonly vehicle: Vehicle,
    alpha: Range,
    private readonly elevator?: Range,
  ) {
    this.alphas = linspace(...alpha, POLAR_POINTS);
    this.polars = linspace(...this.machs, MACH_POINTS).map((mach) => this.polarAt(mach));
  }

  /** The highest angle at which lift still grows, at any Mach number. */
  get lastStall(): number {
    return this.alphas[Math.max(...this.polars.map(({ stall }) => stall))];
  }

  /** From the best glide at `brake` = 0 to the stall at 1. */
  glideAlpha(mach: number, brake = 0): number {
    return this.blend(
      mach,
      ({ best, stall }) => this.alphas[best] * (1 - brake) + this.alphas[stall] * brake,
    );
  }

  /** Lift over drag; kept positive for a table that has no lift. */
  glideRatio(mach: number, brake = 0): number {
    const alpha = this.glideAlpha(mach, brake);
    return Math.max(0.1, this.read('lift', mach, alpha) / this.read('drag', mach, alpha));
  }

  read(kind: 'lift' | 'drag' | 'elevator', mach: number, alpha: number): number {
    const [low, part] = cell(alpha, [this.alphas[0], this.alphas[POLAR_POINTS - 1]], POLAR_POINTS);
    return this.blend(mach, (polar) => polar[kind][low] * (1 - part) + polar[kind][low + 1] * part);
  }

  /** The angle of attack, short of the stall, that comes nearest to this lift coefficient. */
  alphaFor(mach: number, lift: number): number {
    const excess = (alpha: number) => this.read('lift', mach, alpha) - lift;
    return bisect(excess, this.alphas[0], this.glideAlpha(mach, 1));
  }

  private get machs(): Range {
    return this.vehicle.aero.ranges.mach ?? [0, 0];
  }

  private polarAt(mach: number): Polar {
    const elevator = this.alphas.map((alpha) => this.trimAt(mach, alpha));
    const forces = this.alphas.map((alpha, i) => this.forcesAt({ mach, alpha, elevator: elevator[i] }));
    const [lift, drag] = [forces.map(({ lift }) => lift), forces.map(({ drag }) => Math.max(1e-4, drag))];
    const ratios = lift.map((value, i) => value / drag[i]);
    const best = Math.max(0, ratios.indexOf(Math.max(...ratios)));
    const stall = lift.findIndex((value, i) => i >= best && !(lift[i + 1] > value));
    return { lift, drag, elevator, best, stall };
  }

  private trimAt(mach: number, alpha: number): number {
    const { pitch, mass } = this.vehicle;
    if (!pitch || !this.elevator) return 0;
    const arm = valueOf(pitch.arm, { mass });
    const moment = (elevator: number) => {
      const at = { mach, alpha, elevator };
      return this.total('CM', at) + arm * this.forcesAt(at).normal;
    };
    const [low, high] = this.elevator;
    const sense = Math.sign(moment(high) - moment(low));
    return bisect((elevator) => sense * moment(elevator), low, high);
  }

  private forcesAt(at: { mach: number; alpha: number; elevator: number }) {
    const { forces } = this.vehicle.aero;
    const [first, second] = FORCES[forces].map((name) => this.total(name, at));
    const [sin, cos] = [Math.sin(at.alpha * DEGREE), Math.cos(at.alpha * DEGREE)];
    return forces === 'body'
      ? { lift: first * cos - second * sin, drag: first * sin + second * cos, normal: first }
      : { lift: first, drag: second, normal: first * cos + second * sin };
  }

  private total(name: string, at: Record<string, number>): number {
    const parts = this.vehicle.aero.coefficients.filter(
      (one) => one.name === name || one.name === `d${name}`,
    );
    return parts.reduce((sum, part) => sum + valueOf(part, at), 0);
  }

  private blend(mach: number, read: (polar: Polar) => number): number {
    const [low, part] = cell(mach, this.machs, MACH_POINTS);
    return read(this.polars[low]) * (1 - part) + read(this.polars[low + 1]) * part;
  }
}

/** A rough model of the vehicle in steady flight at one mass, from which defaults and guesses are made. */
export class Airframe {
  constructor(
    private readonly vehicle: Vehicle,
    readonly polars: Polars,
    readonly air: (altitude: number) => Air,
    private readonly ground: Ground,
    private readonly mass = vehicle.mass,
  ) {}

  weighing(mass: number): Airframe {
    return new Airframe(this.vehicle, this.polars, this.air, this.ground, mass);
  }

  mach(altitude: number, speed: number): number {
    return speed / this.air(altitude).soundSpeed;
  }

  /** The acceleration that a force coefficient of 1 gives. */
  acceleration(altitude: number, speed: number): number {
    return (0.5 * this.air(altitude).density * speed ** 2 * this.vehicle.area) / this.mass;
  }

  /** The angle of attack that gives the acceleration `wanted`, and the lift and drag there, as accelerations. */
  pulling(altitude: number, speed: number, wanted = this.ground.weight(altitude, speed)) {
    const [mach, unit] = [this.mach(altitude, speed), this.acceleration(altitude, speed)];
    const alpha = this.polars.alphaFor(mach, wanted / unit);
    const read = (kind: 'lift' | 'drag' | 'elevator') => this.polars.read(kind, mach, alpha);
    return { alpha, elevator: read('elevator'), lift: unit * read('lift'), drag: unit * read('drag') };
  }

  /** The engine's acceleration, and the kg/s that it burns. */
  engine(h: number, v: number, throttle: number, alpha = 0) {
    const { engine } = this.vehicle;
    if (!engine || throttle === 0) return { thrust: 0, flow: 0 };
    const at = { h, v, throttle, alpha, mass: this.mass };
    return {
      thrust: valueOf(engine.thrust, at) / this.mass,
      flow: engine.fuelFlow ? valueOf(engine.fuelFlow, at) : 0,
    };
  }

  /** Positive where a steady glide has lift to spare, or would break a limit: it should then be higher. */
  liftSurplus(altitude: number, speed: number, brake = 0): number {
    const { density } = this.air(altitude);
    const mach = this.mach(altitude, speed);
    const { limits, noseRadius = 1 } = this.vehicle;
    const lift = this.polars.read('lift', mach, this.polars.glideAlpha(mach, brake));
    const heating = HEATING_CONSTANT * Math.sqrt(density / noseRadius) * speed ** 3;
    const shares = [
      (lift * this.acceleration(altitude, speed)) / this.ground.weight(altitude, speed),
      (0.5 * density * speed ** 2) / (LIMIT_MARGIN * (limits.dynamicPressure ?? Infinity)),
      heating / (LIMIT_MARGIN * (limits.heating ?? Infinity)),
    ];
    return Math.max(...shares) - 1;
  }

  /** The altitude of a steady glide at the speed that goes with it; 0 if even there it cannot be held. */
  glideAltitude(speedAt: (altitude: number) => number, brake = 0): number {
    return bisect((altitude) => -this.liftSurplus(altitude, speedAt(altitude), brake), 0, CEILING);
  }

  glideSpeed(altitude: number): number {
    return bisect((speed) => this.liftSurplus(altitude, speed), 1, 8000);
  }

  /** In degrees, at the best lift-to-drag ratio. */
  glideSlope(altitude: number, speed: number): number {
    return Math.atan(1 / this.polars.glideRatio(this.mach(altitude, speed))) / DEGREE;
  }
}

/** The cell of `count` evenly spaced points that holds `value`, and how far into it that lies. */
function cell(value: number, [min, max]: Range, count: number): [index: number, part: number] {
  const position = clamp((value - min) / (max - min) || 0, 0, 1) * (count - 1);
  const index = Math.min(Math.floor(position), count - 2);
  return [index, position - index];
}

/** Where a rising function crosses zero, or the nearer end if it does not. */
export function bisect(rising: (x: number) => number, low: number, high: number): number {
  if (rising(low) >= 0) return low;
  for (let i = 0; i < 18; i++) {
    const middle = (low + high) / 2;
    if (rising(middle) < 0) low = middle;
    else high = middle;
  }
  return high;
}
