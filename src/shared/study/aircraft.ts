import { z } from 'zod';
import { tableSourceSchema } from '../table';
import { expression, named, nonNegative, positive, type Quantity } from './fields';

const ATMOSPHERES = ['us1976', 'exponential'] as const;
const EARTHS = ['flat', 'round', 'rotating'] as const;
const OBJECTIVES = ['range', 'time', 'fuel', 'smooth'] as const;
export const SEGMENT_KINDS = ['boost', 'climb', 'cruise', 'descent', 'glide', 'approach'] as const;
/** The kinds that keep to a slope. */
export const SLOPED_KINDS: readonly string[] = ['climb', 'descent', 'approach'];
/** Per second. Brisk for a pilot, and within what a transport's controls can do. */
export const DEFAULT_RATES = { alpha: 3, beta: 2, elevator: 20, bank: 15, throttle: 0.2 };
const MOST_SEGMENTS = 30;

/** A vehicle flies on one pair of forces, and a matrix file holds only one of a pair. */
export const PARTNER_FORCES: ReadonlyMap<string, string> = new Map([
  ['CL', 'CD'],
  ['CD', 'CL'],
  ['CN', 'CA'],
  ['CA', 'CN'],
]);

const ELEVATOR = /^(?:elev(?:ator|on)?(?:deflection|angle|pos)?|de|δe|deltae)(?:deg|rad)?$/;
export const isElevatorAxis = (name: string) => ELEVATOR.test(name.toLowerCase().replace(/[\s_-]/g, ''));

/**
 * The `aircraft` section, which expands to an ordinary study. Units are SI and angles are in degrees.
 * Only `aero.table` is required, and `mass` and `area` where its file does not state them.
 */
export function aircraftSchema(quantity: Quantity) {
  const between = (min: number, max: number) => quantity.pipe(z.number().min(min).max(max));
  const angle = (limit: number) => between(-limit, limit);
  const travel = (value: Quantity) =>
    z
      .strictObject({ min: value.optional(), max: value.optional(), rate: positive(quantity).optional() })
      .optional();
  const altitude = between(-1000, 120_000).optional();
  /** North and east of the origin or, on a round Earth, latitude and longitude. */
  const place = {
    north: quantity.optional(),
    east: quantity.optional(),
    latitude: angle(85).optional(),
    longitude: angle(360).optional(),
  };
  const flightCondition = {
    altitude,
    /** Either `mach` or `speed`. */
    mach: positive(quantity).optional(),
    speed: positive(quantity).optional(),
    flightPathAngle: angle(85).optional(),
    /** From north towards east. */
    heading: angle(360).optional(),
  };
  const formulaOrTable = z.union([expression, tableSourceSchema(quantity)]);

  const segment = z.strictObject({
    kind: z.enum(SEGMENT_KINDS),
    name: z.string().min(1).optional(),
    /** What holds at its end. */
    to: z.strictObject({ ...place, ...flightCondition }).prefault({}),
    /** Flown over in order, on the way. */
    waypoints: z
      .array(z.strictObject({ ...place, altitude }))
      .max(MOST_SEGMENTS)
      .default([]),
    duration: positive(quantity).optional(),
    /** Held throughout. 0 shuts the engine down. */
    throttle: between(0, 1).optional(),
    /** Degrees of climb or descent to keep near. */
    slope: positive(quantity).pipe(z.number().max(60)).optional(),
    /** kg let go at its end. */
    drop: positive(quantity).optional(),
  });

  return z.strictObject({
    /** At the start, with the fuel. */
    mass: positive(quantity).optional(),
    area: positive(quantity).optional(),
    /** Needed by `limits.heating`. */
    noseRadius: positive(quantity).optional(),
    atmosphere: z.enum(ATMOSPHERES).default('us1976'),
    earth: z.enum(EARTHS).default('flat'),
    /** `forces` chooses CN and CA or CL and CD; by default, those that the table has. */
    aero: tableSourceSchema(quantity)
      .omit({ column: true, map: true })
      .extend({ table: z.string().min(1, 'name the table that holds the forces') }),
    engine: z
      .strictObject({
        thrust: formulaOrTable,
        /** Either `isp`, in s, or `fuelFlow`, in kg/s. With neither, the mass stays as it is. */
        isp: expression.optional(),
        fuelFlow: formulaOrTable.optional(),
        fuel: positive(quantity).optional(),
      })
      .optional(),
    pitch: z
      .strictObject({
        inertia: positive(quantity).optional(),
        chord: positive(quantity).optional(),
        /** The increment dCM. */
        elevator: formulaOrTable.optional(),
        /** CMq, per radian of q × chord / 2v. */
        damping: formulaOrTable.optional(),
        /** Both in chords, aft of any one datum. `cg` may be a formula in the mass. */
        cg: expression.optional(),
        momentReference: quantity.optional(),
      })
      .optional(),
    start: z.strictObject({ ...place, ...flightCondition }).prefault({}),
    segments: z.array(segment).max(MOST_SEGMENTS).default([]),
    end: z.strictObject(flightCondition).prefault({}),
    /** Where the flight ends. A glide that cannot reach it comes as close as it can. */
    recovery: z.strictObject({ ...place, altitude }).optional(),
    /** How near to its last point a flight must end to succeed. */
    missDistance: positive(quantity).optional(),
    /** Upright cylinders of unlimited height. */
    keepOut: named(z.strictObject({ ...place, radius: positive(quantity) })),
    objective: z.enum(OBJECTIVES).optional(),
    /** Multiplies the price of manoeuvring in the objective. */
    smoothness: positive(quantity).default(1),
    limits: z
      .strictObject({
        alpha: travel(angle(90)),
        beta: travel(angle(90)),
        bank: travel(angle(180)),
        elevator: travel(angle(90)),
        throttle: travel(between(0, 1)),
        /** Stagnation-point heat flux, W/m². */
        heating: positive(quantity).optional(),
        /** Pa. */
        dynamicPressure: positive(quantity).optional(),
        /** g. */
        load: positive(quantity).optional(),
      })
      .prefault({}),
    /** The share of each control's range, at either end, that the plan leaves to the feedback. */
    controlReserve: nonNegative(quantity).pipe(z.number().max(0.45)).default(0.05),
  });
}

export type AircraftKeys = z.output<ReturnType<typeof aircraftSchema>>;
/** Values by their key within the template, such as `start.altitude`. */
export type Settled = Record<string, number | string>;
export type SegmentKind = (typeof SEGMENT_KINDS)[number];
