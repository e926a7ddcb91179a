/** Of an input's range: a plan that rides a bound at the table's edge is still inside it. */
export const EDGE_SLACK = 1e-4;

/** The part of a table's ranges that its points support. */
export interface Region {
  /** For a point within the ranges: nothing if it is in the region, or else a place close by that is. */
  edgeNear(point: number[]): number[] | undefined;
}
