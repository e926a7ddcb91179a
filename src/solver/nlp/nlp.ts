import type { Pattern } from '../linalg/fronts';

export interface Limits {
  lower: Float64Array;
  upper: Float64Array;
  /** When the factorisation eliminates each one. See `FrontalLdl`. */
  stages: Int32Array;
  /** What each one's bounds count for in the barrier; usually one. */
  barrierWeights: Float64Array;
}

/** Minimise f(x) with x and c(x) within limits. The problem is expected to be scaled to order one. */
export interface Nlp {
  variables: Limits;
  constraints: Limits;
  jacobianPattern: Pattern;
  /** One triangle. */
  hessianPattern: Pattern;
  /** Writes c(x) and returns f(x). */
  values(x: Float64Array, constraints: Float64Array): number;
  derivatives(x: Float64Array, gradient: Float64Array, jacobian: Float64Array): void;
  /** Of objectiveWeight × f + multipliers · c. */
  hessian(x: Float64Array, objectiveWeight: number, multipliers: Float64Array, hessian: Float64Array): void;
}

export type NlpStatus = 'converged' | 'stopped' | 'infeasible' | 'diverged' | 'not-a-number' | 'stalled';

export interface NlpProgress {
  objective: number;
  infeasibility: number;
  optimality: number;
  barrier: number;
}

export interface NlpOptions {
  tolerance: number;
  /** Whether the start is close to the solution, as an earlier solution is. */
  isWarm: boolean;
  /** Lowers the barrier without keeping near the central path. From a warm start that saves a sixth of the steps. */
  isHasty?: boolean;
  /** Called before every step, restoration's included. False stops the solve. */
  onIteration(progress: NlpProgress): boolean;
}

export interface NlpSolution {
  status: NlpStatus;
  x: Float64Array;
  multipliers: Float64Array;
  objective: number;
}
