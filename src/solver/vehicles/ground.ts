import type { KeyPath } from '../../shared/problems';
import { STANDARD_GRAVITY } from './atmosphere';
import { offset } from './formulas';
import { refuse, type Template } from './resolve';
import { DEGREE } from './vehicle';

/** Metres north and east of the origin. */
export interface Place {
  x: number;
  y: number;
}

export type PlaceKeys = Partial<Record<'north' | 'east' | 'latitude' | 'longitude', number>>;

/** The shape of the Earth: as numbers for guesses, and as formulas in `x` and `y`. Headings are in radians. */
export interface Ground {
  constants: Record<string, number>;
  /** The keys of a position, in words. */
  coordinates: string;
  /** Undefined if the keys give no position. */
  place(keys: PlaceKeys, path: KeyPath): Place | undefined;
  towards(from: Place, to: Place): { bearing: number; distance: number };
  /** The change in `x`, `y` and the heading for each metre flown straight ahead. */
  slopes(at: Place, altitude: number, heading: number): [number, number, number];
  /** The upward acceleration that level flight needs. */
  weight(altitude: number, speed: number): number;
  squaredDistanceFormula(to: Place): string;
  distanceFormula(to: Place): string;
  /** How far the flight has come along the straight track that leaves `from` at `degrees` of heading. */
  downrangeFormula(from: Place, degrees: number): string;
}

export const wrap = (angle: number) => Math.atan2(Math.sin(angle), Math.cos(angle));

export function groundOf(
  template: Pick<Template, 'section' | 'earth' | 'start'>,
  given: ReadonlyMap<string, number>,
) {
  return template.earth === 'flat' ? flatGround(template) : roundGround(template, given);
}

/** Both of a pair of keys, or neither. */
function pairOf(
  template: Pick<Template, 'section'>,
  keys: PlaceKeys,
  names: [keyof PlaceKeys, keyof PlaceKeys],
  path: KeyPath,
) {
  const [first, second] = names.map((name) => keys[name]);
  if (first !== undefined && second !== undefined) return [first, second];
  if (first === undefined && second === undefined) return undefined;
  const [missing, present] = first === undefined ? names : names.toReversed();
  return refuse(template, [...path, missing], `this key is missing; a position needs it beside "${present}"`);
}

function flatGround(template: Pick<Template, 'section'>): Ground {
  const squared = ({ x, y }: Place) => `${offset('x', x)}^2 + ${offset('y', y)}^2`;
  return {
    constants: {},
    coordinates: 'north and east',
    place(keys, path) {
      const angle = (['latitude', 'longitude'] as const).find((key) => keys[key] !== undefined);
      if (angle) {
        refuse(
          template,
          [...path, angle],
          'this needs earth: round or rotating; or give north and east, in m',
        );
      }
      const pair = pairOf(template, keys, ['north', 'east'], path);
      return pair && { x: pair[0], y: pair[1] };
    },
    towards: (from, to) => ({
      bearing: Math.atan2(to.y - from.y, to.x - from.x),
      distance: Math.hypot(to.x - from.x, to.y - from.y),
    }),
    slopes: (_at, _altitude, heading) => [Math.cos(heading), Math.sin(heading), 0],
    weight: () => STANDARD_GRAVITY,
    squaredDistanceFormula: squared,
    distanceFormula: (to) => `sqrt(${squared(to)})`,
    downrangeFormula({ x, y }, degrees) {
      const [north, east] = [offset('x', x), offset('y', y)];
      return degrees === 0 ? north : `(${north} * cos(${degrees} * deg) + ${east} * sin(${degrees} * deg))`;
    },
  };
}

/** The mean radius in m, the gravitational parameter in m³/s², and the rate of turn in rad/s. */
const EARTH = { earthRadius: 6_371_000, earthGravity: 3.986004418e14, earthRate: 7.292115e-5 };

