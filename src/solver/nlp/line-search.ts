import { addScaled, dot } from '../linalg/vectors';
import { Filter, improvesOn, isWithinRounding } from './filter';
import type { Workspace } from './workspace';

const ARMIJO = 1e-8;
const MAX_CORRECTIONS = 4;
/** Shorter steps make no useful progress, and restoration does better. */
const SHORTEST_STEP = 1e-7;
/** A filter that alone has cut this many steps in a row holds stale entries, and is cleared. */
const BLOCKS_BEFORE_CLEARING = 5;
const MAX_CLEARINGS = 5;

/** The filter line search of Wächter and Biegler, with second-order corrections. */
export class LineSearch {
  readonly filter = new Filter();
  /** Of the last Newton step: the share that the bounds allowed, and the share of that which was taken. */
  allowed = 1;
  taken = 1;
  private readonly direction: Float64Array;
  private readonly dualDirection: Float64Array;
  private readonly correctedResiduals: Float64Array;
  private smallInfeasibility = 0;
  private largestInfeasibility = 0;
  private barrier = 0;
  private slope = 0;
  private wasBlockedByFilter = false;
  private blocksInARow = 0;
  private clearings = 0;

  constructor(private readonly work: Workspace) {
    this.direction = new Float64Array(work.form.size);
    this.dualDirection = new Float64Array(work.form.constraintCount);
    this.correctedResiduals = new Float64Array(work.form.constraintCount);
  }

  reset(): void {
    const reference = Math.max(1, this.work.current.infeasibility);
    this.smallInfeasibility = 1e-4 * reference;
    this.largestInfeasibility = 1e4 * reference;
    this.blocksInARow = this.clearings = 0;
    this.filter.clear();
  }

  /** Moves along the Newton step that the KKT system holds. False if no point along it is acceptable. */
  advance(barrier: number): boolean {
    const { work, direction, dualDirection } = this;
    direction.set(work.kkt.primal);
    dualDirection.set(work.kkt.dual);
    this.barrier = barrier;
    this.slope = dot(work.meritGradient, direction);
    this.wasBlockedByFilter = false;
    const longest = work.bounds.longestStep(direction, work.boundaryFraction(barrier));
    this.allowed = longest;
    const isRoundingNoise = this.isNegligible(direction);
    for (
      let step = longest;
      step === longest || step > SHORTEST_STEP * Math.min(1, 1e3 * longest);
      step /= 2
    ) {
      if (!(step > 0)) break;
      this.taken = step / longest;
      if (!work.tryStep(step, direction)) continue;
      if (isRoundingNoise || this.accepts(step)) return this.take(step, direction, dualDirection);
      if (step === longest && work.trial.infeasibility >= work.current.infeasibility && this.correct(step))
        return true;
    }
    return false;
  }

  private isNegligible(direction: Float64Array): boolean {
    const { unknowns } = this.work.current;
    for (let i = 0; i < unknowns.length; i++) {
      if (Math.abs(direction[i]) > 1e-12 * (1 + Math.abs(unknowns[i]))) return false;
    }
    return true;
  }

  /** Bends the step to follow the constraints' curvature, reusing the factorisation. */
  private correct(firstStep: number): boolean {
    const { work, correctedResiduals } = this;
    const { kkt, bounds, trial } = work;
    correctedResiduals.set(work.current.residuals);
    for (let round = 0, step = firstStep; round < MAX_CORRECTIONS; round++) {
      const before = trial.infeasibility;
      addScaled(correctedResiduals, trial.residuals, step, correctedResiduals);
      if (!kkt.solve(work.stationarity, correctedResiduals)) return false;
      step = bounds.longestStep(kkt.primal, work.boundaryFraction(this.barrier));
      if (!work.tryStep(step, kkt.primal)) return false;
      if (this.accepts(firstStep)) return this.take(step, kkt.primal, kkt.dual);
      if (trial.infeasibility > 0.99 * before) return false;
    }
    return false;
  }

  /** Judges the trial point, and adds the current one to the filter if the step is not a plain descent. */
  private accepts(step: number): boolean {
    const { current, trial } = this.work;
    const { slope, barrier } = this;
    const merit = current.merit(barrier);
    const trialMerit = trial.merit(barrier);
    if (trial.infeasibility > this.largestInfeasibility) return false;
    const promisesDescent = slope < 0 && step * (-slope) ** 2.3 > current.infeasibility ** 1.1;
    const descends = isWithinRounding(trialMerit, merit + ARMIJO * step * slope, merit);
    const improves =
      promisesDescent && current.infeasibility <= this.smallInfeasibility
        ? descends
        : improvesOn(trial.infeasibility, trialMerit, current.infeasibility, merit);
    if (!improves) return (this.wasBlockedByFilter = false);
    if (!this.filter.admits(trial.infeasibility, trialMerit)) return !(this.wasBlockedByFilter = true);
    if (!(promisesDescent && descends)) this.filter.add(current.infeasibility, merit);
    return true;
  }

  private take(step: number, direction: Float64Array, dualDirection: Float64Array): true {
    const { work } = this;
    work.acceptTrial(direction, this.barrier);
    addScaled(work.multipliers, work.multipliers, step, dualDirection);
    this.blocksInARow = this.wasBlockedByFilter ? this.blocksInARow + 1 : 0;
    if (this.blocksInARow >= BLOCKS_BEFORE_CLEARING && this.clearings++ < MAX_CLEARINGS) {
      this.filter.clear();
      this.blocksInARow = 0;
    }
    return true;
  }
}
