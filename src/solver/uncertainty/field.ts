import { valueAt, type Surface } from '../surrogate/surface';
import { StatedError } from './stated';

/** The range of an input over which the error is modelled, and its correlation length if the study gives one. */
export interface InputRange {
  min: number;
  max: number;
  length?: number;
}

/** The longest layer's length, in ranges. Each next layer has half of it. */
const LONGEST = 2;
/** The part of a relative error's variance that is spread evenly over the range. */
const EVEN_SHARE = 0.25;
const PROBES = 128;
const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19];

/** ofNominal × nominal + ofOther × other. Most are of the nominal alone, which is then evaluated only once. */
export interface Shape {
  ofNominal: number;
  ofOther: number;
  other: Surface | undefined;
}

export const shapeOf = (other: Surface): Shape => ({ ofNominal: 0, ofOther: 1, other });

/**
 * One coefficient's error is weight × (even × F₀ + Σ shape_e × F_e), for independent random fields F of unit variance.
 * The shapes follow the stated error. The even part does not vanish where they do, as real errors do not.
 */
export interface Field {
  stated: StatedError;
  even: number;
  shapes: Shape[];
  /** For each input, one over its given length, or else over the longest layer's. */
  scales: number[];
  /** For each input, whether its length is left to the layers. */
  layered: boolean[];
  ranges: readonly InputRange[];
  /** Root mean squares over the ranges: of the coefficient, and of its stated error. */
  typicalValue: number;
  typicalError: number;
}

/** Halton's sequence, which fills a box evenly in any number of dimensions. */
function probes(ranges: readonly InputRange[]): number[][] {
  const fraction = (index: number, base: number): number =>
    index === 0 ? 0 : ((index % base) + fraction(Math.floor(index / base), base)) / base;
  return Array.from({ length: ranges.length > 0 ? PROBES : 1 }, (_, i) =>
    ranges.map(({ min, max }, axis) => min + (max - min) * fraction(i + 1, PRIMES[axis])),
  );
}

function rootMeanSquare(ranges: readonly InputRange[], value: (at: number[]) => number): number {
  const values = probes(ranges).map(value).filter(Number.isFinite);
  return Math.hypot(...values) / Math.sqrt(Math.max(1, values.length));
}

/** A relative error and a difference of two tables keep their mean square, but some of it is spread evenly. */
export function layeredField(stated: StatedError, ranges: readonly InputRange[]): Field {
  const { nominal, parts } = stated;
  const { relative, absolute, table, against } = parts;
  const typicalValue = rootMeanSquare(ranges, (at) => valueAt(nominal, at));
  const difference = against
    ? rootMeanSquare(ranges, (at) => valueAt(against, at) - valueAt(nominal, at))
    : 0;
  const [spread, kept] = [Math.sqrt(EVEN_SHARE), Math.sqrt(1 - EVEN_SHARE)];
  const even = Math.hypot(absolute, spread * relative * typicalValue, spread * difference);
  const shapes = [
    ...(relative > 0 ? [{ ofNominal: kept * relative, ofOther: 0, other: undefined }] : []),
    ...(against ? [{ ofNominal: -kept, ofOther: kept, other: against }] : []),
    ...(table ? [shapeOf(table)] : []),
  ];
  return {
    stated,
    even,
    shapes,
    scales: ranges.map(({ min, max, length }) => 1 / (length ?? LONGEST * (max - min))),
    layered: ranges.map(({ length }) => length === undefined),
    ranges,
    typicalValue,
    typicalError: rootMeanSquare(ranges, (at) => stated.typicalDeviation(at)),
  };
}

/** For when the measurements leave nothing of the stated error: the same field with a plain error of about `size`. */
export function overruledField({ stated, ranges, typicalValue }: Field, size: number): Field {
  const parts =
    typicalValue > 0 ? { relative: size / typicalValue, absolute: 0 } : { relative: 0, absolute: size };
  return layeredField(new StatedError(stated.name, stated.inputs, stated.nominal, parts), ranges);
}
