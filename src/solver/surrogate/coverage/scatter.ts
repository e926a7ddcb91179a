import type { Cloud } from '../cloud';
import { nearestInHull } from '../hull';
import { EDGE_SLACK, type Region } from './region';

/** A point reaches this many times as far as the furthest of its nearest few, but at least this share of the ranges. */
const REACH = { times: 2, nearestPerInput: 4, least: 0.05 };

/**
 * The places that scattered points surround: each lies in the convex hull of the points that reach it. So the region
 * follows a curved corridor, and leaves out a void that is wide beside the points' own spacing.
 */
export class ScatteredRegion implements Region {
  private readonly squaredReaches: number[];

  constructor(private readonly cloud: Cloud) {
    const count = REACH.nearestPerInput * cloud.dimension;
    this.squaredReaches = cloud.sites.map(
      (_, site) => Math.max(REACH.least, REACH.times * cloud.spacingAt(site, count)) ** 2,
    );
  }

  edgeNear(point: number[]): number[] | undefined {
    const { cloud, squaredReaches } = this;
    const place = cloud.scale(point);
    const squares = cloud.squaredDistances(place);
    const near = cloud.sites.filter((_, site) => squares[site] <= squaredReaches[site]);
    if (near.length === 0) return cloud.nearestTo(point);
    const slack = EDGE_SLACK + cloud.blur;
    const step = nearestInHull(
      near.map((site) => site.map((x, i) => x - place[i])),
      slack,
    );
    return Math.hypot(...step) <= slack ? undefined : point.map((x, i) => x + step[i] * cloud.spans[i]);
  }
}
