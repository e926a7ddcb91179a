import { extent, formatNumber } from '../../shared/numbers';
import { byName, own } from '../../shared/records';
import type { PlanResult } from '../../shared/results/plan';
import type { PlanPath } from '../../shared/results/run';
import type { Study } from '../../shared/study/schema';
import type { Model } from '../model/model';
import type { Surface } from '../surrogate/surface';
import { findExtrapolations } from '../tracking/extrapolation';
import type { Reference } from '../tracking/reference';

export { extrapolationWarnings } from '../tracking/extrapolation';

export const NO_PATH: PlanPath = { inputs: {}, coefficients: {}, rates: {}, extrapolations: [] };

/** Every input, once, with where to find it among the coefficients. */
export function distinctInputs({
  coefficients,
}: Model): { name: string; coefficient: number; axis: number }[] {
  const all = coefficients.flatMap(({ inputs }, coefficient) =>
    inputs.map((name, axis) => ({ name, coefficient, axis })),
  );
  return all.filter(({ name }, i) => all.findIndex((other) => other.name === name) === i);
}

/** What a plan asks of its coefficients, at `time`. The `tables` say where there is data. */
export function tracePath(
  reference: Reference,
  time: readonly number[],
  tables: readonly Surface[],
): PlanPath {
  const { model, dynamics, state, control } = reference;
  const samples = time.map((t) => {
    const { inputs, values } = reference.observe(t);
    const rates = new Float64Array(state.length);
    dynamics.rates(t, state, control, rates);
    return { inputs: inputs.map((z) => [...z]), values: [...values], rates };
  });
  const history = (read: (sample: (typeof samples)[number]) => number) => bridgeGaps(samples.map(read));
  return {
    inputs: byName(distinctInputs(model), ({ coefficient, axis }) =>
      history(({ inputs }) => inputs[coefficient][axis]),
    ),
    coefficients: byName(model.coefficients, (_, k) => history(({ values }) => values[k])),
    rates: byName(model.states, (_, i) => history(({ rates }) => rates[i])),
    extrapolations: findExtrapolations(reference, tables),
  };
}

/** A formula may be 0/0 at the very end of a flight, where the planner never evaluates it. */
function bridgeGaps(values: number[]): number[] {
  let last = values.find(Number.isFinite) ?? 0;
  return values.map((value) => (last = Number.isFinite(value) ? value : last));
}

/** Of the greatest distance from the point during the flight. */
const NEAR_RECOVERY = 0.01;

/** A glider minimises its miss, so a recovery point out of reach still gives a solved plan. */
export function recoveryWarnings(subject: string, plan: PlanResult, { view, states }: Study): string[] {
  if (!view?.recovery) return [];
  const { recovery, position } = view;
  const [north, east] = position.map((name) => own(plan.states, name) ?? []);
  const distanceAt = (i: number) => Math.hypot(north[i] - recovery.north, east[i] - recovery.east);
  const miss = distanceAt(plan.time.length - 1);
  const furthest = extent(plan.time.map((_, i) => distanceAt(i)))[1];
  if (!(miss > NEAR_RECOVERY * furthest)) return [];
  const distance = [formatNumber(miss, 3), states.get(position[0])?.unit].filter(Boolean).join(' ');
  return [
    `${subject} ends ${distance} from the recovery point, which is out of its reach. Move the point, or ease the limits.`,
  ];
}
