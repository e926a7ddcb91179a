import type { Stage, Stop } from '../study/stages';
import type { Extrapolation, PointOutside } from './coverage';
import type { DesignProgress, DesignResult, TestPoint, UpdateReport } from './design';
import type { PlanResult, TimeSpan } from './plan';
import type { EffortRange, Prediction } from './prediction';
import type { MarginReport, OutcomePrediction } from './requirements';

/** An absent bound is null. */
export interface VariableSummary {
  name: string;
  unit?: string;
  min: number | null;
  max: number | null;
}

export interface CoefficientSummary {
  name: string;
  inputs: string[];
  /** For each input, the range that its table covers. Null for a formula. */
  dataRange: [min: number, max: number][] | null;
}

/** What is needed to label and draw a run without its study. */
export interface StudySummary {
  name: string;
  description?: string;
  /** Says what is made up. To be shown wherever the results are. */
  illustrative?: string;
  timeUnit?: string;
  states: VariableSummary[];
  controls: VariableSummary[];
  parameters: VariableSummary[];
  coefficients: CoefficientSummary[];
  /** Of every coefficient input whose unit is known. */
  inputUnits: Record<string, string>;
  outputs?: { name: string; unit?: string }[];
  view?: {
    /** The states that are north, east and altitude. */
    position: [string, string, string];
    keepOut: { name: string; north: number; east: number; radius: number }[];
    recovery?: { north: number; east: number; altitude: number };
  };
}

export interface TrimHistory {
  control: string;
  /** What balances the static moment. Null where nothing within the control's bounds does. */
  deflection: (number | null)[];
  /** In chords, and positive where stable. Null where the normal force does not grow with incidence. */
  staticMargin: (number | null)[];
}

/** More histories of a plan, at that plan's `time`. */
export interface PlanPath {
  inputs: Record<string, number[]>;
  coefficients: Record<string, number[]>;
  /** The time derivative of each state. */
  rates: Record<string, number[]>;
  /** Present where the study has these keys. A formula that gives no number is null. */
  outputs?: Record<string, (number | null)[]>;
  trim?: TrimHistory;
  extrapolations: Extrapolation[];
}

/** The basis functions along one input are exp(−((z − value) / width)²). */
export interface GridAxis {
  values: number[];
  width: number;
}

/** Every list over the grid has the last input varying fastest. */
export interface CoefficientSensitivity {
  inputs: string[];
  axes: GridAxis[];
  centres: number[][];
  /** The sensitivities d_i. */
  values: number[];
  /** The prior error weights a_i. */
  errorWeights: number[];
  /** After real measurements: the part of the error's standard deviation that is left at each centre. */
  doubtLeft?: number[];
  /** This coefficient's part of Σ (d_i a_i)², from 0 to 1. */
  share: number;
  /** d_i where the analysed plan is, at that plan's `time`. */
  alongPath: number[];
}

/** The leading singular values of D. */
export interface SingularModes {
  values: number[];
  /** For the first few values: the model error that causes it, on each coefficient's grid. Unit length. */
  directions: Record<string, number[]>[];
  /** The feedback that each of those directions calls for, in the controls' units, at `time`. */
  responses: Record<string, number[]>[];
  time: number[];
}

/** The settings in force, whether the study gave them or not. */
export interface TrackingSummary {
  controlWeight: number;
  clip: boolean;
}

/** The feedback that the prior error is expected to cause. */
export interface FeedbackPrediction {
  /** The root mean square of the closed-loop effort. */
  effort: number;
  /** For each control, 2σ of its feedback at the bands' `time`, in its own units. */
  halfWidth: Record<string, number[]>;
  /** For each control, when the band crosses a bound. */
  outside: Record<string, TimeSpan[]>;
}

export interface FeedbackBands {
  time: number[];
  /** The planned controls: the middle of each band. */
  planned: Record<string, number[]>;
  /** Knowing what has been measured so far. */
  before: FeedbackPrediction;
  /** Once the design's points are measured too. */
  after: FeedbackPrediction;
}

export interface Violation {
  name: string;
  kind: 'control' | 'state' | 'path';
  side: 'min' | 'max';
  limit: number;
  /** The value furthest beyond the limit. */
  worst: number;
  spans: TimeSpan[];
}

export interface Histories {
  time: number[];
  states: Record<string, number[]>;
  controls: Record<string, number[]>;
}

