import type { PlanResult, PlanStatus } from '../../shared/results/plan';
import type { Model } from '../model/model';
import type { ControlProblem } from '../model/problem';
import type { Surface } from '../surrogate/surface';
import { AdaptiveSolver, errorOf } from './adaptive';
import { compileProblem, type CompiledProblem } from './collocation/compiled-problem';
import { withPlanningBounds } from './control-bounds';
import { objectiveAlong, probesOf, type Probe } from './probe';
import { solveByContinuation } from './recovery/continuation';
import { nearestFlight } from './recovery/nearest-flight';
import { solveBySmoothing } from './recovery/smoothing';
import { SplitCorners } from './recovery/split-corners';
import { explainNotANumber } from './report/not-a-number';
import { reportPlan, type Outcome } from './report/report';
import { Session, type PlanSettings } from './session';
import { Starts } from './starts';
import type { TrajectoryData } from './trajectory';

export interface Plan {
  result: PlanResult;
  trajectory: TrajectoryData;
}

export interface PlanOptions {
  /** An earlier plan of the same states, controls and parameters. */
  warmStart?: TrajectoryData;
  onProgress?: (message: string) => void;
}

/** A converged plan with no more error than this is worth more than any account of a failure. */
const NEARLY_FLIES = 1e-3;
/** Of failures, the later in this list tells the user more. */
const BY_INFORMATION: PlanStatus[] = [
  'not-converged',
  'not-a-number',
  'unbounded',
  'infeasible',
  'node-limit',
];

const lastCompiled = new WeakMap<Model, { reserve: number; problem: CompiledProblem }>();

/** A run has several planners of one model. They share its code, which is then optimised only once. */
function unrestricted(model: Model, reserve: number): CompiledProblem {
  const known = lastCompiled.get(model);
  const problem =
    known?.reserve === reserve ? known.problem : compileProblem(withPlanningBounds(model, reserve));
  lastCompiled.set(model, { reserve, problem });
  return problem;
}

/** Plans one model under any coefficients. Keep it for re-plans: it reuses its code and its factorisation. */
export class Planner {
  private readonly solver: AdaptiveSolver;
  private readonly splits: SplitCorners[];

  /** `restrict` may tighten the limits that the plan keeps. Its report still shows the study's own. */
  constructor(
    private readonly model: Model,
    private readonly settings: PlanSettings,
    restrict?: (planned: ControlProblem) => ControlProblem,
  ) {
    const { controlReserve } = settings;
    const problem = restrict
      ? compileProblem(restrict(withPlanningBounds(model, controlReserve)))
      : unrestricted(model, controlReserve);
    this.solver = new AdaptiveSolver(problem, settings.tolerance);
    this.splits = (['everywhere', 'objective'] as const)
      .map((reach) => new SplitCorners(this.solver.problem, settings.tolerance, reach))
      .filter(({ isNeeded }) => isNeeded);
  }

  plan(surfaces: readonly Surface[], { warmStart, onProgress }: PlanOptions = {}): Plan {
    const session = new Session(surfaces, this.settings, onProgress);
    const outcome = this.search(session, warmStart);
    return {
      result: reportPlan(session, this.model, this.probes(session, outcome.trajectory), outcome),
      trajectory: outcome.trajectory,
    };
  }

  /** The same solve and checks as `plan`, without the cost of the report. */
  replan(surfaces: readonly Surface[], warmStart: TrajectoryData, mostIterations = Infinity) {
    const maxIterations = Math.min(this.settings.maxIterations, mostIterations);
    const session = new Session(surfaces, { ...this.settings, maxIterations });
    const { status, trajectory } = this.search(session, warmStart);
    const objectiveOf = () => this.model.sense * objectiveAlong(this.probes(session, trajectory));
    return {
      status,
      trajectory,
      // On demand, since it costs a pass over the flight and most re-plans are only flown.
      get objective() {
        return objectiveOf();
      },
    };
  }

  private probes({ surfaces }: Session, trajectory: TrajectoryData): Probe[] {
    return probesOf(this.solver.problem, surfaces, trajectory);
  }

