import { clamp, findCell } from '../../shared/numbers';
import type { GridAxis } from '../../shared/results/run';

/** Interpolates values on a tensor grid, linearly in each input. Beyond the grid they fade as its basis does. */
export function gridValueAt(
  axes: readonly GridAxis[],
  values: readonly number[],
  at: readonly number[],
): number {
  const blend = (axis: number, index: number): number => {
    if (axis === axes.length) return values[index];
    const { values: knots, width } = axes[axis];
    const inside = clamp(at[axis], knots[0], knots[knots.length - 1]);
    const fade = Math.exp(-(((at[axis] - inside) / width) ** 2));
    if (knots.length === 1) return fade * blend(axis + 1, index);
    const cell = findCell(knots, inside);
    const fraction = (inside - knots[cell]) / (knots[cell + 1] - knots[cell]);
    const lower = index * knots.length + cell;
    return fade * ((1 - fraction) * blend(axis + 1, lower) + fraction * blend(axis + 1, lower + 1));
  };
  return blend(0, 0);
}
