import { formatNumber } from '../../../shared/numbers';
import type { PlanResult, TimeSpan, UnmetConstraint } from '../../../shared/results/plan';
import { kinksIn } from '../../expression/graph';
import { formulasOf, type ControlProblem } from '../../model/problem';
import type { PlanSettings } from '../session';

function describeSpans(spans: TimeSpan[]): string {
  const one = ({ from, to }: TimeSpan) =>
    from === to ? `at t = ${formatNumber(from)}` : `from t = ${formatNumber(from)} to ${formatNumber(to)}`;
  return spans.slice(0, 3).map(one).join(' and ') + (spans.length > 3 ? ' and later' : '');
}

function describeInfeasible({ unmet, activeConstraints }: Omit<PlanResult, 'message'>): string {
  const miss = ({ name, shortfall, spans }: UnmetConstraint) =>
    `${name} by ${formatNumber(shortfall, 3)} ${describeSpans(spans)}`;
  const holding = activeConstraints
    .filter(({ name }) => !unmet.some((limit) => limit.name.split('.').includes(name)))
    .map(({ name, side }) => `the ${side} of ${name}`);
  const held = holding.length > 0 ? ` It is held back by ${holding.join(', ')}.` : '';
  return `No plan was found that meets every constraint. The nearest misses ${unmet.map(miss).join('; ')}.${held} Loosen one of these, or guess another route.`;
}

function describeWorstInterval(
  { mesh, errorEstimate }: Omit<PlanResult, 'message'>,
  tolerance: number,
): string {
  if (mesh.errors.length === 0) return 'The plan shown is the last iterate, and may break the dynamics.';
  const k = mesh.errors.indexOf(errorEstimate);
  const where = describeSpans([{ from: mesh.breaks[k], to: mesh.breaks[k + 1] }]);
  if (errorEstimate === null) return `The best plan so far cannot be re-integrated ${where}.`;
  return `The best plan so far errs by ${formatNumber(errorEstimate, 2)} ${where}, against a tolerance of ${tolerance}.`;
}

/** Only cures that can apply to this study. */
function curesForDivergence(problem: ControlProblem, { intervals }: PlanSettings): string {
  const unbounded = [...problem.controls, ...problem.parameters].filter(
    ({ min, max }) => max - min === Infinity,
  );
  const cures = [
    'Give a closer guess',
    unbounded.length > 0 &&
      `bound ${unbounded
        .slice(0, 3)
        .map(({ name }) => name)
        .join(' and ')}`,
    kinksIn(formulasOf(problem)).length > 0 && 'smooth any abs, min, max or sign',
  ];
  return `${cures.filter(Boolean).join(', ')}, or raise plan.intervals (${intervals}) if the motion is fast for so long a flight.`;
}

/** `cause` is the expression at fault, for a plan that met something that is not a number. */
export function describeStatus(
  result: Omit<PlanResult, 'message'>,
  problem: ControlProblem,
  settings: PlanSettings,
  cause = '',
): string {
  const soFar = () => describeWorstInterval(result, settings.tolerance);
  switch (result.status) {
    case 'solved':
      return `Converged, and re-integration agrees to ${formatNumber(result.errorEstimate ?? 0, 2)} on every interval.`;
    case 'node-limit':
      return `Mesh refinement stopped at its limit. ${soFar()} Raise plan.maxNodes (${settings.maxNodes}) or plan.tolerance, or smooth the model there.`;
    case 'iteration-limit':
      return `Stopped after ${settings.maxIterations} iterations. ${soFar()} Raise plan.maxIterations, or give a closer guess.`;
    case 'time-limit':
      return `Stopped after ${settings.timeLimit} s. ${soFar()} Raise plan.timeLimit, or give a closer guess.`;
    case 'infeasible':
      return describeInfeasible(result);
    case 'unbounded':
      return 'The objective improves without limit. Bound the controls, the parameters and the final time, or add a cost for them.';
    case 'not-a-number':
      return `${cause} Give a guess or bounds that keep clear of this, or change the formula.`;
    case 'not-converged':
      return `The solver did not converge. ${soFar()} ${curesForDivergence(problem, settings)}`;
  }
}
