// On a singular arc, or where no smooth optimum exists, a free control feeds on the discretisation error
// and finer meshes only make it chatter faster. A lower control degree leaves it nothing to feed on.
import type { CompiledPhase } from '../collocation/compiled-problem';
import type { Mesh } from '../collocation/mesh';
import type { ControlArcs } from './switches';
import { excessOf, type IntervalCheck } from './verify';

/** A singular arc is smooth and keeps a slope. Everything else is calmed to constant pieces. */
export const SINGULAR_DEGREE = 1;
/** A control that is not linear chatters if it swings in so many intervals this short. A boundary layer has fewer. */
const CHATTER_LENGTH = 1 / 50;
const CHATTER_INTERVALS = 8;

/** For each interval and control, the lower degree that it needs, if it needs one. */
export function calmingDegrees(
  mesh: Mesh,
  arcs: ControlArcs[],
  checks: IntervalCheck[],
  { linearControls, continuousControls }: CompiledPhase,
  tolerance: number,
): (number | undefined)[][] {
  const lengthOf = (k: number) => mesh.breaks[k + 1] - mesh.breaks[k];
  const byControl = arcs.map((arc, i) => {
    // Its rate, limited or priced, already keeps such a control calm.
    if (continuousControls[i]) return [];
    const isRough = checks.map(
      (check, k) => excessOf(check, tolerance) > 1 && (arc.chattersIn(k) || arc.leapInside(k) !== undefined),
    );
    const isFast = isRough.map((rough, k) => rough && lengthOf(k) < 1.01 * CHATTER_LENGTH);
    const count = isFast.filter((fast, k) => fast || mesh.controlDegrees[k][i] === 0).length;
    const chatters = !linearControls[i] && count >= CHATTER_INTERVALS;
    return checks.map(({ error, violation }, k) => {
      // A polynomial through a jump overshoots a path constraint by as much in any interval, however short.
      const overshoots =
        violation > Math.max(error, tolerance) &&
        lengthOf(k) ** 2 < tolerance &&
        (isRough[k] || arc.isSteepIn(k));
      if (overshoots || (chatters && isFast[k])) return 0;
      const isSingular = isRough[k] && linearControls[i] && arc.chattersIn(k);
      return isSingular ? SINGULAR_DEGREE : undefined;
    });
  });
  return checks.map((_, k) => byControl.map((degrees) => degrees[k]));
}
