// Our interior point method against native Ipopt: the same program, derivatives, start and tolerance.
import { formatNumber } from '../src/shared/numbers';
import type { Nlp } from '../src/solver/nlp/nlp';
import { BENCHMARKS } from '../test/planner/benchmarks';
import { ipoptVersion, solveWithIpopt, type Solve } from './ipopt/harness';
import { median, report } from './support/figures';
import { solveWithOurs, TOLERANCE, transcribed } from './support/transcribed';

/** Of our solver on every problem, before any is timed: until then V8 is still compiling it. */
const WARM_UPS = 5;
const ROUNDS = 9;

function measure(nlp: Nlp, solve: (nlp: Nlp) => Solve) {
  let inCallbacks = 0;
  const timed =
    <Args extends unknown[], Result>(callback: (...args: Args) => Result) =>
    (...args: Args) => {
      const start = performance.now();
      const result = callback.apply(nlp, args);
      inCallbacks += performance.now() - start;
      return result;
    };
  const { variables, constraints, jacobianPattern, hessianPattern } = nlp;
  const callbacks = {
    values: timed(nlp.values),
    derivatives: timed(nlp.derivatives),
    hessian: timed(nlp.hessian),
  };
  const start = performance.now();
  const outcome = solve({ variables, constraints, jacobianPattern, hessianPattern, ...callbacks });
  return { ...outcome, time: performance.now() - start, inCallbacks };
}

function summarise(runs: ReturnType<typeof measure>[]) {
  return {
    ...runs[0],
    time: median(runs.map(({ time }) => time)),
    inCallbacks: median(runs.map(({ inCallbacks }) => inCallbacks)),
  };
}

console.log(
  `Ipopt ${ipoptVersion} with MUMPS; tolerance ${TOLERANCE}; median of ${ROUNDS} alternating runs; times in ms\n`,
);
console.log(
  '| Problem | Nodes | Iterations | Time | In callbacks | Ipopt iterations | Time | In callbacks | Ratio |',
);
console.log('|---|--:|--:|--:|--:|--:|--:|--:|--:|');
const problems = BENCHMARKS.map((benchmark) => ({ ...benchmark, ...transcribed(benchmark.name) }));
for (let round = 0; round < WARM_UPS; round++)
  for (const { nlp, start } of problems) measure(nlp, (timed) => solveWithOurs(timed, start));
const ratios = problems.map(({ name, tolerance, nodes, nlp, start }) => {
  const rounds = Array.from({ length: ROUNDS }, () => [
    measure(nlp, (timed) => solveWithOurs(timed, start)),
    measure(nlp, (timed) => solveWithIpopt(timed, start, TOLERANCE)),
  ]);
  const [ours, ipopt] = [0, 1].map((side) => summarise(rounds.map((round) => round[side])));
  if (
    !ours.isConverged ||
    !ipopt.isConverged ||
    Math.abs(ours.objective / ipopt.objective - 1) > Math.max(tolerance, 1e-6)
  ) {
    throw new Error(`${name}: the solvers disagree: ${JSON.stringify({ ours, ipopt })}`);
  }
  const ratio = ours.time / ipopt.time;
  const cells = [ours, ipopt].flatMap((side) => [
    side.iterations,
    formatNumber(side.time, 3),
    formatNumber(side.inCallbacks, 2),
  ]);
  console.log(`| ${[name, nodes, ...cells, ratio.toFixed(2)].join(' | ')} |`);
  return ratio;
});
console.log();
report(
  'Geometric mean of the ratios',
  ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length),
  '<=',
  0.15,
);
report('Largest ratio', Math.max(...ratios), '<=', 0.25);
