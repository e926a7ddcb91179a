import { clamp } from '../../shared/numbers';
import { DEFAULT_RATES } from '../../shared/study/aircraft';
import { Polars } from './airframe';
import { rounded } from './formulas';
import { refuse } from './resolve';
import type { Range, Vehicle } from './vehicle';

export type Effector = 'alpha' | 'beta' | 'elevator' | 'bank' | 'throttle';

export interface Travel {
  name: Effector;
  bounds: Range;
  /** What is left to the plan once the feedback's reserve is set aside. */
  planned: Range;
  /** Per second, either way. */
  rate: number;
}

export type Travels = Record<'alpha' | 'bank', Travel> & Partial<Record<Effector, Travel>>;

const DEFAULT_BANK: Range = [-60, 60];
const DEFAULT_ELEVATOR: Range = [-25, 25];
const DEFAULT_SIDESLIP = 5;

/** How far and how fast each angle, and the throttle, may move. */
export function travelsOf(vehicle: Vehicle): Travels {
  const { limits, controlReserve, aero, engine, pitch } = vehicle;
  const travel = (name: Effector, [lowest, highest]: Range): Travel => {
    const {
      min = rounded(lowest, 6),
      max = rounded(highest, 6),
      rate = DEFAULT_RATES[name],
    } = limits[name] ?? {};
    if (min > max || (min === max && (name === 'alpha' || name === 'elevator'))) {
      refuse(vehicle, ['limits', name], `min (${min}) must be below max (${max})`);
    }
    const reserve = controlReserve * (max - min);
    return {
      name,
      bounds: [min, max],
      planned: [rounded(min + reserve, 6), rounded(max - reserve, 6)],
      rate,
    };
  };
  const elevator = pitch && travel('elevator', aero.ranges.elevator ?? DEFAULT_ELEVATOR);
  const [lowest, highest] = aero.ranges.alpha.map((angle) => clamp(angle, -90, 90));
  const stall = new Polars(vehicle, [lowest, highest], elevator?.planned).lastStall;
  const unstalled = stall > (limits.alpha?.min ?? lowest) && stall < highest ? rounded(stall) : highest;
  // Sideslip is often tabled on one side only, and the plan should still be able to fly straight.
  const sideslip =
    aero.ranges.beta && Math.min(DEFAULT_SIDESLIP, Math.max(...aero.ranges.beta.map(Math.abs)));
  return {
    alpha: travel('alpha', [lowest, unstalled]),
    beta: sideslip ? travel('beta', [-sideslip, sideslip]) : undefined,
    elevator,
    bank: travel('bank', DEFAULT_BANK),
    throttle: engine && travel('throttle', [0, 1]),
  };
}

/** With pitch, the angle of attack is a state. */
export function controlsOf({ alpha, beta, elevator, bank, throttle }: Travels): Travel[] {
  return [elevator ?? alpha, beta, bank, throttle].filter((travel) => travel !== undefined);
}
