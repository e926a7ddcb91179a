/** Closed-loop feedback effort. `expected` is its root mean square, and most flights lie from `low` to `high`. */
export interface EffortRange {
  expected: number;
  low: number;
  high: number;
}

/** What a prediction takes one coefficient's error to be. */
export interface AssumedError {
  coefficient: string;
  /** One standard deviation, typical of the modelled range: in its own units, and as a fraction where it has a size. */
  absolute: number;
  relative: number | null;
  /** `default`: the study says nothing of it. `measured`: learned from the results so far. */
  source: 'default' | 'stated' | 'measured';
}

/** What most keeps the design from doing better. */
export type BenefitLimit =
  | { cause: 'budget' | 'detail' }
  /** `effort` is what the same points would leave with no noise and no bias. */
  | { cause: 'noise'; effort: number }
  /** `share` of the squared effort that is left arises far from every candidate. No `input`: none measures it. */
  | { cause: 'reach'; share: number; coefficient: string; input?: string; from?: number; to?: number };

/** The one prediction of what a round of tests will buy. It allows for the plan moving. */
export interface Prediction {
  before: EffortRange;
  after: EffortRange;
  /** Expected efforts if the error is `factor` times as large, and if more of it is fine detail. */
  ifLarger: { factor: number; before: number; after: number };
  ifRougher: { before: number; after: number };
  /** Expected efforts after the tests if the plan stayed where it is, at the assumed size and at the larger. */
  ifPlanStays: { after: number; larger: number };
  /** How many likely results were planned for. With none, the plan is taken to stay. */
  replans: number;
  limit: BenefitLimit;
  errors: AssumedError[];
  /** The least and greatest noise of the design's readings, as a fraction of a typical reading. */
  noise: [least: number, most: number] | null;
}
