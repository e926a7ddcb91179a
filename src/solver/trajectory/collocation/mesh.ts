import { linspace } from '../../../shared/numbers';
import { schemeOf, usableDegree, type Method } from './schemes';

export interface Mesh {
  method: Method;
  /** Fractions of the phase, from 0 to 1. */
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

/** A control that must not jump needs a slope to move at all. */
export function controlDegreeOf(
  { method, degrees, controlDegrees }: Mesh,
  interval: number,
  control: number,
  isContinuous: boolean,
): number {
  return Math.min(
    schemeOf(method, degrees[interval]).controlDegree,
    Math.max(controlDegrees[interval][control] ?? Infinity, isContinuous ? 1 : 0),
  );
}

/** The fraction of the phase at a `place` from 0 to 1 within an interval. Exact at both ends. */
export function fractionAt({ breaks }: Mesh, interval: number, place: number): number {
  return (1 - place) * breaks[interval] + place * breaks[interval + 1];
}

export function nodeCount(meshes: readonly Mesh[]): number {
  return meshes.flatMap(({ degrees }) => degrees).reduce((count, degree) => count + degree, meshes.length);
}