/** `x` and `y` are latitude and longitude, scaled to be metres near the start. */
function roundGround(
  template: Pick<Template, 'section' | 'earth' | 'start'>,
  given: ReadonlyMap<string, number>,
): Ground {
  const { sin, cos } = Math;
  const constant = (name: keyof typeof EARTH) => given.get(name) ?? EARTH[name];
  const radius = constant('earthRadius');
  const { latitude: latitude0 = 0, longitude: longitude0 = 0 } = template.start;
  const parallel = radius * cos(latitude0 * DEGREE);
  const latitudeOf = ({ x }: Place) => latitude0 * DEGREE + x / radius;
  const degreesOf = (at: Place) =>
    [latitudeOf(at) / DEGREE, longitude0 + at.y / parallel / DEGREE].map((angle) =>
      Number(angle.toFixed(10)),
    );
  const haversine = (to: Place) => {
    const [latitude, longitude] = degreesOf(to);
    const half = (name: string, angle: number) => `sin(${offset(name, angle)} * deg / 2)^2`;
    return `${half('latitude', latitude)} + cos(latitude * deg) * cos(${latitude} * deg) * ${half('longitude', longitude)}`;
  };

  return {
    constants: {
      earthRadius: radius,
      earthGravity: constant('earthGravity'),
      ...(template.earth === 'rotating' && { earthRate: constant('earthRate') }),
      latitude0,
      longitude0,
    },
    coordinates: 'latitude and longitude, or north and east',
    place(keys, path) {
      const metres = pairOf(template, keys, ['north', 'east'], path);
      const angles = pairOf(template, keys, ['latitude', 'longitude'], path);
      if (metres && angles)
        refuse(template, path, 'give north and east, or latitude and longitude, not both');
      if (!angles) return metres && { x: metres[0], y: metres[1] };
      const [north, east] = [angles[0] - latitude0, angles[1] - longitude0].map((angle) => angle * DEGREE);
      return { x: Number((radius * north).toFixed(2)), y: Number((parallel * wrap(east)).toFixed(2)) };
    },
    towards(from, to) {
      const [here, there, apart] = [latitudeOf(from), latitudeOf(to), (to.y - from.y) / parallel];
      const east = cos(there) * sin(apart);
      const north = cos(here) * sin(there) - sin(here) * cos(there) * cos(apart);
      const up = sin(here) * sin(there) + cos(here) * cos(there) * cos(apart);
      return { bearing: Math.atan2(east, north), distance: radius * Math.atan2(Math.hypot(north, east), up) };
    },
    slopes(at, altitude, heading) {
      const [latitude, r] = [latitudeOf(at), radius + altitude];
      const eastward = sin(heading) / (r * cos(latitude));
      return [(cos(heading) * radius) / r, eastward * parallel, eastward * sin(latitude)];
    },
    weight(altitude, speed) {
      const r = radius + altitude;
      // Near orbital speed nothing is needed, but a glide is found by dividing by this.
      return Math.max(0.05 * STANDARD_GRAVITY, constant('earthGravity') / r ** 2 - speed ** 2 / r);
    },
    // The chord: unlike the arc, its square has a slope at zero.
    squaredDistanceFormula: (to) => `4 * earthRadius^2 * (${haversine(to)})`,
    distanceFormula: (to) => `2 * earthRadius * asin(sqrt(${haversine(to)}))`,
    downrangeFormula(from, degrees) {
      const [latitude, longitude] = degreesOf(from);
      const [sin0, cos0] = [`sin(${latitude} * deg)`, `cos(${latitude} * deg)`];
      const apart = `${offset('longitude', longitude)} * deg`;
      const meridian = `cos(latitude * deg) * cos(${apart})`;
      const north = `(${cos0} * sin(latitude * deg) - ${sin0} * ${meridian}) * cos(${degrees} * deg)`;
      const east = `cos(latitude * deg) * sin(${apart}) * sin(${degrees} * deg)`;
      return `earthRadius * atan2(${north} + ${east}, ${sin0} * sin(latitude * deg) + ${cos0} * ${meridian})`;
    },
  };
}
