import { SplineAxis } from '../spline-axis';
import type { DerivativeOrder, Surface } from '../surface';
import { stridesOf, TensorSpline, type Grid } from '../tensor-spline';
import { NodeJets } from './jets';

/** Coefficients kept from earlier evaluations: 240 MB. */
const MOST_KEPT = 30_000_000;
/** Two cells, as in the not-a-knot spline, so that both continue alike outside the table. */
const EDGE_PIECES = 6;

/**
 * A C² interpolant of a full grid that is monotone between neighbours on a grid line, and within the range of a
 * cell's corners inside it. It is a tensor cubic with each cell cut in three, which gives each node three B-splines
 * of its own along each input.
 */
export class MonotoneSpline implements Surface {
  readonly dimension: number;
  private readonly axes: SplineAxis[];
  private readonly strides: Int32Array;
  private readonly jets: NodeJets;
  private readonly byNode = new Map<number, Float64Array>();
  /** The 4ⁿ coefficients that matter at the last point, which start at the B-splines `firsts`. */
  private readonly window: Float64Array;
  private readonly firsts: Int32Array;
  private readonly spline: TensorSpline;
  /** The first node of the window's cell, and the coefficients of each of its corners. */
  private cell = -1;
  private readonly corners: Float64Array[] = [];
  private isStale = true;

  constructor(private readonly grid: Grid) {
    const { levels } = grid;
    this.dimension = levels.length;
    this.axes = levels.map((sites) => new SplineAxis(cutInThree(sites), EDGE_PIECES));
    this.strides = Int32Array.from(stridesOf(levels.map((sites) => sites.length)));
    this.jets = new NodeJets(grid);
    this.window = new Float64Array(4 ** levels.length);
    this.firsts = new Int32Array(levels.length);
    this.spline = new TensorSpline(this.axes, this.window, new Array(levels.length).fill(4));
  }

  evaluate(inputs: Float64Array, order: DerivativeOrder, out: Float64Array): void {
    const { axes, firsts, strides } = this;
    let cell = 0;
    let node = order === 0 ? 0 : NaN;
    for (let i = 0; i < axes.length; i++) {
      const first = axes[i].locate(inputs, i);
      if (first !== firsts[i]) this.isStale = true;
      firsts[i] = first;
      const level = (first / 3) | 0;
      cell += level * strides[i];
      const sites = this.grid.levels[i];
      node +=
        strides[i] * (inputs[i] === sites[level] ? level : inputs[i] === sites[level + 1] ? level + 1 : NaN);
    }
    // A table's own points need no derivatives, so checking a large one against its fit stays cheap.
    if (node >= 0) return void (out[0] = this.grid.values[node]);
    if (this.isStale) {
      if (cell !== this.cell) this.enter(cell);
      this.gather(axes.length - 1, 0, 0, 0);
      this.isStale = false;
    }
    this.spline.sumFrom(0, order, out);
  }

  /** Allocates the first time that a node is met. */
  private enter(cell: number): void {
    const { byNode, jets, dimension } = this;
    if (byNode.size * 3 ** dimension > MOST_KEPT) byNode.clear();
    for (let corner = 0; corner < 1 << dimension; corner++) {
      let node = cell;
      for (let i = 0; i < dimension; i++) if (corner & (1 << i)) node += this.strides[i];
      let coefficients = byNode.get(node);
      if (!coefficients) byNode.set(node, (coefficients = jets.coefficientsAt(node)));
      this.corners[corner] = coefficients;
    }
    this.cell = cell;
  }

  /** The three indices gain a digit with each input, in base 2, 3 and 4. */
  private gather(axis: number, corner: number, from: number, to: number): void {
    const offset = this.firsts[axis] % 3;
    for (let k = 0; k < 4; k++) {
      const next = offset + k < 3 ? 0 : 1;
      const own = 3 * from + offset + k - 3 * next;
      if (axis === 0) this.window[4 * to + k] = this.corners[2 * corner + next][own];
      else this.gather(axis - 1, 2 * corner + next, own, 4 * to + k);
    }
  }
}

function cutInThree(sites: Float64Array): Float64Array {
  return new Float64Array(3 * sites.length - 2).map((_, k) => {
    const cell = Math.floor(k / 3);
    return k % 3 === 0 ? sites[cell] : sites[cell] + ((k % 3) * (sites[cell + 1] - sites[cell])) / 3;
  });
}
