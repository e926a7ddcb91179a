import { extent, formatNumber } from '../../shared/numbers';
import type { Extrapolation, PlanPath } from '../../shared/results/run';
import type { Surface } from '../surrogate/surface';
import type { Reference } from './reference';
import { describeSpans, spansAbove } from './spans';

const EXTRAPOLATION_SAMPLES = 1000;
/** Of a table's range: a plan that rides a bound at the table's edge is still inside it. */
const EDGE_SLACK = 1e-4;

export function findExtrapolations(reference: Reference, tables: readonly Surface[]): Extrapolation[] {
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
