import { median } from '../../shared/numbers';
import { MonotoneSpline } from './monotone/spline';
import { averageNearRepeats, type Repeat } from './near-repeats';
import { nearestLevel, type Points } from './points';
import type { Surface } from './surface';
import { interpolateGrid, stridesOf, type Grid } from './tensor-spline';

const MOST_NODES = 4_000_000;
/** A gap in a sweep is a void if it is longer than this many of its steps, and this share of the input's range. */
const VOID = { steps: 3, share: 1 / 3 };

export type Interpolation = 'monotone' | 'spline';

export function interpolate(grid: Grid, method: Interpolation): Surface {
  return method === 'monotone' ? new MonotoneSpline(grid) : interpolateGrid(grid);
}

export interface FilledGrid extends Grid {
  /** How many nodes had no data. */
  filled: number;
  /** 1 for each node that was measured, or lies between such nodes. The others are extrapolated. */
  supported: Uint8Array;
  /** The input that the sweeps run along, and the points on them that were averaged. */
  sweepAxis: number;
  repeats: Repeat[];
}

/**
 * Lays points out on the grid of all their levels. Holes and ragged sweeps are filled by a curve along each
 * sweep, and missing sweeps from their neighbours. Gives nothing for points that do not lie in sweeps.
 */
export function toGrid(points: Points, method: Interpolation): FilledGrid | undefined {
  const { levels } = points;
  const size = levels.reduce((product, sites) => product * sites.length, 1);
  if (size > Math.max(MOST_NODES, 2 * points.values.length)) return undefined;
  const values = averageOnNodes(points);
  const known = values.reduce((count, value) => count + (Number.isNaN(value) ? 0 : 1), 0);
  const supported = new Uint8Array(size).map((_, node) => (Number.isNaN(values[node]) ? 0 : 1));
  const grid: FilledGrid = { levels, values, filled: size - known, supported, sweepAxis: 0, repeats: [] };
  if (known === size && levels.length > 1) return grid;

  const order = fillingOrder(grid);
  const { sweeps, axis: sweepAxis } = order[0];
  const possibleSweeps = size / levels[sweepAxis].length;
  if (known < 2 * sweeps.length || sweeps.length < possibleSweeps / 4) return undefined;
  if (method === 'monotone' && areChanceSweeps(grid, sweepAxis, sweeps, known)) return undefined;
  grid.sweepAxis = sweepAxis;

  // One point says nothing of a sweep's shape: it borrows its neighbours' shape, and is shifted onto the point.
  const lone: { line: Line; node: number; value: number }[] = [];
  for (const line of sweeps) {
    const indices = knownOn(grid, line);
    if (indices.length > 1) {
      for (const repeat of fillLine(grid, line, indices, method)) grid.repeats.push(repeat);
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
        if (indices.length >= leastKnown && indices.length < line.sites.length)
          fillLine(grid, line, indices, method);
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

/** Puts a curve through the known nodes of a line and sets all its nodes. Returns the repeats that it averaged. */
function fillLine(grid: FilledGrid, line: Line, known: number[], method: Interpolation): Repeat[] {
  const { values } = grid;
  const { sites, start, stride } = line;
  supportBetween(grid, line, known);
  const merged = averageNearRepeats(
    known.map((k) => sites[k]),
    known.map((k) => values[start + k * stride]),
    method === 'monotone',
  );
  if (merged.x.length === sites.length) return [];
  const [input, out] = [new Float64Array(1), Float64Array.of(merged.y[0])];
  const curve =
    known.length > 1 &&
    interpolate({ levels: [Float64Array.from(merged.x)], values: Float64Array.from(merged.y) }, method);
  sites.forEach((site, k) => {
    input[0] = site;
    if (curve) curve.evaluate(input, 0, out);
    values[start + k * stride] = out[0];
  });
  return merged.repeats;
}

/** A node between two supported ones is supported too, unless the gap is a void that the sweep has jumped. */
function supportBetween({ supported }: FilledGrid, { sites, start, stride }: Line, known: number[]): void {
  const gaps = known.slice(1).map((k, i) => sites[k] - sites[known[i]]);
  const range = sites[sites.length - 1] - sites[0];
  const step = median(gaps.toSorted((a, b) => a - b).slice(0, -1)) ?? range;
  gaps.forEach((gap, i) => {
    const [from, to] = [known[i], known[i + 1]];
    const isVoid = to - from > VOID.steps && gap > VOID.steps * step && gap > VOID.share * range;
    if (isVoid || !supported[start + from * stride] || !supported[start + to * stride]) return;
    for (let k = from + 1; k < to; k++) supported[start + k * stride] = 1;
  });
}

/** Rounded coordinates put scattered points into many short sweeps by chance, each full of holes. */
function areChanceSweeps(grid: Grid, axis: number, sweeps: Line[], known: number): boolean {
  const spanned = sweeps.reduce((sum, line) => {
    const indices = knownOn(grid, line);
    return sum + indices[indices.length - 1] - indices[0] + 1;
  }, 0);
  const mostLevels = Math.max(...grid.levels.map((sites, i) => (i === axis ? 0 : sites.length)));
  return known < spanned / 2 && mostLevels > Math.max(20, (2 * known) / sweeps.length);
}
