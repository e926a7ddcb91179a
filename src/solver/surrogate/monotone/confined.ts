import { clamp } from '../../../shared/numbers';
import type { Cloud } from '../cloud';
import { hessianSlot, slotCount, slotsUpTo, type DerivativeOrder, type Surface } from '../surface';
import { neighboursOf } from './neighbours';

const MOST_NODES = 20_000;
/** Of the neighbours' range: the surface starts to level off this far from either end of it. */
const EASING = 0.05;
const SPACING_SAMPLES = 60;

/**
 * A smooth surface through scattered points, held within the range of the points nearby. Each node of a fine
 * lattice eases the surface into the range of its own neighbours, and C² weights blend a cell's corners. Where the
 * surface is well inside those ranges, nothing changes.
 */
export class ConfinedSurface implements Surface {
  readonly dimension: number;
  private readonly cells: number;
  private readonly ranges = new Map<number, [low: number, high: number]>();
  private readonly free: Float64Array;
  /** Of the point in its cell, along each input, from 0 to 1. */
  private readonly shares: Float64Array;
  /** A corner's weight, and its eased value, each laid out as a surface's output. */
  private readonly weight: Float64Array;
  private readonly eased: Float64Array;
  private readonly corners: [low: number, high: number][] = [];
  private cell = -1;

  constructor(
    private readonly surface: Surface,
    private readonly cloud: Cloud,
  ) {
    const dimension = (this.dimension = cloud.dimension);
    const wanted = Math.ceil((2 * Math.sqrt(dimension)) / typicalSpacing(cloud));
    this.cells = Math.min(wanted, Math.floor(MOST_NODES ** (1 / dimension)) - 1);
    [this.free, this.weight, this.eased] = [0, 1, 2].map(() => new Float64Array(slotCount(dimension)));
    this.shares = new Float64Array(dimension);
  }

  evaluate(inputs: Float64Array, order: DerivativeOrder, out: Float64Array): void {
    const { dimension, free, weight, eased, corners } = this;
    const slots = slotsUpTo(dimension, order);
    this.surface.evaluate(inputs, order, free);
    for (let slot = 0; slot < slots; slot++) out[slot] = free[slot];
    if (Number.isNaN(free[0])) return;
    this.locate(inputs);
    for (let corner = 0; corner < corners.length; corner++) {
      if (!this.ease(corners[corner][0], corners[corner][1])) continue;
      this.weigh(corner);
      // The weights add up to 1, so each corner adds its share of the change that it makes.
      for (let slot = 0; slot < slots; slot++) eased[slot] -= free[slot];
      out[0] += weight[0] * eased[0];
      for (let slot = 1; slot < slots; slot++) out[slot] += weight[slot] * eased[0] + weight[0] * eased[slot];
      if (order < 2) continue;
      for (let i = 0; i < dimension; i++) {
        for (let j = 0; j <= i; j++)
          out[hessianSlot(dimension, i, j)] += weight[1 + i] * eased[1 + j] + weight[1 + j] * eased[1 + i];
      }
    }
  }

  /** Allocates the first time that a node is met. */
  private locate(inputs: Float64Array): void {
    const { dimension, cells, cloud } = this;
    let cell = 0;
    for (let i = dimension - 1; i >= 0; i--) {
      const x = cells * clamp((inputs[i] - cloud.origin[i]) / cloud.spans[i], 0, 1);
      const level = Math.min(Math.floor(x), cells - 1);
      this.shares[i] = x - level;
      cell = cell * (cells + 1) + level;
    }
    if (cell === this.cell) return;
    this.cell = cell;
    for (let corner = 0; corner < 1 << dimension; corner++) {
      let node = cell;
      for (let i = 0, stride = 1; i < dimension; i++, stride *= cells + 1)
        if (corner & (1 << i)) node += stride;
      this.corners[corner] = this.ranges.get(node) ?? this.findRange(node);
    }
  }

  private findRange(node: number): [low: number, high: number] {
    const { cells, cloud } = this;
    const place = this.shares.map((_, i) => (Math.floor(node / (cells + 1) ** i) % (cells + 1)) / cells);
    const sites = neighboursOf(place, cloud, 1 / cells);
    const range: [number, number] = [
      Math.min(...sites.map((site) => cloud.low[site])),
      Math.max(...sites.map((site) => cloud.high[site])),
    ];
    this.ranges.set(node, range);
    return range;
  }

  /** Fills `eased`, unless the range leaves the surface as it is. */
  private ease(low: number, high: number): boolean {
    const { dimension, free, eased } = this;
    const side = 2 * free[0] > low + high ? 1 : -1;
    const bound = side > 0 ? high : low;
    const width = 2 * EASING * (high - low);
    // The slope falls from 1 to 0 as t goes from 1 to 0, over a width that is centred on the bound.
    const t = width > 0 ? Math.max(0, 0.5 + (side * (bound - free[0])) / width) : 0;
    if (t >= 1) return false;
    const slope = t * t * (3 - 2 * t);
    const bend = t > 0 ? (-side * 6 * t * (1 - t)) / width : 0;
    eased[0] = bound - side * width * t * t * t * (1 - t / 2);
    for (let slot = 1; slot < eased.length; slot++) eased[slot] = slope * free[slot];
    for (let i = 0; i < dimension; i++) {
      for (let j = 0; j <= i; j++) eased[hessianSlot(dimension, i, j)] += bend * free[1 + i] * free[1 + j];
    }
    return true;
  }

  /** The product, over the inputs, of a quintic step towards the corner. */
  private weigh(corner: number): void {
    const { dimension, weight, cells, cloud } = this;
    weight.fill(1);
    for (let k = 0; k < dimension; k++) {
      const isUpper = corner & (1 << k);
      const t = isUpper ? this.shares[k] : 1 - this.shares[k];
      const rate = (isUpper ? cells : -cells) / cloud.spans[k];
      const value = t * t * t * (10 + t * (6 * t - 15));
      const slope = 30 * rate * (t * (1 - t)) ** 2;
      const bend = 60 * rate * rate * t * (1 - t) * (1 - 2 * t);
      weight[0] *= value;
      for (let i = 0; i < dimension; i++) {
        weight[1 + i] *= i === k ? slope : value;
        for (let j = 0; j <= i; j++)
          weight[hessianSlot(dimension, i, j)] *=
            i === k && j === k ? bend : i === k || j === k ? slope : value;
      }
    }
  }
}

function typicalSpacing(cloud: Cloud): number {
  const count = Math.min(SPACING_SAMPLES, cloud.sites.length);
  const spacings = Float64Array.from({ length: count }, (_, k) =>
    cloud.spacingAt(Math.floor((k * cloud.sites.length) / count), cloud.dimension + 1),
  );
  return spacings.sort()[count >> 1];
}
