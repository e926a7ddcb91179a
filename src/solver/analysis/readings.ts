import { clamp, linspace } from '../../shared/numbers';
import type { PlanPath, TrimHistory } from '../../shared/results/run';
import { describeSpans, spansWhere } from '../../shared/spans';
import type { Study } from '../../shared/study/schema';
import { compile } from '../expression/compile';
import type { Node } from '../expression/graph';
import type { ModelPhase } from '../model/model';
import { pointNodes } from '../model/problem';
import type { Surface } from '../surrogate/surface';
import type { Reference } from '../tracking/reference';

/** How finely a control's travel is searched for a balance, and how far, in its scales, where it has no bound. */
const TRIM_CELLS = 20;
const OPEN_TRAVEL = 10;

const finiteOrNull = (value: number) => (Number.isFinite(value) ? value : null);

/** A study's `outputs` and its `trim`, at each `time` of a plan on `surfaces`. */
export function readAlong(
  study: Study,
  reference: Reference,
  surfaces: readonly Surface[],
  time: readonly number[],
): Pick<PlanPath, 'outputs' | 'trim'> {
  const { model, state, control, trajectory } = reference;
  const point = new Float64Array(pointNodes(model).length);
  /** Calls `read` at each time, with a way to evaluate that phase's `nodes` at `point`. */
  const along = <Value>(
    nodes: (phase: ModelPhase) => Node[],
    read: (evaluate: () => Float64Array) => Value,
  ) => {
    const kernels = model.phases.map((phase) => compile(pointNodes(model), nodes(phase)));
    const out = new Float64Array(nodes(model.phases[0]).length);
    return time.map((t) => {
      reference.moveTo(t);
      point.set([...state, ...control, ...trajectory.parameters, t]);
      const kernel = kernels[model.phases.indexOf(reference.phase)];
      return read(() => (kernel(point, 0, out, 0, surfaces), out));
    });
  };

  const readings: Pick<PlanPath, 'outputs' | 'trim'> = {};
  if (study.outputs.size > 0) {
    const rows = along(
      ({ readings }) => readings.outputs,
      (evaluate) => [...evaluate()],
    );
    const columns = [...study.outputs.keys()].map((name, i) => [
      name,
      rows.map((row) => finiteOrNull(row[i])),
    ]);
    readings.outputs = Object.fromEntries(columns);
  }
  if (study.trim) {
    const c = [...study.controls.keys()].indexOf(study.trim.control);
    const rows = along(
      ({ readings }) => readings.trim ?? [],
      (evaluate) => {
        const [, momentSlope, forceSlope] = evaluate();
        const momentAt = (deflection: number) => {
          point[state.length + c] = deflection;
          return evaluate()[0];
        };
        const { min, max } = model.controls[c];
        const [flown, reach] = [control[c], OPEN_TRAVEL * reference.controlScale[c]];
        const travel = [min > -Infinity ? min : flown - reach, max < Infinity ? max : flown + reach] as const;
        return {
          deflection: nearestZero(momentAt, travel, flown),
          staticMargin: forceSlope > 0 ? finiteOrNull(-momentSlope / forceSlope) : null,
        };
      },
    );
    readings.trim = {
      control: study.trim.control,
      deflection: rows.map((row) => row.deflection),
      staticMargin: rows.map((row) => row.staticMargin),
    };
  }
  return readings;
}

function nearestZero(
  f: (x: number) => number,
  [min, max]: readonly [number, number],
  near: number,
): number | null {
  const edges = linspace(min, max, TRIM_CELLS + 1);
  const values = edges.map(f);
  const gap = (i: number) => Math.abs(near - clamp(near, edges[i], edges[i + 1]));
  const [cell] = edges
    .slice(1)
    .flatMap((_, i) => (values[i] * values[i + 1] <= 0 ? [i] : []))
    .sort((a, b) => gap(a) - gap(b));
  if (cell === undefined) return null;
  let [low, high] = edges.slice(cell);
  for (let i = 0; i < 30; i++) {
    const middle = (low + high) / 2;
    if (f(middle) * values[cell] > 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** `subject` is the plan's name in a sentence: "The plan". */
export function trimWarnings(
  subject: string,
  trim: TrimHistory | undefined,
  time: number[],
  timeUnit?: string,
): string[] {
  const spans = spansWhere(time, trim?.deflection.map((value) => (value === null ? 1 : -1)) ?? []);
  if (spans.length === 0) return [];
  const when = describeSpans(spans, time[time.length - 1], timeUnit);
  return [
    `${subject} cannot be trimmed within the limits of ${trim?.control} ${when}. Move the centre of gravity, or widen the limits.`,
  ];
}
