import type { z } from 'zod';
import { InputError } from '../problems';

/** `value` with its defaults, if it is what a caller may pass. */
export function valid<Value>(schema: z.ZodType<Value>, value: unknown): Value {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  throw new InputError(parsed.error.issues.map(({ path, message }) => ({ path: path.map(String), message })));
}
