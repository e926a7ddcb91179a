import { dot, maxNorm } from '../linalg/vectors';
import type { Filter } from './filter';
import type { NlpOptions, NlpStatus } from './nlp';
import { estimateMultipliers } from './start';
import type { Workspace } from './workspace';

const REQUIRED_REDUCTION = 0.5;
/** The barrier's weight against the squared residuals: where it starts, and where a stall means infeasible. */
const FIRST_CENTRING = 1e-1;
const LAST_CENTRING = 1e-5;
const SLOW_PROGRESS = 0.995;
const SLOW_STEPS_PER_CENTRING = 3;

/** One damped Gauss-Newton step on ½‖residuals‖² and the barrier. Returns the share of it taken; 0 for none. */
function descend(work: Workspace, barrier: number, damping: number): number {
  const { kkt, bounds, current, trial, meritGradient, stationarity } = work;
  kkt.hessian.fill(0);
  kkt.diagonal.fill(0);
  bounds.addBarrier(barrier, meritGradient.fill(0), kkt.diagonal);
  if (kkt.factor(damping, 1) !== 'correct' || !kkt.solve(meritGradient, current.residuals)) {
    kkt.tightenPivoting();
    return 0;
  }
  work.addConstraintGradients(stationarity, meritGradient, current.residuals);
  const slope = dot(stationarity, kkt.primal);
  const merit = dot(current.residuals, current.residuals) / 2 + barrier * current.penalty;
  const longest = bounds.longestStep(kkt.primal, 0.99);
  for (let share = 1; share > 1e-3; share /= 2) {
    const step = share * longest;
    if (!work.tryStep(step, kkt.primal)) continue;
    if (dot(trial.residuals, trial.residuals) / 2 + barrier * trial.penalty > merit + 0.1 * step * slope)
      continue;
    work.acceptTrial(kkt.primal, barrier);
    return share;
  }
  return 0;
}

/**
 * When the line search fails, forgets the objective and reduces the infeasibility by Levenberg-Marquardt
 * steps until the filter admits the point. It shares the main iteration's symbolic factorisation.
 */
export function restore(
  work: Workspace,
  filter: Filter,
  barrier: number,
  options: NlpOptions,
): NlpStatus | 'restored' {
  const { bounds } = work;
  const entryInfeasibility = work.current.infeasibility;
  const squares = () => dot(work.current.residuals, work.current.residuals);

  const levelFor = (centring: number) => (centring * squares()) / Math.max(1, bounds.count);
  filter.add(entryInfeasibility, work.current.merit(barrier));
  bounds.centre(levelFor(FIRST_CENTRING));

  let damping = 1e-2 * Math.min(1, Math.sqrt(squares()));
  for (let centring = FIRST_CENTRING, slowSteps = 0; centring >= LAST_CENTRING;) {
    const before = squares();
    const share = descend(work, levelFor(centring), damping);
    damping = Math.max(1e-14, damping * (share === 1 ? 0.2 : share === 0 ? 100 : 1 / share));
    if (!work.differentiate()) return 'not-a-number';
    const { current } = work;
    if (
      current.infeasibility <= REQUIRED_REDUCTION * entryInfeasibility &&
      filter.admits(current.infeasibility, current.merit(barrier))
    ) {
      bounds.centre(barrier);
      estimateMultipliers(work, false);
      return 'restored';
    }
    const infeasibility = maxNorm(current.residuals);
    if (infeasibility < 1e-3 * options.tolerance) return 'stalled';
    if (!options.onIteration({ objective: current.objective, infeasibility, optimality: 1, barrier }))
      return 'stopped';
    slowSteps = squares() > SLOW_PROGRESS * before ? slowSteps + 1 : 0;
    if (slowSteps < SLOW_STEPS_PER_CENTRING) continue;
    centring /= 10;
    slowSteps = 0;
  }
  return maxNorm(work.current.residuals) > 100 * options.tolerance ? 'infeasible' : 'stalled';
}
