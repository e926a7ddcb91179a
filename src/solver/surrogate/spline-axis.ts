import { clamp, findCell, linspace } from '../../shared/numbers';
import { continueOutside } from './continuation';
import type { DerivativeOrder } from './surface';

/** The cubic B-splines along one input. */
export class SplineAxis {
  /** How many B-splines there are. */
  readonly count: number;
  /** After `locate`: the values of the four B-splines that are not zero, their slopes, their curvatures. */
  readonly weights = new Float64Array(12);
  /** For each cell, those four as cubics in the distance from its start. */
  private readonly cubics: Float64Array;
  private readonly reachBelow: number;
  private readonly reachAbove: number;
  private cell = 0;
  /** The place, and the order, that `weights` hold. */
  private readonly located = Float64Array.of(NaN, 0);

  /** Outside, curvature dies away over half of the `edge` pieces at either end. */
  constructor(
    readonly breaks: Float64Array,
    edge = 1,
  ) {
    const cells = breaks.length - 1;
    this.count = cells + 3;
    this.cubics = new Float64Array(16 * cells);
    for (let cell = 0; cell < cells; cell++) expandCell(breaks, cell, this.cubics);
    const longestReach = (breaks[cells] - breaks[0]) / 4;
    this.reachBelow = Math.min(longestReach, (breaks[Math.min(edge, cells)] - breaks[0]) / 2);
    this.reachAbove = Math.min(longestReach, (breaks[cells] - breaks[Math.max(cells - edge, 0)]) / 2);
  }

  /** Fills `weights` at `inputs[index]` up to that `order`, and returns the first of the four B-splines. */
  locate(inputs: ArrayLike<number>, index: number, order: DerivativeOrder = 2): number {
    const { breaks, cubics, weights, located } = this;
    const x = inputs[index];
    if (x === located[0] && order <= located[1]) return this.cell;
    located[0] = x;
    located[1] = order;
    let { cell } = this;
    let inside = x;
    // Successive calls follow a flight, so they mostly fall in the same cell.
    if (!(x >= breaks[cell] && x < breaks[cell + 1])) {
      inside = clamp(x, breaks[0], breaks[breaks.length - 1]);
      cell = this.cell = findCell(breaks, inside);
    }
    const s = inside - breaks[cell];
    const needsDerivatives = order > 0 || x !== inside;
    for (let k = 0, at = 16 * cell; k < 4; k++, at += 4) {
      const linear = cubics[at + 1];
      const square = cubics[at + 2];
      const cube = cubics[at + 3] * s;
      weights[k] = cubics[at] + s * (linear + s * (square + cube));
      if (!needsDerivatives) continue;
      weights[4 + k] = linear + s * (2 * square + 3 * cube);
      weights[8 + k] = 2 * square + 6 * cube;
    }
    if (x !== inside) continueOutside(weights, 4, x - inside, x < inside ? this.reachBelow : this.reachAbove);
    return cell;
  }
}

/** The Cox-de Boor recurrence, carried out on polynomial coefficients. */
function expandCell(breaks: Float64Array, cell: number, cubics: Float64Array): void {
  const knot = (offset: number) =>
    breaks[Math.max(0, Math.min(breaks.length - 1, cell + offset))] - breaks[cell];
  const at = 16 * cell;
  cubics[at] = 1;
  for (let degree = 1; degree <= 3; degree++) {
    for (let k = degree - 1; k >= 0; k--) {
      const from = knot(k + 1 - degree);
      const to = knot(k + 1);
      // B-spline k gives its rising share to k + 1 and keeps the rest.
      for (let power = degree; power >= 0; power--) {
        const slot = at + 4 * k + power;
        const rising = ((power > 0 ? cubics[slot - 1] : 0) - from * cubics[slot]) / (to - from);
        cubics[slot + 4] += rising;
        cubics[slot] -= rising;
      }
    }
  }
}

/** Not-a-knot interpolation at two or more ascending sites: factored once, then used for every line of a grid. */
export class AxisInterpolator {
  readonly axis: SplineAxis;
  private readonly firstColumn: Int32Array;
  /** LU factors of the collocation matrix, four to a row. It is totally positive, so it needs no pivoting. */
  private readonly factors: Float64Array;
  private readonly nodes: ArrayLike<number>;

  constructor(private readonly sites: Float64Array) {
    const last = sites.length - 1;
    // Two or three sites give a line or a parabola, which four nodes on it turn into a cubic.
    this.nodes = last < 3 ? linspace(sites[0], sites[last], 4) : sites;
    this.axis = new SplineAxis(sites.filter((_, i) => i === 0 || i === last || (i > 1 && i < last - 1)));
    const { count, weights } = this.axis;
    const firstColumn = (this.firstColumn = new Int32Array(count));
    const factors = (this.factors = new Float64Array(4 * count));
    for (let row = 0; row < count; row++) {
      const first = (firstColumn[row] = this.axis.locate(this.nodes, row));
      const at = 4 * row - first;
      for (let k = 0; k < 4; k++) factors[4 * row + k] = weights[k];
      for (let pivot = first; pivot < row; pivot++) {
        const pivotAt = 4 * pivot - firstColumn[pivot];
        const multiple = (factors[at + pivot] /= factors[pivotAt + pivot]);
        for (let column = pivot + 1; column < firstColumn[pivot] + 4; column++) {
          factors[at + column] -= multiple * factors[pivotAt + column];
        }
      }
    }
  }

  /** Turns the values at the sites, at the start of `line`, into the axis's `count` coefficients. */
  solve(line: Float64Array): void {
    const { factors, firstColumn, axis } = this;
    if (this.sites.length < 4) this.resample(line);
    for (let row = 1; row < axis.count; row++) {
      const at = 4 * row - firstColumn[row];
      for (let column = firstColumn[row]; column < row; column++)
        line[row] -= factors[at + column] * line[column];
    }
    for (let row = axis.count - 1; row >= 0; row--) {
      const at = 4 * row - firstColumn[row];
      for (let column = row + 1; column < firstColumn[row] + 4; column++) {
        line[row] -= factors[at + column] * line[column];
      }
      line[row] /= factors[at + row];
    }
  }

  private resample(line: Float64Array): void {
    const [a, b, c] = this.sites;
    const start = line[0];
    const slope = (line[1] - start) / (b - a);
    const bend = this.sites.length < 3 ? 0 : ((line[2] - line[1]) / (c - b) - slope) / (c - a);
    for (let k = 0; k < 4; k++) line[k] = start + (this.nodes[k] - a) * (slope + (this.nodes[k] - b) * bend);
  }
}
