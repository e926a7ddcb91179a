import { clamp } from '../../../shared/numbers';

const MOST_SWEEPS = 60;
const SETTLED = 1e-12;

/**
 * Slopes and curvatures at ascending sites, for a C² curve that is monotone between each two of them. They are the
 * not-a-knot spline's, unless that would turn back between two sites.
 *
 * Each cell, of width h, is three cubics of equal width. With value f, slope m and curvature s at its start, its
 * B-spline control points begin f, f + m h/9, f + m h/3 + s h²/27, and end likewise. The curve is monotone if they
 * are. In a cell that rises with the mean slope δ, that is:
 *
 *   m₀, m₁ ≥ 0;   s₀ ≥ −6 m₀/h;   s₁ ≤ 6 m₁/h;   m₀ + m₁ + (s₀ − s₁) h/9 ≤ 3δ.
 */
export class MonotoneLine {
  /** Set these, and `solve` fills the next two. */
  readonly values: Float64Array;
  readonly slopes: Float64Array;
  readonly curvatures: Float64Array;
  private readonly widths: Float64Array;
  private readonly secants: Float64Array;
  /** The spline's equations: m[i] + below[i] m[i − 1] + above[i] m[i + 1] = rightSide[i]. */
  private readonly below: Float64Array;
  private readonly above: Float64Array;
  private readonly rightSide: Float64Array;
  private readonly work: Float64Array;
  private readonly last: number;

  constructor(sites: Float64Array) {
    const last = (this.last = sites.length - 1);
    const list = () => new Float64Array(sites.length);
    [this.values, this.slopes, this.curvatures, this.secants] = [list(), list(), list(), list()];
    [this.below, this.above, this.rightSide, this.work] = [list(), list(), list(), list()];
    const h = (this.widths = sites.subarray(1).map((site, i) => site - sites[i]));
    for (let i = 1; i < last; i++) {
      this.below[i] = h[i] / (2 * (h[i - 1] + h[i]));
      this.above[i] = 0.5 - this.below[i];
    }
    // Two sites give a line, and three a parabola.
    this.above[0] = last < 3 ? last - 1 : 1 + h[0] / h[1];
    this.below[last] = last < 3 ? last - 1 : 1 + h[last - 1] / h[last - 2];
  }

  solve(): void {
    const { values, secants, widths, last } = this;
    for (let i = 0; i < last; i++) secants[i] = (values[i + 1] - values[i]) / widths[i];
    this.splineSlopes();
    this.boundSlopes();
    this.shareSlopes();
    this.chooseCurvatures();
    this.shareCurvatures();
  }

  private splineSlopes(): void {
    const { slopes, secants, below, above, rightSide, work, last } = this;
    rightSide[0] = this.endCondition(0, 1);
    rightSide[last] = this.endCondition(last - 1, last - 2);
    for (let i = 1; i < last; i++) rightSide[i] = 3 * (below[i] * secants[i - 1] + above[i] * secants[i]);
    work[0] = above[0];
    slopes[0] = rightSide[0];
    for (let i = 1; i <= last; i++) {
      const pivot = Math.max(1 - below[i] * work[i - 1], Number.EPSILON);
      work[i] = above[i] / pivot;
      slopes[i] = (rightSide[i] - below[i] * slopes[i - 1]) / pivot;
    }
    for (let i = last - 1; i >= 0; i--) slopes[i] -= work[i] * slopes[i + 1];
  }

  private endCondition(outer: number, inner: number): number {
    const { secants, widths, last } = this;
    if (last < 3) return last * secants[outer];
    const ratio = widths[outer] / widths[inner];
    return ((3 * ratio + 2) * secants[outer] + ratio * ratio * secants[inner]) / (1 + ratio);
  }

  /**
   * Keeps each slope between 0 and 3δ, and solves the others again around those that are held, by projected
   * Gauss-Seidel. Clipping alone would leave a step's ringing in the slopes far from it.
   */
  private boundSlopes(): void {
    const { slopes, secants, below, above, rightSide, last } = this;
    for (let sweep = 0, moved = true; moved && sweep < MOST_SWEEPS; sweep++) {
      moved = false;
      for (let i = 0; i <= last; i++) {
        const left = i > 0 ? i - 1 : 0;
        const right = i < last ? i + 1 : last;
        const wanted =
          sweep === 0 ? slopes[i] : rightSide[i] - below[i] * slopes[left] - above[i] * slopes[right];
        const least = 3 * Math.min(0, Math.max(secants[left], secants[right - 1]));
        const most = 3 * Math.max(0, Math.min(secants[left], secants[right - 1]));
        const slope = clamp(wanted, least, most);
        moved ||= Math.abs(slope - slopes[i]) > SETTLED * (most - least);
        slopes[i] = slope;
      }
    }
  }

  /** m₀ + m₁ ≤ 3δ. */
  private shareSlopes(): void {
    const { slopes, secants, work: kept, last } = this;
    kept[0] = 1;
    for (let i = 0; i < last; i++) {
      const share = shareWithin(Math.abs(slopes[i] + slopes[i + 1]), 3 * Math.abs(secants[i]));
      kept[i] = Math.min(kept[i], share);
      kept[i + 1] = share;
    }
    for (let i = 0; i <= last; i++) slopes[i] *= kept[i];
  }

  /** The mean, by width, of the curvatures of the cubics on either side, within what both cells allow. */
  private chooseCurvatures(): void {
    const { slopes, curvatures, secants, widths, last } = this;
    for (let i = 0; i <= last; i++) {
      let sum = 0, width = 0, least = -Infinity, most = Infinity; // prettier-ignore
      for (let side = i > 0 ? -1 : 1; side <= (i < last ? 1 : -1); side += 2) {
        const cell = side < 0 ? i - 1 : i;
        sum += side * (6 * secants[cell] - 4 * slopes[i] - 2 * slopes[i + side]);
        width += widths[cell];
        const bound = (-6 * side * slopes[i]) / widths[cell];
        if (side * secants[cell] >= 0) least = Math.max(least, bound);
        if (side * secants[cell] <= 0) most = Math.min(most, bound);
      }
      curvatures[i] = clamp(sum / width, least, most);
    }
  }

  /** The last inequality. A curvature that helps it is not counted on, since the next cell may take it away. */
  private shareCurvatures(): void {
    const { slopes, curvatures, secants, widths, work: kept, last } = this;
    kept[0] = 1;
    for (let i = 0; i < last; i++) {
      const sign = Math.sign(secants[i]);
      const atStart = Math.max(0, sign * curvatures[i]);
      const atEnd = Math.max(0, -sign * curvatures[i + 1]);
      const room = Math.max(0, sign * (3 * secants[i] - slopes[i] - slopes[i + 1]));
      const share = shareWithin(((atStart + atEnd) * widths[i]) / 9, room);
      if (atStart > 0) kept[i] = Math.min(kept[i], share);
      kept[i + 1] = atEnd > 0 ? share : 1;
    }
    for (let i = 0; i <= last; i++) curvatures[i] *= kept[i];
  }
}

const shareWithin = (used: number, room: number) => (used > room ? room / used : 1);
