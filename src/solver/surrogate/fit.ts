import { formatNumber } from '../../shared/numbers';
import { InputError } from '../../shared/problems';
import type { FitMethod, FitOptions, Samples } from '../../shared/table';
import { MOST_TABLE_INPUTS } from '../../shared/table-samples';
import { Cloud } from './cloud';
import { TableCoverage } from './coverage/table';
import { interpolate, toGrid, type FilledGrid, type Interpolation } from './gridding';
import { ConfinedSurface } from './monotone/confined';
import { describeRepeats } from './near-repeats';
import { describeOvershoot } from './overshoot';
import { distinctLevels, type Points } from './points';
import { bestPolynomial, fitPolynomial } from './polynomial';
import { MOST_SMOOTHED_INPUTS, smoothingSpline } from './smoothing';
import { hessianSlot, slotsUpTo, type DerivativeOrder, type Surface } from './surface';

const DEFAULT_DEGREE = 3;
/** Powers of anything larger overflow. */
const LARGEST_VALUE = 1e60;

export interface Fit {
  surface: Surface;
  method: FitMethod;
  /** The options that repeat this fit, with every default filled in. */
  options: FitOptions;
  warnings: string[];
}

interface GriddedFit extends Fit {
  grid?: FilledGrid;
}

/** A twice-differentiable surface through or near the samples, which continues smoothly outside them. */
export function fitSurface(samples: Samples, options: FitOptions = {}): Fit {
  const { name, inputs, coordinates, values } = samples;
  if (values.length === 0) throw new InputError(`the table holds no value of ${name}`);
  [values, ...coordinates].forEach((list, i) => {
    const absurd = list.find((value) => !(Math.abs(value) < LARGEST_VALUE));
    if (absurd === undefined) return;
    throw new InputError(
      `${inputs[i - 1] ?? name} holds ${formatNumber(absurd)}, which cannot be fitted; if it marks a hole, list it in the option "missing"`,
    );
  });
  const levels = coordinates.map(distinctLevels);
  const varying = [...levels.keys()].filter((i) => levels[i].length > 1);
  if (varying.length > MOST_TABLE_INPUTS) {
    throw new InputError(
      `${name} varies with ${varying.length} axes, and a fit takes ${MOST_TABLE_INPUTS}; hold some with the option "fix"`,
    );
  }
  const pick = <T>(list: T[]) => varying.map((i) => list[i]);
  const points = { coordinates: pick(coordinates), values, levels: pick(levels) };
  const { grid, ...fit } = fitPoints(points, pick(inputs), methodOf(options), options);

  const dataRange = levels.map((sites) => [sites[0] ?? -Infinity, sites.at(-1) ?? Infinity] as const);
  const complete = varying.length === inputs.length;
  const surface = complete ? fit.surface : new PartlyConstant(fit.surface, varying, inputs.length);
  const constant = inputs.flatMap((input, i) => {
    if (levels[i].length > 1) return [];
    const has = levels[i].length === 0 ? `no axis ${input}` : `${input} ${formatNumber(levels[i][0])} only`;
    return `the table has ${has}, so it is taken not to change with ${input}`;
  });
  const warnings = [...constant, ...fit.warnings].map((warning) => `${name}: ${warning}.`);
  const coverage = new TableCoverage(dataRange, varying, points, grid);
  return { ...fit, surface: Object.assign(surface, { dataRange, coverage }), warnings };
}

function methodOf({ fit, degree, smoothing }: FitOptions): FitMethod {
  const method =
    fit ?? (degree !== undefined ? 'polynomial' : smoothing !== undefined ? 'smooth' : 'monotone');
  if (degree !== undefined && method !== 'polynomial') {
    throw new InputError(`"degree" belongs to fit: polynomial, not to fit: ${method}`);
  }
  if (smoothing !== undefined && method !== 'smooth') {
    throw new InputError(`"smoothing" belongs to fit: smooth, not to fit: ${method}`);
  }
  return method;
}