/** One flight against the truth. If it stopped early, every figure is up to `endTime`. */
export interface FlightResult extends Histories {
  /** `failed`: no feedback gains could be computed, so nothing was flown. */
  status: 'completed' | 'diverged' | 'failed';
  /** Why it was not completed. */
  message?: string;
  endTime: number;
  finalState: Record<string, number>;
  /** (∫|Δu|² dt)^½ and (∫|e|² dt)^½, in scaled variables. */
  effort: number;
  trackingError: number;
  /** It was completed, and every control stayed inside its bounds. */
  withinBounds: boolean;
  violations: Violation[];
  /** In a run's result, unless the first release stored it. */
  extrapolations?: Extrapolation[];
  /** With clipping: when each control was held at a bound. */
  clipped: Record<string, TimeSpan[]>;
  /** Null where a constraint has no value. */
  pathConstraints: Record<string, (number | null)[]>;
}

export interface Flights {
  openLoop: FlightResult;
  closedLoop: FlightResult;
}

/** A coefficient on a fine grid, for drawing. The last input varies fastest; null where it has no value. */
export interface ModelSamples {
  inputs: string[];
  axes: number[][];
  nominal: (number | null)[];
  truth?: (number | null)[];
  updated?: (number | null)[];
}

/** Where along the new plan the update moved a coefficient most. */
export interface Change {
  absolute: number;
  /** Against the nominal value there. */
  relative: number;
  at?: Record<string, number>;
  from?: number;
  to?: number;
}

export interface RehearsedRound {
  round: number;
  points: TestPoint[];
  cost: number;
}

/** The plan on the updated model. */
export interface Improvement {
  /** Real measurements, or else the truth evaluated at the design's points. */
  source: 'measurements' | 'truth';
  plan: PlanResult;
  path: PlanPath;
  margins?: MarginReport;
  /** Each measured value against the model, before and after. */
  update: UpdateReport;
  changes: Record<string, Change>;
  /** The closed-loop effort to expect on the new plan, from the measurements alone: its root mean square, and its range. */
  predictedEffort?: number;
  predictedRange?: EffortRange;
  /** The same for the untested plan: under the stated error, and given what the measurements show. */
  untestedEffort?: { asStated: number; asMeasured: number };
  /** With the truth as the source, the rounds that were played through. */
  rehearsed?: RehearsedRound[];
  flight?: Flights;
}

/** Where things stood after a round of real measurements. Round 0 is the nominal model. */
export interface RoundSummary {
  round: number;
  /** In this round and all before it. */
  measurements: number;
  /** Null if that round's plan was not solved. */
  objective: number | null;
  /** On that round's plan, from what was known then. Null without a plan, or an LQR that holds it. */
  predictedEffort: number | null;
}

/** `replan` is the plan on the updated model. The two loops are flights against the truth. */
export type WarningSubject =
  'study' | 'plan' | 'update' | 'replan' | 'sensitivity' | 'design' | 'feedback' | keyof Flights;

/**
 * A run as plain JSON. `plan`, `path` and `flight` are always the nominal model's. The sensitivities, the design
 * and the feedback bands belong to the analysed plan: `improved.plan` once there are real measurements.
 */
export interface RunResult {
  study: StudySummary;
  /** The last stage that gave a result. */
  reached: Stop | 'flight';
  /** Why the run ended before it should have. */
  failure?: string;
  warnings: string[];
  /** The same, by what each is about. The first release has none. */
  warningsAbout?: Partial<Record<WarningSubject, string[]>>;
  plan: PlanResult;
  path: PlanPath;
  /** With `plan.margins: auto`. */
  margins?: MarginReport;
  analysedPlan: 'nominal' | 'improved';
  tracking?: TrackingSummary;
  sensitivities?: Record<string, CoefficientSensitivity>;
  singular?: SingularModes;
  models?: Record<string, ModelSamples>;
  design?: DesignResult;
  /** Of the design's points. Absent only from what the first release stored. */
  pointsOutside?: PointOutside[];
  prediction?: Prediction;
  /** The same in the study's units: requirements, limits and final states. */
  outcomes?: OutcomePrediction;
  feedback?: FeedbackBands;
  flight?: Flights;
  improved?: Improvement;
  rounds?: RoundSummary[];
}

export interface RunProgress {
  stage: Stage;
  message: string;
  /** Sent each time the search finds a better design. */
  design?: DesignProgress;
}
