import { extent } from '../../../shared/numbers';
import { reachable, type Node } from '../../expression/graph';
import { overlap, type Range, type State } from '../../model/problem';
import { Anchored } from '../../nlp/anchored';
import { InteriorPoint } from '../../nlp/interior-point';
import type { CompiledPhase, CompiledProblem } from '../collocation/compiled-problem';
import { nodeCount } from '../collocation/mesh';
import { Transcription } from '../collocation/transcription';
import type { PhaseData } from '../phase-trajectory';
import { objectiveAlong, probesOf } from '../probe';
import type { Session } from '../session';
import { meshesOf, type TrajectoryData } from '../trajectory';

/** It is only a start. */
const TOLERANCE = 1e-2;
const MOST_ITERATIONS = 100;

function factorsOf(node: Node): Node[] {
  return node.kind === 'primitive' && node.name === 'mul' ? node.args.flatMap(factorsOf) : [node];
}

/** No flight passes a zero of a state that its rates divide by, such as its mass, but Newton's method can leap one. */
function statesKeptOffZero({ states }: CompiledPhase, guess: PhaseData): State[] {
  const divisors = reachable(states.map(({ rate }) => rate)).flatMap((node) =>
    node.kind === 'primitive' && node.name === 'div' ? factorsOf(node.args[1]) : [],
  );
  return states.map((state, i) => {
    const [least, greatest] = extent(guess.states.filter((_, place) => place % states.length === i));
    if (!divisors.includes(state.node) || least * greatest <= 0) return state;
    const side = least > 0 ? { min: 0, max: Infinity } : { min: -Infinity, max: 0 };
    const narrow = (range: Range) =>
      range.max > side.min && range.min < side.max ? overlap(range, side) : range;
    return { ...state, ...narrow(state), initial: narrow(state.initial), final: narrow(state.final) };
  });
}

/**
 * The flight that keeps closest to a guess, whatever its objective. Far from any flight, the objective can pull a
 * solve away from the route that was guessed, and final constraints can pull it the wrong way: `ends` says whether
 * to keep those.
 */
export function nearestFlight(
  session: Session,
  problem: CompiledProblem,
  guess: TrajectoryData,
  ends: 'kept' | 'open',
): { trajectory: TrajectoryData; isFlown: boolean } {
  const phases = problem.phases.map((phase, p) => ({
    ...phase,
    states: statesKeptOffZero(phase, guess.phases[p]),
    final: ends === 'kept' ? phase.final : [],
  }));
  const transcription = new Transcription({ ...problem, phases }, meshesOf(guess), guess.scales);
  const anchor = transcription.variablesOf(guess);
  transcription.nlp.surfaces = session.surfaces;
  const guessed = objectiveAlong(probesOf(problem, session.surfaces, guess));
  const objective = Number.isFinite(guessed) ? guessed : 0;
  let left = MOST_ITERATIONS;
  const { status, x } = new InteriorPoint(new Anchored(transcription.nlp, anchor)).solve(anchor, {
    tolerance: TOLERANCE,
    isWarm: false,
    onIteration: (progress) => left-- > 0 && session.recordIteration({ ...progress, objective }),
  });
  session.recordPass(
    nodeCount(transcription.meshes),
    objective,
    undefined,
    status === 'converged' ? 'a flight to start from' : undefined,
  );
  return { trajectory: transcription.trajectoryOf(x), isFlown: status === 'converged' };
}
