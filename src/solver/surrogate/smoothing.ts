import { InputError } from '../../shared/problems';
import { BandMatrix } from './band-matrix';
import type { Points } from './points';
import { SplineAxis } from './spline-axis';
import { stridesOf, TensorSpline } from './tensor-spline';

/** By the number of inputs: the most B-splines in all, and along any one input. */
const MOST_SPLINES = [0, 120, 700, 640, 700];
const MOST_ALONG_ONE = [0, 120, 60, 20, 10];
export const MOST_SMOOTHED_INPUTS = MOST_SPLINES.length - 1;
/** Tried from the stiffest down. */
const WEIGHTS = Array.from({ length: 14 }, (_, k) => 10 ** -k);
/** A trace of stretching, beside the bending, settles slopes that the points leave open. */
const TENSION = 1e-7;
const GAUSS_RULE = [
  [0.06943184420297371, 0.17392742256872692],
  [0.33000947820757187, 0.32607257743127305],
  [0.6699905217924281, 0.32607257743127305],
  [0.9305681557970262, 0.17392742256872692],
];

/**
 * The spline that minimises mean squared misfit + weight × thin-plate bending, with each input scaled to its
 * range. Without a `weight`, generalised cross-validation chooses it.
 */
export function smoothingSpline(points: Points, weight?: number): { spline: TensorSpline; weight: number } {
  const axes = chooseAxes(points.levels);
  const count = points.values.length;
  const mean = points.values.reduce((sum, value) => sum + value / count, 0);
  const { normal, rightSide, squares } = leastSquares(points, axes, mean);
  const bending = bendingMatrix(axes, normal);
  const system = new BandMatrix(normal.size, normal.width);
  const product = new Float64Array(normal.size);

  const score = (coefficients: Float64Array) => {
    const freedom = count - system.inverseBand().traceWith(normal);
    normal.multiplyBlock(0, normal.size, coefficients, product);
    const misfit = coefficients.reduce((sum, c, k) => sum + c * (product[k] - 2 * rightSide[k]), squares);
    return freedom < 0.05 * count ? Infinity : Math.max(misfit, 1e-13 * squares) / freedom ** 2;
  };
  let best;
  for (const tried of weight === undefined ? WEIGHTS : [weight]) {
    normal.entries.forEach((entry, k) => (system.entries[k] = entry + tried * count * bending.entries[k]));
    if (!system.factor(1e-15)) continue;
    const coefficients = system.solve(rightSide);
    const candidate = { weight: tried, coefficients, score: weight === undefined ? score(coefficients) : 0 };
    if (best === undefined || candidate.score < best.score) best = candidate;
  }
  if (best === undefined) {
    throw new InputError(
      'these points do not settle a smoothing fit; try another "smoothing", or fit: polynomial',
    );
  }
  const coefficients = best.coefficients.map((c) => c + mean);
  return { spline: new TensorSpline(axes, coefficients), weight: best.weight };
}

/** Breaks at quantiles of the levels, so that the fit is finest where the data is. */
function chooseAxes(levels: Float64Array[]): SplineAxis[] {
  const counts = levels.map((sites) => Math.min(sites.length + 2, MOST_ALONG_ONE[levels.length]));
  while (stridesOf(counts)[levels.length] > MOST_SPLINES[levels.length]) {
    counts[counts.indexOf(Math.max(...counts))]--;
  }
  return levels.map((sites, i) => {
    const cells = counts[i] - 3;
    const last = sites[sites.length - 1];
    const narrowest = (last - sites[0]) / (20 * cells);
    const breaks = [sites[0]];
    for (let k = 1; k < cells; k++) {
      const site = sites[Math.round((k * (sites.length - 1)) / cells)];
      if (Math.min(site - breaks[breaks.length - 1], last - site) > narrowest) breaks.push(site);
    }
    return new SplineAxis(Float64Array.of(...breaks, last));
  });
}

function leastSquares({ coordinates, values }: Points, axes: SplineAxis[], mean: number) {
  const strides = stridesOf(axes.map((axis) => axis.count));
  const offsets = Int32Array.from({ length: 4 ** axes.length }, (_, k) =>
    axes.reduce((sum, _, i) => sum + ((k >> (2 * i)) & 3) * strides[i], 0),
  );
  const normal = new BandMatrix(strides[axes.length], offsets[offsets.length - 1]);
  const rightSide = new Float64Array(normal.size);
  const weights = new Float64Array(offsets.length);
  let squares = 0;
  values.forEach((value, point) => {
    let corner = 0;
    weights[0] = 1;
    for (let i = 0, done = 1; i < axes.length; i++, done *= 4) {
      corner += strides[i] * axes[i].locate(coordinates[i], point);
      for (let k = 4 * done - 1; k >= 0; k--)
        weights[k] = weights[k & (done - 1)] * axes[i].weights[k >> (2 * i)];
    }
    normal.addOuter(corner, offsets, weights);
    for (let k = 0; k < offsets.length; k++) rightSide[corner + offsets[k]] += weights[k] * (value - mean);
    squares += (value - mean) ** 2;
  });
  return { normal, rightSide, squares };
}

/** For derivatives 0 to 2, the integral of each product of two B-splines over an axis of unit length. */
function productIntegrals(axis: SplineAxis): Float64Array[] {
  const { breaks, count, weights } = axis;
  const length = breaks[breaks.length - 1] - breaks[0];
  const integrals = [0, 1, 2].map(() => new Float64Array(count * count));
  for (let cell = 0; cell + 1 < breaks.length; cell++) {
    const width = breaks[cell + 1] - breaks[cell];
    for (const [place, share] of GAUSS_RULE) {
      const first = axis.locate([breaks[cell] + place * width], 0);
      integrals.forEach((integral, order) => {
        const factor = share * width * length ** (2 * order - 1);
        for (let k = 0; k < 16; k++) {
          const [i, j] = [k >> 2, k & 3];
          integral[(first + i) * count + first + j] +=
            factor * weights[4 * order + i] * weights[4 * order + j];
        }
      });
    }
  }
  return integrals;
}

function bendingMatrix(axes: SplineAxis[], { size, width }: BandMatrix): BandMatrix {
  const bending = new BandMatrix(size, width);
  const integrals = axes.map(productIntegrals);
  const strides = stridesOf(axes.map((axis) => axis.count));
  for (let row = 0; row < size; row++) {
    for (let column = Math.max(0, row - width); column <= row; column++) {
      // The product rule, one input at a time, for the terms with no, one and two derivatives.
      let [plain, stretch, bend] = [1, 0, 0];
      for (let i = 0; i < axes.length && plain !== 0; i++) {
        const { count } = axes[i];
        const at = (Math.floor(row / strides[i]) % count) * count + (Math.floor(column / strides[i]) % count);
        const [values, slopes, curvatures] = integrals[i];
        bend = bend * values[at] + 2 * stretch * slopes[at] + plain * curvatures[at];
        stretch = stretch * values[at] + plain * slopes[at];
        plain *= values[at];
      }
      bending.entries[bending.rowStart(row) + column] = bend + TENSION * stretch;
    }
  }
  return bending;
}
