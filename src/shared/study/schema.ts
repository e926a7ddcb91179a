import { z } from 'zod';
import { tableSourceSchema } from '../table';
import { priorErrorSchema, sensitivitySchema, trackingSchema } from './analysis';
import { campaignKeys } from './campaign';
import { expression, identifier, named, type Quantity } from './fields';
import { MOST_INPUTS, problemKeys } from './problem';
import { readingKeys } from './readings';

export const STUDY_FORMAT = 1;

/** The one schema of a study. `quantity` evaluates constant expressions, which only the solver can do. */
export function studySchema(quantity: Quantity) {
  const source = z.union([expression, tableSourceSchema(quantity)]);
  return z.strictObject({
    format: z.literal(STUDY_FORMAT).default(STUDY_FORMAT),
    name: z.string().default('Untitled study'),
    description: z.string().optional(),
    /** Says what is made up in this study. Shown wherever its results are. */
    illustrative: z.string().optional(),
    /** Where the flight is in space, for drawing it. It has no effect on any result. */
    view: z
      .strictObject({
        /** The states that are north, east and altitude. */
        position: z.tuple([identifier, identifier, identifier]),
        keepOut: named(z.strictObject({ north: quantity, east: quantity, radius: quantity })),
        /** `speed` is that of a steady arrival. A plan whose state `v` ends well above it gets a warning. */
        recovery: z
          .strictObject({ north: quantity, east: quantity, altitude: quantity, speed: quantity.optional() })
          .optional(),
      })
      .optional(),
    ...problemKeys(quantity),
    ...readingKeys(),
    coefficients: named(
      z.strictObject({
        inputs: z.array(identifier).max(MOST_INPUTS),
        nominal: source,
        truth: source.optional(),
        error: priorErrorSchema(quantity),
      }),
    ),
    tracking: trackingSchema(quantity),
    sensitivity: sensitivitySchema(quantity),
    ...campaignKeys(quantity),
  });
}

export type Study = z.output<ReturnType<typeof studySchema>>;
export type PhaseKeys = NonNullable<Study['phases']>[number];
/** A table under `define`: never uncertain, and never measured. */
export type KnownTableKeys = Exclude<ReturnType<Study['define']['get']>, string | undefined>;
