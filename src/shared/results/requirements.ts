/** `final` and `path` are the study's requirements. The others are its own limits. */
export type CheckKind = 'final' | 'path' | 'control' | 'state' | 'constraint';

/** Something that a flight must keep. An absent limit is null. */
export interface CheckSummary {
  kind: CheckKind;
  /** The requirement, variable or constraint, as the study names it. */
  subject: string;
  relation: string;
  min: number | null;
  max: number | null;
  unit?: string;
}

/** Values are each flight's worst. A figure is null where too many flights were lost to give it. */
export interface CheckOutcome extends CheckSummary {
  /** The share of flights that complete and keep it. */
  success: number;
  median: number | null;
  /** The value that 95% of flights do no worse than, and how far inside the limit that is. */
  p95: number | null;
  margin: number | null;
}

/** Over the flights that complete. 90% of them lie from `low` to `high`. */
export interface Spread {
  median: number;
  deviation: number;
  low: number;
  high: number;
}

/** How flights fare under the model's error. */
export interface Outcomes<Check = CheckOutcome> {
  /** The share of flights that complete, meet every requirement and keep every limit. */
  success: number;
  requirements: Record<string, Check>;
  /** A bound is named for its side: `alpha.max`. */
  limits: Record<string, Check>;
  finalStates: Record<string, Spread>;
  /** The ground distance from the recovery point, if the study has one. */
  miss?: { median: number | null; p95: number | null };
}

export interface LinearOutcomes extends Outcomes {
  /** Why the linear figures cannot be trusted here. Absent if no reason was found. */
  doubt?: string;
}

/** How far a plan is backed off one limit, in the limit's units. */
export interface Margin extends CheckSummary {
  margin: number;
  /** What the spread calls for. It is the greater where there is no room for all of it. */
  wanted: number;
}

/** What `plan.margins: auto` did. */
export interface MarginReport {
  /** Only those that feedback could otherwise break. */
  limits: Record<string, Margin>;
  /** In standard deviations of the predicted spread. */
  deviations: number;
  objective: number;
  objectiveWithout: number;
}

/** Why no budget reaches the probability. `check` names the requirement or limit that fails most. */
export type Obstacle = { check: string; best: number } & (
  | { cause: 'plan' | 'rides' | 'no-room' | 'noise' | 'detail' }
  /** No `input`: no facility measures the coefficient. */
  | { cause: 'reach'; coefficient: string; input?: string; from?: number; to?: number }
);

/** The closed loop, linearised about the analysed plan: as things stand, and once the design's points are measured. */
export interface OutcomePrediction {
  /** The study's `requirements.probability`. Absent if nothing in it asks about success. */
  probability?: number;
  before: LinearOutcomes;
  after: LinearOutcomes;
  /** The margins to expect after the tests. */
  marginsAfter?: MarginReport;
}
