import { DEFAULT_PROBABILITY } from './problem';
import type { Study } from './schema';

/** The share of flights that must succeed. Undefined if nothing in the study asks about success. */
export function requiredProbability({ requirements, design, plan }: Study): number | undefined {
  const isAsked = design.criterion === 'requirements' || design.budget === 'least' || plan.margins === 'auto';
  return requirements?.probability ?? (isAsked ? DEFAULT_PROBABILITY : undefined);
}
