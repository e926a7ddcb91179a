import { clamp, linspace } from '../../shared/numbers';
import type { Glider } from '../../shared/study/aircraft';
import type { TableSource } from '../../shared/table';
import { valueAt, type Surface } from '../surrogate/surface';
import { CEILING, STANDARD_GRAVITY, type Air } from './atmosphere';

export const DEGREE = Math.PI / 180;
/** Sutton and Graves' constant for air: the stagnation heat flux is this times √(ρ / nose radius) v³. */
export const HEATING_CONSTANT = 1.7415e-4;

export type Range = readonly [min: number, max: number];

/** What the template needs to know of a table. */
export interface Aerodynamics {
  forces: 'body' | 'wind';
  /** CN and CA, or CL and CD; then CY, if the table has it over sideslip. */
  coefficients: { name: string; inputs: string[]; source: TableSource; surface: Surface }[];
  /** Mach is absent if the table lacks it, and may be a single value. Sideslip comes only with CY. */
  ranges: { mach?: Range; alpha: Range; beta?: Range };
}

/** The share of a limit that an automatic start or guess may use. */
const LIMIT_MARGIN = 0.85;
const POLAR_POINTS = 25;
const MACH_POINTS = 25;

interface Polar {
  lift: number[];
  drag: number[];
  /** Positions in the polar of the best lift-to-drag ratio and of the most lift. */
  best: number;
  stall: number;
}

/** A rough model of the vehicle in steady flight, from which defaults and guesses are made. */
export class Airframe {
  private readonly alphas: number[];
  private readonly polars: Polar[];

  constructor(
    private readonly glider: Glider,
    private readonly aero: Aerodynamics,
    readonly air: (altitude: number) => Air,
    alpha: Range,
  ) {
    this.alphas = linspace(...alpha, POLAR_POINTS);
    this.polars = linspace(...(aero.ranges.mach ?? [0, 0]), MACH_POINTS).map((mach) => this.polarAt(mach));
  }

  /** From the best glide at `brake` = 0 to the most lift at 1. */
  glideAlpha(mach: number, brake = 0): number {
    return this.blend(
      mach,
      ({ best, stall }) => this.alphas[best] * (1 - brake) + this.alphas[stall] * brake,
    );
  }

  /** Lift over drag; kept positive for a table that has no lift. */
  glideRatio(mach: number, brake = 0): number {
    const alpha = this.glideAlpha(mach, brake);
    return Math.max(0.1, this.coefficient('lift', mach, alpha) / this.coefficient('drag', mach, alpha));
  }

  coefficient(kind: 'lift' | 'drag', mach: number, alpha: number): number {
    const [low, part] = cell(alpha, [this.alphas[0], this.alphas[POLAR_POINTS - 1]], POLAR_POINTS);
    return this.blend(mach, (polar) => polar[kind][low] * (1 - part) + polar[kind][low + 1] * part);
  }

  /** The angle of attack, short of the stall, that comes nearest to this lift coefficient. */
  alphaFor(mach: number, lift: number): number {
    const excess = (alpha: number) => this.coefficient('lift', mach, alpha) - lift;
    return bisect(excess, this.alphas[0], this.glideAlpha(mach, 1));
  }

  /** The acceleration that a force coefficient of 1 gives. */
  acceleration(altitude: number, speed: number): number {
    return (0.5 * this.air(altitude).density * speed ** 2 * this.glider.area) / this.glider.mass;
  }

  /** Positive where a steady glide has lift to spare, or would break a limit: it should then be higher. */
  liftSurplus(altitude: number, speed: number, brake = 0): number {
    const { density, soundSpeed } = this.air(altitude);
    const mach = speed / soundSpeed;
    const { limits, noseRadius = 1 } = this.glider;
    const lift = this.coefficient('lift', mach, this.glideAlpha(mach, brake));
    const heating = HEATING_CONSTANT * Math.sqrt(density / noseRadius) * speed ** 3;
    const shares = [
      (lift * this.acceleration(altitude, speed)) / STANDARD_GRAVITY,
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

  private polarAt(mach: number): Polar {
    const [lift, drag]: number[][] = [[], []];
    for (const alpha of this.alphas) {
      const [first, second] = this.aero.coefficients.map(({ inputs, surface }) =>
        valueAt(
          surface,
          inputs.map((input) => (input === 'mach' ? mach : input === 'alpha' ? alpha : 0)),
        ),
      );
      const turn = this.aero.forces === 'body' ? alpha * DEGREE : 0;
      lift.push(first * Math.cos(turn) - second * Math.sin(turn));
      drag.push(Math.max(1e-4, first * Math.sin(turn) + second * Math.cos(turn)));
    }
    const peak = (values: number[]) => Math.max(0, values.indexOf(Math.max(...values)));
    return { lift, drag, best: peak(lift.map((value, i) => value / drag[i])), stall: peak(lift) };
  }

  private blend(mach: number, read: (polar: Polar) => number): number {
    const [low, part] = cell(mach, this.aero.ranges.mach ?? [0, 0], MACH_POINTS);
    return read(this.polars[low]) * (1 - part) + read(this.polars[low + 1]) * part;
  }
}

/** The cell of `count` evenly spaced points that holds `value`, and how far into it that lies. */
function cell(value: number, [min, max]: Range, count: number): [index: number, part: number] {
  const position = clamp((value - min) / (max - min) || 0, 0, 1) * (count - 1);
  const index = Math.min(Math.floor(position), count - 2);
  return [index, position - index];
}

/** Where a rising function crosses zero, or the nearer end if it does not. */
function bisect(rising: (x: number) => number, low: number, high: number): number {
  if (rising(low) >= 0) return low;
  for (let i = 0; i < 18; i++) {
    const middle = (low + high) / 2;
    if (rising(middle) < 0) low = middle;
    else high = middle;
  }
  return high;
}
