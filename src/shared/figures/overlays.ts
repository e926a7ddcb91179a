import { own } from '../records';
import { purchases } from '../results/purchases';
import type { RunResult } from '../results/run';
import type { LineLayer, PointsLayer, Role } from './chart/figure';
import { analysed, column } from './histories';
import { describePoint } from './words';

/** A plan among two or three of a coefficient's inputs. */
export function pathLayer(run: RunResult, inputs: string[], { plan, path } = analysed(run)): LineLayer {
  const [x, y, z] = inputs.map((input) => column(path.inputs, input));
  return { kind: 'line', name: 'Flight', role: 'path', x, y, z, time: plan.time };
}

interface Marked {
  inputs: Record<string, number>;
  priority?: number;
}

/** Marks points among `inputs`. With one input, `height` places each mark on a curve. */
export function markLayer(
  run: RunResult,
  look: { name: string; role: Role; size?: number },
  marked: Marked[],
  inputs: string[],
  height?: (x: number) => number,
): PointsLayer[] {
  // Points that differ only in an input that is not shown fall on one mark.
  const spots = new Map<string, { at: number[]; points: Marked[] }>();
  for (const point of marked) {
    const at = inputs.map((input) => own(point.inputs, input) ?? NaN);
    if (at.some(Number.isNaN)) continue;
    const spot = spots.get(at.join()) ?? { at, points: [] };
    spot.points.push(point);
    spots.set(at.join(), spot);
  }
  const all = [...spots.values()];
  if (all.length === 0) return [];
  const along = (axis: number) => all.map(({ at }) => at[axis]);
  const labelled = marked.some(({ priority }) => priority !== undefined);
  return [
    {
      kind: 'points',
      ...look,
      x: along(0),
      y: height ? along(0).map(height) : along(1),
      z: inputs.length > 2 ? along(2) : undefined,
      labels: labelled
        ? all.map(({ points }) => `${points[0].priority}${points.length > 1 ? '+' : ''}`)
        : undefined,
      details: labelled
        ? all.map(({ points }) =>
            points
              .map((point) => `${point.priority} at ${describePoint(point.inputs, run.study)}`)
              .join('; '),
          )
        : undefined,
    },
  ];
}

/** The design's points, numbered by priority. A sweep is a row of small marks, with its number on the last. */
export function designLayers(
  run: RunResult,
  inputs: string[],
  height?: (x: number) => number,
): PointsLayer[] {
  const points = run.design?.points ?? [];
  const bought = run.design ? purchases(run.design).sort((a, b) => a.priority - b.priority) : [];
  const marks = (name: string, role: 'chosen' | 'forced') => {
    const those = bought.filter(({ forced }) => forced === (role === 'forced'));
    const numbered = those.map((one) => ({ ...one, inputs: points[one.points[one.points.length - 1]] }));
    const rest = those.flatMap((one) => one.points.slice(0, -1).map((i) => ({ inputs: points[i] })));
    return [
      ...markLayer(run, { name, role, size: 9 }, rest, inputs, height),
      ...markLayer(run, { name, role }, numbered, inputs, height),
    ];
  };
  const outside = (run.pointsOutside ?? [])
    .filter(({ table }) => !table)
    .map(({ point }) => ({ inputs: points[point] }));
  return [
    ...markLayer(run, { name: 'Outside the data', role: 'ringed', size: 25 }, outside, inputs, height),
    ...marks(bought.length > 0 && bought.every(({ along }) => along) ? 'Sweep' : 'Test point', 'chosen'),
    ...marks('Forced', 'forced'),
  ];
}
