import { independentModes } from '../../linalg/cholesky';
import { addScaled, dot } from '../../linalg/vectors';
import type { EffortForm } from '../../prediction/outlook';
import type { GaussianProcess, Probe } from '../../uncertainty/gaussian-process';

/** The span is taken of at most this many readings, spread through those on offer. */
const MOST_SPANNED = 200;
const MOST_AXES = 100;
/** Of the longest vector's squared length: what is left below this adds no axis. */
const NEGLIGIBLE = 1e-10;

/** An orthonormal basis for `vectors`, longest remainder first. They are overwritten. */
function spanOf(vectors: Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  const squares = vectors.map((vector) => dot(vector, vector));
  const least = NEGLIGIBLE * Math.max(0, ...squares);
  while (basis.length < MOST_AXES && Math.max(0, ...squares) > least) {
    const longest = squares.indexOf(Math.max(...squares));
    const length = Math.sqrt(dot(vectors[longest], vectors[longest]));
    const axis = vectors[longest].map((value) => value / length);
    basis.push(axis);
    vectors.forEach((vector, v) => {
      if (squares[v] <= least) return;
      const along = dot(vector, axis);
      addScaled(vector, vector, -along, axis);
      squares[v] = v === longest ? 0 : squares[v] - along * along;
    });
  }
  return basis;
}

/**
 * Coordinates for the feedback, over all the plans, in which root mean square effort is plain length.
 * What a reading tells of the error is smooth along a path, so a few dozen coordinates hold it.
 */
export class ResponseSpace {
  /** The expected squared effort with nothing more measured. */
  readonly total: number;
  /** Multiplications for the coordinates of one reading. */
  readonly cost: number;
  private readonly modes: Float64Array[];
  private readonly paths: { probes: Probe[]; weight: number }[];
  private readonly axes: Float64Array[];

  constructor(
    private readonly process: GaussianProcess,
    { gram, paths }: EffortForm,
    offered: readonly Probe[],
  ) {
    const count = Math.sqrt(gram.length);
    this.modes = independentModes(gram, count);
    this.paths = [...new Set(paths)].map((places) => ({
      probes: places.map((place) => process.probeAt(place)),
      weight: paths.filter((other) => other === places).length / paths.length,
    }));
    this.total = 0;
    for (const { probes, weight } of this.paths) {
      for (let p = 0; p < count; p++) {
        for (let q = 0; q <= p; q++)
          this.total +=
            (p === q ? 1 : 2) * weight * gram[p * count + q] * process.between(probes[p], probes[q]);
      }
    }
    this.total = Math.max(0, this.total);
    // The golden ratio keeps the sample out of step with any grid.
    const spanned =
      offered.length <= MOST_SPANNED
        ? offered
        : Array.from(
            { length: MOST_SPANNED },
            (_, i) => offered[Math.floor(((i * 0.6180339887) % 1) * offered.length)],
          );
    this.axes = spanOf(spanned.map((probe) => this.image(probe)));
    this.cost =
      this.paths.length *
      (count * (100 + process.pools.length) + this.modes.length * (count + this.axes.length));
  }

  get size(): number {
    return this.axes.length;
  }

  /** The covariance of the feedback with a reading. */
  coordinates(probe: Probe): Float64Array {
    const image = this.image(probe);
    return Float64Array.from(this.axes, (axis) => dot(axis, image));
  }

  private image(reading: Probe): Float64Array {
    const { modes, paths, process } = this;
    const image = new Float64Array(paths.length * modes.length);
    const shared = new Float64Array(paths[0].probes.length);
    paths.forEach(({ probes, weight }, path) => {
      for (let p = 0; p < shared.length; p++) shared[p] = process.between(probes[p], reading);
      for (let m = 0; m < modes.length; m++)
        image[path * modes.length + m] = dot(modes[m], shared) * Math.sqrt(weight);
    });
    return image;
  }
}
