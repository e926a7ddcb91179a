// How often the planner reaches the published optimum from a disturbed guess.
import { BENCHMARKS, benchmarkData, disturbed, MISSIONS, planOf } from '../test/planner/benchmarks';
import { reintegrationError } from '../test/planner/reintegrate';
import { report } from './support/figures';

const GUESSES = 20;

let worstError = 0;
for (const problem of [...BENCHMARKS, ...MISSIONS]) {
  const { name, objective, tolerance } = problem;
  const target = MISSIONS.includes(problem) ? 90 : 95;
  let reached = 0;
  for (let seed = 1; seed <= GUESSES; seed++) {
    const plan = planOf(benchmarkData(name), disturbed(seed));
    if (plan.result.status !== 'solved') continue;
    worstError = Math.max(worstError, reintegrationError(benchmarkData(name), plan));
    if (Math.abs(plan.result.objective / objective - 1) <= tolerance) reached++;
  }
  report(`${name}: guesses that reach the optimum`, (100 * reached) / GUESSES, '>=', target, '%');
}
report('Largest error of a solved plan under separate Runge-Kutta re-integration', worstError, '<=', 1.1e-6);
