import { extent, formatNumber } from '../../shared/numbers';
import { byName, own } from '../../shared/records';
import type { PlanResult } from '../../shared/results/plan';
import type { PlanPath } from '../../shared/results/run';
import type { Study } from '../../shared/study/schema';
import type { Model } from '../model/model';
import type { Surface } from '../surrogate/surface';
import { findExtrapolations } from '../tracking/extrapolation';
import type { Reference } from '../tracking/reference';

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
/** How many times the steady speed an arrival may have without remark. */
const FAST_ARRIVAL = 1.3;

/** A glide minimises its miss, so a recovery point that is out of reach, or too near, still gives a solved plan. */
export function recoveryWarnings(subject: string, plan: PlanResult, { view, states, time }: Study): string[] {
  if (!view?.recovery) return [];
  const { recovery, position } = view;
  const [north, east, up] = position.map((name) => own(plan.states, name) ?? []);
  const unit = states.get(position[0])?.unit;
  const shown = (value: number, unit?: string) => [formatNumber(value, 3), unit].filter(Boolean).join(' ');
  const last = plan.time.length - 1;
  // Only a point with a speed is known to have an altitude that the plan aims for.
  const heightAt = (i: number) => (recovery.speed === undefined ? 0 : up[i] - recovery.altitude);
  const distanceAt = (i: number) =>
    Math.hypot(north[i] - recovery.north, east[i] - recovery.east, heightAt(i));
  const furthest = extent(plan.time.map((_, i) => distanceAt(i)))[1];
  if (distanceAt(last) > NEAR_RECOVERY * furthest) {
    return [
      `${subject} ends ${shown(distanceAt(last), unit)} from the recovery point, which is out of its reach. Move the point, or ease the limits.`,
    ];
  }
  if (recovery.speed === undefined) return [];
  const speed = own(plan.states, 'v')?.[last] ?? 0;
  if (!(speed > FAST_ARRIVAL * recovery.speed)) return [];
  const [arrival, steady] = [speed, recovery.speed].map((value) =>
    shown(value, unit && time.unit && `${unit}/${time.unit}`),
  );
  return [
    `${subject} arrives at ${arrival}, where it could glide at ${steady}: it has more energy than it can spend on the way. ` +
      'Move the recovery point further off, or say at what speed to end.',
  ];
}
