import { findCell } from '../../../shared/numbers';
import { Cloud } from '../cloud';
import type { FilledGrid } from '../gridding';
import type { Points } from '../points';
import { stridesOf } from '../tensor-spline';
import { EDGE_SLACK, type Region } from './region';

/** The cells, faces and edges of a ragged grid whose corners are all supported. */
export class SweptRegion implements Region {
  private readonly strides: number[];
  private cloud?: Cloud;

  constructor(
    private readonly grid: FilledGrid,
    private readonly points: Points,
  ) {
    this.strides = stridesOf(grid.levels.map((sites) => sites.length));
  }

  /** A place that differs in one input only is the easiest to act on. */
  edgeNear(point: number[]): number[] | undefined {
    const offsets = point.map((x, i) => this.offsetsAround(x, i));
    if (this.supports(offsets)) return undefined;
    let edge: number[] | undefined;
    let least = Infinity;
    this.grid.levels.forEach((sites, i) => {
      sites.forEach((site, level) => {
        const distance = Math.abs(site - point[i]) / (sites[sites.length - 1] - sites[0]);
        if (distance >= least || !this.supports(offsets.with(i, [level * this.strides[i]]))) return;
        [edge, least] = [point.with(i, site), distance];
      });
    });
    return edge ?? (this.cloud ??= new Cloud(this.points)).nearestTo(point);
  }

  /** Of the one or two levels that `x` needs. */
  private offsetsAround(x: number, axis: number): number[] {
    const sites = this.grid.levels[axis];
    const cell = findCell(sites, x);
    const slack = EDGE_SLACK * (sites[sites.length - 1] - sites[0]);
    const [below, above] = [x - sites[cell], sites[cell + 1] - x];
    const levels = Math.min(below, above) > slack ? [cell, cell + 1] : [below < above ? cell : cell + 1];
    return levels.map((level) => level * this.strides[axis]);
  }

  private supports(offsets: number[][], axis = 0, node = 0): boolean {
    if (axis === offsets.length) return this.grid.supported[node] === 1;
    return offsets[axis].every((offset) => this.supports(offsets, axis + 1, node + offset));
  }
}
