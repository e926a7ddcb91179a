import type { PlanStatus } from '../../shared/results/plan';
import { InteriorPoint } from '../nlp/interior-point';
import type { NlpSolution, NlpStatus } from '../nlp/nlp';
import { unwrapAngles } from './refinement/angles';
import { resample } from './guess';
import { nodeCount, type Mesh } from './collocation/mesh';
import type { CompiledProblem } from './collocation/compiled-problem';
import { probesOf, type Probe } from './probe';
import { refine } from './refinement/refine';
import { solutionScales } from './scaling';
import type { Session } from './session';
import { meshesOf, type Scales, type TrajectoryData } from './trajectory';
import { Transcription } from './collocation/transcription';
import { excessOf, verify, type IntervalCheck } from './refinement/verify';

/** A solve that needs more than this is lost, and a new start does better. */
const COLD_ITERATIONS = 300;
const WARM_ITERATIONS = 150;
/** Any looser would leave the controls of a flat objective unsettled. */
const HASTY_TOLERANCE = 1e-7;
const MAX_PASSES = 40;
const PASSES_WITH_MOVING_BREAKS = 15;
const PASSES_FREEING_ANGLES = 3;
const MAX_RESTARTS = 2;
/** Refinement cannot cure a plan that keeps failing to integrate. */
const MAX_UNFLYABLE_PASSES = 10;
/** A solve whose scales were this much too large is not yet accurate. */
const MISSCALED = 30;
/** A refined solve whose objective falls by this many times its scale is feeding on the error of its mesh. */
const RUNAWAY = 30;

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
  /** Present if the trajectory is a converged solution on its meshes. Both lists are phase by phase. */
  converged?: { checks: IntervalCheck[][]; costates(): number[][] };
}

/** The largest error of a converged plan on any interval; infinite for any other. */
export function errorOf({ converged }: Pick<Attempt, 'converged'>): number {
  return (
    converged?.checks.flat().reduce((worst, check) => Math.max(worst, excessOf(check, 1)), 0) ?? Infinity
  );
}

/** The probes that a solution is checked with. Undefined rejects it. */
type Inspector = (trajectory: TrajectoryData) => Probe[] | undefined;

interface Program {
  transcription: Transcription;
  solver: InteriorPoint;
}

const isOn = (meshes: Mesh[], { phases }: TrajectoryData) =>
  phases.every(({ mesh }, p) => mesh === meshes[p]);

function isMisscaled(used: Scales, found: Scales): boolean {
  return (
    used.objective > MISSCALED * found.objective ||
    used.states.some((scale, i) => scale > MISSCALED * found.states[i])
  );
}

/** Solves, re-integrates and refines until the plan flies. */
export class AdaptiveSolver {
  /** Re-plans from one start share its transcription and symbolic factorisation. */
  private kept?: Program;
  private probes: Probe[] = [];

  constructor(
    readonly problem: CompiledProblem,
    private readonly tolerance: number,
  ) {}

  /**
   * A warm start is an earlier solution, whose scales are kept. Where this problem stands in for another,
   * `inspect` follows that one. If refinement ends early, the plan with the least error is returned.
   */
  solve(session: Session, start: TrajectoryData, isWarm: boolean, inspect?: Inspector): Attempt {
    const { settings } = session;
    let best: Attempt | undefined;
    let guess = start;
    let isNearSolution = isWarm;
    let floor = -Infinity;
    let [restarts, unflyable] = [0, 0];
    const endingIn = (status: PlanStatus, plan: Attempt) =>
      plan.status === 'solved' ? plan : { ...plan, status };

    for (let pass = 0; pass < MAX_PASSES; pass++) {
      const program = pass === 0 ? this.keptProgram(guess) : this.programFor(guess);
      const solution = this.optimise(session, program, guess, isNearSolution, floor);
      const attempt = this.judge(session, program, solution, !isWarm, pass, inspect);
      const { trajectory, converged } = attempt;

      if (!converged) {
        if (!best) return attempt;
        if (session.spent || best.status === 'solved' || !isNearSolution || ++restarts > MAX_RESTARTS)
          return endingIn(attempt.status, best);
        // The coarse solution may have been an artefact of its mesh, so the finer mesh gets the first guess.
        guess = resample(start, meshesOf(guess));
        isNearSolution = false;
        continue;
      }

      const wasMisscaled = isMisscaled(guess.scales, trajectory.scales);
      const { objective: size } = wasMisscaled ? guess.scales : trajectory.scales;
      floor = program.transcription.objectiveOf(solution.objective) - RUNAWAY * size;
      const latest: Attempt = wasMisscaled ? { ...attempt, status: 'not-converged' } : attempt;
      if (
        !best ||
        best.status === 'not-converged' ||
        errorOf(latest) <= Math.max(this.tolerance, errorOf(best))
      )
        best = latest;
      unflyable = converged.checks.flat().some(({ error }) => error === Infinity) ? unflyable + 1 : 0;
      const policy = {
        tolerance: this.tolerance,
        baseDegree: settings.degree,
        mayMoveBreaks: pass < PASSES_WITH_MOVING_BREAKS,
      };
      const meshes = this.probesAlong(session, trajectory).map((probe, p) =>
        refine(probe, converged.checks[p], policy),
      );
      const isAffordable = !isOn(meshes, trajectory) && nodeCount(meshes) <= settings.maxNodes;
      if (!(isAffordable || wasMisscaled) || unflyable > MAX_UNFLYABLE_PASSES) break;
      if (session.spent) return endingIn(session.spent, best);
      guess = isAffordable ? resample(trajectory, meshes) : trajectory;
      isNearSolution = true;
    }
    return best as Attempt;
  }

