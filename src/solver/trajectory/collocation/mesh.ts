import { linspace } from '../../../shared/numbers';
import { schemeOf, usableDegree, type Method } from './schemes';

export interface Mesh {
  method: Method;
  /** Fractions of the flight, from 0 to 1. */
  breaks: number[];
  /** Of the state polynomials in each interval. */
  degrees: number[];
  /** For each interval, a cap on each control's degree. Without one it is the scheme's. */
  controlDegrees: (number | null)[][];
}

export function uniformMesh(
  method: Method,
  intervals: number,
  degree: number,
  controlDegrees: (number | null)[] = [],
): Mesh {
  return {
    method,
    breaks: linspace(0, 1, intervals + 1),
    degrees: Array.from({ length: intervals }, () => usableDegree(method, degree)),
    controlDegrees: Array.from({ length: intervals }, () => controlDegrees),
  };
}

export function controlDegreeOf(
  { method, degrees, controlDegrees }: Mesh,
  interval: number,
  control: number,
): number {
  return Math.min(
    schemeOf(method, degrees[interval]).controlDegree,
    controlDegrees[interval][control] ?? Infinity,
  );
}

/** The fraction of the flight at a `place` from 0 to 1 within an interval. Exact at both ends. */
export function fractionAt({ breaks }: Mesh, interval: number, place: number): number {
  return (1 - place) * breaks[interval] + place * breaks[interval + 1];
}

export function nodeCount({ degrees }: Mesh): number {
  return degrees.reduce((count, degree) => count + degree, 1);
}
