import { measure } from '../../shared/figures/words';
import { Random } from '../../shared/random';
import type { RecordedPlan } from '../prediction/recorded-plan';
import { excessOf, isRequirement } from './checks';
import { errorsAlong, flyAndJudge, type GuidedPlan } from './nonlinear-flight';
import type { Prospects } from './prospects';

/** Of so many truths, those that the linear loop finds worst for each requirement are really flown. */
const [DRAWN, FLOWN, MOST_FLOWN] = [60, 8, 24];
/** Among those, the third worst stands for the 95th percentile. */
const RANK = 2;
const TOLERATED = 0.15;
const STREAM = 5 << 27;

/** Tries the linear prediction for the present plan against nonlinear flights of the same truths. */
export function doubtNow(
  { present: flights, errors, settings }: Prospects,
  plan: GuidedPlan,
  clip: boolean,
): string | undefined {
  const { gauge, predictor, planned } = flights;
  const required = [...gauge.checks.keys()].filter((j) => isRequirement(gauge.checks[j]));
  if (required.length === 0) return undefined;
  const draws = Array.from({ length: DRAWN }, (_, i) => {
    const truth = errors.draw(new Random(settings.seed, STREAM + i));
    const along = errorsAlong(plan, truth, predictor.samples, plan.reference.trajectory);
    return { truth, linear: flights.record(flights.respond(Float64Array.from(along))) };
  });
  const each = Math.max(RANK + 1, Math.min(FLOWN, Math.floor(MOST_FLOWN / required.length)));
  const hardest = new Set(
    required.flatMap((j) => draws.toSorted((a, b) => b.linear.excess[j] - a.linear.excess[j]).slice(0, each)),
  );
  const flown = [...hardest].flatMap(
    ({ truth }) => flyAndJudge(gauge, plan, truth, { clip, pace: 'quick' }) ?? [],
  );
  if (flown.length < hardest.size) return 'some nonlinear flights diverge';
  for (const j of required) {
    const check = gauge.checks[j];
    const [linear, real] = [[...hardest].map((draw) => draw.linear), flown].map(
      (records) => records.toSorted((a, b) => b.excess[j] - a.excess[j])[RANK].value[j],
    );
    const size = Math.max(Math.abs(real), Math.abs(real - planned.value[j]));
    const gap = Math.abs(excessOf(check, linear) - excessOf(check, real));
    // A figure far inside its limit may be out by any factor, and change no answer.
    if (!(gap <= TOLERATED * size + 1e-3 * Math.abs(planned.excess[j])))
      return `a bad flight’s ${check.name} is ${measure(real, check.unit)} when flown, and ${measure(linear, check.unit)} when linearised`;
  }
  return undefined;
}

/** The linear loop knows what a test does to the plan only from a few likely results. */
export function doubtAfter({ plain: { gauge, planned }, outlook }: Prospects): string | undefined {
  const plans: RecordedPlan[] = outlook.data.plans;
  if (plans.length === 0) return 'no plan was found for the likely results';
  const lost = gauge.checks.find(
    (check, j) =>
      isRequirement(check) &&
      !gauge.breaks(planned, j) &&
      plans.some(({ size, record }) => size <= 3 && record && gauge.breaks(record, j)),
  );
  return (
    lost &&
    `some results would leave no plan that meets ${lost.name}, and a few re-plans cannot say how often`
  );
}
