import { extent, formatNumber } from '../../shared/numbers';
import { byName, own } from '../../shared/records';
import type { PlanResult } from '../../shared/results/plan';
import type { Extrapolation, PlanPath } from '../../shared/results/run';
import type { Study } from '../../shared/study/schema';
import type { Model } from '../model/model';
import type { Surface } from '../surrogate/surface';
import type { Reference } from '../tracking/reference';
import { describeSpans, spansAbove } from '../tracking/spans';

export const NO_PATH: PlanPath = { inputs: {}, coefficients: {}, rates: {}, extrapolations: [] };

const EXTRAPOLATION_SAMPLES = 1000;
/** Of a table's range: a plan that rides a bound at the table's edge is still inside it. */
const EDGE_SLACK = 1e-4;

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

function findExtrapolations(reference: Reference, tables: readonly Surface[]): Extrapolation[] {
  if (!tables.some(({ dataRange }) => dataRange)) return [];
  const pieces = reference.pieces(EXTRAPOLATION_SAMPLES, 4);
  const time = pieces.flatMap(({ from, to }) => [from, to]);
  const samples = time.map((t, i) => reference.observe(t, pieces[i >> 1].interval).inputs.map((z) => [...z]));
  const found = new Map<string, Extrapolation>();
  reference.model.coefficients.forEach(({ name, inputs }, k) => {
    tables[k].dataRange?.forEach(([min, max], axis) => {
      const values = samples.map((sample) => sample[k][axis]);
      const [low, high] = extent(values);
      const slack = EDGE_SLACK * (max - min || Math.abs(max));
      for (const [side, sign, limit, furthest] of [
        ['min', -1, min, low],
        ['max', 1, max, high],
      ] as const) {
        if (!(sign * (furthest - limit) > slack)) continue;
        const key = JSON.stringify([inputs[axis], side, limit]);
        const spans = spansAbove(
          time,
          values.map((value) => sign * (value - limit) - slack),
        );
        const coefficients = [...(found.get(key)?.coefficients ?? []), name];
        found.set(key, { coefficients, input: inputs[axis], side, limit, furthest, spans });
      }
    });
  });
  return [...found.values()];
}

/** `subject` is the plan's name in a sentence: "The plan". */
export function extrapolationWarnings(
  subject: string,
  path: PlanPath,
  finalTime: number,
  timeUnit?: string,
): string[] {
  return path.extrapolations.map(({ coefficients, input, side, limit, furthest, spans }) => {
    const [tables, edge] = [coefficients.join(' and '), side === 'min' ? 'starts' : 'ends'];
    return (
      `${subject} leaves the data for ${tables} ${describeSpans(spans, finalTime, timeUnit)}: ` +
      `${input} reaches ${formatNumber(furthest)}, and the table ${edge} at ${formatNumber(limit)}. ` +
      `The values there are extrapolated; extend the table or limit ${input}.`
    );
  });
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
