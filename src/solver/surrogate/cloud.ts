import type { Points } from './points';

/** Searches look at every site, so more points than this are pooled in boxes. */
const MOST_SITES = 3000;

/** Scattered points with each input scaled from 0 to 1, for asking which of them are near a place. */
export class Cloud {
  readonly dimension: number;
  readonly sites: Float64Array[];
  /** The range of the values at each site. */
  readonly low: number[];
  readonly high: number[];
  /** How far a point may be from the site that stands for it. */
  readonly blur: number;
  readonly origin: number[];
  readonly spans: number[];

  constructor({ coordinates, values, levels }: Points) {
    this.dimension = levels.length;
    this.origin = levels.map((sites) => sites[0]);
    this.spans = levels.map((sites) => sites[sites.length - 1] - sites[0]);
    const places = values.map((_, point) => this.scale(coordinates.map((list) => list[point])));
    const pools = pool(places);
    this.sites = pools.map(([first]) => places[first]);
    this.blur = pools.reduce(
      (most, [first, ...others]) =>
        others.reduce((far, k) => Math.max(far, Math.sqrt(squaredDistance(places[k], places[first]))), most),
      0,
    );
    this.low = pools.map((points) => points.reduce((least, k) => Math.min(least, values[k]), Infinity));
    this.high = pools.map((points) => points.reduce((most, k) => Math.max(most, values[k]), -Infinity));
  }

  scale(inputs: ArrayLike<number>): Float64Array {
    return Float64Array.from(this.origin, (origin, i) => (inputs[i] - origin) / this.spans[i]);
  }

  /** To each site. */
  squaredDistances(place: Float64Array): Float64Array {
    const squares = new Float64Array(this.sites.length);
    for (let k = 0; k < squares.length; k++) squares[k] = squaredDistance(this.sites[k], place);
    return squares;
  }

  /** In the inputs' own units. */
  nearestTo(inputs: ArrayLike<number>): number[] {
    const squares = this.squaredDistances(this.scale(inputs));
    const site = this.sites[squares.indexOf(nthSmallest(squares, 1))];
    return this.origin.map((origin, i) => origin + site[i] * this.spans[i]);
  }

  /** From a site to the furthest of its `count` nearest others. */
  spacingAt(site: number, count: number): number {
    return Math.sqrt(nthSmallest(this.squaredDistances(this.sites[site]), count + 1));
  }
}

export function squaredDistance(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return sum;
}

/** Counting from 1. For a small `n`. */
export function nthSmallest(list: Float64Array, n: number): number {
  const smallest = new Float64Array(Math.min(n, list.length)).fill(Infinity);
  const last = smallest.length - 1;
  for (let k = 0; k < list.length; k++) {
    if (list[k] >= smallest[last]) continue;
    let at = last;
    for (; at > 0 && smallest[at - 1] > list[k]; at--) smallest[at] = smallest[at - 1];
    smallest[at] = list[k];
  }
  return smallest[last];
}

/** The points in each box of about the finest grid that leaves few enough. Repeats always share a box. */
function pool(places: Float64Array[]): number[][] {
  for (let boxes = places.length > MOST_SITES ? 400 : 1e6; ; boxes *= 0.8) {
    const pools = new Map<string, number[]>();
    const fits = places.every((place, point) => {
      const key = place.map((x) => Math.round(x * boxes)).join();
      if (!pools.get(key)?.push(point)) pools.set(key, [point]);
      return pools.size <= MOST_SITES;
    });
    if (fits) return [...pools.values()];
  }
}
