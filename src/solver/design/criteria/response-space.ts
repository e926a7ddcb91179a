import { Cholesky, pivotedCholesky } from '../../linalg/cholesky';
import { products } from '../../linalg/products';
import { dot, zeros } from '../../linalg/vectors';
import type { EffortForm } from '../../prediction/outlook';
import type { GaussianProcess, Probe } from '../../uncertainty/gaussian-process';

/** The span is taken of at most this many readings, spread through those on offer. */
const MOST_SPANNED = 200;
const MOST_AXES = 100;
/** Of the longest vector's squared length: what is left below this adds no axis. */
const NEGLIGIBLE = 1e-10;

/**
 * Coordinates for the feedback, over all the plans, in which root mean square effort is plain length.
 * What a reading tells of the error is smooth along a path, so a few dozen coordinates hold it.
 */
export class ResponseSpace {
  /** The expected squared effort with nothing more measured. */
  readonly total: number;
  readonly size: number;
  /** Multiplications for the coordinates of one reading. */
  readonly cost: number;
  private readonly placeCount: number;
  /** Row by row, a square root of the form. */
  private readonly modes: Float64Array;
  private readonly paths: { probes: Probe[]; root: number }[];
  /** The images that span the space, and the factor of their dot products that makes them orthonormal. */
  private readonly spanning: Float64Array[];
  private readonly factor: Cholesky;
  private readonly known: Map<Probe, Float64Array>;

  constructor(
    private readonly process: GaussianProcess,
    { gram, paths }: EffortForm,
    offered: readonly Probe[],
  ) {
    const count = (this.placeCount = Math.sqrt(gram.length));
    this.modes = pivotedCholesky(gram, count).modes;
    this.paths = [...new Set(paths)].map((places) => ({
      probes: places.map((place) => process.probeAt(place)),
      root: Math.sqrt(paths.filter((other) => other === places).length / paths.length),
    }));
    const squares = paths.reduce((sum, places) => sum + dot(gram, process.covariance(places)), 0);
    this.total = Math.max(0, squares / paths.length);
    // The golden ratio keeps the sample out of step with any grid.
    const spanned =
      offered.length <= MOST_SPANNED
        ? offered
        : Array.from(
            { length: MOST_SPANNED },
            (_, i) => offered[Math.floor(((i * 0.6180339887) % 1) * offered.length)],
          );
    const images = this.imagesOf(spanned);
    const length = this.paths.length * (this.modes.length / count);
    const overlaps = length > 0 ? products(images, images, length) : new Float64Array(spanned.length ** 2);
    const { modes: axes, pivots } = pivotedCholesky(overlaps, spanned.length, NEGLIGIBLE, MOST_AXES);
    const coordinatesOf = (place: number) => {
      const coordinates = zeros(pivots.length);
      for (let k = 0; k < pivots.length; k++) coordinates[k] = axes[k * spanned.length + place];
      return coordinates;
    };
    this.size = pivots.length;
    this.known = new Map(spanned.map((probe, place) => [probe, coordinatesOf(place)]));
    this.spanning = pivots.map((place) => images.subarray(place * length, (place + 1) * length));
    this.factor = new Cholesky(pivots.map(coordinatesOf));
    this.cost = this.paths.length * count * (100 + process.pools.length) + length * (count + this.size);
  }

  /** The covariance of the feedback with a reading. */
  coordinates(probe: Probe): Float64Array {
    const known = this.known.get(probe);
    if (known) return known;
    const [image, overlaps] = [this.imagesOf([probe]), zeros(this.size)];
    this.spanning.forEach((other, k) => (overlaps[k] = dot(other, image)));
    return this.factor.forward(overlaps);
  }

  /** For each reading and each path, its covariance with each of the form's modes. */
  private imagesOf(readings: readonly Probe[]): Float64Array {
    const { paths, process, placeCount } = this;
    const shared = new Float64Array(readings.length * paths.length * placeCount);
    let at = 0;
    for (const reading of readings) {
      for (const { probes, root } of paths)
        for (let p = 0; p < placeCount; p++) shared[at++] = root * process.between(probes[p], reading);
    }
    return products(shared, this.modes, placeCount);
  }
}
