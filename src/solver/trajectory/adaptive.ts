import { formatNumber } from '../../shared/numbers';
import type { PlanStatus } from '../../shared/results/plan';
import { InteriorPoint } from '../nlp/interior-point';
import type { NlpSolution, NlpStatus } from '../nlp/nlp';
import { unwrapAngles } from './angles';
import { resample } from './guess';
import { nodeCount, type Mesh } from './mesh';
import type { CompiledProblem } from './point-functions';
import { Probe } from './probe';
import { refine } from './refine';
import { solutionScales } from './scaling';
import type { Session } from './session';
import type { Scales, TrajectoryData } from './trajectory';
import { Transcription } from './transcription';
import { excessOf, verify, type IntervalCheck } from './verify';

/** A solve that needs more than this is lost, and a new start does better. */
const COLD_ITERATIONS = 300;
const WARM_ITERATIONS = 80;
const MAX_PASSES = 40;
const PASSES_WITH_MOVING_BREAKS = 15;
const PASSES_FREEING_ANGLES = 3;
const MAX_FAILED_PASSES = 3;
/** Refinement cannot cure a plan that keeps failing to integrate. */
const MAX_UNFLYABLE_PASSES = 10;
/** A solve whose scales were this much too large is not yet accurate. */
const MISSCALED = 30;

const FAILURES: Record<Exclude<NlpStatus, 'converged'>, PlanStatus> = {
  stopped: 'not-converged',
  stalled: 'not-converged',
  infeasible: 'infeasible',
  diverged: 'unbounded',
  'not-a-number': 'not-a-number',
};

export interface Attempt {
  status: PlanStatus;
  trajectory: TrajectoryData;
  /** Present if the trajectory is a converged solution on its mesh. */
  converged?: { checks: IntervalCheck[]; costates(): number[] };
}

interface Program {
  transcription: Transcription;
  solver: InteriorPoint;
}

const nlpTolerance = (planTolerance: number) => Math.min(1e-8, Math.max(1e-10, planTolerance / 100));

function isMisscaled(used: Scales, found: Scales): boolean {
  return (
    used.objective > MISSCALED * found.objective ||
    used.states.some((scale, i) => scale > MISSCALED * found.states[i])
  );
}

/** Solves, re-integrates and refines until the plan flies. */
export class AdaptiveSolver {
  /** Re-plans from one start share its transcription and symbolic factorisation. */
  private kept?: { mesh: Mesh; scales: Scales; program: Program };

  constructor(
    readonly problem: CompiledProblem,
    private readonly tolerance: number,
  ) {}

  /** A warm start is an earlier solution, whose scales are kept. */
  solve(session: Session, start: TrajectoryData, isWarm: boolean): Attempt {
    const { settings, surfaces } = session;
    const { tolerance } = this;
    let best: Attempt | undefined;
    let guess = start;
    let failures = 0;
    let unflyable = 0;

    for (let pass = 0; pass < MAX_PASSES; pass++) {
      const program = pass === 0 ? this.keptProgram(guess) : this.programFor(guess);
      const iterationsBefore = session.iterations.length;
      const solution = this.optimise(session, program, guess, isWarm || pass > 0);
      const { transcription } = program;
      const nodes = nodeCount(guess.mesh);
      const objective = transcription.objectiveOf(solution.objective);
      const record = (error: number) => {
        const iterations = session.iterations.length - iterationsBefore;
        session.refinements.push({
          nodes,
          iterations,
          objective: Number.isFinite(objective) ? objective : 0,
          error: error < Infinity ? error : null,
        });
        const accuracy =
          solution.status === 'converged' ? `error ${formatNumber(error, 2)}` : 'not converged';
        session.announce(`${nodes} nodes, ${iterations} iterations, ${accuracy}`);
      };
      let trajectory = transcription.trajectoryOf(solution.x);

      if (solution.status !== 'converged') {
        record(Infinity);
        const status = session.spent ?? FAILURES[solution.status];
        // The coarse solution may have been an artefact of its mesh, so the finer mesh gets the first guess.
        if (session.spent || !best || ++failures > MAX_FAILED_PASSES || guess.states === start.states) {
          return best ? { ...best, status } : { status, trajectory };
        }
        guess = resample(start, guess.mesh);
        start = guess;
        continue;
      }

      trajectory =
        unwrapAngles(new Probe(this.problem, surfaces, trajectory), pass < PASSES_FREEING_ANGLES) ??
        trajectory;
      if (!isWarm)
        trajectory = {
          ...trajectory,
          scales: solutionScales(new Probe(this.problem, surfaces, trajectory), guess.scales),
        };
      const probe = new Probe(this.problem, surfaces, trajectory);
      const checks = verify(probe, tolerance);
      const excess = checks.reduce((worst, check) => Math.max(worst, excessOf(check, tolerance)), 0);
      record(excess * tolerance);
      best = {
        status: excess <= 1 ? 'solved' : 'node-limit',
        trajectory,
        converged: { checks, costates: () => transcription.costatesOf(solution) },
      };
      unflyable = excess === Infinity ? unflyable + 1 : 0;

      const policy = {
        tolerance,
        baseDegree: settings.degree,
        linearControls: this.problem.linearControls,
        mayMoveBreaks: pass < PASSES_WITH_MOVING_BREAKS,
      };
      const mesh = refine(probe.trajectory, checks, policy);
      const wasMisscaled = isMisscaled(guess.scales, trajectory.scales);
      if (!mesh && !wasMisscaled) break;
      if (nodeCount(mesh ?? guess.mesh) > settings.maxNodes || unflyable > MAX_UNFLYABLE_PASSES) break;
      if (session.spent) return { ...best, status: session.spent };
      guess = mesh ? resample(trajectory, mesh) : trajectory;
    }
    return best as Attempt;
  }

  private optimise(
    session: Session,
    { transcription, solver }: Program,
    guess: TrajectoryData,
    isWarm: boolean,
  ): NlpSolution {
    const pass = session.refinements.length;
    const run = (isWarm: boolean) => {
      let left = isWarm ? WARM_ITERATIONS : COLD_ITERATIONS;
      return solver.solve(transcription.variablesOf(guess), {
        tolerance: nlpTolerance(this.tolerance),
        isWarm,
        onIteration(progress) {
          if (left-- === 0 || session.spent) return false;
          session.iterations.push({
            ...progress,
            pass,
            objective: transcription.objectiveOf(progress.objective),
          });
          return true;
        },
      });
    };
    transcription.nlp.surfaces = session.surfaces;
    const solution = run(isWarm);
    return isWarm && solution.status !== 'converged' && !session.spent ? run(false) : solution;
  }

  private programFor({ mesh, scales }: TrajectoryData): Program {
    const transcription = new Transcription(this.problem, mesh, scales);
    return { transcription, solver: new InteriorPoint(transcription.nlp) };
  }

  private keptProgram(guess: TrajectoryData): Program {
    const { mesh, scales } = guess;
    if (this.kept?.mesh !== mesh || this.kept.scales !== scales)
      this.kept = { mesh, scales, program: this.programFor(guess) };
    return this.kept.program;
  }
}
