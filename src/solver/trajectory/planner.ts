import { clamp } from '../../shared/numbers';
import type { PlanResult, PlanStatus } from '../../shared/results/plan';
import type { Model } from '../model/model';
import type { ControlProblem } from '../model/problem';
import type { Surface } from '../surrogate/surface';
import { AdaptiveSolver } from './adaptive';
import { solveByContinuation } from './recovery/continuation';
import { withPlanningBounds } from './control-bounds';
import { solveByEpigraph } from './recovery/epigraph';
import { nudge, simulate, studyGuess } from './guess';
import { uniformMesh, type Mesh } from './collocation/mesh';
import { explainNotANumber } from './report/not-a-number';
import { compileProblem, type CompiledProblem } from './collocation/compiled-problem';
import { objectiveAlong, probesOf, type Probe } from './probe';
import { reportPlan, type Outcome } from './report/report';
import { initialScales } from './scaling';
import { usableDegree } from './collocation/schemes';
import { Session, type PlanSettings } from './session';
import { nearestFlight } from './recovery/nearest-flight';
import { repairGuess } from './recovery/repair';
import { solveBySmoothing } from './recovery/smoothing';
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

const SYMMETRY_BREAKING = 1e-3;
const SHAKE = 0.2;
/** Of failures, the later in this list tells the user more. */
const BY_INFORMATION: PlanStatus[] = [
  'not-converged',
  'not-a-number',
  'unbounded',
  'infeasible',
  'node-limit',
];

/** The study's guess on a mesh for each phase, scaled and ready to solve from. */
export function firstGuess(
  problem: CompiledProblem,
  surfaces: readonly Surface[],
  meshes: Mesh[],
): TrajectoryData {
  const guess = studyGuess(problem, meshes);
  return nudge({ ...guess, scales: initialScales(probesOf(problem, surfaces, guess)) }, SYMMETRY_BREAKING, 0);
}

/** Plans one model under any coefficients. Keep it for re-plans: it reuses its code and its factorisation. */
export class Planner {
  private readonly solver: AdaptiveSolver;

  /** `restrict` may tighten the limits that the plan keeps. Its report still shows the study's own. */
  constructor(
    private readonly model: Model,
    private readonly settings: PlanSettings,
    restrict = (planned: ControlProblem) => planned,
  ) {
    this.solver = new AdaptiveSolver(
      compileProblem(restrict(withPlanningBounds(model, settings.controlReserve))),
      settings.tolerance,
    );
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
  replan(surfaces: readonly Surface[], warmStart: TrajectoryData) {
    const session = new Session(surfaces, this.settings);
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

  private firstMeshes(intervals: number): Mesh[] {
    const { method, degree, controlDegree = null } = this.settings;
    const { phases, controls } = this.model;
    const maxNodes = Math.max(3, Math.floor(this.settings.maxNodes / phases.length));
    const affordableDegree = usableDegree(method, Math.min(degree, maxNodes - 1));
    const count = clamp(Math.floor((maxNodes - 1) / affordableDegree), 1, intervals);
    return phases.map(() =>
      uniformMesh(
        method,
        count,
        affordableDegree,
        controls.map(() => controlDegree),
      ),
    );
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
      if (outcome && (!best || rank(outcome) > rank(best))) best = outcome;
      if (best && (session.spent || best.status === 'node-limit')) break;
    }
    const failure = best as Outcome;
    return session.spent && rank(failure) < BY_INFORMATION.indexOf('not-a-number')
      ? { ...failure, status: session.spent }
      : failure;
  }

  private *attempts(session: Session, warmStart?: TrajectoryData): Generator<Outcome | undefined> {
    const { solver, settings } = this;
    if (warmStart) yield solver.solve(session, warmStart, true);
    const guess = firstGuess(solver.problem, session.surfaces, this.firstMeshes(settings.intervals));
    yield solver.solve(session, guess, false);
    yield solveByEpigraph(session, solver, guess);
    yield solveBySmoothing(session, solver, guess);
    yield* this.attemptsFromNearestFlights(session);

    session.announce('starting again from a simulated flight, on a finer mesh');
    const finer = firstGuess(solver.problem, session.surfaces, this.firstMeshes(3 * settings.intervals));
    const simulated = simulate(this.probes(session, finer));
    yield solver.solve(session, simulated, false);
    yield solver.solve(session, finer, false);

    session.announce('relaxing the constraints, then tightening them');
    const continued = solveByContinuation(session, solver, simulated);
    yield continued;
    if (!continued) yield solveByContinuation(session, solver, guess);

    session.announce('starting again from disturbed guesses');
    for (const seed of [1, 2])
      yield solver.solve(session, simulate(this.probes(session, nudge(finer, SHAKE, seed))), false);
  }

  private *attemptsFromNearestFlights(session: Session): Generator<Outcome> {
    const { solver, settings } = this;
    const { problem } = solver;
    session.announce('starting again from the flight that keeps closest to the guess');
    const [usual, coarse] = [1, 1 / 4].map((share) => {
      const guess = firstGuess(
        problem,
        session.surfaces,
        this.firstMeshes(Math.ceil(share * settings.intervals)),
      );
      const repaired = repairGuess(this.probes(session, guess));
      const start = repaired ? { ...repaired, scales: initialScales(this.probes(session, repaired)) } : guess;
      return { start, isRepaired: repaired !== undefined };
    });
    const nearest = nearestFlight(session, problem, usual.start, 'kept');
    if (nearest.isFlown) yield solver.solve(session, nearest.trajectory, false);
    for (const { start, isRepaired } of [coarse, usual]) {
      if (problem.phases.some(({ final }) => final.length > 0))
        yield solver.solve(session, nearestFlight(session, problem, start, 'open').trajectory, false);
      if (isRepaired) yield solver.solve(session, start, false);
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

/** A converged plan breaks a tie. */
function rank({ status, converged }: Outcome): number {
  return Math.max(0, BY_INFORMATION.indexOf(status)) + (converged ? 0.5 : 0);
}
