import { formatNumber } from '../numbers';
import type { CriterionName } from '../study/campaign';
import type { Obstacle } from './requirements';

/** Where to measure. `facility` is null in a study that lists none. */
export interface TestPoint {
  inputs: Record<string, number>;
  facility: string | null;
}

/** One run's results: any of the coefficients, at the inputs that were really reached. */
export interface Measurement extends TestPoint {
  values: Record<string, number>;
  round: number;
  /** The number or name that the sheet gives its run. */
  run?: string;
  /** Where it came from, for messages: `round1.csv, line 4`. */
  source?: string;
  /** Its place in the study's `measurements`. */
  entry?: number;
  /** What the user ruled out, which `values` then lacks. */
  excluded?: Record<string, { value: number; reason: string }>;
  /** The user's reason for using a value, whatever it looks like. */
  restored?: Record<string, string>;
}

/** The points of a sweep share its `priority` and `contribution`, and have equal parts of its `gain`. */
export interface PointDetails {
  facility: string | null;
  /** From 1: the sweep that it is part of, if it is. */
  sweep?: number;
  /** With its repeats. A sweep's first point also bears `sweepCost`. */
  cost: number;
  /** Shown on the first point of each set-up in the order of priority, and 0 on the others. */
  setupCost: number;
  forced: boolean;
  /** From 1: the order in which to run the points if the test may be cut short. */
  priority: number;
  /** The predicted closed-loop effort that it removes, after the points before it. The first release has none. */
  gain?: number;
  /** How much the objective would rise without this point. */
  contribution: number;
  /** The present model's value of each coefficient or sum that the point measures. */
  predicted: Record<string, number>;
  /** One standard deviation of the error expected in each predicted value. */
  uncertainty: Record<string, number>;
}

/** A change that is paid for. `inputs` holds its own setting last, after those of the set-ups that it lies within. */
export interface SetupBought extends TestPoint {
  cost: number;
}

/** How a facility sells. The first release has only the first two. */
export interface FacilityTerms {
  name: string | null;
  /** The first of `setups`. */
  setupPer: string | null;
  /** The inputs that are slow to change, outermost first, by which a run matrix is grouped. */
  setups?: string[];
  sweep?: string | null;
  repeats?: number;
}

export interface DesignCandidate extends TestPoint {
  cost: number;
  state: 'free' | 'chosen' | 'forced' | 'forbidden' | 'measured';
}

/** The best design found for one budget. */
export interface BenefitStep {
  budget: number;
  cost: number;
  /** Of points, and of sweeps where those are sold. */
  count: number;
  sweeps?: number;
  objective: number;
  /** The expected closed-loop effort, as `prediction` has it. The first release has none. */
  effort?: number;
  /** The share of flights predicted to succeed, if the study has requirements. */
  success?: number;
  /** As in `DesignResult`. */
  predictedEffort: number;
}

/** A design that the search has just found, better than all before it. */
export interface DesignProgress {
  points: Record<string, number>[];
  objective: number;
}

/** Why the work ended. Only with `time-limit` can the same seed give another design. */
export type DesignStop = 'proven' | 'work-limit' | 'time-limit';

export interface DesignResult {
  criterion: CriterionName;
  /** Input values only. A point lacks the inputs on which none of its facility's coefficients depend. */
  points: Record<string, number>[];
  /** In the order of `points`. */
  details: PointDetails[];
  objective: number;
  /** No affordable design has a lower objective. */
  bound: number;
  /** (objective − bound) / objective, from 0 to 1. */
  gap: number;
  proven: boolean;
  stoppedBy: DesignStop;
  /** The objective with no new points. */
  initialObjective: number;
  /**
   * Root mean square feedback effort, without and with the new points, as `prediction` has it. With `hdsa` it is the
   * paper's figure instead: that of an ideal controller, on the present plan.
   */
  predictedEffort: { before: number; after: number };
  /** The round that these points belong to: one more than the last measured. */
  round: number;
  budget: number;
  /** The study asked for the `least` budget. With an `obstacle`, none reaches its probability. */
  least?: boolean;
  obstacle?: Obstacle;
  /** Of the points and their set-ups. */
  cost: number;
  inputs: string[];
  coefficients: string[];
  /** The columns of results: the coefficients and sums that some facility reads. The first release has none. */
  quantities?: string[];
  facilities: FacilityTerms[];
  /** The first release has none. */
  setups?: SetupBought[];
  lengths: Record<string, number>;
  /** By rising budget, from the forced points alone to twice the study's. */
  benefit: BenefitStep[];
  candidates: DesignCandidate[];
  warnings: string[];
}

/** One measured value against the model. */
export interface Residual extends Omit<Measurement, 'values' | 'excluded' | 'restored'> {
  coefficient: string;
  /** Its row's place in the order of testing, from 1. The first release has none. */
  order?: number;
  measured: number;
  nominal: number;
  updated: number;
  /** In standard deviations from what the other measurements predict. */
  score: number;
  outlier: boolean;
  /** What they predict. */
  expected?: number;
  /** An outlier that no real coefficient would explain, such as a slipped decimal point. */
  wild?: boolean;
  /** False for an outlier that `design.outliers` left out, and for what the user did. */
  used: boolean;
  /** Why the user excluded or restored it. */
  reason?: string;
}

/** Something about a sheet as a whole that may be a mistake, or may be real. */
export interface Doubt {
  cause: 'sign' | 'factor' | 'radians' | 'swapped' | 'facility' | 'drift';
  coefficients: string[];
  facility: string | null;
  /** The latest that it concerns. */
  round: number;
  text: string;
}

/** Counts of values. An outlier that the user has ruled on is counted as none. */
export interface Tally {
  values: number;
  outliers: number;
  /** Of the outliers. */
  leftOut: number;
  /** By the user. */
  excluded: number;
}

/** One coefficient's measurements against its stated error. The figures are root mean squares over them. */
export interface ErrorFound {
  stated: number;
  /** Of measured less nominal. */
  found: number;
  /** Of the nominal values. */
  typical: number;
  /** Whether they contradict what was assumed: in the error's size, and in how fine its detail is. */
  larger: boolean;
  finer: boolean;
}

/** What a set of measurements did to the model. */
export interface UpdateReport {
  /** `count` is of rows. The first release has no tally. */
  rounds: ({ round: number; count: number } & Partial<Tally>)[];
  /** Of a round with over 1,000 rows, only the values that stand out and an even sample. */
  residuals: Residual[];
  /** Their texts are among the warnings too. The first release has none. */
  doubts?: Doubt[];
  /** Scatter beyond the declared noise, as a standard deviation, for the coefficients that showed any. */
  estimatedNoise: Record<string, number>;
  /** The first release has none. */
  errors?: Record<string, ErrorFound>;
  warnings: string[];
}

export function testPoints({ points, details }: DesignResult): TestPoint[] {
  return points.map((inputs, i) => ({ inputs, facility: details[i].facility }));
}

/** `mach 5, alpha 2.5` */
export function describeInputs(inputs: Readonly<Record<string, number>>): string {
  return Object.entries(inputs)
    .map(([name, value]) => `${name} ${formatNumber(value)}`)
    .join(', ');
}

/** Whether a design is told by the flights that succeed, and not by the effort that it saves. */
export const isForSuccess = (design?: DesignResult) => design?.least || design?.criterion === 'requirements';
