import { clamp } from '../../shared/numbers';
import type { Surface } from '../surrogate/surface';
import type { CompiledProblem } from './collocation/compiled-problem';
import { nodeCount, uniformMesh, type Mesh } from './collocation/mesh';
import { usableDegree } from './collocation/schemes';
import { nudge, simulate, studyGuess } from './guess';
import { probesOf, type Probe } from './probe';
import { repairGuess } from './recovery/repair';
import { isUnderResolved } from './resolution';
import { flightScales, initialScales } from './scaling';
import type { Session } from './session';
import { meshesOf, type TrajectoryData } from './trajectory';

const SYMMETRY_BREAKING = 1e-3;
const SHAKE = 0.2;
const OUTGROWN = 1000;
/** Of the nodes allowed, a start takes no more than this and leaves the rest to refinement. */
const MOST_START_SHARE = 0.4;

/** The study's guess on a mesh for each phase, scaled and ready to solve from. */
export function firstGuess(
  problem: CompiledProblem,
  surfaces: readonly Surface[],
  meshes: Mesh[],
): TrajectoryData {
  const guess = studyGuess(problem, meshes);
  return nudge({ ...guess, scales: initialScales(probesOf(problem, surfaces, guess)) }, SYMMETRY_BREAKING, 0);
}

/** What a solve can start from, each on a number of intervals in every phase. */
export class Starts {
  constructor(
    private readonly problem: CompiledProblem,
    private readonly session: Session,
  ) {}

  guess(intervals: number): TrajectoryData {
    return firstGuess(this.problem, this.session.surfaces, this.meshes(intervals));
  }

  /** The guess, moved inside the path constraints. Undefined if it is there already. */
  repaired(intervals: number): TrajectoryData | undefined {
    const repaired = repairGuess(this.probes(this.guess(intervals)));
    return repaired && { ...repaired, scales: initialScales(this.probes(repaired)) };
  }

  /** The flight that the guessed controls give, or with a `seed`, disturbed ones. */
  flight(intervals: number, seed?: number): TrajectoryData {
    const guess = this.guess(intervals);
    const flight = simulate(this.probes(seed === undefined ? guess : nudge(guess, SHAKE, seed)));
    return { ...flight, scales: flightScales(this.probes(flight)) };
  }

  /** `flight` with scales of its own, if it is far larger than the guess suggested. Otherwise undefined. */
  rescaled(flight: TrajectoryData): TrajectoryData | undefined {
    const scales = initialScales(this.probes(flight));
    const isOutgrown = scales.states.some((size, i) => size > OUTGROWN * flight.scales.states[i]);
    return isOutgrown ? { ...flight, scales } : undefined;
  }

  /** A start on the first of `intervals`, twice as many, and so on, that follows its swings. */
  resolved(kind: 'guess' | 'flight', intervals: number): { start: TrajectoryData; intervals: number } {
    for (; ; intervals *= 2) {
      const start = this[kind](intervals);
      const hasRoom = 2 * nodeCount(meshesOf(start)) <= MOST_START_SHARE * this.session.settings.maxNodes;
      if (!hasRoom || !this.probes(start).some(isUnderResolved)) return { start, intervals };
    }
  }

  private meshes(intervals: number): Mesh[] {
    const { method, degree, maxNodes, controlDegree = null } = this.session.settings;
    const { phases, controls } = this.problem;
    const nodes = Math.max(3, Math.floor(maxNodes / phases.length));
    const affordableDegree = usableDegree(method, Math.min(degree, nodes - 1));
    const count = clamp(Math.floor((nodes - 1) / affordableDegree), 1, intervals);
    const controlDegrees = controls.map(() => controlDegree);
    return phases.map(() => uniformMesh(method, count, affordableDegree, controlDegrees));
  }

  private probes(data: TrajectoryData): Probe[] {
    return probesOf(this.problem, this.session.surfaces, data);
  }
}
