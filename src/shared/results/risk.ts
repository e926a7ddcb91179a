import type { Extrapolation } from './coverage';
import type { TestPoint } from './design';
import type { CheckOutcome, MarginReport, Obstacle, OutcomePrediction, Outcomes } from './requirements';
import type { AssumedError } from './prediction';
import type { Histories, StudySummary } from './run';

export interface RiskSettings {
  flights: number;
  seed: number;
}

export const DEFAULT_RISK: RiskSettings = { flights: 1000, seed: 1 };
export const MAX_FLIGHTS = 20_000;

/** 95% confidence, for the chance of the draws alone. */
export type Interval = [low: number, high: number];

export interface FlownCheck extends CheckOutcome {
  interval: Interval;
}

/** At each of the result's `time`, 90% of the completed flights lie from `low` to `high`. */
export type Envelope = Record<'least' | 'low' | 'median' | 'high' | 'most', number[]>;

/** One coefficient's part in the failures, and for each input the range in which most of that arises. */
export interface FailureSource {
  coefficient: string;
  share: number;
  region: Record<string, [from: number, to: number]>;
}

export type Loss = 'plan' | 'flight';

export interface WorstFlight extends Histories {
  /** Its number, from 1. The same number is the same truth before and after. */
  flight: number;
  /** Its plan was not solved, or it diverged. It then has no histories. */
  lost?: Loss;
  /** The requirements and limits that it breaks, the worst first. */
  broken: { name: string; kind: CheckOutcome['kind']; value: number | null; time: number }[];
}

/** The completed flights that read a table where it has no data, and how many of those succeed. */
export interface FlightsOutside {
  flights: number;
  succeeded: number;
  /** Of the flights that take the commonest way out, the one that goes furthest. */
  furthest: Extrapolation;
}

export interface FlownOutcomes extends Outcomes<FlownCheck> {
  flights: number;
  interval: Interval;
  /** Flights that fail every requirement: their plan was not solved, or they diverged. */
  lost: Record<Loss, number>;
  /** Failures whose own plan breaks a requirement, which no feedback can mend. */
  plannedToFail: number;
  /** Absent if every flight stays within the data. */
  outsideData?: FlightsOutside;
  /** Where the first completed flights end, for a study with a `view`. */
  footprint?: { north: number[]; east: number[]; succeeded: boolean[] };
  envelopes: Record<'states' | 'controls', Record<string, Envelope>>;
  /** By falling share. */
  sources: FailureSource[];
  worst: WorstFlight[];
  margins?: MarginReport;
}

/** Nonlinear flights against truths drawn from the error model. Plain JSON. */
export interface RiskResult extends RiskSettings {
  study: StudySummary;
  /** The study's `requirements.probability`. Absent if nothing in it asks about success. */
  probability?: number;
  /** `bought` is such as "2 α sweeps". */
  design: { points: TestPoint[]; bought?: string; cost: number; obstacle?: Obstacle };
  /** What the truths were drawn from. */
  errors: AssumedError[];
  /** Times on the present plan. Every flight is sampled at the same fractions of its own phases. */
  time: number[];
  before: FlownOutcomes;
  after: FlownOutcomes;
  /** What a run predicts of the same. */
  linear?: OutcomePrediction;
  warnings: string[];
}
