import { z } from 'zod';
import { isRecord } from '../records';

/** A number, or the text of a constant expression that parsing turns into one. */
export type Quantity = z.ZodType<number, number | string>;

const NAME_PATTERN = /^[\p{L}_][\p{L}\p{N}_]*$/u;

/** A name that expressions can use. */
export const identifier = z
  .string()
  .regex(NAME_PATTERN, 'a name starts with a letter and holds only letters, digits and _');

/** Formula text. A plain number is a formula too. */
export const expression = z.union([z.string(), z.number()]).transform(String);

/** Formulas compared, as in `q <= 70`. */
export const relation = z.string();

/** A mapping keyed by users' names. It parses to a Map, where `constructor` is a key like any other. */
export function named<Value extends z.ZodType>(value: Value, key: z.ZodString = identifier) {
  const toMap = (input: unknown) => (isRecord(input) ? new Map(Object.entries(input)) : (input ?? new Map()));
  return z.preprocess(toMap, z.map(key, value)).default(() => new Map());
}

export const positive = (quantity: Quantity) => quantity.pipe(z.number().positive());
export const nonNegative = (quantity: Quantity) => quantity.pipe(z.number().nonnegative());
export const whole = (quantity: Quantity, min: number, max: number) =>
  quantity.pipe(z.number().int().min(min).max(max));
