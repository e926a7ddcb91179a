import { SplineAxis } from '../spline-axis';
import { SplineSum } from '../spline-sum';
import type { DerivativeOrder, Surface } from '../surface';
import { stridesOf, type Grid } from '../tensor-spline';
import { NodeJets } from './jets';

/** Coefficients kept from earlier evaluations: 240 MB in all. */
const [MOST_BY_NODE, MOST_BY_CELL] = [26_000_000, 4_000_000];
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
  /** By its first node, the 6ⁿ coefficients of a cell's corners. */
  private readonly byCell = new Map<number, Float64Array>();
  private readonly sum: SplineSum;
  private cell = -1;
  private coefficients: Float64Array = new Float64Array();

  constructor(private readonly grid: Grid) {
    const { levels } = grid;
    this.dimension = levels.length;
    this.axes = levels.map(axisThrough);
    this.strides = Int32Array.from(stridesOf(levels.map((sites) => sites.length)));
    this.jets = new NodeJets(grid);
    this.sum = new SplineSum(this.axes, Int32Array.from(stridesOf(levels.map(() => 6))));
  }

  evaluate(inputs: Float64Array, order: DerivativeOrder, out: Float64Array): void {
    const { axes, strides, sum } = this;
    let cell = 0;
    let corner = 0;
    let node = order === 0 ? 0 : -1;
    for (let i = 0; i < axes.length; i++) {
      const first = axes[i].locate(inputs, i, order);
      const level = (first / 3) | 0;
      cell += level * strides[i];
      corner += (first - 3 * level) * sum.strides[i];
      if (node < 0) continue;
      const sites = this.grid.levels[i];
      const own = inputs[i] === sites[level] ? level : inputs[i] === sites[level + 1] ? level + 1 : -1;
      node = own < 0 ? -1 : node + own * strides[i];
    }
    // A table's own points need no derivatives, so checking a large one against its fit stays cheap.
    if (node >= 0) return void (out[0] = this.grid.values[node]);
    if (cell !== this.cell) {
      this.cell = cell;
      this.coefficients = this.byCell.get(cell) ?? this.assemble(cell);
    }
    sum.over(axes.length, this.coefficients, corner, order, out);
  }

  /** Allocates, the first time that a cell is met. */
  private assemble(cell: number): Float64Array {
    const { byNode, byCell, jets, dimension, strides } = this;
    if (byNode.size * 3 ** dimension > MOST_BY_NODE) byNode.clear();
    if (byCell.size * 6 ** dimension > MOST_BY_CELL) byCell.clear();
    const block = new Float64Array(6 ** dimension);
    const copy = (own: Float64Array, axis: number, from: number, to: number) => {
      for (let k = 0; k < 3; k++) {
        if (axis === 0) block[to + k] = own[3 * from + k];
        else copy(own, axis - 1, 3 * from + k, to + k * this.sum.strides[axis]);
      }
    };
    for (let corner = 0; corner < 1 << dimension; corner++) {
      let [node, to] = [cell, 0];
      for (let i = 0; i < dimension; i++) {
        if (corner & (1 << i)) [node, to] = [node + strides[i], to + 3 * this.sum.strides[i]];
      }
      let own = byNode.get(node);
      if (!own) byNode.set(node, (own = jets.coefficientsAt(node)));
      copy(own, dimension - 1, 0, to);
    }
    byCell.set(cell, block);
    return block;
  }
}

/** For each input's place, the last axis made. */
const lastAxes: { sites: Float64Array; axis: SplineAxis }[] = [];

/** A table's coefficients are fitted in turn and evaluated together, so they share their axes and the work of locating. */
function axisThrough(sites: Float64Array, place: number): SplineAxis {
  const last = lastAxes.at(place);
  if (last?.sites.length === sites.length && sites.every((site, k) => site === last.sites[k]))
    return last.axis;
  lastAxes[place] = { sites, axis: new SplineAxis(cutInThree(sites), EDGE_PIECES) };
  return lastAxes[place].axis;
}

function cutInThree(sites: Float64Array): Float64Array {
  return new Float64Array(3 * sites.length - 2).map((_, k) => {
    const cell = Math.floor(k / 3);
    return k % 3 === 0 ? sites[cell] : sites[cell] + ((k % 3) * (sites[cell + 1] - sites[cell])) / 3;
  });
}
