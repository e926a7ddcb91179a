import { stridesOf, type Grid } from '../tensor-spline';
import { MonotoneLine } from './line';

/** Of the values around a node: an overshoot this small is rounding. */
const ROUNDING = 1e-13;
/** Derivatives kept for other nodes of the same lines: 160 MB. */
const MOST_KEPT = 20_000_000;

/**
 * The derivatives of a monotone fit at the nodes of its grid. A node's jet over n inputs is its 3ⁿ derivatives of
 * order 0, 1 or 2 in each, the first input's order varying fastest. They are worked out as they are needed, since
 * all of them together are 729 times the size of a table of six inputs.
 */
export class NodeJets {
  private kept = 0;
  private readonly strides: number[];
  private readonly solvers: MonotoneLine[];
  /** For each input, by the first node of a line along it: its nodes' jets over the inputs up to that one. */
  private readonly lines: Map<number, Float64Array>[];

  constructor(private readonly grid: Grid) {
    this.strides = stridesOf(grid.levels.map((sites) => sites.length));
    this.solvers = grid.levels.map((sites) => new MonotoneLine(sites));
    this.lines = grid.levels.map(() => new Map());
  }

  /** The 3ⁿ B-spline coefficients that belong to a node. */
  coefficientsAt(node: number): Float64Array {
    const { levels } = this.grid;
    if (this.kept > MOST_KEPT) {
      for (const lines of this.lines) lines.clear();
      this.kept = 0;
    }
    const widths = levels.map((sites, i): Widths => {
      const k = this.levelOf(node, i);
      return [sites[k] - (sites[k - 1] ?? sites[k]), (sites[k + 1] ?? sites[k]) - sites[k]];
    });
    const jet = this.jetOver(levels.length, node).slice();
    if (levels.length > 1) confine(jet, widths, this.rangesAround(node));
    return transform(jet, widths.map(toCoefficients));
  }

  private levelOf(node: number, axis: number): number {
    return Math.floor(node / this.strides[axis]) % this.grid.levels[axis].length;
  }

  /** Each derivative by the earlier inputs is itself fitted along the next, so sums and products are kept exactly. */
  private jetOver(count: number, node: number): Float64Array {
    const [axis, inner] = [count - 1, 3 ** (count - 1)];
    const level = this.levelOf(node, axis);
    const start = node - level * this.strides[axis];
    const line = this.lines[axis].get(start) ?? this.fitLine(axis, start, inner);
    return line.subarray(3 * inner * level, 3 * inner * (level + 1));
  }

  private fitLine(axis: number, start: number, inner: number): Float64Array {
    const solver = this.solvers[axis];
    const { values, slopes, curvatures } = solver;
    const line = new Float64Array(3 * inner * values.length);
    for (let k = 0, node = start; k < values.length; k++, node += this.strides[axis]) {
      if (axis === 0) line[3 * k] = this.grid.values[node];
      else line.set(this.jetOver(axis, node), 3 * inner * k);
    }
    for (let term = 0; term < inner; term++) {
      for (let k = 0; k < values.length; k++) values[k] = line[3 * inner * k + term];
      solver.solve();
      for (let k = 0; k < values.length; k++) {
        line[(3 * k + 1) * inner + term] = slopes[k];
        line[(3 * k + 2) * inner + term] = curvatures[k];
      }
    }
    this.lines[axis].set(start, line);
    this.kept += line.length;
    return line;
  }

  /** The range of the corners of each edge, face and cell at a node. Along each input: level, below, above. */
  private rangesAround(node: number): Ranges {
    const { levels, values } = this.grid;
    const nodes = new Int32Array(3 ** levels.length).fill(node);
    for (let i = 0, done = 1; i < levels.length; i++, done *= 3) {
      const level = this.levelOf(node, i);
      for (let k = 0; k < done; k++) {
        nodes[done + k] = nodes[k] - (level > 0 ? this.strides[i] : 0);
        nodes[2 * done + k] = nodes[k] + (level + 1 < levels[i].length ? this.strides[i] : 0);
      }
    }
    const low = new Float64Array(nodes.length);
    for (let k = 0; k < nodes.length; k++) low[k] = values[nodes[k]];
    const high = low.slice();
    for (let stride = 1; stride < nodes.length; stride *= 3) {
      for (let block = 0; block < nodes.length; block += 3 * stride) {
        for (let k = stride; k < 3 * stride; k++) {
          const level = block + (k % stride);
          low[block + k] = Math.min(low[block + k], low[level]);
          high[block + k] = Math.max(high[block + k], high[level]);
        }
      }
    }
    return { low, high };
  }
}

