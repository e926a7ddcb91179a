import { nearestLevel, type Points } from './points';
import { interpolateGrid, stridesOf, type Grid } from './tensor-spline';

const MOST_NODES = 4_000_000;
/** Neighbours that span less than this share of the gaps on either side are repeats of one point. */
const NEAR_REPEAT = 0.05;
const MOST_NEAR_REPEATS = 12;

export interface FilledGrid extends Grid {
  /** How many nodes had no data. */
  filled: number;
  /** How many points were averaged with a neighbour. */
  nearRepeats: number;
}

/**
 * Lays points out on the grid of all their levels. Holes and ragged sweeps are filled by a spline along each
 * sweep, and missing sweeps from their neighbours. Gives nothing for points that do not lie in sweeps.
 */
export function toGrid(points: Points): FilledGrid | undefined {
  const { levels } = points;
  const size = levels.reduce((product, sites) => product * sites.length, 1);
  if (size > Math.max(MOST_NODES, 2 * points.values.length)) return undefined;
  const values = averageOnNodes(points);
  const known = values.reduce((count, value) => count + (Number.isNaN(value) ? 0 : 1), 0);
  const grid = { levels, values, filled: size - known, nearRepeats: 0 };
  if (known === size && levels.length > 1) return grid;

  const order = fillingOrder(grid);
  const { sweeps } = order[0];
  const possibleSweeps = size / levels[order[0].axis].length;
  if (known < 2 * sweeps.length || sweeps.length < possibleSweeps / 4) return undefined;

  // One point says nothing of a sweep's shape: it borrows its neighbours' shape, and is shifted onto the point.
  const lone: { line: Line; node: number; value: number }[] = [];
  for (const line of sweeps) {
    const indices = knownOn(grid, line);
    if (indices.length > 1) {
      grid.nearRepeats += fillLine(grid, line, indices);
      continue;
    }
    const node = line.start + indices[0] * line.stride;
    lone.push({ line, node, value: values[node] });
    values[node] = NaN;
  }
  for (const leastKnown of [2, 1]) {
    for (const { axis } of order.slice(1)) {
      for (const line of linesAlong(grid, axis)) {
        const indices = knownOn(grid, line);
        if (indices.length >= leastKnown && indices.length < line.sites.length) fillLine(grid, line, indices);
      }
    }
  }
  for (const { line, node, value } of lone) {
    const shift = value - values[node];
    line.sites.forEach((_, k) => (values[line.start + k * line.stride] += shift));
  }
  return grid;
}

/**
 * The axes, starting with the one to fill along. In a grid with some holes, that is the one that promises the
 * least error, such as alpha rather than a transonic Mach range. Otherwise it has the fewest and fullest sweeps.
 */
function fillingOrder(grid: Grid) {
  const axes = grid.levels.map((sites, axis) => {
    const sweeps: Line[] = [];
    let [squares, count, reach, isFull] = [0, 0, 0, true];
    for (const line of linesAlong(grid, axis)) {
      const known = knownOn(grid, line);
      if (known.length > 0) sweeps.push(line);
      isFull &&= known.length >= Math.max(3, sites.length / 5);
      if (!isFull) continue;
      const valueAt = (k: number) => grid.values[line.start + k * line.stride];
      for (let i = 2; i < known.length; i++, count++) {
        const [left, middle, right] = [known[i - 2], known[i - 1], known[i]];
        const share = (sites[middle] - sites[left]) / (sites[right] - sites[left]);
        squares += (valueAt(middle) - (1 - share) * valueAt(left) - share * valueAt(right)) ** 2;
      }
      // Error grows with the square of the distance from the data: half a gap, or all the way to an end.
      const gaps = known.slice(1).map((k, i) => (k - known[i] - 1) / 2);
      for (const gap of [...gaps, known[0], sites.length - 1 - known[known.length - 1]]) reach += gap ** 4;
    }
    return { axis, sweeps, error: isFull ? (squares / count) * reach : Number.MAX_VALUE };
  });
  return axes.sort((a, b) => a.error - b.error || a.sweeps.length - b.sweeps.length);
}

function averageOnNodes({ coordinates, values, levels }: Points): Float64Array {
  const strides = stridesOf(levels.map((sites) => sites.length));
  const sums = new Float64Array(strides[levels.length]);
  const counts = new Uint32Array(sums.length);
  values.forEach((value, point) => {
    let node = 0;
    for (let i = 0; i < levels.length; i++)
      node += strides[i] * nearestLevel(levels[i], coordinates[i][point]);
    sums[node] += value;
    counts[node]++;
  });
  return sums.map((sum, node) => sum / counts[node]);
}

interface Line {
  sites: Float64Array;
  start: number;
  stride: number;
}

function* linesAlong({ levels, values }: Grid, axis: number): Generator<Line> {
  const stride = stridesOf(levels.map((sites) => sites.length))[axis];
  const sites = levels[axis];
  for (let block = 0; block < values.length; block += stride * sites.length) {
    for (let start = block; start < block + stride; start++) yield { sites, start, stride };
  }
}

function knownOn({ values }: Grid, { sites, start, stride }: Line): number[] {
  const indices = [];
  for (let k = 0; k < sites.length; k++) if (!Number.isNaN(values[start + k * stride])) indices.push(k);
  return indices;
}

/** Puts a spline through the known nodes of a line and sets all its nodes. Returns the near repeats. */
function fillLine({ values }: Grid, { sites, start, stride }: Line, known: number[]): number {
  const merged = averageNearRepeats(
    known.map((k) => sites[k]),
    known.map((k) => values[start + k * stride]),
  );
  if (merged.x.length === sites.length) return 0;
  const [input, out] = [new Float64Array(1), Float64Array.of(merged.y[0])];
  const spline =
    known.length > 1 &&
    interpolateGrid({ levels: [Float64Array.from(merged.x)], values: Float64Array.from(merged.y) });
  sites.forEach((site, k) => {
    input[0] = site;
    if (spline) spline.evaluate(input, 0, out);
    values[start + k * stride] = out[0];
  });
  return merged.repeats;
}

/** A spline forced through two noisy readings a hair apart swings wildly between all the others. */
function averageNearRepeats(x: number[], y: number[]) {
  const merged = { x: [] as number[], y: [] as number[], repeats: 0 };
  const mean = (list: number[], from: number, to: number) =>
    from === to ? list[from] : list.slice(from, to + 1).reduce((sum, value) => sum + value) / (to + 1 - from);
  const gapAfter = (k: number) => (k < 0 || k + 1 >= x.length ? Infinity : x[k + 1] - x[k]);
  const longest = Math.min(MOST_NEAR_REPEATS, Math.floor(x.length / 2));
  for (let from = 0; from < x.length;) {
    let to = Math.max(from, Math.min(x.length, from + longest) - 1);
    while (to > from && x[to] - x[from] > NEAR_REPEAT * Math.min(gapAfter(from - 1), gapAfter(to))) to--;
    merged.x.push(mean(x, from, to));
    merged.y.push(mean(y, from, to));
    if (to > from) merged.repeats += to + 1 - from;
    from = to + 1;
  }
  return merged;
}