function fitPoints(points: Points, inputs: string[], method: FitMethod, options: FitOptions): GriddedFit {
  if (inputs.length === 0) {
    const mean = points.values.reduce((sum, value) => sum + value) / points.values.length;
    const surface: Surface = { dimension: 0, evaluate: (_inputs, _order, out) => void (out[0] = mean) };
    return { surface, method, options, warnings: [] };
  }
  if (method === 'polynomial') return polynomialFit(points, options.degree);
  return method === 'smooth'
    ? smoothFit(points, options.smoothing)
    : interpolatingFit(points, inputs, method);
}

function interpolatingFit(points: Points, inputs: string[], method: Interpolation): GriddedFit {
  const grid = toGrid(points, method);
  if (!grid) return scatteredFit(points, method);
  const surface = interpolate(grid, method);
  const warnings = [
    grid.filled > 0 &&
      `the points do not fill a grid, so ${grid.filled} of its ${grid.values.length} nodes were filled in along the sweeps`,
    describeRepeats(grid.repeats, inputs[grid.sweepAxis]),
    method === 'spline' && describeOvershoot(surface, grid, inputs),
  ].filter((warning) => typeof warning === 'string');
  return { surface, method, options: { fit: method }, warnings, grid };
}

function scatteredFit(points: Points, method: Interpolation): Fit {
  const fit = smoothFit(points);
  const used = 'the points are scattered, with no grid or sweeps to interpolate, so a smoothing fit is used';
  if (method === 'spline') return { ...fit, warnings: [used, ...fit.warnings] };
  return {
    surface: new ConfinedSurface(fit.surface, new Cloud(points)),
    method,
    options: { fit: method },
    warnings: [`${used}, held within the range of the points nearby`, ...fit.warnings],
  };
}

function smoothFit(points: Points, smoothing?: number): Fit {
  if (points.levels.length > MOST_SMOOTHED_INPUTS) {
    const { surface, degree } = bestPolynomial(points);
    const warning = `a smoothing spline takes ${MOST_SMOOTHED_INPUTS} inputs, so a polynomial of degree ${degree} does the smoothing`;
    return { surface, method: 'polynomial', options: { fit: 'polynomial', degree }, warnings: [warning] };
  }
  const { spline, weight } = smoothingSpline(points, smoothing);
  return { surface: spline, method: 'smooth', options: { fit: 'smooth', smoothing: weight }, warnings: [] };
}

function polynomialFit(points: Points, asked?: number): Fit {
  const wanted = asked ?? DEFAULT_DEGREE;
  for (let degree = wanted; ; degree--) {
    const surface = fitPolynomial(points, degree);
    if (!surface) continue;
    const warnings =
      degree < wanted
        ? [`the points do not determine a polynomial of degree ${wanted}, so degree ${degree} is used`]
        : [];
    return { surface, method: 'polynomial', options: { fit: 'polynomial', degree }, warnings };
  }
}

/** A surface of some of the inputs, seen as a surface of all of them. */
class PartlyConstant implements Surface {
  private readonly innerInputs: Float64Array;
  private readonly innerOut: Float64Array;
  /** Where each slot of the inner surface belongs. */
  private readonly slots: Int32Array;

  constructor(
    private readonly inner: Surface,
    private readonly varying: number[],
    readonly dimension: number,
  ) {
    const pairs = varying.flatMap((i, k) => varying.slice(0, k + 1).map((j) => hessianSlot(dimension, i, j)));
    this.slots = Int32Array.of(0, ...varying.map((i) => 1 + i), ...pairs);
    this.innerInputs = new Float64Array(varying.length);
    this.innerOut = new Float64Array(this.slots.length);
  }

  evaluate(inputs: Float64Array, order: DerivativeOrder, out: Float64Array): void {
    const { innerInputs, innerOut, slots, dimension } = this;
    for (let i = 0; i < innerInputs.length; i++) innerInputs[i] = inputs[this.varying[i]];
    this.inner.evaluate(innerInputs, order, innerOut);
    const wanted = slotsUpTo(dimension, order);
    for (let slot = 0; slot < wanted; slot++) out[slot] = 0;
    for (let k = 0; k < slots.length && slots[k] < wanted; k++) out[slots[k]] = innerOut[k];
  }
}
