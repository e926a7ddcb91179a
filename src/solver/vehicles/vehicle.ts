import type { TableSource } from '../../shared/table';
import type { Fitted } from './formulas';
import type { Template } from './resolve';

export const DEGREE = Math.PI / 180;

export type Range = readonly [min: number, max: number];

/** What the template needs to know of the aerodynamic tables. */
export interface Aerodynamics {
  forces: 'body' | 'wind';
  /** CY is in body axes unless its file says otherwise. */
  sideForceAxes?: 'wind';
  /**
   * CN and CA, or CL and CD. Then CY, if the table has it over sideslip; or with pitch CM, CMq, and the
   * elevator's increments, each named as its coefficient with a d in front.
   */
  coefficients: ({ name: string } & Fitted)[];
  /** Mach is absent if the table lacks it, and may be a single value. Sideslip comes only with CY. */
  ranges: { mach?: Range; alpha: Range; beta?: Range; elevator?: Range };
}

export const FORCES = { body: ['CN', 'CA'], wind: ['CL', 'CD'] } as const;

export interface Engine {
  /** Study keys that define `thrust` and, if it burns any, `fuelFlow`. */
  define: Record<string, string | (TableSource & { inputs: string[] })>;
  /** Both over `h`, `v`, `throttle`, `mass` and `alpha`. */
  thrust: Fitted;
  fuelFlow?: Fitted;
  /** kg on board, if that is limited. */
  fuel?: number;
}

export interface Pitch {
  inertia: number;
  chord: number;
  /** The chords by which the centre of gravity lies aft of the moment reference, over `mass`. */
  arm: Fitted<string>;
}

/** A template with its tables read, and with what it left to the file filled in. */
export interface Vehicle extends Omit<Template, 'aero' | 'engine' | 'pitch'> {
  mass: number;
  area: number;
  aero: Aerodynamics;
  engine?: Engine;
  pitch?: Pitch;
}

export const changesMass = ({ engine, segments }: Vehicle) =>
  engine?.fuelFlow !== undefined || segments.some(({ drop }) => drop !== undefined);
