/** `solved` means converged and confirmed by re-integration. Each limit ends with the best plan so far. */
export type PlanStatus =
  | 'solved'
  | 'node-limit'
  | 'iteration-limit'
  | 'time-limit'
  | 'infeasible'
  | 'unbounded'
  | 'not-a-number'
  | 'not-converged';

export interface TimeSpan {
  from: number;
  to: number;
}

/** A bound or constraint on which the plan rides. */
export interface ActiveConstraint {
  name: string;
  kind: 'state' | 'control' | 'parameter' | 'time' | 'rate' | 'initial' | 'path' | 'final' | 'integral';
  side: 'min' | 'max';
  spans: TimeSpan[];
}

/** A constraint that even the nearest possible plan breaks. */
export interface UnmetConstraint {
  /** Its key in the study, such as `constraints.path.heating` or `states.h.final`. */
  name: string;
  /** In the constraint's own units. */
  shortfall: number;
  spans: TimeSpan[];
}

/** A path constraint at the plan's times. An absent limit is null, and so is a value in a phase without it. */
export interface PathHistory {
  relation: string;
  values: (number | null)[];
  min: number | null;
  max: number | null;
}

export interface PlanPhase extends TimeSpan {
  name: string;
  duration: number;
  /** Of each state and control in this phase. An absent bound is null. */
  bounds: Record<string, { min: number | null; max: number | null }>;
}

export interface IterationRecord {
  /** Which solve this iteration belongs to: an index into `PlanResult.refinements`. */
  pass: number;
  objective: number;
  infeasibility: number;
  optimality: number;
  barrier: number;
}

export interface RefinementRecord {
  nodes: number;
  iterations: number;
  objective: number;
  /** Null when the solve failed or the plan could not be re-integrated. */
  error: number | null;
}

/** A plan as JSON. Every history is sampled at `time`, which strictly increases. */
export interface PlanResult {
  status: PlanStatus;
  /** One or two sentences on the status; for a failure, the cause and the cure. */
  message: string;
  objective: number;
  /** Present where the study maximises its objective. */
  maximized?: boolean;
  finalTime: number;
  /** Present where the study has phases. The sample at a phase's end comes before its jump. */
  phases?: PlanPhase[];
  time: number[];
  states: Record<string, number[]>;
  controls: Record<string, number[]>;
  parameters: Record<string, number>;
  costates: Record<string, number[]>;
  pathConstraints: Record<string, PathHistory>;
  /** Of each state and control: the study's, or else chosen from the plan. */
  scales: Record<string, number>;
  /** The largest relative re-integration error over one interval; null if re-integration failed. */
  errorEstimate: number | null;
  activeConstraints: ActiveConstraint[];
  /** When each control jumps. */
  switchingTimes: Record<string, number[]>;
  unmet: UnmetConstraint[];
  mesh: { method: 'radau' | 'lobatto'; breaks: number[]; degrees: number[]; errors: (number | null)[] };
  iterations: IterationRecord[];
  refinements: RefinementRecord[];
}
