import { clamp } from '../../shared/numbers';
import type { AircraftKeys } from '../../shared/study/aircraft';
import { evaluateConstants } from '../model/constants';

export const STANDARD_GRAVITY = 9.80665;

/** Study keys that define `rho` (kg/m³) and `soundSpeed` (m/s) from the altitude `h` (m). */
export interface AtmosphereKeys {
  constants: Record<string, number>;
  define: Record<string, string>;
}

/** The layers of the US Standard Atmosphere 1976: geopotential base in m, and lapse rate in K/km. */
const LAYERS = [
  [0, -6.5],
  [11_000, 0],
  [20_000, 1],
  [32_000, 2.8],
  [47_000, 0],
  [51_000, -2.8],
  [71_000, -2],
  [84_852, 0],
] as const;
const SEA_LEVEL_TEMPERATURE = 288.15;

/**
 * The standard's own formulas, with the height above each layer's base rounded by a softplus, so that the
 * planner has two derivatives at the corners.
 */
function us1976(): AtmosphereKeys {
  const above: Record<string, string> = {};
  const name = (i: number) => (i === 0 ? 'geopotential' : `above${Math.round(LAYERS[i][0] / 1000)}km`);
  let temperature = String(SEA_LEVEL_TEMPERATURE);
  let column = '';
  let baseTemperature = SEA_LEVEL_TEMPERATURE;
  LAYERS.forEach(([base, lapsePerKm], i) => {
    if (i > 0) above[name(i)] = `layerBlend * softplus((geopotential - ${base}) / layerBlend)`;
    const top = LAYERS.at(i + 1)?.[0];
    const depth = top === undefined ? name(i) : `(${name(i)} - ${name(i + 1)})`;
    const [sign, lapse] = [lapsePerKm < 0 ? '-' : '+', `${Math.abs(lapsePerKm)}e-3`];
    const from = Number(baseTemperature.toFixed(3));
    if (lapsePerKm === 0) column += ` + ${depth} / ${from}`;
    else {
      temperature += ` ${sign} ${lapse} * ${depth}`;
      column += ` ${sign} ln(1 ${sign} ${lapse} * ${depth} / ${from}) / ${lapse}`;
    }
    baseTemperature += (lapsePerKm * ((top ?? base) - base)) / 1000;
  });
  return {
    constants: { gasConstant: 287.053, layerBlend: 250 },
    define: {
      geopotential: '6356766 * h / (6356766 + h)',
      ...above,
      airTemperature: temperature,
      airPressure: `101325 * exp(-${STANDARD_GRAVITY} / gasConstant * (${column.trim()}))`,
      rho: 'airPressure / (gasConstant * airTemperature)',
      soundSpeed: 'sqrt(1.4 * gasConstant * airTemperature)',
    },
  };
}

const EXPONENTIAL: AtmosphereKeys = {
  constants: { rho0: 1.225, scaleHeight: 7200, soundSpeed: 300 },
  define: { rho: 'rho0 * exp(-h / scaleHeight)' },
};

/** A study's own constants replace the atmosphere's of the same name. */
export function atmosphereKeys(
  name: AircraftKeys['atmosphere'],
  given?: ReadonlyMap<string, number>,
): AtmosphereKeys {
  const { constants, define } = name === 'us1976' ? us1976() : EXPONENTIAL;
  const entries = Object.entries(constants).map(([key, value]) => [key, given?.get(key) ?? value]);
  return { constants: Object.fromEntries(entries), define };
}

export interface Air {
  density: number;
  soundSpeed: number;
}

export function airAt({ constants, define }: AtmosphereKeys, altitude: number): Air {
  const formulas = Object.entries({ ...constants, ...define, h: altitude });
  const values = evaluateConstants(new Map(formulas.map(([name, formula]) => [name, String(formula)])));
  return { density: Number(values.get('rho')), soundSpeed: Number(values.get('soundSpeed')) };
}

const TABLE_STEP = 3000;
export const CEILING = 120_000;

/** A quick, rough `airAt` for guesses. */
export function tabulateAir(keys: AtmosphereKeys): (altitude: number) => Air {
  const levels: Air[] = [];
  const level = (i: number) => (levels[i] ??= airAt(keys, i * TABLE_STEP));
  return (altitude) => {
    const position = clamp(altitude, 0, CEILING) / TABLE_STEP;
    const [low, high, part] = [level(Math.floor(position)), level(Math.floor(position) + 1), position % 1];
    return {
      density: low.density * (high.density / low.density) ** part,
      soundSpeed: low.soundSpeed + (high.soundSpeed - low.soundSpeed) * part,
    };
  };
}
