import type { IterationRecord, RefinementRecord } from '../../shared/results/plan';
import type { Study } from '../../shared/study/schema';
import type { Surface } from '../surrogate/surface';

export type PlanSettings = Study['plan'];

/** What every solve within one call of the planner shares: the coefficients, the budgets and the log. */
export class Session {
  readonly iterations: IterationRecord[] = [];
  readonly refinements: RefinementRecord[] = [];
  private readonly deadline: number;

  constructor(
    readonly surfaces: readonly Surface[],
    readonly settings: PlanSettings,
    readonly announce: (message: string) => void = () => {},
  ) {
    this.deadline = performance.now() + 1000 * settings.timeLimit;
  }

  /** The budget that has run out, if one has. */
  get spent(): 'iteration-limit' | 'time-limit' | undefined {
    if (this.iterations.length >= this.settings.maxIterations) return 'iteration-limit';
    return performance.now() > this.deadline ? 'time-limit' : undefined;
  }
}
