export type DesignKind =
  'hdsa' | 'expected-effort' | 'requirements' | 'along-path' | 'space-filling' | 'random';

export interface Outcome {
  /** Over the truths that were flown to the end. Null if there were none. */
  meanEffort: number | null;
  meanTrackingError: number | null;
  /** Truths for which the re-plan was not solved or the flight diverged. */
  failed: number;
  /** The effort against each truth, in order; null for a failure. */
  efforts: (number | null)[];
}

export interface ComparedDesign extends Outcome {
  /** Its kind, with a number for a random design: `random-1`. */
  name: string;
  kind: DesignKind;
  points: Record<string, number>[];
  /** No design costs more than the dearer of the two criteria's. */
  cost: number;
  /** How many random designs did worse: more failures, or as many and a greater mean effort. */
  randomBeaten: number;
}

export const TRUTHS = ['random', 'study'] as const;

export interface CompareSettings {
  random: number;
  truths: number;
  seed: number;
  /** `study` flies every design against the study's own truth, `truths` times with other noise. The default is `random`. */
  truth?: (typeof TRUTHS)[number];
}

export const DEFAULT_COMPARISON: CompareSettings = { random: 100, truths: 100, seed: 1 };
export const MAX_COMPARISON_COUNT = 1000;

/** Designs of one budget, each updated, re-planned and flown against the same truths. Plain JSON. */
export interface CompareResult extends CompareSettings {
  study: { name: string; illustrative?: string };
  designs: ComparedDesign[];
  /** The nominal plan, with nothing measured. */
  untested: Outcome;
  /** The median over the random designs of their mean effort. */
  medianRandomEffort: number | null;
  warnings: string[];
}
