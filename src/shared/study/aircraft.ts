import { z } from 'zod';
import { tableSourceSchema } from '../table';
import { named, nonNegative, positive, type Quantity } from './fields';

const ATMOSPHERES = ['us1976', 'exponential'] as const;

/**
 * The `glider` section, which expands to an ordinary study. Units are SI and angles are in degrees.
 * Only `mass`, `area` and `aero.table` are required: the rest is worked out from the table.
 */
export function gliderSchema(quantity: Quantity) {
  const angle = (limit: number) => quantity.pipe(z.number().min(-limit).max(limit));
  const angleRange = (limit: number) =>
    z.strictObject({ min: angle(limit).optional(), max: angle(limit).optional() }).optional();
  const altitude = quantity.pipe(z.number().min(-1000).max(120_000));
  const flightCondition = {
    altitude: altitude.optional(),
    /** Either `mach` or `speed`. */
    mach: positive(quantity).optional(),
    speed: positive(quantity).optional(),
    flightPathAngle: angle(85).optional(),
    /** From north towards east. */
    heading: angle(360).optional(),
  };

  return z.strictObject({
    mass: positive(quantity),
    area: positive(quantity),
    /** Needed by `limits.heating`. */
    noseRadius: positive(quantity).optional(),
    atmosphere: z.enum(ATMOSPHERES).default('us1976'),
    /** `forces` chooses CN and CA or CL and CD; by default, those that the table has. */
    aero: tableSourceSchema(quantity)
      .omit({ column: true, map: true })
      .extend({ table: z.string().min(1, 'name the table that holds the forces') }),
    start: z
      .strictObject({ north: quantity.default(0), east: quantity.default(0), ...flightCondition })
      .prefault({}),
    end: z.strictObject(flightCondition).prefault({}),
    /** The point to come closest to. Without one, the plan is the longest glide. */
    recovery: z.strictObject({ north: quantity, east: quantity, altitude: altitude.optional() }).optional(),
    /** Upright cylinders of unlimited height. */
    keepOut: named(z.strictObject({ north: quantity, east: quantity, radius: positive(quantity) })),
    limits: z
      .strictObject({
        alpha: angleRange(90),
        beta: angleRange(90),
        bank: angleRange(180),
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

export type Glider = z.output<ReturnType<typeof gliderSchema>>;
/** The section as a user writes it. */
export type GliderInput = z.input<ReturnType<typeof gliderSchema>>;
