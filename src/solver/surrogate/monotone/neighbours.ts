import { dot } from '../../linalg/vectors';
import { BandMatrix } from '../band-matrix';
import { nthSmallest, squaredDistance, type Cloud } from '../cloud';
import { nearestInHull } from '../hull';

/** For each input: how many of the nearest sites are always neighbours, and how many may be. */
const NEAREST = { always: 3, most: 7 };
/** Sites whose variance across some direction is less than this share of all of it lie on a track. */
const THIN = 0.03;

/**
 * The nearest sites, those within `reach` along every input, and as many more as it takes to surround the place.
 * Those are sought close by, except beside a dense track, whose other side is the next track.
 */
export function neighboursOf(place: Float64Array, cloud: Cloud, reach: number): number[] {
  const { sites, dimension } = cloud;
  const squares = cloud.squaredDistances(place);
  const within = (limit: number) => {
    const list = [];
    for (let site = 0; site < sites.length; site++) if (squares[site] <= limit) list.push(site);
    return list;
  };
  const offset = (site: number) => sites[site].map((x, i) => x - place[i]);
  const close = within(nthSmallest(squares, NEAREST.most * dimension)).sort(
    (a, b) => squares[a] - squares[b],
  );
  const found = close.slice(0, NEAREST.always * dimension);
  const spare = areAlongTrack(close.map((site) => sites[site])) ? [...sites.keys()] : close;
  for (let added = 0; added < dimension; added++) {
    const gap = nearestInHull(found.map(offset), 1e-9);
    if (dot(gap, gap) <= 1e-18) break;
    const level = dot(place, gap);
    const beyond = spare.filter((site) => dot(sites[site], gap) < level);
    if (beyond.length === 0) break;
    found.push(beyond.reduce((best, site) => (squares[site] < squares[best] ? site : best)));
  }
  const isInReach = (site: number) => sites[site].every((x, i) => Math.abs(x - place[i]) <= reach);
  return [...found, ...within(dimension * reach ** 2).filter(isInReach)];
}

function areAlongTrack(sites: Float64Array[]): boolean {
  const centre = sites[0].map((_, i) => sites.reduce((sum, site) => sum + site[i], 0) / sites.length);
  const inputs = Int32Array.from(centre.keys());
  const moments = new BandMatrix(centre.length, centre.length - 1);
  for (const site of sites)
    moments.addOuter(
      0,
      inputs,
      site.map((x, i) => x - centre[i]),
    );
  const total = sites.reduce((sum, site) => sum + squaredDistance(site, centre), 0);
  for (const i of inputs) moments.entries[moments.rowStart(i) + i] -= THIN * total;
  return !moments.factor(0);
}
