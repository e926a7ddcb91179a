import { InteriorPoint } from '../../src/solver/nlp/interior-point';
import type { Nlp } from '../../src/solver/nlp/nlp';
import { nodeCount, type Mesh } from '../../src/solver/trajectory/collocation/mesh';
import { compileProblem } from '../../src/solver/trajectory/collocation/compiled-problem';
import { firstGuess } from '../../src/solver/trajectory/starts';
import { Transcription } from '../../src/solver/trajectory/collocation/transcription';
import { benchmarkData, prepare } from '../../test/planner/benchmarks';

export const TOLERANCE = 1e-8;

/** A benchmark problem, or a study's data, with `mesh` in each phase, or else on the mesh that its refinement ends with, and the study's guess there. */
export function transcribed(study: string | object, mesh?: Mesh) {
  const { model, planner } = prepare(typeof study === 'string' ? benchmarkData(study) : study);
  const problem = compileProblem(model);
  const meshes = mesh
    ? model.phases.map(() => mesh)
    : planner.plan([]).trajectory.phases.map((phase) => phase.mesh);
  const guess = firstGuess(problem, [], meshes);
  const transcription = new Transcription(problem, meshes, guess.scales);
  return { nodes: nodeCount(meshes), nlp: transcription.nlp, start: transcription.variablesOf(guess) };
}

/** A cold solve. The symbolic factorisation is part of it unless a `solver` is given. */
export function solveWithOurs(nlp: Nlp, start: Float64Array, solver = new InteriorPoint(nlp)) {
  let iterations = 0;
  const { status, objective } = solver.solve(start, {
    tolerance: TOLERANCE,
    isWarm: false,
    onIteration: () => ++iterations <= 3000,
  });
  return { isConverged: status === 'converged', objective, iterations };
}
