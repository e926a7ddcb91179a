import { clamp } from '../../../shared/numbers';
import { Cloud } from '../cloud';
import { toGrid, type FilledGrid } from '../gridding';
import type { Points } from '../points';
import type { Coverage, Gap } from '../surface';
import { EDGE_SLACK, type Region } from './region';
import { ScatteredRegion } from './scatter';
import { SweptRegion } from './sweeps';

/** What distances along an input are measured against. */
export const rangeSize = ([min, max]: readonly [number, number]) => max - min || Math.abs(max) || 1;

const WHOLE: Region = { edgeNear: () => undefined };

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
    const steps = ranges.map((range, i) => (inputs[i] - edge[i]) / rangeSize(range));
    const distance = Math.hypot(...steps);
    return distance > EDGE_SLACK ? { edge, distance } : undefined;
  }

  hasVoids(): boolean {
    return (this.region ??= this.findRegion()) !== WHOLE;
  }

  private findRegion(): Region {
    const { points } = this;
    if (points.levels.length < 2) return WHOLE;
    const grid = this.grid ?? toGrid(points, 'monotone');
    if (!grid) return new ScatteredRegion(new Cloud(points));
    return grid.supported.includes(0) ? new SweptRegion(grid, points) : WHOLE;
  }
}
