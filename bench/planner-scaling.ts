// The cost of an iteration, and the solver's memory, against the number of nodes.
import { InteriorPoint } from '../src/solver/nlp/interior-point';
import { uniformMesh } from '../src/solver/trajectory/collocation/mesh';
import { benchmarkData } from '../test/planner/benchmarks';
import { median, report, timeOf } from './support/figures';
import { solveWithOurs, transcribed } from './support/transcribed';

const ROUNDS = 7;

function heldBytes(): number {
  // Buffers are freed a collection later than their owners.
  for (let round = 0; round < 3; round++) globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** Van der Pol in equal phases of free duration, each of which must end at its time. */
function inPhases(count: number): object {
  const phases = Array.from({ length: count }, (_, p) => ({
    name: `part ${p}`,
    duration: { guess: 5 / count },
    constraints: { final: { due: `t == ${(5 * (p + 1)) / count}` } },
  }));
  return { ...benchmarkData('van-der-pol'), time: {}, phases };
}

function prepared(study: string | object, intervals: number) {
  const before = heldBytes();
  const { nlp, start, nodes } = transcribed(study, uniformMesh('radau', intervals, 4));
  const solver = new InteriorPoint(nlp);
  const { iterations, isConverged } = solveWithOurs(nlp, start, solver);
  if (!isConverged) throw new Error(`no convergence on ${nodes} nodes`);
  const timePerIteration = () => timeOf(() => solveWithOurs(nlp, start, solver)) / iterations;
  return { nodes, megabytes: (heldBytes() - before) / 1e6, timePerIteration };
}

const CASES: Record<string, (size: number) => ReturnType<typeof prepared>> = {
  'van-der-pol': (size) => prepared('van-der-pol', 100 * size),
  shuttle: (size) => prepared('shuttle', 100 * size),
  'van-der-pol in 10 and 100 phases': (size) => prepared(inPhases(10 * size), 10),
};

for (const [name, preparedAt] of Object.entries(CASES)) {
  preparedAt(1);
  const sizes = [preparedAt(1), preparedAt(10)];
  const rounds = Array.from({ length: ROUNDS }, () => sizes.map((size) => size.timePerIteration()));
  const times = sizes.map((_, i) => median(rounds.map((round) => round[i])));
  sizes.forEach(({ nodes, megabytes }, i) =>
    console.log(
      `${name}, ${nodes} nodes: ${times[i].toFixed(2)} ms an iteration, ${megabytes.toFixed(1)} MB`,
    ),
  );
  report('Ten times the nodes: time per iteration', times[1] / times[0], '<=', 12, '×');
  report('Ten times the nodes: memory', sizes[1].megabytes / sizes[0].megabytes, '<=', 12, '×');
}