  /** Tries one way after another, and keeps the first success or else the most telling failure. */
  private search(session: Session, warmStart?: TrajectoryData): Outcome {
    let best: Outcome | undefined;
    for (const attempt of this.attempts(session, warmStart)) {
      if (attempt?.status === 'solved') return attempt;
      const outcome = attempt && this.explained(session, attempt);
      if (outcome && (!best || isBetter(outcome, best))) best = outcome;
      if (best && (session.spent || outcome?.status === 'node-limit')) break;
    }
    const failure = best as Outcome;
    return session.spent && failure.status === 'not-converged'
      ? { ...failure, status: session.spent }
      : failure;
  }

  private *attempts(session: Session, warmStart?: TrajectoryData): Generator<Outcome | undefined> {
    const { solver, splits, settings } = this;
    if (warmStart)
      yield (splits.find(({ reach }) => reach === warmStart.split) ?? solver).solve(session, warmStart, true);
    const starts = new Starts(solver.problem, session);
    const { start: guess, intervals } = starts.resolved('guess', settings.intervals);
    for (const split of splits) if (split.isSharp) yield split.solve(session, guess, false);
    // No guess follows every swing of such a flight, and Newton's method would stray far before it did.
    if (intervals > settings.intervals)
      yield solver.solve(session, nearestFlight(session, solver.problem, guess, 'open').trajectory, false);
    yield solver.solve(session, guess, false);
    for (const split of splits) if (!split.isSharp) yield split.solve(session, guess, false);
    yield solveBySmoothing(session, solver, guess);
    yield* this.attemptsFromNearestFlights(session, starts, intervals);

    session.announce('starting again from a simulated flight, on a finer mesh');
    const finer = Math.max(3 * settings.intervals, intervals);
    const simulated = starts.resolved('flight', finer).start;
    yield solver.solve(session, simulated, false);
    const rescaled = starts.rescaled(simulated);
    if (rescaled) yield solver.solve(session, rescaled, false);
    yield solver.solve(session, starts.guess(finer), false);

    session.announce('relaxing the constraints, then tightening them');
    const continued = solveByContinuation(session, solver, simulated);
    yield continued;
    if (!continued) yield solveByContinuation(session, solver, guess);

    session.announce('starting again from disturbed guesses');
    for (const seed of [1, 2]) yield solver.solve(session, starts.flight(finer, seed), false);
  }

  private *attemptsFromNearestFlights(
    session: Session,
    starts: Starts,
    intervals: number,
  ): Generator<Outcome> {
    const { solver } = this;
    const { problem } = solver;
    session.announce('starting again from the flight that keeps closest to the guess');
    const nearest = nearestFlight(
      session,
      problem,
      starts.repaired(intervals) ?? starts.guess(intervals),
      'kept',
    );
    if (nearest.isFlown) yield solver.solve(session, nearest.trajectory, false);
    for (const count of [Math.ceil(intervals / 4), intervals]) {
      const repaired = starts.repaired(count);
      if (problem.phases.some(({ final }) => final.length > 0)) {
        const { trajectory } = nearestFlight(session, problem, repaired ?? starts.guess(count), 'open');
        yield solver.solve(session, trajectory, false);
      }
      if (repaired) yield solver.solve(session, repaired, false);
    }
  }

  /** A failure keeps a specific status only with the evidence for it. */
  private explained(session: Session, outcome: Outcome): Outcome {
    const { status, converged, unmet } = outcome;
    const explain = (ofSlopes: boolean) =>
      explainNotANumber(this.model, this.probes(session, outcome.trajectory), ofSlopes);
    if (status === 'infeasible' && !unmet) return { ...outcome, status: 'not-converged' };
    const isUnflyable = converged?.checks
      .flat()
      .some(({ error, violation }) => error + violation === Infinity);
    if (status !== 'not-a-number' && !isUnflyable) return outcome;
    const cause = explain(false) ?? (status === 'not-a-number' ? explain(true) : undefined);
    if (cause) return { ...outcome, status: 'not-a-number', cause };
    return status === 'not-a-number' ? { ...outcome, status: 'not-converged' } : outcome;
  }
}

/** Between failures that tell as much, the plan with the smaller error is the better. */
function isBetter(outcome: Outcome, other: Outcome): boolean {
  const rank = (failure: Outcome) =>
    errorOf(failure) <= NEARLY_FLIES
      ? BY_INFORMATION.length
      : Math.max(0, BY_INFORMATION.indexOf(failure.status));
  if (rank(outcome) !== rank(other)) return rank(outcome) > rank(other);
  return other.converged ? errorOf(outcome) < errorOf(other) : outcome.converged !== undefined;
}
