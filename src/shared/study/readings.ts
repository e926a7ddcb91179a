import { z } from 'zod';
import { isRecord } from '../records';
import { expression, identifier, named } from './fields';

/** The keys of a study that ask for more to be reported along its plan. They change no result. */
export function readingKeys() {
  const output = z.strictObject({ value: expression, unit: z.string().optional() });
  return {
    outputs: named(z.preprocess((given) => (isRecord(given) ? given : { value: given }), output)),
    trim: z
      .strictObject({
        /** Coefficients: of the moment about the centre of gravity, without damping, and of the normal force. */
        moment: expression,
        force: expression,
        /** The state or control that is the angle of attack, and the control that trims. */
        incidence: identifier,
        control: identifier,
      })
      .optional(),
  };
}
