import { extent } from '../../../shared/numbers';
import { dotOfLists } from '../../linalg/vectors';
import { isLimited, type Range } from '../../model/problem';
import { controlDegreeOf } from '../collocation/mesh';
import { slopeCoefficients } from '../collocation/schemes';
import type { PhaseTrajectory } from '../phase-trajectory';
import type { ControlArcs } from './switches';

/** Within this share of the limit's size, a rate rides on it. */
const ON_LIMIT = 1e-3;
/** The area between a corner and the polynomial that rounds it, as a share of its change of slope × length². */
const ROUNDED_AREA = 0.05;

/**
 * A control has a corner where its rate meets or leaves a limit. A polynomial rounds that corner and still flies,
 * so re-integration sees nothing. This is about what the rounding costs the objective, relative to its scale.
 */
export function cornerLoss(trajectory: PhaseTrajectory, arc: ControlArcs, k: number, rate: Range): number {
  if (!isLimited(rate) || arc.scale === 0) return 0;
  const { mesh, schemes, data } = trajectory;
  const length = mesh.breaks[k + 1] - mesh.breaks[k];
  const time = length * data.duration;
  const values = arc.values(k);
  const degree = controlDegreeOf(mesh, k, arc.control, true);
  const changes = slopeCoefficients(schemes[k], degree).map((weights) => dotOfLists(weights, values));
  const rides = (change: number, limit: number) =>
    Number.isFinite(limit) &&
    Math.abs(change - limit * time) <= ON_LIMIT * (Math.abs(limit) * time || arc.scale * length);
  const [least, greatest] = extent(changes);
  if (!rides(least, rate.min) && !rides(greatest, rate.max)) return 0;
  return (ROUNDED_AREA * length * (greatest - least)) / arc.scale;
}
