import { z } from 'zod';
import { isRecord } from '../records';
import { tableSourceSchema } from '../table';
import { expression, named, nonNegative, positive, whole, type Quantity } from './fields';

/** A coefficient's standard error, as a fraction of its value, unless the study gives one. */
export const DEFAULT_RELATIVE_ERROR = 0.05;

export const MAX_AXIS_COUNT = 5000;
/** Over the grids of all coefficients together. */
export const MAX_BASIS_FUNCTIONS = 50_000;

export function trackingSchema(quantity: Quantity) {
  return z
    .strictObject({
      /** The paper's α: the price of scaled control against scaled state error. */
      controlWeight: positive(quantity).optional(),
      /** Diagonal weights by name, on scaled variables. They shape the flights, not the sensitivities. */
      lqr: z
        .strictObject({
          states: named(nonNegative(quantity)),
          controls: named(positive(quantity)),
          final: named(nonNegative(quantity)),
        })
        .prefault({}),
      /** Holds the controls inside their bounds in closed-loop flight. */
      clip: z.boolean().default(false),
    })
    .prefault({});
}

export function sensitivitySchema(quantity: Quantity) {
  const axis = z.strictObject({
    from: quantity.optional(),
    to: quantity.optional(),
    count: whole(quantity, 1, MAX_AXIS_COUNT).optional(),
    width: positive(quantity).optional(),
  });
  return z.strictObject({ grid: named(z.preprocess((keys) => keys ?? {}, axis)) }).prefault({});
}

/** How wrong a coefficient may be before any test, as standard deviations. A bare number is `relative`. */
export function priorErrorSchema(quantity: Quantity) {
  const table = tableSourceSchema(quantity);
  const keys = table
    .partial()
    .extend({
      relative: nonNegative(quantity).optional(),
      absolute: nonNegative(quantity).default(0),
      /** A second table or formula, whose difference from the nominal one gives the error's size. */
      against: z.union([expression, table]).optional(),
      /** A formula in the coefficient's inputs that multiplies all the parts. */
      weight: expression.optional(),
    })
    .transform(({ relative, absolute, against, weight, table, ...reading }, context) => {
      const stray =
        table === undefined && Object.entries(reading).find(([, value]) => value !== undefined)?.[0];
      if (stray)
        context.addIssue({
          code: 'custom',
          path: [stray],
          message: 'this says how to read a table; add "table" beside it',
        });
      const tabulated = table !== undefined || against !== undefined;
      return {
        relative: relative ?? (tabulated ? 0 : DEFAULT_RELATIVE_ERROR),
        absolute,
        weight,
        against,
        table: table === undefined ? undefined : { ...reading, table },
        /** The study says nothing of this error's size. */
        assumed: relative === undefined && absolute === 0 && !tabulated,
      };
    });
  return z.preprocess((given) => (isRecord(given) ? given : { relative: given }), keys).prefault({});
}
