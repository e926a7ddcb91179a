import { clamp } from '../../../shared/numbers';
import { Cloud } from '../cloud';
import { toGrid, type FilledGrid } from '../gridding';
import type { Points } from '../points';
import type { Coverage, Gap } from '../surface';
import { EDGE_SLACK, type Region } from './region';
import { ScatteredRegion } from './scatter';
import { SweptRegion } from './sweeps';

/** Where a table has data: within each input's range, and among the points. */
export class TableCoverage implements Coverage {
  private region?: Region;

  /** `points` and `grid` have the `varying` inputs only. */
  constructor(
    private readonly ranges: readonly (readonly [min: number, max: number])[],
    private readonly varying: number[],
    private readonly points: Points,
    private readonly grid?: FilledGrid,
  ) {}

  gapAt(inputs: ArrayLike<number>): Gap | undefined {
    const { ranges, varying } = this;
    const edge = ranges.map(([min, max], i) => clamp(inputs[i], min, max));
    if (!edge.every(Number.isFinite)) return undefined;
    this.region ??= this.findRegion();
    this.region.edgeNear(varying.map((i) => edge[i]))?.forEach((x, k) => (edge[varying[k]] = x));
    const steps = ranges.map(([min, max], i) => (inputs[i] - edge[i]) / (max - min || Math.abs(max) || 1));
    const distance = Math.hypot(...steps);
    return distance > EDGE_SLACK ? { edge, distance } : undefined;
  }

  private findRegion(): Region {
    const { points } = this;
    if (points.levels.length < 2) return { edgeNear: () => undefined };
    const grid = this.grid ?? toGrid(points, 'monotone');
    return grid ? new SweptRegion(grid, points) : new ScatteredRegion(new Cloud(points));
  }
}
