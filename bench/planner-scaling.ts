// The cost of an iteration, and the solver's memory, against the number of nodes.
import { InteriorPoint } from '../src/solver/nlp/interior-point';
import { uniformMesh } from '../src/solver/trajectory/collocation/mesh';
import { median, report, timeOf } from './support/figures';
import { solveWithOurs, transcribed } from './support/transcribed';

const ROUNDS = 7;

function heldBytes(): number {
  // Buffers are freed a collection later than their owners.
  for (let round = 0; round < 3; round++) globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function prepared(name: string, intervals: number) {
  const before = heldBytes();
  const { nlp, start, nodes } = transcribed(name, uniformMesh('radau', intervals, 4));
  const solver = new InteriorPoint(nlp);
  const { iterations, isConverged } = solveWithOurs(nlp, start, solver);
  if (!isConverged) throw new Error(`${name} did not converge on ${intervals} intervals`);
  const timePerIteration = () => timeOf(() => solveWithOurs(nlp, start, solver)) / iterations;
  return { nodes, megabytes: (heldBytes() - before) / 1e6, timePerIteration };
}

for (const name of ['van-der-pol', 'shuttle']) {
  prepared(name, 100);
  const sizes = [prepared(name, 100), prepared(name, 1000)];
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