/** Of the cells on either side of a node; 0 at the table's edge. */
type Widths = [below: number, above: number];
/** Each row is what a slope and a curvature add to a value. */
type Rows = [slope: number, curvature: number][];

interface Ranges {
  low: Float64Array;
  high: Float64Array;
}

const toCoefficients = ([below, above]: Widths): Rows => [
  [-below / 3, below ** 2 / 27],
  [(above - below) / 9, (-below * above) / 54],
  [above / 3, above ** 2 / 27],
];

/** The node itself, two control points in the cell below, and two in the cell above. */
const toControlPoints = ([below, above]: Widths): Rows => [
  [0, 0],
  [-below / 9, 0],
  [-below / 3, below ** 2 / 27],
  [above / 9, 0],
  [above / 3, above ** 2 / 27],
];

/** Applies each input's rows to a jet. */
function transform(jet: Float64Array, rowsByInput: Rows[]): Float64Array {
  let stride = 1;
  return rowsByInput.reduce((from, rows) => {
    const to = new Float64Array((from.length / 3) * rows.length);
    for (let block = 0, at = 0; block < from.length; block += 3 * stride) {
      for (let row = 0; row < rows.length; row++) {
        const slope = rows[row][0], curvature = rows[row][1]; // prettier-ignore
        for (let k = block; k < block + stride; k++)
          to[at++] = from[k] + slope * from[k + stride] + curvature * from[k + 2 * stride];
      }
    }
    stride *= rows.length;
    return to;
  }, jet);
}

const rangeIndices: Int32Array[] = [Int32Array.of(0)];

/** For each control point over `count` inputs, which of the `Ranges` holds it. */
function rangeIndex(count: number): Int32Array {
  return (rangeIndices[count] ??= Int32Array.from(
    [0, 1, 1, 2, 2].flatMap((side) => [...rangeIndex(count - 1)].map((k) => k + side * 3 ** (count - 1))),
  ));
}

/**
 * Shrinks a jet, input by input, until every control point is within the range of the corners of its own edge, face
 * or cell. The fit is a weighted mean of those points, so it then is too. The mixed derivatives give way first.
 */
function confine(jet: Float64Array, widths: Widths[], { low, high }: Ranges): void {
  const rows = widths.map(toControlPoints);
  for (let axis = 1; axis < widths.length; axis++) {
    const inner = 3 ** axis;
    const [base, bySlope, byCurvature] = [0, 1, 2].map((order) =>
      transform(jet.subarray(order * inner, (order + 1) * inner), rows.slice(0, axis)),
    );
    const ranges = rangeIndex(axis + 1);
    let leastMixed = 0, mostMixed = 1, mostOfAll = 1; // prettier-ignore
    for (let row = 1; row < 5; row++) {
      const [slope, curvature] = rows[axis][row];
      const pure = slope * bySlope[0] + curvature * byCurvature[0];
      for (let k = 0; k < base.length; k++) {
        const range = ranges[row * base.length + k];
        const rounding = ROUNDING * Math.max(-low[range], high[range]);
        const down = Math.min(0, low[range] - base[k]) - rounding;
        const up = Math.max(0, high[range] - base[k]) + rounding;
        const step = slope * bySlope[k] + curvature * byCurvature[k];
        if (step > up || step < down) {
          const bound = step > up ? up : down;
          const isPureBeyond = step > up ? pure > up : pure < down;
          mostOfAll = Math.min(mostOfAll, bound / step);
          mostMixed = isPureBeyond ? -1 : Math.min(mostMixed, (bound - pure) / (step - pure));
        }
        if (pure > up || pure < down)
          leastMixed = Math.max(leastMixed, ((pure > up ? up : down) - pure) / (step - pure));
      }
    }
    const keepsPure = leastMixed <= mostMixed;
    for (let k = inner; k < 3 * inner; k++) jet[k] *= !keepsPure ? mostOfAll : k % inner ? mostMixed : 1;
  }
}
