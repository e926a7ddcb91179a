import { formatNumber } from '../../shared/numbers';
import type { IterationRecord, RefinementRecord } from '../../shared/results/plan';
import type { Study } from '../../shared/study/schema';
import type { Surface } from '../surrogate/surface';

/** `isHasty` is for coarse plans by the thousand: see `NlpOptions`. */
export type PlanSettings = Study['plan'] & { isHasty?: boolean };

/** What every solve within one call of the planner shares: the coefficients, the budgets and the log. */
export class Session {
  readonly iterations: IterationRecord[] = [];
  readonly refinements: RefinementRecord[] = [];
  private readonly deadline: number;
  private iterationsBeforePass = 0;

  constructor(
    readonly surfaces: readonly Surface[],
    readonly settings: PlanSettings,
    readonly announce: (message: string) => void = () => {},
  ) {
    this.deadline = performance.now() + 1000 * settings.timeLimit;
  }

  /** False, and nothing recorded, once a budget has run out. */
  recordIteration(record: Omit<IterationRecord, 'pass'>): boolean {
    if (this.spent) return false;
    this.iterations.push({ ...record, pass: this.refinements.length });
    return true;
  }

  /** `error` is absent for a solve that did not converge, or whose `outcome` is not a plan. */
  recordPass(nodes: number, objective: number, error?: number, outcome = 'not converged'): void {
    const iterations = this.iterations.length - this.iterationsBeforePass;
    this.iterationsBeforePass = this.iterations.length;
    this.refinements.push({
      nodes,
      iterations,
      objective: Number.isFinite(objective) ? objective : 0,
      error: error !== undefined && error < Infinity ? error : null,
    });
    const accuracy = error === undefined ? outcome : `error ${formatNumber(error, 2)}`;
    this.announce(`${nodes} nodes, ${iterations} iterations, ${accuracy}`);
  }

  /** The budget that has run out, if one has. */
  get spent(): 'iteration-limit' | 'time-limit' | undefined {
    if (this.iterations.length >= this.settings.maxIterations) return 'iteration-limit';
    return performance.now() > this.deadline ? 'time-limit' : undefined;
  }
}
