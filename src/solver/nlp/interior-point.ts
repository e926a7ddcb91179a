// After A. Wächter and L. T. Biegler, "On the implementation of an interior-point filter line-search
// algorithm for large-scale nonlinear programming", Mathematical Programming 106 (2006).
import { clamp } from '../../shared/numbers';
import { addScaled, maxNorm, sumNorm } from '../linalg/vectors';
import { InertiaCorrection } from './inertia';
import { LineSearch } from './line-search';
import type { Nlp, NlpOptions, NlpSolution, NlpStatus } from './nlp';
import { restore } from './restoration';
import { SlackForm } from './slack-form';
import { startCold, startWarm } from './start';
import { Workspace } from './workspace';

/** A barrier problem counts as solved at this multiple of its barrier parameter. */
const [BARRIER_TOLERANCE, HASTY_BARRIER_TOLERANCE] = [10, 300];
/** Rounding can keep the error just above the tolerance. This multiple of it passes once progress has ended. */
const ROUNDING_ALLOWANCE = 100;
const ITERATIONS_WITHIN_ALLOWANCE = 10;
/** No scaled unknown of a bounded problem gets this large. */
const DIVERGENCE = 1e12;
/** Further from the constraints than this, a step is cut for their sake, and damping would not help. */
const NEARLY_FEASIBLE = 1e-2;
/**
 * Short, shifted steps off the constraints inflate the multipliers, which call for larger shifts still.
 * After this many in a row, restoration does better, and starts the multipliers afresh.
 */
const MOST_CREEPING_STEPS = 5;

/** A primal-dual interior point method. One instance solves its problem any number of times. */
export class InteriorPoint {
  private readonly work: Workspace;
  private readonly lineSearch: LineSearch;
  /** Of the objective and the constraints, without the bounds. */
  private readonly lagrangianGradient: Float64Array;

  constructor(private readonly nlp: Nlp) {
    this.work = new Workspace(new SlackForm(nlp));
    this.lineSearch = new LineSearch(this.work);
    this.lagrangianGradient = new Float64Array(this.work.form.size);
  }

  solve(start: Float64Array, options: NlpOptions): NlpSolution {
    const { work } = this;
    work.kkt.reset();
    work.stepsSinceUndefined = Infinity;
    work.isHasty = options.isHasty ?? false;
    const barrier = (options.isWarm ? startWarm : startCold)(work, start);
    const outcome = Number.isNaN(barrier) ? 'not-a-number' : this.iterate(barrier, options);
    // A solve that ends pressed against the edge of a function's domain returns the point beyond it, as evidence.
    const isBlocked = (outcome === 'stalled' || outcome === 'infeasible') && work.stepsSinceUndefined <= 1;
    const status = isBlocked ? 'not-a-number' : outcome;
    const { lower, upper } = this.nlp.variables;
    const x = (isBlocked ? work.undefinedAt : work.current.unknowns).slice(work.form.slackCount);
    for (let i = 0; i < x.length; i++) x[i] = clamp(x[i], lower[i], upper[i]);
    return { status, x, multipliers: work.multipliers.slice(), objective: work.current.objective };
  }

  private iterate(barrier: number, options: NlpOptions): NlpStatus {
    const { work, lineSearch, lagrangianGradient } = this;
    const { bounds, kkt, multipliers, stationarity, meritGradient } = work;
    const { tolerance } = options;
    const smallestBarrier = tolerance / (BARRIER_TOLERANCE + 1);
    const barrierTolerance = options.isHasty ? HASTY_BARRIER_TOLERANCE : BARRIER_TOLERANCE;
    const inertia = new InertiaCorrection(kkt);
    lineSearch.reset();

    for (let nearlyDone = 0, creeping = 0; ;) {
      const { current } = work;
      work.addConstraintGradients(lagrangianGradient, work.gradient, multipliers);
      stationarity.set(lagrangianGradient);
      bounds.subtractMultipliers(stationarity);
      const dualScale = this.multiplierScale();
      const optimality = maxNorm(stationarity) / dualScale;
      const infeasibility = maxNorm(current.residuals);
      const errorAt = (level: number) =>
        Math.max(optimality, infeasibility, bounds.complementarity(level) / dualScale);

      const error = errorAt(0);
      nearlyDone = error <= ROUNDING_ALLOWANCE * tolerance ? nearlyDone + 1 : 0;
      if (error <= tolerance || nearlyDone > ITERATIONS_WITHIN_ALLOWANCE) return 'converged';
      if (maxNorm(current.unknowns) > DIVERGENCE) return 'diverged';
      if (!options.onIteration({ objective: current.objective, infeasibility, optimality, barrier }))
        return 'stopped';

      while (barrier > smallestBarrier && errorAt(barrier) <= barrierTolerance * barrier) {
        barrier = Math.max(smallestBarrier, Math.min(0.2 * barrier, barrier ** 1.5));
        lineSearch.filter.clear();
      }

      work.form.hessian(current.unknowns, multipliers, kkt.hessian);
      if (!Number.isFinite(sumNorm(kkt.hessian))) return 'not-a-number';
      bounds.addBarrier(barrier, meritGradient.fill(0), kkt.diagonal.fill(0));
      addScaled(stationarity, lagrangianGradient, 1, meritGradient);
      addScaled(meritGradient, meritGradient, 1, work.gradient);

      if (
        creeping < MOST_CREEPING_STEPS &&
        inertia.solve(stationarity, current.residuals, barrier) &&
        lineSearch.advance(barrier)
      ) {
        if (!work.differentiate()) return 'not-a-number';
        const { allowed, taken } = lineSearch;
        if (infeasibility < NEARLY_FEASIBLE || taken === 1) inertia.damp(taken);
        creeping = allowed * taken < 0.1 && infeasibility > 1e-4 && inertia.shift > 1 ? creeping + 1 : 0;
        continue;
      }
      if (nearlyDone > 0) return 'converged';
      creeping = 0;
      inertia.undamp();
      const outcome = restore(work, lineSearch.filter, barrier, options);
      if (outcome !== 'restored') return outcome;
    }
  }

  /** Large multipliers carry large rounding errors, so the dual errors are measured against them. */
  private multiplierScale(): number {
    const { multipliers, bounds } = this.work;
    const mean =
      (sumNorm(multipliers) + sumNorm(bounds.multipliers)) / Math.max(1, multipliers.length + bounds.count);
    return clamp(mean / 100, 1, 1e4);
  }
}