  /** Gives up once the objective is below `floor`. */
  private optimise(
    session: Session,
    { transcription, solver }: Program,
    guess: TrajectoryData,
    isWarm: boolean,
    floor: number,
  ): NlpSolution {
    const run = (isWarm: boolean) => {
      const isHasty = isWarm && session.settings.isHasty;
      let left = isWarm ? WARM_ITERATIONS : COLD_ITERATIONS;
      return solver.solve(transcription.variablesOf(guess), {
        tolerance: isHasty ? HASTY_TOLERANCE : Math.min(1e-8, Math.max(1e-10, this.tolerance / 100)),
        isWarm,
        isHasty,
        onIteration(progress) {
          const objective = transcription.objectiveOf(progress.objective);
          return left-- > 0 && objective >= floor && session.recordIteration({ ...progress, objective });
        },
      });
    };
    transcription.nlp.surfaces = session.surfaces;
    const solution = run(isWarm);
    return isWarm && solution.status !== 'converged' && !session.spent ? run(false) : solution;
  }

  /** Re-integrates a solution, and logs the pass. */
  private judge(
    session: Session,
    { transcription }: Program,
    solution: NlpSolution,
    rescale: boolean,
    pass: number,
    inspect?: Inspector,
  ): Attempt {
    const probesAlong = (data: TrajectoryData) => this.probesAlong(session, data);
    const record = (error?: number) =>
      session.recordPass(
        nodeCount(transcription.meshes),
        transcription.objectiveOf(solution.objective),
        error,
      );
    let trajectory = transcription.trajectoryOf(solution.x);
    if (solution.status !== 'converged') {
      record();
      return { status: session.spent ?? FAILURES[solution.status], trajectory };
    }
    const phases = probesAlong(trajectory).map((probe) => unwrapAngles(probe, pass < PASSES_FREEING_ANGLES));
    if (phases.some((phase, p) => phase !== trajectory.phases[p])) trajectory = { ...trajectory, phases };
    if (rescale)
      trajectory = { ...trajectory, scales: solutionScales(probesAlong(trajectory), trajectory.scales) };
    const checks = (inspect ?? probesAlong)(trajectory)?.map((probe) => verify(probe, this.tolerance));
    if (!checks) {
      record();
      return { status: 'not-converged', trajectory };
    }
    const converged = { checks, costates: () => transcription.costatesOf(solution) };
    const error = errorOf({ converged });
    record(error);
    return { status: error <= this.tolerance ? 'solved' : 'node-limit', trajectory, converged };
  }

  /** One pass unwraps, checks and refines the same solution, and a re-plan is quick enough for that to count. */
  private probesAlong({ surfaces }: Session, data: TrajectoryData): Probe[] {
    const [first] = this.probes;
    if (first?.data !== data || first.surfaces !== surfaces)
      this.probes = probesOf(this.problem, surfaces, data);
    return this.probes;
  }

  private programFor(guess: TrajectoryData): Program {
    const transcription = new Transcription(this.problem, meshesOf(guess), guess.scales);
    return { transcription, solver: new InteriorPoint(transcription.nlp) };
  }

  private keptProgram(guess: TrajectoryData): Program {
    const { meshes = [], scales } = this.kept?.transcription ?? {};
    if (!this.kept || !isOn(meshes, guess) || scales !== guess.scales) this.kept = this.programFor(guess);
    return this.kept;
  }
}
