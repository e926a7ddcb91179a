import { own } from '../records';
import type { RunResult } from '../results/run';
import type { LineLayer, PointsLayer, Role } from './chart/figure';
import { analysed, column } from './histories';
import { describePoint } from './words';

/** The analysed plan among two or three of a coefficient's inputs. */
export function pathLayer(run: RunResult, inputs: string[]): LineLayer {
  const { plan, path } = analysed(run);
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

/** The design's points, numbered by priority. */
export function designLayers(
  run: RunResult,
  inputs: string[],
  height?: (x: number) => number,
): PointsLayer[] {
  const { points = [], details = [] } = run.design ?? {};
  const marked = points
    .map((inputs, i) => ({ inputs, ...details[i] }))
    .sort((a, b) => a.priority - b.priority);
  const those = (forced: boolean) => marked.filter((point) => point.forced === forced);
  const outside = (run.pointsOutside ?? [])
    .filter(({ table }) => !table)
    .map(({ point }) => ({ inputs: points[point] }));
  return [
    ...markLayer(run, { name: 'Outside the data', role: 'other', size: 26 }, outside, inputs, height),
    ...markLayer(run, { name: 'Test point', role: 'chosen' }, those(false), inputs, height),
    ...markLayer(run, { name: 'Forced', role: 'forced' }, those(true), inputs, height),
  ];
}
